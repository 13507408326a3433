"""Spaces of local solutions that every right factor meets, unless it is orthogonal to their dual.

A probe is the image of the highest power of ``d/d(log)`` on one class of formal solutions
(docs/factorization.md). The smaller its dimension, the cheaper the test of irreducibility.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from stanley.core.budget import checkpoint
from stanley.core.operator import Operator
from stanley.core.rings import Polynomial, polynomials_over
from stanley.core.series import Series
from stanley.factor.charts import Chart, formal_charts
from stanley.factor.frobenius import top_coefficients
from stanley.factor.homomorphisms import ordinary_point
from stanley.local.logarithms import ExponentClass, exponent_classes
from stanley.local.places import Place
from stanley.local.structure import SimplestSingularities, local_structures

WIDEST_GAP = 5000
"""A class whose exponents lie further apart is not expanded: an ordinary point serves instead."""


@dataclass(frozen=True)
class Probe:
    """The top coefficients of the solutions with integer exponents in a chart at ``place``."""

    place: Place
    chart: Chart
    basis: list[Series]

    @classmethod
    def of(cls, place: Place, chart: Chart, group: ExponentClass) -> Probe:
        """Divide out the least exponent of a class of the chart's operator."""
        chart, exponent = chart.with_root(group.minimal_polynomial)
        chart = chart.divided(exponent + min(group.multiplicities))
        return cls(place, chart, top_coefficients(chart.operator))

    @property
    def dimension(self) -> int:
        return len(self.basis)


def probes(operator: Operator, highest_degree: int) -> Iterator[Probe]:
    """Yield unramified probes over fields of at most this degree over the constants.

    The last is at an ordinary point, where the probe is the space of all solutions.
    """
    limit = highest_degree * operator.constants.degree()
    for place in _singular_places(operator, highest_degree):
        start = Chart.at(operator, place)
        for chart in formal_charts(start, lambda degree, index: degree <= limit and index == 1):
            for group in classes_at_origin(chart.operator):
                checkpoint()
                degree = chart.operator.constants.degree() * group.minimal_polynomial.degree()
                if degree <= limit and group.gap <= WIDEST_GAP:
                    yield Probe.of(place, chart, group)
    place = Place(polynomials_over(operator.constants).gen() - ordinary_point(operator))
    chart = Chart.at(operator, place)
    yield Probe(place, chart, top_coefficients(chart.operator))


def _singular_places(operator: Operator, highest_degree: int) -> Iterator[Place]:
    """The origin comes first: it mostly suffices, and then no other place is analysed."""
    origin = Place(polynomials_over(operator.constants).gen())
    if not operator.leading_coefficient[0]:
        yield origin
    for local in local_structures(operator):
        is_simplest = isinstance(local, SimplestSingularities)
        if local.place.degree <= highest_degree and local.place != origin and not is_simplest:
            yield local.place


def classes_at_origin(operator: Operator) -> list[ExponentClass]:
    """Return the classes of exponents at 0: rational ones first, and then the smallest."""
    ring = polynomials_over(operator.constants)
    indicial: Polynomial = ring(operator.theta_part(operator.shifts[0]))
    classes = exponent_classes(list(indicial.factor()))
    return sorted(classes, key=lambda g: (g.minimal_polynomial.degree(), g.size, g.gap))
