"""Transition matrices along short steps, at a precision that rises as needed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.complex_arb import ComplexBallField
from sage.rings.infinity import infinity
from sage.rings.real_mpfr import RR

from stanley.core.budget import checkpoint
from stanley.monodromy.chart import Chart
from stanley.monodromy.embedding import BallMatrix
from stanley.monodromy.growth import bound_growth
from stanley.monodromy.plane import Point, Polyline, mirror
from stanley.monodromy.segment import EmbeddedOperator
from stanley.monodromy.step import solve_step

_BOUND_BITS = 96
"""The precision of the operator from which growth is bounded."""
_GREATEST_RATE = 128
"""At a greater growth rate, two short steps cost less than one long step."""


class Continuation:
    """Analytic continuation at one working precision, which expands on each segment once."""

    def __init__(self, operator: EmbeddedOperator, chart: Chart, bits: int) -> None:
        self._operator = operator
        self._chart = chart
        self._bits = bits
        self._space = MatrixSpace(ComplexBallField(bits + 16), operator.operator.order)
        self._is_symmetric = operator.embedding.is_real
        self._ends: dict[tuple[Point, Point], tuple[BallMatrix, BallMatrix] | None] = {}
        self._steps: dict[tuple[Point, Point], BallMatrix] = {}

    def along(self, path: Polyline) -> BallMatrix:
        """Return the matrix that takes Taylor coefficients from the start to the end."""
        factors = [self._step(start, end) for start, end in pairwise(path)]
        # Balls swell less in a balanced product.
        while len(factors) > 1:
            products = [second * first for first, second in zip(factors[::2], factors[1::2])]
            factors = products + factors[2 * len(products) :]
        return factors[0] if factors else self._space(1)

    def _step(self, start: Point, end: Point) -> BallMatrix:
        if (start, end) not in self._steps:
            checkpoint()
            self._steps[start, end] = self._compute_step(start, end)
        return self._steps[start, end]

    def _compute_step(self, start: Point, end: Point) -> BallMatrix:
        if self._is_symmetric and start[1] + end[1] < 0:
            entries = self._step(mirror(start), mirror(end)).list()
            return self._space([entry.conjugate() for entry in entries])
        if (end, start) in self._ends:
            ends = self._ends[end, start]
            ends, half = ends and (ends[1], ends[0]), (start - end) / 2
        else:
            ends, half = self._expand(start, end), (end - start) / 2
            self._ends[start, end] = ends
        if ends is None:
            return self.along((start, (start + end) / 2, end))
        # The Taylor coefficient of index i in z is that in t, over half^i.
        scale, order = self._space.base_ring()(half), self._space.nrows()
        powers = {k: scale**k for k in range(1 - order, order)}
        step = ends[1] * inverse(ends[0])
        return self._space([step[i, j] * powers[j - i] for i in range(order) for j in range(order)])

    def _expand(self, start: Point, end: Point) -> tuple[BallMatrix, BallMatrix] | None:
        """Return a basis of solutions at both ends, unless the segment is too long."""
        coarse = self._operator.on_segment(start, end, _BOUND_BITS)
        growth = bound_growth(coarse)
        if growth is None or growth.rate > max(_GREATEST_RATE, self._bits // 4):
            return None
        middle, squared_half = (start + end) / 2, (end - start).norm() / 4
        true, apparent = self._chart.clearance(middle), self._chart.apparent_clearance(middle)
        ends = solve_step(
            lambda bits: self._operator.on_segment(start, end, bits) if coarse.error else coarse,
            growth,
            self._bits,
            decay=float(RR(true / squared_half).log2() / 2) if true else float("inf"),
            noise_growth=float(RR(squared_half / apparent).log2() / 2) if apparent else 0.0,
        )
        return self._space(ends[0]), self._space(ends[1])


def inverse(matrix: BallMatrix) -> BallMatrix:
    """Enclose the inverse of an invertible matrix, by infinite balls if nothing better does."""
    try:
        return ~matrix
    except ZeroDivisionError:
        anything = matrix.base_ring()(0).add_error(RR(infinity))
        return matrix.parent()([anything] * matrix.nrows() ** 2)


def refine(
    compute: Callable[[int], Sequence[BallMatrix]], bits: int, margin: int
) -> tuple[list[BallMatrix], int]:
    """Run ``compute`` at rising working precisions, until no radius exceeds ``2^-bits``.

    Start with ``margin`` extra bits. Return the matrices, and the margin that they needed.
    """
    while True:
        matrices = list(compute(bits + margin))
        entries = [entry for matrix in matrices for entry in matrix.list()]
        worst = max((RR(entry.rad()) for entry in entries), default=RR(0))
        if any(entry.is_NaN() for entry in entries) or worst.is_infinity():
            margin += bits + margin
        elif worst <= RR(2) ** -bits:
            return matrices, margin
        else:
            margin += min(int(worst.log2()) + bits + 32, 2 * (bits + margin))


def usual_margin(order: int) -> int:
    """Guess how many bits the products of the steps will lose."""
    return 32 + 16 * order
