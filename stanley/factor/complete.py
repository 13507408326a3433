"""The factorization of an operator into irreducible ones, over one number field."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from operator import mul

from stanley.core.budget import stage
from stanley.core.operator import Operator
from stanley.core.rings import Field
from stanley.factor.cofactors import left_cofactor
from stanley.factor.fields import Embedding, embedding_by, extend
from stanley.factor.splitting import Irreducible, RightFactor, right_factor


@dataclass(frozen=True)
class Factor:
    """One factor; ``reason`` is the proof of its irreducibility, or says why there is none."""

    operator: Operator
    proved_irreducible: bool
    reason: str


@dataclass(frozen=True)
class Factorization:
    """The product of the ``factors``, with their stored coefficients, is the operator.

    That holds up to a rational function on the far left, once ``embedding`` has carried the
    operator to ``field``. Multiply from the left, as ``(A * B) * C``: ``*`` drops such a function.
    """

    factors: tuple[Factor, ...]
    field: Field
    embedding: Embedding

    @property
    def operators(self) -> list[Operator]:
        return [one.operator for one in self.factors]

    @property
    def proved(self) -> bool:
        """Whether every factor is proved irreducible over ``Qbar(z)``."""
        return all(one.proved_irreducible for one in self.factors)


def factor(operator: Operator) -> Factorization:
    """Factor over ``Qbar(z)``. An operator of order 0 has no factors."""
    if "factorization" not in operator.memo:
        result = _factor(operator)
        stage("checking the product of the factors")
        product = reduce(mul, result.operators, Operator.of([1], result.field))
        if product != extend(operator, result.embedding, result.field):
            raise ArithmeticError("the factors fail their exact check: please report this")
        operator.memo["factorization"] = result
    return operator.memo["factorization"]


def _factor(operator: Operator) -> Factorization:
    constants = operator.constants
    if operator.order == 0:
        return Factorization((), constants, constants)
    found = right_factor(operator)
    if not isinstance(found, RightFactor):
        only = Factor(operator, isinstance(found, Irreducible), found.reason)
        return Factorization((only,), constants, constants)
    right = _factor(found.operator)
    generator = right.embedding(found.embedding(constants.gen()))
    rest = extend(operator, embedding_by(constants, generator), right.field)
    for one in reversed(right.operators):
        rest = left_cofactor(rest, one)
    left = _factor(rest)
    moved = [
        Factor(extend(one.operator, left.embedding, left.field), one.proved_irreducible, one.reason)
        for one in right.factors
    ]
    embedding = embedding_by(constants, left.embedding(generator))
    return Factorization((*left.factors, *moved), left.field, embedding)
