"""Splitting a formula into numbers, names and signs."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from stanley.inputs.messages import error_at, shown
from stanley.inputs.numbers import FLOAT_ADVICE, MINUS_SIGNS

_LETTERS = "A-Za-z\u0391-\u03a9\u03b1-\u03c9"
NAME = re.compile(rf"[{_LETTERS}][{_LETTERS}0-9_]*")

_TOKEN = re.compile(
    rf"""
      (?P<number>[0-9]++(?!\.|[eE][-+]?[0-9]))
    | (?P<sign>\*\*|[{MINUS_SIGNS}+*/^()\N{{MIDDLE DOT}}\N{{MULTIPLICATION SIGN}}])
    | (?P<name>{NAME.pattern})
    | (?P<decimal>[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?|\.[0-9]+)
    | (?P<other>[^\s\ufeff])
    """,
    re.VERBOSE,
)
_SPELLINGS = {
    "**": "^",
    "\N{MIDDLE DOT}": "*",
    "\N{MULTIPLICATION SIGN}": "*",
    **dict.fromkeys(MINUS_SIGNS, "-"),
}


class Token(NamedTuple):
    kind: str
    """``"number"``, ``"name"``, ``"end"``, or a sign in its plain spelling."""
    text: str
    offset: int


def tokenize(text: str) -> Iterator[Token]:
    """Yield the tokens of ``text``, and then one of kind ``"end"``."""
    for match in _TOKEN.finditer(text):
        kind, word, offset = str(match.lastgroup), match[0], match.start()
        if kind == "decimal":
            problem = f"{shown(word)} is a floating-point number: {FLOAT_ADVICE}"
            raise error_at(text, offset, problem)
        if kind == "other":
            raise error_at(text, offset, f"unexpected character {word!r}")
        yield Token(_SPELLINGS.get(word, word) if kind == "sign" else kind, word, offset)
    yield Token("end", "", len(text.rstrip()))
