"""Proofs that exhibit the algebraic equation."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from stanley.core.prose import Sentence
from stanley.core.rings import Polynomial
from stanley.proofs.base import Proof

_MOST_TERMS_SHOWN = 12


@dataclass(frozen=True)
class ZeroSeries(Proof):
    """All the terms vanish."""

    kind = "zero"

    @property
    def is_algebraic(self) -> bool:
        return True

    def sentences(self) -> Iterator[Sentence]:
        yield Sentence("The only solution with these terms is $f = 0$.")


@dataclass(frozen=True)
class MinimalPolynomial(Proof):
    """``f`` is a root of the sum of ``coefficients[k] y^(k power)``, which is irreducible.

    As a polynomial in ``y^power`` it stays irreducible at ``z = irreducible_at``.
    """

    kind = "polynomial"
    theorem = "Hensel's lemma, and the uniqueness of the solution with given first terms"
    coefficients: tuple[Polynomial, ...]
    power: int
    irreducible_at: int

    @property
    def is_algebraic(self) -> bool:
        return True

    @property
    def degree(self) -> int:
        """The degree in ``y``."""
        return (len(self.coefficients) - 1) * self.power

    def polynomial(self, variable: str = "z") -> Any:
        ring = PolynomialRing(QQ, [variable, "y" if variable != "y" else "f"])
        return ring(
            {
                (i, k * self.power): c
                for k, coefficient in enumerate(self.coefficients)
                for i, c in enumerate(coefficient.list())
                if c
            }
        )

    def sentences(self) -> Iterator[Sentence]:
        size = sum(c.number_of_terms() for c in self.coefficients)
        if size <= _MOST_TERMS_SHOWN and self.degree < 2**15:
            yield Sentence("Let $P(z, y)$ be the irreducible polynomial {}.", self.polynomial())
        else:
            yield Sentence(
                "The certificate holds an irreducible $P(z, y)$ of degree {} in $y$ and {} in $z$.",
                self.degree,
                max(c.degree() for c in self.coefficients),
            )
        yield Sentence(
            "Its roots solve $L$, by exact computation modulo $P$, and one of them has the first"
            " terms of $f$. So $P(z, f) = 0$."
        )
