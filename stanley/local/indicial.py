"""Indicial polynomials, computed without building the field of the place."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from math import factorial

from sage.rings.rational_field import QQ

from stanley.core.operator import Operator
from stanley.core.rings import (
    Polynomial,
    QQz,
    Rational,
    embed_polynomial,
    falling_factorial,
    polynomials_over,
    rational_roots,
)
from stanley.local.places import Place


@dataclass(frozen=True)
class Indicial:
    """The sum of ``weights[i] * x (x - 1) ... (x - i + 1)``, the weights taken at a place.

    Each weight is a nonzero polynomial reduced modulo the place. At infinity the variable is
    ``-x``, so that the roots are exponents of ``1/z``.
    """

    place: Place
    weights: dict[int, Polynomial]

    @property
    def degree(self) -> int:
        return max(self.weights)

    def rational_roots(self) -> list[Rational]:
        """Return the rational roots in increasing order, with their multiplicities."""
        first = min(self.weights)
        # A rational root is a common root of the coordinates on a basis over Q.
        rows = [(i - first, _coordinates(weight)) for i, weight in self.weights.items()]
        common = QQz.zero()
        for k in range(max(len(row) for _, row in rows)):
            terms = (_falling_over_rationals(i) * row[k] for i, row in rows if k < len(row))
            common = common.gcd(sum(terms, QQz.zero()))
            if common.degree() == 0:
                break
        roots = [*map(QQ, range(first)), *(root + first for root in rational_roots(common))]
        return sorted(-root for root in roots) if self.place.is_infinite else sorted(roots)

    def polynomial(self) -> Polynomial:
        """Return the monic indicial polynomial, over the residue field of the place."""
        if self.place.is_infinite:
            total = sum(weight * falling_factorial(i) for i, weight in self.weights.items())
            ring = self.weights[self.degree].parent()
            return ring(total)(-ring.gen()).monic()
        field, embedding, point = self.place.residue_field
        return (
            polynomials_over(field)
            .sum(
                embed_polynomial(weight, embedding, field)(point) * falling_factorial(i)
                for i, weight in self.weights.items()
            )
            .monic()
        )


def indicial_at(operator: Operator, place: Place, multiplicity: int) -> Indicial:
    """Compute it, given the ``multiplicity`` of the place in the leading coefficient."""
    ring = polynomials_over(operator.constants)
    if place.polynomial is None or place.polynomial == ring.gen():
        shift = operator.shifts[place.is_infinite]
        extreme = {i: a[i + shift] for i, a in enumerate(operator.coefficients) if i + shift >= 0}
        return Indicial(place, {i: ring(c) for i, c in extreme.items() if c})
    modulus = ring(place.polynomial)
    # The terms that count have the least valuation(a_i) - i.
    least = multiplicity - operator.order
    weights: dict[int, Polynomial] = {}
    for i in range(operator.order, -1, -1):
        if least + i < 0:
            break
        found = _first_taylor_term(operator.over_field[i], modulus, least + i)
        if found is not None:
            valuation, weight = found
            if valuation - i < least:
                least, weights = valuation - i, {}
            weights[i] = weight
    return Indicial(place, weights)


def _first_taylor_term(
    polynomial: Polynomial, modulus: Polynomial, highest: int
) -> tuple[int, Polynomial] | None:
    """Return the valuation at a root of ``modulus`` and its coefficient, if at most ``highest``."""
    for k in range(highest + 1):
        # Evaluation is many times faster than a remainder.
        value = polynomial(-modulus[0]) if modulus.degree() == 1 else polynomial % modulus
        if value:
            return k, modulus.parent()(value / factorial(k))
        polynomial = polynomial.derivative()
    return None


def split_off(polynomial: Polynomial, factor: Polynomial) -> tuple[int, Polynomial]:
    """Return the multiplicity of ``factor`` in a nonzero polynomial, and the cofactor."""
    multiplicity = 0
    while True:
        quotient, remainder = polynomial.quo_rem(factor)
        if remainder:
            return multiplicity, polynomial
        multiplicity, polynomial = multiplicity + 1, quotient


@cache
def _falling_over_rationals(length: int) -> Polynomial:
    return QQz(falling_factorial(length))


def _coordinates(polynomial: Polynomial) -> list[Rational]:
    if polynomial.base_ring() is QQ:
        return list(polynomial.list())
    return [coordinate for c in polynomial.list() for coordinate in c.list()]
