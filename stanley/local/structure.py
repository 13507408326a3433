"""Everything local about one operator, computed on demand and once."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property, partial

from sage.rings.rational_field import QQ

from stanley.core.budget import checkpoint, stage
from stanley.core.operator import Operator
from stanley.core.rings import Polynomial, Rational, mean_of_conjugates, polynomials_over
from stanley.local.expansion import local_coefficients, theta_parts
from stanley.local.indicial import Indicial, indicial_at, split_off
from stanley.local.irregular import Branch, branches
from stanley.local.logarithms import ExponentClass, exponent_classes, highest_power
from stanley.local.places import INFINITY, Place


@dataclass(frozen=True)
class ExponentOrbit:
    """Conjugate generalized exponents: a right factor has all of them or none."""

    size: int
    mean: Rational
    """The mean of the conjugates over Q of the exponent."""
    slope: Rational = 0
    ramification: int = 1

    @property
    def is_natural(self) -> bool:
        """Whether it may be the valuation of a power series."""
        return self.size == 1 and not self.slope and self.mean >= 0 and self.mean.is_integer()


class LocalStructure:
    """The exponents and logarithms of an operator at one place."""

    def __init__(self, operator: Operator, place: Place, multiplicity: int | None = None) -> None:
        self.operator = operator
        self.place = place
        self._ring = polynomials_over(operator.constants)
        if multiplicity is None and place.polynomial is not None:
            multiplicity, _ = split_off(self._ring(operator.leading_coefficient), place.polynomial)
        self.multiplicity = multiplicity or 0
        """The order to which the leading coefficient vanishes; 0 at infinity."""

    @cached_property
    def indicial(self) -> Indicial:
        checkpoint()
        return indicial_at(self.operator, self.place, self.multiplicity)

    @cached_property
    def is_regular(self) -> bool:
        """Whether the place is ordinary or regular singular."""
        return self.indicial.degree == self.operator.order

    @cached_property
    def rational_exponents(self) -> list[Rational]:
        """The rational roots of the indicial polynomial, sorted, with multiplicities."""
        return self.indicial.rational_roots()

    @cached_property
    def distinct_rational_exponents(self) -> list[Rational]:
        return sorted(set(self.rational_exponents))

    @property
    def exponent_gap(self) -> int:
        """The greatest integer that is a difference of rational exponents."""
        exponents = self.distinct_rational_exponents
        return int(
            max((b - a for a in exponents for b in exponents if (b - a).is_integer()), default=0)
        )

    @cached_property
    def orbits(self) -> list[ExponentOrbit]:
        """All generalized exponents, an orbit repeated as often as it occurs."""
        rational = [ExponentOrbit(1, exponent) for exponent in self.rational_exponents]
        if len(rational) == self.operator.order:
            return rational
        if self.multiplicity == 1 and self.is_regular:
            return [*rational, ExponentOrbit(1, self._mean_of_last_exponent())]
        if self.is_regular:
            return _orbits(self._indicial_factors, Branch([], QQ(0), 1, 1))
        return [
            orbit
            for branch in self._branches
            for orbit in _orbits(_indicial_factors(branch), branch)
        ]

    @cached_property
    def logarithm_degree(self) -> int:
        """The highest power of the logarithm in a formal solution."""
        if not self.is_regular:
            return max(
                highest_power(
                    exponent_classes(_indicial_factors(branch)),
                    partial(theta_parts, branch.coefficients),
                )
                for branch in self._branches
            )
        if self._is_ordinary_but_for_one_exponent():
            return 0
        stage(f"looking for logarithms at {self.place}")
        return highest_power(self._exponent_classes(), self._theta_parts)

    def has_logarithm(self) -> bool:
        repeated = len(self.distinct_rational_exponents) < len(self.rational_exponents)
        return repeated or self.logarithm_degree > 0

    def _is_ordinary_but_for_one_exponent(self) -> bool:
        """Spot the places where all solutions, or all but a non-resonant one, are power series."""
        if self.place.is_infinite or self.multiplicity > 1:
            return False
        integers = sum(exponent.is_integer() for exponent in self.rational_exponents)
        return self.multiplicity == 0 or integers < self.operator.order

    @cached_property
    def _branches(self) -> list[Branch]:
        stage(f"computing the exponential parts at {self.place}")
        return list(branches(local_coefficients(self.operator, self.place)))

    @cached_property
    def _indicial_factors(self) -> list[tuple[Polynomial, int]]:
        return list(self.indicial.polynomial().factor())

    def _exponent_classes(self) -> list[ExponentClass]:
        if len(self.rational_exponents) < self.operator.order:
            return exponent_classes(self._indicial_factors)
        field = self.operator.constants if self.place.is_infinite else self.place.residue_field[0]
        x = polynomials_over(field).gen()
        return exponent_classes([(x - e, n) for e, n in Counter(self.rational_exponents).items()])

    def _theta_parts(self, count: int) -> list[Polynomial]:
        coefficients = local_coefficients(self.operator, self.place, count + self.multiplicity)
        return theta_parts(coefficients, count)

    def _mean_of_last_exponent(self) -> Rational:
        """At a simple root of ``a_r`` the last exponent is ``r - 1 - residue(a_(r-1) / a_r)``."""
        modulus, degree = self._ring(self.place.polynomial), self.place.degree
        *_, second, top = self.operator.coefficients
        cofactor = self._ring(top) // modulus % modulus
        polar_part = self._ring(second) * cofactor.inverse_mod(modulus) % modulus
        return self.operator.order - 1 - mean_of_conjugates(polar_part[degree - 1]) / degree


class SimplestSingularities(LocalStructure):
    """All simple roots of the leading coefficient with exponents ``0, ..., r - 2, r``.

    Apparent singularities are mostly of this kind, and their polynomial is too large to factor
    for nothing. So here, and only here, the polynomial of the place may be reducible.
    """

    def __init__(self, operator: Operator, place: Place) -> None:
        super().__init__(operator, place, 1)
        self.is_regular = True
        self.rational_exponents = [QQ(k) for k in (*range(operator.order - 1), operator.order)]

    @cached_property
    def logarithm_degree(self) -> int:
        """The equations ``L(y) = 0`` and ``L(y)' = 0`` must agree at each of the points."""
        modulus = self._ring(self.place.polynomial)
        a = self.operator.coefficients[:-1]
        first = [self._ring(c) % modulus for c in a]
        second = [self._ring(c.derivative() + b) % modulus for c, b in zip(a, (0, *a))]
        for u, v in zip(first, second):
            checkpoint()
            if (u * second[-1] - v * first[-1]) % modulus:
                return 1
        return 0

    def split(self) -> list[LocalStructure]:
        """Return one structure for each irreducible factor."""
        factors = self._ring(self.place.polynomial).factor()
        return [SimplestSingularities(self.operator, Place(f.monic())) for f, _ in factors]


