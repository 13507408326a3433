"""The local tests of the paper's Algorithm 2 (docs/transcendence.md)."""

from __future__ import annotations

from stanley.core.budget import learn
from stanley.core.operator import Operator
from stanley.core.series import Series
from stanley.local.structure import LocalStructure, SimplestSingularities, local_structures
from stanley.minimize.bounds import algebraic_factor_bounds
from stanley.minimize.search import smaller_annihilator
from stanley.proofs.base import Proof
from stanley.proofs.local import LocalObstruction, Logarithm, NoAlgebraicFactor, TooFewExponents


def local_obstruction(operator: Operator) -> LocalObstruction | None:
    """Return a place where a solution is not a Puiseux series, if there is one."""
    structures = local_structures(operator)
    poorest = min(structures, key=lambda local: len(local.distinct_rational_exponents))
    if len(poorest.distinct_rational_exponents) < operator.order:
        exponents = tuple(poorest.rational_exponents)
        return TooFewExponents(poorest.place, exponents, operator.order, poorest.is_regular)
    for local in sorted(structures, key=_cost_of_logarithm_test):
        if local.has_logarithm():
            if isinstance(local, SimplestSingularities):
                local = next(part for part in local.split() if part.has_logarithm())
            return Logarithm(local.place, tuple(local.rational_exponents))
    return None


def refute_or_reduce(series: Series, obstruction: Proof) -> NoAlgebraicFactor | Series:
    """Prove a nonzero series transcendental, or find a smaller operator for it.

    ``obstruction`` proves that the operator has a transcendental solution.
    """
    highest_order = series.operator.order - 1
    if isinstance(obstruction, TooFewExponents):
        highest_order = len(set(obstruction.exponents))
    bounds = algebraic_factor_bounds(series.operator, highest_order)
    if not bounds.orders:
        return NoAlgebraicFactor(obstruction, highest_order, bounds.uses_classes)
    learn(f"if the series is algebraic, its minimal operator has order at most {bounds.orders[-1]}")
    outcome = smaller_annihilator(series, bounds)
    if isinstance(outcome, Series):
        return outcome
    return NoAlgebraicFactor(
        obstruction,
        highest_order,
        bounds.uses_classes,
        outcome.bounds,
        outcome.prime,
        outcome.precision,
    )


def run_local_tests(series: Series) -> tuple[Series, NoAlgebraicFactor | None]:
    """Shrink the operator of a nonzero series until it passes every test, or refutes the series.

    The minimal operator divides the last one, so it passes the tests exactly when no proof
    comes back. It need not be computed for that.
    """
    while (obstruction := local_obstruction(series.operator)) is not None:
        outcome = refute_or_reduce(series, obstruction)
        if not isinstance(outcome, Series):
            return series, outcome
        series = outcome
    learn("the minimal operator passes every local test")
    return series, None


def _cost_of_logarithm_test(local: LocalStructure) -> int:
    return local.exponent_gap * local.place.degree
