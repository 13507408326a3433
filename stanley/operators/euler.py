"""Rewriting between the powers of ``Dz`` and those of Euler's operator ``z*Dz``."""

from __future__ import annotations

from collections.abc import Sequence

from stanley.core.rings import RationalFunction, falling_factorial


def from_euler(coefficients: Sequence[RationalFunction]) -> list[RationalFunction]:
    """Return the coefficients in ``Dz`` of the sum of ``coefficients[i] * (z*Dz)^i``."""
    # Horner's rule, with (z^k Dz^k) (z Dz) = z^(k+1) Dz^(k+1) + k z^k Dz^k.
    weights: list[RationalFunction] = []
    for c in reversed(coefficients):
        weights = [c, *(a + k * b for k, (a, b) in enumerate(zip(weights, [*weights[1:], 0]), 1))]
    return [a * a.parent().gen() ** k for k, a in enumerate(weights)]


def to_euler(coefficients: Sequence[RationalFunction]) -> list[RationalFunction]:
    """Return the coefficients in ``z*Dz`` of ``z^r`` times an operator of order ``r`` in ``Dz``."""
    order = len(coefficients) - 1
    weights = [a * a.parent().gen() ** (order - k) for k, a in enumerate(coefficients)]
    return [
        sum(falling_factorial(k)[i] * weights[k] for k in range(i, order + 1))
        for i in range(order + 1)
    ]
