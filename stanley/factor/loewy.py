"""Complete reducibility, the socle and the Loewy decomposition (docs/factorization.md)."""

from __future__ import annotations

from stanley.core.budget import stage
from stanley.core.errors import TooLargeError
from stanley.core.operator import Operator
from stanley.factor.cofactors import left_cofactor
from stanley.factor.complete import Factorization, factor
from stanley.factor.euclid import lclm
from stanley.factor.fields import descend, extend
from stanley.factor.homomorphisms import isotypic_right_factor


def socle(operator: Operator) -> Operator:
    """Return the largest completely reducible right factor, over the operator's constants."""
    factorization = _proved_factorization(operator)
    return operator if len(factorization.factors) < 2 else _socle(operator, factorization)


def is_completely_reducible(operator: Operator) -> bool:
    """Tell whether the operator is the LCLM of irreducible operators over ``Qbar(z)``."""
    return socle(operator).order == operator.order


def loewy_decomposition(operator: Operator) -> list[Operator]:
    """Return ``[L_k, ..., L_1]``, each the socle of the product that ends with it.

    They lie over the operator's constants, and multiply as the factors of a ``Factorization`` do.
    """
    factorization = _proved_factorization(operator)
    if len(factorization.factors) < 2:
        return [operator] * len(factorization.factors)
    layers = []
    while operator.order > 0:
        layers.append(_socle(operator, factorization))
        operator = left_cofactor(operator, layers[-1])
    return layers[::-1]


def _proved_factorization(operator: Operator) -> Factorization:
    factorization = factor(operator)
    for one in factorization.factors:
        if not one.proved_irreducible:
            raise TooLargeError(
                f"a factor of order {one.operator.order} is not proved irreducible: {one.reason}"
            )
    return factorization


def _socle(operator: Operator, factorization: Factorization) -> Operator:
    """Return the socle of a left factor of the operator that was factored."""
    if operator.order == 1:
        return operator
    stage(f"computing the socle of an operator of order {operator.order}")
    field, embedding = factorization.field, factorization.embedding
    extended, total = extend(operator, embedding, field), Operator.of([1], field)
    for irreducible in dict.fromkeys(reversed(factorization.operators)):
        if irreducible.order <= operator.order - total.order:
            total = lclm(total, isotypic_right_factor(irreducible, extended))
    result = total if field is operator.constants else descend(total, operator.constants, embedding)
    if result is None or result.order == 0:
        raise ArithmeticError("the socle fails its exact check: please report this")
    return result
