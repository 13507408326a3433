"""The fast way to read many long integers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.integer import Integer


def plain_integers(row: Sequence[Any]) -> list[Any] | None:
    """Convert a row of integers or of digit strings, with one check for the whole row."""
    kinds = set(map(type, row))
    if kinds <= {int, Integer}:
        return [Integer(entry) for entry in row]
    if kinds == {str}:
        text = "".join(row)
        # Sage would read "1 2" as 12.
        if text.isascii() and not text.encode().translate(None, b"-0123456789"):
            try:
                return [Integer(entry, 10) for entry in row]
            except TypeError:
                pass  # A misplaced sign: the slow path says where.
    return None