def local_structures(operator: Operator) -> list[LocalStructure]:
    """Cover infinity and the roots of the leading coefficient, the simplest places first."""
    if "local" not in operator.memo:
        stage(f"analysing the singularities of an operator of order {operator.order}")
        ring = polynomials_over(operator.constants)
        simplest = _simplest_singularities(operator)
        rest = operator.leading_coefficient // simplest
        structures = [
            LocalStructure(operator, Place(ring(factor).monic()), int(multiplicity))
            for factor, multiplicity in ring(rest).factor()
        ]
        structures.append(LocalStructure(operator, INFINITY))
        structures.sort(key=lambda s: (s.place.degree, s.place.polynomial != ring.gen()))
        if simplest.degree() > 0:
            structures.append(SimplestSingularities(operator, Place(ring(simplest).monic())))
        operator.memo["local"] = structures
    return list(operator.memo["local"])


def irreducible_structures(operator: Operator) -> list[LocalStructure]:
    """Like :func:`local_structures`, but with every place irreducible."""
    return [
        part
        for whole in local_structures(operator)
        for part in (whole.split() if isinstance(whole, SimplestSingularities) else [whole])
    ]


def _simplest_singularities(operator: Operator) -> Polynomial:
    top = operator.leading_coefficient
    if operator.order == 0:
        return top.parent().one()
    derivative = top.derivative()
    candidates = top.gcd(derivative + operator.coefficients[-2])
    repeated = candidates.gcd(derivative)
    while repeated.degree() > 0:
        candidates //= repeated
        repeated = candidates.gcd(repeated)
    return candidates


def _indicial_factors(branch: Branch) -> list[tuple[Polynomial, int]]:
    return list(theta_parts(branch.coefficients, 1)[0].factor())


def _orbits(factors: list[tuple[Polynomial, int]], branch: Branch) -> list[ExponentOrbit]:
    orbits = []
    for factor, multiplicity in factors:
        degree = int(factor.degree())
        mean = -mean_of_conjugates(factor.monic()[degree - 1]) / degree / branch.ramification
        orbit = ExponentOrbit(degree * branch.conjugates, mean, branch.slope, branch.ramification)
        orbits += [orbit] * multiplicity
    return orbits
