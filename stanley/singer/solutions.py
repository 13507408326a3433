"""Are all solutions algebraic? Singer's algorithm, with the searches that make it finish."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from sage.rings.rational_field import QQ

from stanley.core.budget import learn
from stanley.core.operator import Operator
from stanley.core.rings import QQz
from stanley.factor.complete import factor
from stanley.factor.euclid import lclm
from stanley.factor.fields import extend
from stanley.factor.homomorphisms import homomorphisms, image, ordinary_point
from stanley.factor.loewy import is_completely_reducible
from stanley.modular.curvature import good_primes, is_flat
from stanley.proofs.base import Proof
from stanley.proofs.finite import SumOfFactors
from stanley.proofs.reductions import ExtendConstants
from stanley.singer.invariants import InvariantSearch
from stanley.singer.kovacic import has_finite_group
from stanley.singer.local_tests import local_obstruction
from stanley.singer.race import Branch, Search, race
from stanley.singer.recognition import recognize
from stanley.singer.riccati import RiccatiSearch
from stanley.singer.words import WordSearch

_SHARES = ((1, 0.1), (0.3, 1), (0.05, 1))
"""The shares of the finite and the infinite case, after 0, 1 or more nonzero p-curvatures."""
_PRIMES_SAMPLED = 5


def all_algebraic(operator: Operator) -> bool:
    """Decide any operator, over Q or a number field."""
    if local_obstruction(operator) is not None:
        return False
    known = recognize(operator)
    if known is not None:
        return known.is_algebraic
    factorization = factor(operator)
    if len(factorization.factors) > 1:
        factors = dict.fromkeys(factorization.operators)
        return all(map(all_algebraic, factors)) and is_completely_reducible(operator)
    branches: list[Branch[Proof | bool]] = [*_branches(operator)]
    if operator.order == 2 and factorization.proved:
        branches.insert(0, Branch(_Kovacic(operator), 1))
    result = race(branches)
    return result if isinstance(result, bool) else result.is_algebraic


def prove(operator: Operator, hopeful: Sequence[tuple[Search[Proof], float]] = ()) -> Proof:
    """Return a proof either way, for an operator that passes the local tests.

    ``hopeful`` are further searches, with their shares. They succeed only if all solutions are
    algebraic.
    """
    if "solutions" not in operator.memo:
        proof = recognize(operator)
        if proof is None:
            proof = race(_branches(operator, (_Decomposition(operator), 1), *hopeful))
        if hopeful:
            return proof
        operator.memo["solutions"] = proof
    return operator.memo["solutions"]


def _branches(operator: Operator, *hopeful: tuple[Search[Proof], float]) -> list[Branch[Proof]]:
    """The words end for an infinite group, and the invariants for a finite one."""
    curved = (p for p in islice(good_primes(operator), _PRIMES_SAMPLED) if not is_flat(operator, p))
    doubts = list(islice(curved, len(_SHARES) - 1))
    learn(f"the p-curvatures suggest that {'not ' if doubts else ''}all solutions are algebraic")
    finite, infinite = _SHARES[len(doubts)]
    searches = [*hopeful, (InvariantSearch(operator), 1), (RiccatiSearch(operator), 0.25)]
    return [
        Branch(WordSearch(operator), infinite),
        *(Branch(search, finite * share) for search, share in searches),
    ]


@dataclass
class _Kovacic:
    operator: Operator
    is_exhausted: bool = False

    def step(self) -> bool:
        return has_finite_group(self.operator)


@dataclass
class _Decomposition:
    """Split a completely reducible operator, and prove each part algebraic."""

    operator: Operator
    is_exhausted: bool = False
    _parts: list[Operator] | None = None

    def step(self) -> Proof | None:
        if self._parts is None:
            self._parts = _direct_summands(self.operator)
            self.is_exhausted = not self._parts
            return None
        proofs = []
        for part in self._parts:
            proofs.append(prove(part))
            if not proofs[-1].is_algebraic:
                self.is_exhausted = True
                return None
        proof = SumOfFactors(tuple(self._parts), ordinary_point(*self._parts), tuple(proofs))
        field = self._parts[0].constants
        return proof if field is QQ else ExtendConstants(proof, QQz(field.polynomial().list()))


def _direct_summands(operator: Operator) -> list[Operator]:
    """Return irreducible right factors that span; none if there is only one, or they cannot."""
    if operator.constants is not QQ:
        return []
    factorization = factor(operator)
    if len(factorization.factors) < 2:
        return []
    whole = extend(operator, factorization.embedding, factorization.field)
    parts, total = [], Operator.of([1], factorization.field)
    for irreducible in dict.fromkeys(reversed(factorization.operators)):
        for homomorphism in homomorphisms(irreducible, whole) if total != whole else []:
            part = image(homomorphism, irreducible)
            if not part.divides(total):
                parts.append(part)
                total = lclm(total, part)
    if total != whole:
        learn("the minimal operator is not completely reducible")
    return parts if total == whole else []
