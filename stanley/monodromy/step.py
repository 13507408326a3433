"""Solutions at both ends of one segment, from their Taylor series at its middle."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import accumulate
from operator import neg
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.complex_arb import ComplexBallField
from sage.rings.integer_ring import ZZ
from sage.rings.real_arb import RBF

from stanley.monodromy.embedding import Ball, BallMatrix
from stanley.monodromy.growth import Growth
from stanley.monodromy.segment import SegmentOperator
from stanley.monodromy.taylor import TruncatedSeries, bound_residual, truncated_solutions

_FASTEST_DECAY = 8.0


def solve_step(
    operator_to: Callable[[int], SegmentOperator],
    growth: Growth,
    bits: int,
    decay: float,
    noise_growth: float,
) -> tuple[BallMatrix, BallMatrix]:
    """Choose a precision and a length for about ``bits`` bits, and call :func:`enclose_ends`.

    ``operator_to(bits)`` is the operator at that precision. From term to term, the series should
    lose ``decay`` bits, and rounding errors gain ``noise_growth`` bits, as they do near an
    apparent point. These two estimates only steer.
    """
    coarse, decay = operator_to(64), min(decay, _FASTEST_DECAY)
    spare = 16 + 2 * math.ceil(growth.dip.log(2).upper())
    terms = math.ceil(bits / decay) + growth.rate + coarse.memory + coarse.order
    goal = bits + _bits_lost(coarse, growth, 2 * terms)
    terms += math.ceil((goal - bits) / decay)
    while True:
        noise_bits = spare + math.ceil(terms * max(noise_growth, 0))
        operator, most_terms = operator_to(goal + noise_bits), 2 * terms + 16
        solutions = truncated_solutions(operator, goal + noise_bits, noise_bits, most_terms)
        if len(solutions[0].real) < most_terms:
            return enclose_ends(operator, growth, solutions, bits + 16)
        terms, spare = 2 * terms, 2 * spare


def enclose_ends(
    operator: SegmentOperator, growth: Growth, solutions: Sequence[TruncatedSeries], precision: int
) -> tuple[BallMatrix, BallMatrix]:
    """Return the Taylor coefficients of the solutions at ``t = -1`` and at 1, one to a column."""
    order, balls = operator.order, ComplexBallField(precision)
    amplification = growth.amplification(order)
    is_real = not operator.error and not any(operator.imaginary)
    ends: tuple[list[Ball], list[Ball]] = ([], [])
    for series in solutions:
        residual = bound_residual(operator, series)
        errors = [(residual * factor).upper() for factor in amplification]
        for entries, sign in zip(ends, (-1, 1)):
            real = _expand_at(series.real, sign, order)
            imaginary = _expand_at(series.imaginary, sign, order)
            for x, y, error in zip(real, imaginary, errors):
                entry = (balls(ZZ(x), ZZ(y)) >> series.bits).add_error(error)
                entries.append(balls(entry.real()) if is_real else entry)
    space = MatrixSpace(balls, order)
    return space(ends[0]).transpose(), space(ends[1]).transpose()


def _bits_lost(operator: SegmentOperator, growth: Growth, terms: int) -> int:
    """Estimate by how many bits the error bound exceeds the last of so many terms."""
    leading = abs(operator.real[-1][0]) + abs(operator.imaginary[-1][0])
    weight = sum(norm * terms**i for i, norm in enumerate(operator.norms())) * (operator.memory + 1)
    factor = sum(growth.amplification(operator.order)) * RBF(weight) / leading
    return max(0, math.ceil(factor.log(2).upper())) + 4


def _expand_at(coefficients: list[Any], sign: int, count: int) -> list[Any]:
    """Return the first Taylor coefficients of a polynomial at ``sign``, which is 1 or -1."""
    quotient = list(coefficients)
    if sign < 0:
        quotient[1::2] = map(neg, quotient[1::2])
    quotient.reverse()
    expansion = []
    for i in range(count):
        # Horner's rule divides by t - 1.
        quotient = list(accumulate(quotient))
        expansion.append(quotient.pop() * sign**i)
    return expansion
