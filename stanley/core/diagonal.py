"""A rational function, as the source of its diagonal."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from stanley.core.rings import Polynomial, Rational

Monomials = tuple[tuple[tuple[int, ...], Rational], ...]
"""Pairs of an exponent vector and a coefficient."""


@dataclass(frozen=True)
class Diagonal:
    """The sum of the ``c(n, ..., n) z^n``, for the Taylor coefficients ``c`` of the quotient."""

    numerator: Monomials
    denominator: Monomials

    @classmethod
    def of(cls, numerator: Polynomial, denominator: Polynomial) -> Diagonal:
        return cls(monomials(numerator), monomials(denominator))

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return len(self.denominator[0][0])

    def polynomials(self) -> tuple[Polynomial, Polynomial]:
        """Return the numerator and the denominator, in ``QQ[x0, x1, ...]``."""
        ring: Any = PolynomialRing(QQ, self.dimension, [f"x{k}" for k in range(self.dimension)])
        return ring(dict(self.numerator)), ring(dict(self.denominator))


def monomials(polynomial: Polynomial) -> Monomials:
    """List the terms of a multivariate polynomial, the constant one first."""
    return tuple(sorted((tuple(map(int, e)), QQ(c)) for e, c in polynomial.dict().items()))
