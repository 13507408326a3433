"""The largest Fuchsian right factor, with no complete factorization (docs/factorization.md)."""

from __future__ import annotations

from stanley.core.budget import stage
from stanley.core.operator import Operator
from stanley.core.rings import Field, QQz, polynomials_over
from stanley.factor.charts import Chart, formal_charts
from stanley.factor.cofactors import orthogonal_factor
from stanley.factor.euclid import gcrd
from stanley.factor.fields import Embedding, coordinates, powers
from stanley.factor.frobenius import dual_top_coefficient
from stanley.factor.probes import classes_at_origin
from stanley.local.places import Place
from stanley.local.structure import local_structures
from stanley.minimize.search import minimal_series


def fuchsian_right_factor(operator: Operator) -> Operator:
    """Return the Fuchsian right factor that every other one divides, over the same constants."""
    while operator.order > 0:
        irregular = [local for local in local_structures(operator) if not local.is_regular]
        if not irregular:
            break
        if any(local.indicial.degree == 0 for local in irregular):
            # At that place every formal solution has an exponential part.
            return Operator.of([1], operator.constants)
        stage(f"removing an exponential part at {irregular[0].place}")
        operator = _without_one_exponential(operator, irregular[0].place)
    return operator


def _without_one_exponential(operator: Operator, place: Place) -> Operator:
    """Return a proper right factor that keeps every Fuchsian right factor."""
    charts = formal_charts(Chart.at(operator, place), lambda degree, index: True)
    chart = next(chart for chart in charts if chart.has_exponential_part)
    chart, exponent = chart.with_root(classes_at_origin(chart.operator)[0].minimal_polynomial)
    chart = chart.divided(exponent)
    series, exponent = dual_top_coefficient(chart.operator)
    z = polynomials_over(chart.operator.constants).gen()
    minimal = minimal_series(series).operator.divide_solutions(-exponent / z)
    factor = chart.restore(orthogonal_factor(chart.operator, minimal))
    return _common_to_conjugates(factor, operator.constants, chart.embedding)


def _common_to_conjugates(operator: Operator, subfield: Field, embedding: Embedding) -> Operator:
    """Return the largest right factor that is defined over ``subfield``."""
    field = operator.constants
    if field is subfield:
        return operator
    size, count = subfield.degree(), field.degree() // subfield.degree()
    small = powers(embedding(subfield.gen()), size)
    basis = [a * b for a in powers(field.gen(), count) for b in small]
    ring = polynomials_over(subfield)
    components = [[ring.zero()] * (operator.order + 1) for _ in range(count)]
    for i, a in enumerate(operator.coefficients):
        rows = coordinates(a.list(), basis)
        assert rows is not None
        for j, component in enumerate(components):
            block = slice(j * size, (j + 1) * size)
            component[i] = ring([QQz(row[block])(subfield.gen()) for row in rows])
    return gcrd(*(Operator.of(one, subfield) for one in components if any(one)))
