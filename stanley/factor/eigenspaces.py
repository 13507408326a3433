"""A right factor from an endomorphism that is not a scalar (docs/factorization.md)."""

from __future__ import annotations

from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from stanley.core.budget import stage
from stanley.core.operator import Operator
from stanley.core.rings import Number, polynomials_over
from stanley.factor.euclid import gcrd
from stanley.factor.exact import ExactOperator
from stanley.factor.fields import Embedding, extend, extend_exact
from stanley.factor.homomorphisms import action_matrix, eigenring, ordinary_point
from stanley.factor.towers import adjoin_small_root

_HARDEST_CONIC_BITS = 180
"""Solving a conic factors its discriminant, which is only worth a moment."""


def eigenspace(operator: Operator) -> tuple[Operator, Embedding] | None:
    """Return a proper right factor over the field of an eigenvalue, and the embedding into it.

    The answer is ``None`` if the eigenring has only scalars.
    """
    elements = eigenring(operator)
    if len(elements) == 1:
        return None
    stage("splitting an operator by its eigenring")
    point = ordinary_point(operator)
    actions = [action_matrix(element, operator, operator.order, point) for element in elements]
    if len(elements) == 4 and operator.constants is QQ:
        nilpotent = _isotropic_element(elements, actions)
        if nilpotent is not None:
            elements.append(nilpotent)
            actions.append(action_matrix(nilpotent, operator, operator.order, point))
    ring = polynomials_over(operator.constants)
    choices = [
        (factor, element)
        for element, action in zip(elements, actions)
        if not action.is_scalar()
        for factor, _ in ring(action.charpoly().list()).factor()
    ]
    minimal_polynomial, element = min(choices, key=lambda choice: choice[0].degree())
    field, embedding, eigenvalue = adjoin_small_root(minimal_polynomial)
    singular = extend_exact(element, embedding, field) - eigenvalue
    return gcrd(extend(operator, embedding, field), singular.to_operator()), embedding


def _isotropic_element(basis: list[ExactOperator], actions: list[Any]) -> ExactOperator | None:
    """Look for ``P`` with ``trace(P) = trace(P^2) = 0``, in an eigenring of dimension 4 over Q.

    In a ring of 2 by 2 matrices that is a nilpotent element, which needs no new constants.
    """
    traces = [action.trace() / action.nrows() for action in actions]
    traceless = [action - trace for action, trace in zip(actions, traces)]
    chosen = matrix(QQ, [action.list() for action in traceless]).transpose().pivots()
    form = matrix(QQ, [[(traceless[i] * traceless[j]).trace() for i in chosen] for j in chosen])
    if not form.det() or not _is_easy_to_factor(form.det() * form.denominator()):
        return None
    solution = form.__pari__().qfsolve()
    if solution.type() != "t_COL":
        return None
    terms = (QQ(weight) * (basis[i] - traces[i]) for weight, i in zip(solution, chosen))
    return sum(terms, ExactOperator.of([]))


def _is_easy_to_factor(number: Number) -> bool:
    parts = (
        ZZ(number.numerator()).factor(limit=10**5),
        ZZ(number.denominator()).factor(limit=10**5),
    )
    return all(p.perfect_power()[0].nbits() <= _HARDEST_CONIC_BITS for f in parts for p, _ in f)
