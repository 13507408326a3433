"""The algorithms of Bostan, Salvy and Singer, *On deciding transcendence of power series*.

Each takes an operator in any accepted form and the first Taylor coefficients of a solution.
``time_limit`` is in seconds; ``progress`` forces the status line on or off.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

from stanley.certificates.format import Certificate
from stanley.certificates.verdicts import verdict_of
from stanley.core.budget import budget, seconds_left
from stanley.core.errors import TimeLimitError, TooLargeError
from stanley.core.prose import Sentence
from stanley.core.series import Series
from stanley.core.verdict import Status, Verdict
from stanley.local.places import ORIGIN
from stanley.local.structure import LocalStructure, local_structures
from stanley.minimize.search import minimal_series
from stanley.operators.convert import read_series
from stanley.proofs.algebraic import ZeroSeries
from stanley.proofs.base import Proof
from stanley.proofs.local import ALL_LOCAL_TESTS_PASS, LocalTestsPass
from stanley.proofs.reductions import with_factor
from stanley.singer.criteria import decide_minimal
from stanley.singer.interlacing import hypergeometric_series
from stanley.singer.local_tests import run_local_tests

__all__ = [
    "Status",
    "Verdict",
    "decide",
    "decide_globally_bounded",
    "diagonal_variables_lower_bound",
    "transcendence_test",
]

_SMALL_EXPONENT = 100


def decide(
    operator: Any, terms: Any, *, time_limit: float | None = None, progress: bool | None = None
) -> Verdict:
    r"""Decide whether the series is algebraic or transcendental, with no assumption.

    EXAMPLES:

    Apery's series::

        sage: from stanley.decide import decide
        sage: L = "(z^4-34*z^3+z^2)*Dz^3 + (6*z^3-153*z^2+3*z)*Dz^2 + (7*z^2-112*z+1)*Dz + z-5"
        sage: v = decide(L, [1, 5])
        sage: v.status, v.place, v.exponents
        ('transcendental', z = 0, (0, 0, 0))

    The Catalan numbers::

        sage: v = decide("(4*z^2 - z)*Dz^2 + (10*z - 2)*Dz + 2", [1])
        sage: v.status, v.polynomial
        ('algebraic', z*y^2 - y + 1)
    """
    return _run(_decide, operator, terms, time_limit, progress)


def transcendence_test(
    operator: Any, terms: Any, *, time_limit: float | None = None, progress: bool | None = None
) -> Verdict:
    r"""Algorithm 2: "transcendental" if the minimal operator fails a local test, or "undecided".

    EXAMPLES:

    One operator, with the solutions ``-log(1 - z)`` and ``1``::

        sage: from stanley.decide import transcendence_test
        sage: transcendence_test("(z - 1)*Dz^2 + Dz", [0, 1]).status
        'transcendental'
        sage: transcendence_test("(z - 1)*Dz^2 + Dz", [1, 0]).status
        'undecided'
    """
    return _run(_transcendence_test, operator, terms, time_limit, progress)


def decide_globally_bounded(
    operator: Any, terms: Any, *, time_limit: float | None = None, progress: bool | None = None
) -> Verdict:
    r"""Algorithm 3, for a series known to be globally bounded, such as a diagonal.

    "Transcendental" is a theorem. "Algebraic" rests on the Christol-Andre conjecture and on the
    series being globally bounded, and names both. The paper looks for logarithms at 0 only;
    this looks everywhere, so a series that is not globally bounded is caught more often.

    EXAMPLES::

        sage: from stanley.decide import decide_globally_bounded
        sage: v = decide_globally_bounded("(4*z - 1)*Dz + 2", [1])
        sage: v.status, v.assumptions
        ('algebraic', ('the series is globally bounded', 'the Christol-Andre conjecture ...'))
    """
    return _run(_decide_globally_bounded, operator, terms, time_limit, progress)


def diagonal_variables_lower_bound(
    operator: Any, terms: Any, *, time_limit: float | None = None, progress: bool | None = None
) -> int:
    r"""Bound from below the number of variables of a rational function with this diagonal.

    The bound is ``s + 2``, where ``log(z)^s`` is the highest power of the logarithm among the
    solutions at 0 of the minimal operator; it is 1 for a rational series.

    EXAMPLES:

    The sum of the ``binomial(2n, n)^2 z^n`` needs three variables::

        sage: from stanley.decide import diagonal_variables_lower_bound
        sage: diagonal_variables_lower_bound("(16*z^2 - z)*Dz^2 + (32*z - 1)*Dz + 4", [1])
        3
    """
    with budget(time_limit, progress):
        minimal = minimal_series(read_series(operator, terms)[0]).operator
        is_rational = minimal.order <= 1 and all(
            sum(e.is_integer() for e in local.rational_exponents) == minimal.order
            for local in local_structures(minimal)
        )
        return 1 if is_rational else LocalStructure(minimal, ORIGIN).logarithm_degree + 2


def _transcendence_test(series: Series) -> Proof | None:
    if series.is_zero():
        return None
    reduced, proof = run_local_tests(series)
    return proof and with_factor(proof, series.operator, reduced.operator)


def _decide_globally_bounded(series: Series) -> Proof:
    if series.is_zero():
        return ZeroSeries()
    reduced, proof = run_local_tests(series)
    return with_factor(proof or LocalTestsPass(), series.operator, reduced.operator)


def _decide(series: Series) -> Proof | None:
    if series.is_zero():
        return ZeroSeries()
    # A local proof is more elementary, but it costs more as the exponents grow.
    by_interlacing = hypergeometric_series(series)
    if by_interlacing and (by_interlacing.is_algebraic or _has_large_exponents(series)):
        return by_interlacing
    proof: Proof | None
    reduced, proof = run_local_tests(series)
    if proof is None:
        if by_interlacing:
            return by_interlacing
        reduced = minimal_series(reduced)
        proof = decide_minimal(reduced)
    return proof and with_factor(proof, series.operator, reduced.operator)


def _has_large_exponents(series: Series) -> bool:
    structures = local_structures(series.operator)
    return any(abs(e) > _SMALL_EXPONENT for local in structures for e in local.rational_exponents)


def _run(
    algorithm: Callable[[Series], Proof | None],
    operator: Any,
    terms: Any,
    time_limit: float | None,
    progress: bool | None,
) -> Verdict:
    start = time.monotonic()
    # The limit does not cut reading short: bad input must get its message, not a verdict.
    series, front = read_series(operator, terms)
    learnt: list[str] = []
    try:
        with budget(seconds_left(time_limit, start), progress) as state:
            learnt = state.learnt
            proof = algorithm(series)
    except (TimeLimitError, TooLargeError) as stop:
        why = [Sentence("No proof: {}.", str(stop)), *(Sentence("Known: {}.", x) for x in learnt)]
        return verdict_of(Certificate(series, None), front, tuple(why), tuple(learnt))
    inconclusive = Sentence("That does not settle whether $f$ is algebraic.")
    return verdict_of(Certificate(series, proof), front, (ALL_LOCAL_TESTS_PASS, inconclusive))
