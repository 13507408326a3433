"""numpy, loaded on first use: it takes longer to import than most problems take to decide."""

from __future__ import annotations

from importlib import import_module
from typing import Any


class _Numpy:
    def __getattr__(self, name: str) -> Any:
        value = getattr(import_module("numpy"), name)
        setattr(self, name, value)
        return value


np: Any = _Numpy()
