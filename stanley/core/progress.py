"""One status line on standard error, for work that takes a while."""

from __future__ import annotations

import shutil
import sys
import time

QUIET_SECONDS = 1.5
REFRESH_SECONDS = 0.2


def is_interactive() -> bool:
    """Tell whether a person watches standard error, in a terminal or a notebook."""
    stream = sys.stderr
    return stream is not None and (
        type(stream).__module__.startswith("ipykernel") or stream.isatty()
    )


class StatusLine:
    """A line that appears once the work has proved long, and is wiped at the end."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._due = self._start + QUIET_SECONDS
        self._width = 0
        self.stage = "working"

    def refresh(self) -> None:
        now = time.monotonic()
        if now >= self._due:
            self._due = now + REFRESH_SECONDS
            text = f"stanley [{now - self._start:.0f} s] {self.stage}"
            self._write(text[: shutil.get_terminal_size().columns - 1])

    def wipe(self) -> None:
        if self._width:
            self._write("")

    def _write(self, text: str) -> None:
        sys.stderr.write("\r" + text.ljust(self._width) + ("" if text else "\r"))
        sys.stderr.flush()
        self._width = len(text)
