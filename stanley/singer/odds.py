"""Cheap hints at the nature of the group. They only share out the time."""

from __future__ import annotations

import random
from itertools import islice

from stanley.core.budget import learn, stage
from stanley.core.operator import Operator
from stanley.core.rings import polynomials_over
from stanley.core.series import Series
from stanley.factor.homomorphisms import ordinary_point
from stanley.local.structure import local_structures
from stanley.modular.curvature import good_primes

_PRIMES_SAMPLED = 12
_SHARES = ((1, 0.05), (1, 0.3), (0.3, 1), (0.05, 1))
"""After 0, 1, 2 or more nonzero p-curvatures. An infinite group may have most of them zero."""


def shares_of_time(operator: Operator) -> tuple[float, float]:
    """Return the shares of the searches for a finite group, and of those for an infinite one."""
    stage("sampling p-curvatures")
    constants, point = operator.constants, ordinary_point(operator)
    centred = operator.pull_back(polynomials_over(constants).gen() + point)
    scale = (~centred.over_field[-1][0]).denominator()
    primes = list(islice((p for p in good_primes(operator) if scale % p), _PRIMES_SAMPLED))
    generator = random.Random(0)
    start = tuple(constants(generator.randrange(10**6)) for _ in range(operator.order))
    terms = Series(centred, start).coefficients(primes[-1] + 1)
    # The p-th derivative of a solution, modulo p, is one value of the p-curvature.
    doubts = sum(terms[p].denominator() % p == 0 for p in primes)
    finite, infinite = _SHARES[min(doubts, len(_SHARES) - 1)]
    learn(f"the p-curvatures suggest {'a finite' if finite > infinite else 'an infinite'} group")
    return finite, infinite


def seems_imprimitive(operator: Operator) -> bool:
    """In a finite primitive group of small dimension, a small power of any element is scalar."""
    return any(
        (e - local.rational_exponents[0]).denominator() > 2 * operator.order + 1
        for local in local_structures(operator)
        for e in local.rational_exponents
    )
