"""Check that a differential Galois group is finite. The arguments are in docs/decision.md."""

from __future__ import annotations

from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from stanley.certificates.claims import require
from stanley.core.budget import checkpoint
from stanley.core.curve import Curve
from stanley.core.operator import Operator
from stanley.core.rings import polynomials_over
from stanley.core.series import Series
from stanley.proofs.finite import Form, Invariants, RiccatiSolution, SumOfFactors

_HIGHEST_DEGREE = 2**14


def check_invariants(proof: Invariants, operator: Operator) -> None:
    r, point = operator.order, proof.point
    require(r > 0 and operator.leading_coefficient(point), "the point is ordinary")
    ring = PolynomialRing(operator.constants, ["z", *(f"x{k}" for k in range(r))])
    z, *x = ring.gens()
    *lower, top = (ring(a(z)) for a in operator.over_field)
    columns: list[list[Any]] = []
    for form in proof.forms:
        checkpoint()
        require(form.denominator(point), "the form is defined at the point")
        numerator, denominator = _in_ring(form, ring), ring(form.denominator(z))
        slopes = [numerator.derivative(variable) for variable in x]
        # The derivative of x0 y + x1 y' + ... is the same sum with other x.
        moved = top * sum(x[k - 1] * slopes[k] for k in range(1, r))
        moved -= x[-1] * sum(a * slope for a, slope in zip(lower, slopes))
        derivative = numerator.derivative(z) * denominator - numerator * denominator.derivative(z)
        require(top * derivative == moved * denominator, "the form is an invariant")
        slopes = [ring(slope.subs({z: point})) for slope in slopes]
        images = [(variable * slope).dict() for variable in x for slope in slopes]
        columns += [[image.get(key, 0) for image in images] for key in set().union(*images)]
    rank = matrix(operator.constants, len(columns), r * r, columns).rank()
    require(rank == r * r, "no nonzero matrix annihilates all the forms")


def check_riccati(proof: RiccatiSolution, operator: Operator) -> None:
    equation = PolynomialRing(polynomials_over(operator.constants).fraction_field(), "u")(
        list(proof.curve)
    )
    require(
        0 < equation.degree() == len(proof.curve) - 1 and equation.gcd(equation.derivative()) == 1,
        "the curve has a squarefree equation",
    )
    require(proof.power > 0 and proof.denominator, "the power is positive and has a denominator")
    curve = Curve(proof.curve, operator.constants)
    ratios = curve.derivatives(1, curve.root, operator.order + 1)
    require(
        not sum(ratio * a for a, ratio in zip(operator.over_field, ratios)),
        "u solves the Riccati equation",
    )
    require(curve.coordinates(ratios).rank() == operator.order, "the conjugates span the solutions")
    power = curve.ring([a / proof.denominator for a in proof.numerators])
    require(
        power.gcd(curve.equation) == 1
        and not curve.derivatives(power, -proof.power * curve.root, 2)[1],
        "the function given is the power of y",
    )


def check_span(proof: SumOfFactors, operator: Operator) -> None:
    """Check that the factors' solutions span those of the operator."""
    constants = operator.constants
    moved, rows = polynomials_over(constants).gen() + proof.point, []
    for factor in proof.factors:
        require(factor.divides(operator), "each factor divides the operator")
        require(factor.leading_coefficient(proof.point), "the point is ordinary for each factor")
        centred = factor.pull_back(moved)
        for unit in matrix.identity(constants, factor.order).rows():
            rows.append(Series(centred, tuple(unit)).coefficients(operator.order))
    rank = matrix(constants, len(rows), operator.order, rows).rank()
    require(rank == operator.order, "the solutions of the factors span all solutions")


def _in_ring(form: Form, ring: Any) -> Any:
    terms: dict[tuple[int, ...], Any] = {}
    for exponents, numerator in form.terms:
        require(
            len(exponents) == ring.ngens() - 1
            and all(0 <= e <= _HIGHEST_DEGREE for e in (*exponents, numerator.degree())),
            "each term of a form is a nonzero polynomial times a monomial, of moderate degree",
        )
        for k, c in enumerate(numerator.list()):
            terms[k, *exponents] = terms.get((k, *exponents), 0) + c
    return ring({key: c for key, c in terms.items() if c})
