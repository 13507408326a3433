"""Taylor series in fixed point, and their residuals (docs/monodromy.md, "The residual")."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, chain, islice, repeat
from math import factorial, perm
from operator import add, mul
from typing import Any

from gmpy2 import mpz
from sage.rings.integer_ring import ZZ
from sage.rings.real_arb import RBF

from stanley.core.budget import checkpoint
from stanley.core.rings import Polynomial
from stanley.monodromy.embedding import Ball
from stanley.monodromy.segment import SegmentOperator

_TERMS_BETWEEN_TESTS = 4


@dataclass(frozen=True)
class TruncatedSeries:
    """A polynomial near a solution; its coefficients are in units of ``2^-bits``."""

    real: list[Any]
    imaginary: list[Any]
    bits: int

    def size(self, start: int = 0) -> Ball:
        """Bound the sum of the moduli of the coefficients, from that of ``t^start`` on."""
        total = sum(map(abs, self.real[start:])) + sum(map(abs, self.imaginary[start:]))
        return RBF(ZZ(total)) >> self.bits


def truncated_solutions(
    operator: SegmentOperator, bits: int, noise_bits: int, most_terms: int
) -> list[TruncatedSeries]:
    """Return polynomials near the solutions ``t^j + O(t^r)``, all of the same length.

    They end when the last terms have only ``noise_bits`` bits, or after ``most_terms`` terms.
    """
    order, memory = operator.order, operator.memory
    solutions = [
        TruncatedSeries([mpz(k == j) << bits for k in range(order)], [mpz(0)] * order, bits)
        for j in range(order)
    ]
    lanes = [(y.real, y.imaginary, list(y.real)) for y in solutions]
    lead_re, lead_im = mpz(operator.real[-1][0]), mpz(operator.imaginary[-1][0])
    lead_norm, is_real = lead_re**2 + lead_im**2, not any(operator.imaginary)
    noise, last_large = mpz(1) << noise_bits, order
    weights = zip(_weights(operator.real, memory), _weights(operator.imaginary, memory))
    for n, (a, b) in zip(range(order, most_terms), weights):
        if is_real:
            divisor = -lead_re * perm(n, order)
            for xs, ys, _ in lanes:
                xs.append(sum(map(mul, a, reversed(xs))) // divisor)
                ys.append(ys[-1])
        else:
            divisor, both = -lead_norm * perm(n, order), list(map(add, a, b))
            for xs, ys, sums in lanes:
                # Three real products make a complex one.
                ax, by = sum(map(mul, a, reversed(xs))), sum(map(mul, b, reversed(ys)))
                re, im = ax - by, sum(map(mul, both, reversed(sums))) - ax - by
                x = (re * lead_re + im * lead_im) // divisor
                y = (im * lead_re - re * lead_im) // divisor
                xs.append(x)
                ys.append(y)
                sums.append(x + y)
        if n % _TERMS_BETWEEN_TESTS == 0:
            checkpoint()
            recent = -_TERMS_BETWEEN_TESTS
            if any(max(map(abs, xs[recent:] + ys[recent:])) > noise for xs, ys, _ in lanes):
                last_large = n
            elif n - last_large >= memory:
                break
    return solutions


def bound_residual(operator: SegmentOperator, series: TruncatedSeries) -> Ball:
    """Bound ``|L(y) / b_r(0)|`` on the unit disc, for ``y`` from :func:`truncated_solutions`."""
    order, length = operator.order, len(series.real)
    leading = RBF(operator.real[-1][0] ** 2 + operator.imaginary[-1][0] ** 2).sqrt()
    powers = [perm(length, i) for i in range(order + 1)]
    rounding = leading * RBF(2 * length * powers[order]) >> series.bits
    truncation = RBF(sum(map(mul, operator.norms(), powers)))
    truncation *= series.size(max(0, length - operator.memory))
    perturbation = RBF(operator.error * sum(powers)) * series.size() if operator.error else 0
    return (rounding + truncation + perturbation) / (leading - operator.error)


def _weights(coefficients: list[Polynomial], memory: int) -> Iterator[tuple[Any, ...]]:
    """Yield, for ``n = r, r + 1, ...``, the weights of ``u_(n-1), u_(n-2), ...`` in equation ``n``.

    The weight of ``u_m`` at a given lag is a polynomial in ``m``, summed up from its differences.
    """
    order, streams = len(coefficients) - 1, []
    for lag in range(1, max(memory, 1) + 1):
        differences = [
            mpz(b[i + lag - order]) * factorial(i) if i + lag >= order else mpz(0)
            for i, b in enumerate(coefficients)
        ]
        stream: Iterator[Any] = repeat(differences.pop())
        for difference in reversed(differences):
            stream = accumulate(stream, initial=difference)
        streams.append(chain(repeat(mpz(0), lag), stream))
    return islice(zip(*streams), order, None)
