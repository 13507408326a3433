"""Singer's step (i): an algebraic solution ``u = y'/y`` of the Riccati equation.

Numerical monodromy shows a line of solutions with a small orbit. The product of the linear forms
``y' - u y`` over that orbit is the equation of ``u``. All of that is a guess, proved exactly.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb
from typing import Any

from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.rings.complex_mpfr import ComplexField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.power_series_ring import PowerSeriesRing

from stanley.core.budget import checkpoint, stage
from stanley.core.curve import Curve
from stanley.core.operator import Operator
from stanley.core.rings import Number, polynomials_over
from stanley.core.series import Series
from stanley.monodromy.group import MonodromyGroup, monodromy_group
from stanley.proofs.finite import RiccatiSolution
from stanley.singer.abel import Power, power_on_curve, solve_abel
from stanley.singer.words import WordSearch, eigenvalues, sample_elements

_ROUNDS = 4
_MOST_MONOMIALS = 3000

Line = list[Any]


class RiccatiSearch:
    """Look for ``u`` with growing precision, and then for a power of ``y`` on its curve."""

    def __init__(self, operator: Operator) -> None:
        self._operator = operator
        self._words = WordSearch(operator)
        self._round = 0
        self._curve: Curve | None = None
        self.is_exhausted = False

    def step(self) -> RiccatiSolution | None:
        if self._curve is None:
            self._curve = riccati_curve(self._operator, self._round)
            self._round = 0 if self._curve else self._round + 1
            self.is_exhausted = self._round == _ROUNDS
            return None
        if self._round < _ROUNDS:
            # The orders of a few words suggest the power, at far less cost than Abel's problem.
            self.is_exhausted = self._words.step() is not None
            power = None if self.is_exhausted else power_on_curve(self._curve, self._words.exponent)
            self._round += 1
        else:
            power = solve_abel(self._curve)
            self.is_exhausted = True
        return power and riccati_proof(self._curve, power)


def riccati_proof(curve: Curve, power: Power) -> RiccatiSolution:
    *numerators, denominator = Operator.of([*power.function, 1], curve.constants).over_field
    return RiccatiSolution(curve.coefficients, power.exponent, tuple(numerators), denominator)


def riccati_curve(operator: Operator, effort: int) -> Curve | None:
    """Return the curve of a ``u`` whose ``y`` span the solutions; ``None`` proves nothing."""
    bits, order = 128 << effort, operator.order
    group = monodromy_group(operator)
    stage("looking for a line of solutions with a small orbit")
    orbits = sorted(_small_orbits(group, bits, (order + 1) * (effort + 1), 8 << effort), key=len)
    for orbit in orbits[:3]:
        if comb(len(orbit) + order - 1, order - 1) <= _MOST_MONOMIALS:
            form = _product_form(orbit, group, bits)
            curve = form and _curve_of_form(form, group, 24 * order << effort)
            if curve and _spans_solutions(curve, operator):
                return curve
    return None


def _small_orbits(group: MonodromyGroup, bits: int, most: int, words: int) -> Iterator[list[Line]]:
    floats, order = ComplexField(bits), group.operator.order
    generators = [_rounded(g, floats) for g in group.matrices(bits)]
    tolerance = floats(2).real() ** (-bits // 3)
    seen: list[Any] = []
    for _, element in sample_elements(group.operator, bits, words):
        rounded = _rounded(element, floats)
        values = [floats(value) for value in eigenvalues(element)]
        for k, value in enumerate(values):
            others = values[:k] + values[k + 1 :]
            if any(abs(value - other) < 2.0**-12 for other in others):
                continue
            # The other factors of the characteristic polynomial project onto the eigenvector.
            vector = matrix(floats, order, 1, [floats(j + 1).sqrt() for j in range(order)])
            for other in others:
                vector = rounded * vector - other * vector
            orbit = _orbit(vector, generators, most, tolerance)
            if len(orbit) >= order and not _contains(seen, orbit[0], tolerance):
                seen += orbit
                yield [line.list() for line in orbit]


def _rounded(balls: Any, floats: Any) -> Any:
    return matrix(floats, balls.nrows(), [floats(x.mid()) for x in balls.list()])


def _orbit(vector: Any, generators: Sequence[Any], most: int, tolerance: Any) -> list[Any]:
    """Return the orbit of a line; ``[]`` if it has more than ``most`` lines."""
    orbit: list[Any] = []
    waiting = [vector]
    while waiting and len(orbit) <= most:
        checkpoint()
        line = waiting.pop()
        # Any fixed linear form that misses all the lines will do to scale them.
        scale = sum(x * (j + line.base_ring().pi()) ** -2 for j, x in enumerate(line.list()))
        if not scale:
            return []
        if not _contains(orbit, line := line / scale, tolerance):
            orbit.append(line)
            waiting += [g * line for g in generators]
    return orbit if len(orbit) <= most else []


def _contains(lines: Sequence[Any], line: Any, tolerance: Any) -> bool:
    return any(all(abs(x) < tolerance for x in (line - other).list()) for other in lines)


def _product_form(orbit: list[Line], group: MonodromyGroup, bits: int) -> Any:
    """Return the product of the lines as a form over the constants, if it looks like one."""
    floats, constants = orbit[0][0].parent(), group.operator.constants
    ring = PolynomialRing(floats, len(orbit[0]), "x")
    product = ring.prod(sum(c * x for c, x in zip(line, ring.gens())) for line in orbit).dict()
    largest = max(product.values(), key=abs)
    basis = [floats(group.embedding.generator) ** k for k in range(constants.degree())]
    terms: dict[Any, Number] = {}
    for exponents, value in product.items():
        checkpoint()
        if abs(value / largest) > floats(2).real() ** (-bits // 2):
            denominator, *numerators = map(int, pari([-value / largest, *basis]).lindep(bits // 5))
            height = max(map(abs, [denominator, *numerators])).bit_length()
            if not denominator or height * (len(basis) + 1) > bits // 2:
                return None
            terms[exponents] = sum(n * constants.gen() ** k for k, n in enumerate(numerators))
            terms[exponents] /= denominator
    return ring.change_ring(constants)(terms)


def _curve_of_form(form: Any, group: MonodromyGroup, precision: int) -> Curve | None:
    """Expand ``form(y' - u y)`` at the base point, and guess its coefficients as fractions."""
    operator, constants = group.operator, group.operator.constants
    ring = polynomials_over(constants)
    centred = operator.pull_back(ring.gen() + group.base_point)
    series = PowerSeriesRing(constants, "z", default_prec=precision)
    linear = []
    for unit in matrix.identity(constants, operator.order).rows():
        y = series(Series(centred, tuple(unit)).coefficients(precision + 1), precision + 1)
        linear.append(PolynomialRing(series, "u")([y.derivative(), -y]))
    expansion = form(*linear).list()
    pivot = min(expansion, key=lambda entry: entry.valuation())
    fractions = []
    for entry in expansion if pivot.valuation() < precision // 2 else []:
        checkpoint()
        ratio = (entry >> pivot.valuation()) * ~(pivot >> pivot.valuation())
        fraction = _fraction(ring(ratio.list()), precision - pivot.valuation())
        if fraction is None:
            return None
        fractions.append(fraction(ring.gen() - group.base_point))
    if len(fractions) < 2 or not fractions[-1]:
        return None
    coefficients = Operator.of(fractions, constants).over_field
    special = (ring([c(k) for c in coefficients]) for k in range(2, 50))
    irreducible = any(p.degree() == len(fractions) - 1 and p.is_irreducible() for p in special)
    return Curve(coefficients, constants) if irreducible else None


def _fraction(series: Any, precision: int) -> Any:
    """Return the Pade approximant, if it is well short of the precision."""
    ring = series.parent()
    previous, current = (
        (ring.gen() ** precision, ring.zero()),
        (series.truncate(precision), ring.one()),
    )
    while current[0].degree() + current[1].degree() > precision - 6:
        checkpoint()
        quotient, remainder = previous[0].quo_rem(current[0])
        scale = ~remainder.leading_coefficient() if remainder else 1
        previous, current = (
            current,
            (remainder * scale, (previous[1] - quotient * current[1]) * scale),
        )
        if not remainder:
            return None
    return current[0] / current[1]


def _spans_solutions(curve: Curve, operator: Operator) -> bool:
    stage(f"proving a solution of degree {curve.degree} of the Riccati equation")
    ratios = curve.derivatives(1, curve.root, operator.order + 1)
    defect = sum(ratio * a for a, ratio in zip(operator.over_field, ratios))
    return not defect and curve.coordinates(ratios).rank() == operator.order
