"""The grammar of operators (docs/inputs.md). Text is parsed, never evaluated."""

from __future__ import annotations

import re
from typing import NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from stanley.core.errors import InputError
from stanley.core.rings import QQz, RationalFunction
from stanley.inputs.expansion import Expanded, Expander, Monomial, Sum
from stanley.inputs.limits import MAX_BYTES, MAX_NESTING
from stanley.inputs.messages import error_at, shown
from stanley.inputs.tokens import NAME, Token, tokenize

DEFAULT_VARIABLE = "z"

_DERIVATION_PREFIXES = {
    "D": Monomial(QQ.one(), 0, 1),
    "T": Monomial(QQ.one(), 1, 1),
    "\N{GREEK SMALL LETTER THETA}": Monomial(QQ.one(), 1, 1),
}
_BARE_DERIVATIONS = {
    "D": _DERIVATION_PREFIXES["D"],
    "theta": _DERIVATION_PREFIXES["T"],
    "\N{GREEK SMALL LETTER THETA}": _DERIVATION_PREFIXES["T"],
}
_SHIFT = re.compile(r"S[a-z]")
_PRECEDENCE = {"(": 0, "+": 1, "-": 1, "*": 2, "/": 2, "negate": 3, "^": 4}


class ExactOperator(NamedTuple):
    """An operator as its user wrote it, with no factor removed."""

    coefficients: list[RationalFunction]
    """Entry ``i`` multiplies ``Dz^i``. It is a function of ``z``, whatever the user's variable."""
    variable: str


def parse_operator(text: str, variable: str | None = None) -> ExactOperator:
    """Read an operator; its variable is found in the text unless it is given."""
    if len(text) > MAX_BYTES:
        raise InputError(f"the text is beyond the limit of {MAX_BYTES:,} characters")
    variable = variable or find_variable(text) or DEFAULT_VARIABLE
    expanded = _Parser(text, variable).parse()
    length = max(expanded, default=-1) + 1
    return ExactOperator([expanded.get(i, QQz.zero()) for i in range(length)], variable)


def parse_function(text: str, variable: str) -> RationalFunction:
    """Read a rational function of ``variable``, and return it as a function of ``z``."""
    coefficients = parse_operator(text, variable).coefficients
    if len(coefficients) > 1:
        raise InputError(f"{shown(text)} holds a derivation, where a function is expected")
    return coefficients[0] if coefficients else QQz.zero()


def find_variable(text: str) -> str | None:
    """Return the variable that a derivation names, or else the first plain name."""
    names = dict.fromkeys(NAME.findall(text))
    derived = [
        name[1:]
        for name in names
        if name[0] in _DERIVATION_PREFIXES and NAME.fullmatch(name[1:]) and name != "Theta"
    ]
    plain = [name for name in names if name not in _BARE_DERIVATIONS and not _SHIFT.fullmatch(name)]
    return next(iter([name for name in derived if name in names] or derived or plain), None)


class _Parser:
    """Operator precedence with explicit stacks, so that depth costs no recursion."""

    def __init__(self, text: str, variable: str) -> None:
        self._text = text
        self._variable = variable
        self._meanings = {
            **_BARE_DERIVATIONS,
            **{prefix + variable: value for prefix, value in _DERIVATION_PREFIXES.items()},
            variable: Monomial(QQ.one(), 1, 0),
        }
        self._expander = Expander(len(text))
        self._values: list[Sum] = []
        self._pending: list[Token] = []

    def parse(self) -> Expanded:
        wants_operand = True
        for token in tokenize(self._text):
            read = self._read_operand if wants_operand else self._read_operation
            wants_operand = read(token)
        return self._expander.expand(self._values.pop())

    def _read_operand(self, token: Token) -> bool:
        """Take a token where an operand should start; tell whether one is still wanted."""
        if token.kind == "number":
            self._values.append([Monomial(QQ(Integer(token.text, 10)))])
        elif token.kind == "name":
            self._values.append([self._meaning(token)])
        elif token.kind == "(":
            self._postpone(token)
        elif token.kind == "-":
            self._postpone(token._replace(kind="negate"))
        elif token.kind != "+":
            found = "the end of the text" if token.kind == "end" else repr(token.text)
            raise self._error(token, f"expected a number, a name or '(', but found {found}")
        return token.kind not in ("number", "name")

    def _read_operation(self, token: Token) -> bool:
        """Take a token that follows an operand; tell whether another operand is wanted."""
        if token.kind in ("number", "name", "("):
            raise self._error(token, f"a sign such as '*' is missing before {shown(token.text)}")
        if token.kind not in (")", "end"):
            # Powers group to the right, and everything else to the left.
            self._reduce(_PRECEDENCE[token.kind] + (token.kind == "^"))
            self._postpone(token)
            return True
        self._reduce(_PRECEDENCE["+"])
        if token.kind == ")":
            if not self._pending:
                raise self._error(token, "this ')' closes nothing")
            self._pending.pop()
        elif self._pending:
            raise self._error(self._pending[-1], "this '(' is never closed")
        return False

    def _postpone(self, token: Token) -> None:
        if len(self._pending) >= MAX_NESTING:
            raise self._error(token, f"the nesting is beyond the limit of {MAX_NESTING:,}")
        self._pending.append(token)

    def _reduce(self, precedence: int) -> None:
        while self._pending and _PRECEDENCE[self._pending[-1].kind] >= precedence:
            token = self._pending.pop()
            try:
                self._values.append(self._apply(token.kind))
            except InputError as error:
                raise self._error(token, str(error)) from None

    def _apply(self, sign: str) -> Sum:
        expander, right = self._expander, self._values.pop()
        if sign == "negate":
            return expander.negate(right)
        left = self._values.pop()
        if sign in "+-":
            return expander.add(left, right if sign == "+" else expander.negate(right))
        if sign == "*":
            return expander.multiply(left, right)
        return expander.divide(left, right) if sign == "/" else expander.power(left, right)

    def _meaning(self, token: Token) -> Monomial:
        if token.text in self._meanings:
            return self._meanings[token.text]
        if _SHIFT.fullmatch(token.text):
            problem = f"{token.text} is a shift; only differential operators are accepted"
        else:
            problem = (
                f"unknown name {shown(token.text)}: the variable is {self._variable} and the"
                f" derivation is D{self._variable}; parameters are not accepted"
            )
        raise self._error(token, problem)

    def _error(self, token: Token, problem: str) -> InputError:
        return error_at(self._text, token.offset, problem)
