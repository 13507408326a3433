"""An operator along one segment, with Gaussian integers as coefficients."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import perm
from typing import Any

from sage.rings.integer_ring import ZZ

from stanley.core.budget import checkpoint
from stanley.core.operator import Operator
from stanley.core.rings import Polynomial, ZZz
from stanley.monodromy.embedding import Ball, Embedding
from stanley.monodromy.plane import Point


@dataclass(frozen=True)
class SegmentOperator:
    """An operator in ``d/dt``, where ``t`` runs from -1 to 1 along the segment.

    A constant multiple of it has coefficients ``b_i``. On the unit disc, ``b_i`` is within
    ``error`` of ``real[i] + I*imaginary[i]``, whose constant term is not 0 for the last ``i``.
    """

    real: list[Polynomial]
    imaginary: list[Polynomial]
    error: int

    @property
    def order(self) -> int:
        return len(self.real) - 1

    @property
    def degree(self) -> int:
        return int(max(part.degree() for part in (*self.real, *self.imaginary)))

    @cached_property
    def memory(self) -> int:
        """The number of earlier Taylor coefficients on which a coefficient depends."""
        pairs = enumerate(zip(self.real, self.imaginary))
        return int(self.order + max(max(p.degree(), q.degree()) - i for i, (p, q) in pairs))

    def weight(self, length: int) -> int:
        """Bound the sum of the weights of the recurrence, at the indices up to ``length``."""
        return sum(norm * perm(length, i) for i, norm in enumerate(self._norms))

    @cached_property
    def _norms(self) -> list[int]:
        return [int(sum(map(abs, p.list() + q.list()))) for p, q in zip(self.real, self.imaginary)]


class EmbeddedOperator:
    """An operator whose coefficients are complex numbers, known to any precision."""

    def __init__(self, operator: Operator, embedding: Embedding) -> None:
        self.operator = operator
        self.embedding = embedding
        self._balls: dict[int, list[Polynomial]] = {}

    def on_segment(self, start: Point, end: Point, bits: int) -> SegmentOperator:
        """Return the operator, with an error near ``2^-bits`` of its leading coefficient at 0.

        The middle of the segment must be an ordinary point.
        """
        precision = 128 * (bits // 128 + 2)
        while True:
            checkpoint()
            moved = self._substitute((start + end) / 2, (end - start) / 2, precision)
            leading = abs(moved[-1][0]).lower()
            if leading > 0:
                shift = bits - _exponent(leading)
                moved = [[c << shift for c in coefficients] for coefficients in moved]
                if all(c.rad() <= 0.5 for coefficients in moved for c in coefficients):
                    return _round(moved)
            precision *= 2

    def _substitute(self, middle: Point, half: Point, precision: int) -> list[list[Ball]]:
        if precision not in self._balls:
            self._balls[precision] = [
                self.embedding.balls(a, precision) for a in self.operator.coefficients
            ]
        coefficients = self._balls[precision]
        ring = coefficients[0].parent()
        balls = ring.base_ring()
        line, scale = ring([balls(middle), balls(half)]), balls(half)
        return [
            (a(line) * scale ** (self.operator.order - i)).list() or [balls(0)]
            for i, a in enumerate(coefficients)
        ]


def _exponent(number: Any) -> int:
    """Return about the logarithm in base 2 of a positive float."""
    _, mantissa, exponent = number.sign_mantissa_exponent()
    return int(mantissa.nbits() + exponent)


def _round(rows: list[list[Ball]]) -> SegmentOperator:
    """Round balls of radius at most 1/2: each number in them moves by less than 3."""
    parts = [[c.real() for c in row] for row in rows] + [[c.imag() for c in row] for row in rows]
    integers = [ZZz([x.mid().floor() for x in part]) for part in parts]
    is_exact = all(x.is_exact() and x.contains_integer() for part in parts for x in part)
    if is_exact:
        # Small exact coefficients make the recurrence cheaper.
        content = ZZ(0)
        for polynomial in integers:
            content = content.gcd(polynomial.content())
        integers = [polynomial // content for polynomial in integers]
    error = 0 if is_exact else 3 * max(map(len, rows))
    return SegmentOperator(integers[: len(rows)], integers[len(rows) :], error)
