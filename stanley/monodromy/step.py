"""Solutions at both ends of one segment, from their Taylor series at its middle."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import mul
from typing import Any

from gmpy2 import mpz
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
    coarse: SegmentOperator,
    operator_to: Callable[[int], SegmentOperator],
    growth: Growth,
    bits: int,
    decay: float,
    noise_growth: float,
) -> tuple[BallMatrix, BallMatrix] | None:
    """Choose a precision and a length for about ``bits`` bits, and call :func:`enclose_ends`.

    ``growth`` comes from ``coarse``, and ``operator_to(bits)`` is a finer version of that. From
    term to term, the series should lose ``decay`` bits, and rounding errors gain ``noise_growth``
    bits, as they do near an apparent point. These estimates only steer. Return ``None`` if the
    series is far worse than they say, as it can be near an irregular point: a shorter step will do.
    """
    decay = min(decay, _FASTEST_DECAY)
    spare = 16 + 2 * math.ceil(growth.dip.log(2).upper())
    terms = math.ceil(bits / decay) + growth.rate + coarse.memory + coarse.order
    goal = bits + _bits_lost(coarse, growth, 2 * terms)
    terms += math.ceil((goal - bits) / decay)
    noise_bits = spare + math.ceil(terms * max(noise_growth, 0))
    precision, headroom = goal + noise_bits, spare + 2 * growth.rate
    operator = operator_to(precision) if coarse.error else coarse
    solutions = truncated_solutions(operator, precision, noise_bits, 2 * terms, headroom)
    return None if solutions is None else enclose_ends(operator, growth, solutions, bits + 16)


def enclose_ends(
    operator: SegmentOperator, growth: Growth, solutions: Sequence[TruncatedSeries], precision: int
) -> tuple[BallMatrix, BallMatrix]:
    """Return the Taylor coefficients of the solutions at ``t = -1`` and at 1, one to a row."""
    order, balls = operator.order, ComplexBallField(precision)
    amplification = growth.amplification(order)
    is_real = not operator.error and not any(operator.imaginary)
    ends: tuple[list[Ball], list[Ball]] = ([], [])
    for series in solutions:
        residual = bound_residual(operator, series)
        errors = [(residual * factor).upper() for factor in amplification]
        real, imaginary = _expand(series.real, order), _expand(series.imaginary, order)
        for entries, xs, ys in zip(ends, real, imaginary):
            for x, y, error in zip(xs, ys, errors):
                entry = (balls(ZZ(x), ZZ(y)) >> series.bits).add_error(error)
                entries.append(balls(entry.real()) if is_real else entry)
    space = MatrixSpace(balls, order)
    return space(ends[0]), space(ends[1])


def _bits_lost(operator: SegmentOperator, growth: Growth, terms: int) -> int:
    """Estimate by how many bits the error bound exceeds the last of so many terms."""
    leading = abs(operator.real[-1][0]) + abs(operator.imaginary[-1][0])
    weight = operator.weight(terms) * (operator.memory + 1)
    factor = sum(growth.amplification(operator.order)) * RBF(weight) / leading
    return max(0, math.ceil(factor.log(2).upper())) + 4


def _expand(coefficients: list[Any], count: int) -> tuple[list[Any], list[Any]]:
    """Return the first Taylor coefficients of a polynomial at -1, and those at 1."""
    even_terms, odd_terms = coefficients[::2], coefficients[1::2]
    left, right = [], []
    for i in range(count):
        even_weights, odd_weights = _binomials(i, 1 << len(coefficients).bit_length())
        even = sum(map(mul, even_weights, even_terms))
        odd = sum(map(mul, odd_weights, odd_terms))
        left.append((even - odd) * (-1) ** i)
        right.append(even + odd)
    return left, right


@lru_cache(maxsize=128)
def _binomials(index: int, length: int) -> tuple[list[Any], list[Any]]:
    column = [mpz(math.comb(n, index)) for n in range(length)]
    return column[::2], column[1::2]
