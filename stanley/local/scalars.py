"""Scalar matrices that the exponents force into the monodromy group."""

from __future__ import annotations

from math import lcm

from stanley.core.operator import Operator
from stanley.local.structure import LocalStructure, local_structures


def scalar_order_at(local: LocalStructure) -> int:
    """Return the order of the first power of the local monodromy that is a scalar.

    The statement is about any algebraic solutions, whose exponents are rational.
    """
    exponents = local.distinct_rational_exponents
    if not exponents:
        return 1
    projective_order = lcm(*(int((e - exponents[0]).denominator()) for e in exponents))
    return int((projective_order * exponents[0]).denominator())


def scalar_order(operator: Operator) -> int:
    """Return an ``n`` such that an algebraic solution times an ``n``-th root of 1 is a conjugate.

    Its minimal polynomial is therefore one in ``y^n``.
    """
    return lcm(*map(scalar_order_at, local_structures(operator)))
