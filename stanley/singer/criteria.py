"""The proofs for a series that passes the local tests, cheapest first."""

from __future__ import annotations

from stanley.core.budget import learn
from stanley.core.series import Series
from stanley.proofs.base import Proof
from stanley.proofs.reductions import RadicalFactor
from stanley.singer.evidence import looks_algebraic
from stanley.singer.interlacing import hypergeometric_series
from stanley.singer.local_tests import refute_or_reduce
from stanley.singer.polynomial import PolynomialSearch, costly_radical
from stanley.singer.recognition import recognize

_EFFORT_AGAINST_THE_EVIDENCE = 10**5
_EFFORT = 10**8


def decide_minimal(series: Series) -> Proof | None:
    """Try to settle a nonzero series, given by a minimal operator that passes the local tests."""
    proof = hypergeometric_series(series) or recognize(series.operator)
    if proof is None:
        return _guess_and_prove(series)
    if proof.is_algebraic or proof.kind == "hypergeometric-series":
        return proof
    refutation = refute_or_reduce(series, proof)
    assert not isinstance(refutation, Series), "the operator is minimal"
    return refutation


def _guess_and_prove(series: Series) -> Proof | None:
    radical = costly_radical(series.operator)
    search = PolynomialSearch(radical.divide(series) if radical.factors else series)
    effort = _EFFORT if looks_algebraic(series.operator) else _EFFORT_AGAINST_THE_EVIDENCE
    while search.next_effort <= effort:
        proof = search.step()
        if proof is not None:
            return RadicalFactor(proof, radical) if radical.factors else proof
    learn("no algebraic equation was found")
    return None
