"""Sage's PARI has its stack in the main thread, and crashes the process in any other."""

from __future__ import annotations

import threading

from stanley.core.errors import StanleyError


def require_main_thread() -> None:
    if threading.current_thread() is not threading.main_thread():
        raise StanleyError(
            "Sage computes only in the main thread of a process: call stanley there, or use"
            " processes, as decide_many does"
        )
