"""All invariants of one degree, as rational solutions of a linear system (docs/decision.md).

An invariant ``F`` is handled as ``F(x_0 y + x_1 y' + ...)``: a form in the ``x`` whose
coefficients are rational functions. The operator passes the local tests.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations_with_replacement, islice
from math import comb

import numpy as np

from stanley.core.budget import checkpoint, stage
from stanley.core.errors import TooLargeError
from stanley.core.operator import Operator
from stanley.core.rings import Number, Polynomial, Rational, polynomials_over
from stanley.factor.homomorphisms import ordinary_point
from stanley.factor.lifting import candidates, cut, echelon, seed_from
from stanley.local.structure import local_structures
from stanley.modular.matrices import Residues, product, zeros
from stanley.modular.primes import Reduction
from stanley.modular.relations import MOST_RESIDUES
from stanley.proofs.finite import Form


class FormSystem:
    """The system for the numerators of the invariants of one degree."""

    def __init__(self, operator: Operator, degree: int) -> None:
        self._operator, self.degree = operator, degree
        self.size = comb(degree + operator.order - 1, degree)
        self._poles: list[tuple[Polynomial, int]] = []
        self.length = 1
        """The number of coefficients of a numerator."""
        for local in local_structures(operator):
            if local.place.is_infinite:
                self.length += int((-degree * local.rational_exponents[0]).floor())
                continue
            lowest = min(_valuation(e, operator.order - 1) for e in local.rational_exponents)
            if (pole := int((-degree * lowest).floor())) > 0:
                self._poles.append((local.place.polynomial, pole))
                self.length += pole * local.place.degree

    @property
    def cost(self) -> int:
        return self.size**2 * (max(self.length, 0) + self._operator.degree)

    def invariants(self) -> list[Form]:
        """Return a basis. Its size is at most a dimension modulo a prime, so none is missed."""
        if self.length <= 0:
            return []
        operator, depth = self._operator, self._operator.degree + 1
        if depth * self.size**2 > MOST_RESIDUES:
            raise TooLargeError(f"the invariants of degree {self.degree} need too much memory")
        stage(f"looking for invariants of degree {self.degree}")
        ring, point = polynomials_over(operator.constants), ordinary_point(operator)
        denominator = ring.prod(place**pole for place, pole in self._poles)
        top = operator.over_field[-1]
        drift = ring.sum(pole * place.derivative() * (top // place) for place, pole in self._poles)
        weights = [*operator.over_field, drift]
        moves = _Moves(operator.order, self.degree)
        centred = [a(ring.gen() + point) for a in weights]
        seed = seed_from(centred)
        # The first values are lifted alone: they need fewer primes, and each prime is dear.
        starts = candidates(partial(self._first_values, moves, centred), operator.constants, seed)
        while True:
            free, values = next(starts)
            if not free:
                return []
            continued = partial(self._continued, moves, centred, values)
            _, numbers = next(candidates(continued, operator.constants, seed))
            flat = cut(numbers, [self.length] * (len(free) * self.size), operator.constants)
            flat = [ring(a(ring.gen() - point)) for a in flat]
            rows = [flat[k : k + self.size] for k in range(0, len(flat), self.size)]
            if all(moves.is_solution(row, weights) for row in rows):
                return [
                    Form(tuple((m, a) for m, a in zip(moves.monomials, row) if a), denominator)
                    for row in rows
                ]

    def _first_values(
        self, moves: _Moves, weights: list[Polynomial], reduction: Reduction
    ) -> tuple[tuple[int, ...], list[int]] | None:
        """Return the free first values, and a basis of the first values of polynomial solutions."""
        table, prime = self._reduce(weights, reduction), reduction.prime
        if table is None:
            return None
        identity = np.eye(self.size, dtype=np.int64)
        # As many zeros in a row as the recurrence is deep make a polynomial.
        series = moves.unroll(table, identity, prime)
        tail = np.concatenate(list(islice(series, self.length, self.length + table.shape[1] - 1)))
        reduced, pivots = echelon(tail, prime)
        free = [k for k in range(self.size) if k not in pivots]
        start = identity[:, free]
        start[pivots] = -reduced[:, free].astype(np.int64) % prime
        return tuple(free), start.ravel().tolist() or [0]

    def _continued(
        self, moves: _Moves, weights: list[Polynomial], values: list[Number], reduction: Reduction
    ) -> tuple[None, list[int]] | None:
        """Return the coefficients of the solutions with these first values."""
        table, first = self._reduce(weights, reduction), reduction.numbers(values)
        if table is None or first is None:
            return None
        series = moves.unroll(table, np.array(first).reshape(self.size, -1), reduction.prime)
        return None, np.array(list(islice(series, self.length))).transpose(2, 1, 0).ravel().tolist()

    def _reduce(self, weights: list[Polynomial], reduction: Reduction) -> Residues | None:
        images = [reduction.numbers(a.padded_list(self._operator.degree + 2)) for a in weights]
        if None in images:
            return None
        table = np.array(images, dtype=np.int64)
        return table if table[-2, 0] else None


class _Moves:
    """How the derivation acts on the monomials.

    With the weights ``a_0, ..., a_r, b``, the system is
    ``a_r P' = b P + a_r sum(x_(k-1) dP/dx_k) - x_(r-1) sum(a_k dP/dx_k)``.
    """

    def __init__(self, order: int, degree: int) -> None:
        self.monomials = [
            tuple(letters.count(k) for k in range(order))
            for letters in combinations_with_replacement(range(order), degree)
        ]
        index = {monomial: k for k, monomial in enumerate(self.monomials)}
        self._moves = []
        shifts = [(k, k - 1, order, 1) for k in range(1, order)]
        for source, target, weight, sign in shifts + [(k, order - 1, k, -1) for k in range(order)]:
            present = [monomial for monomial in self.monomials if monomial[source]]
            moved = [
                tuple(e - (k == source) + (k == target) for k, e in enumerate(monomial))
                for monomial in present
            ]
            multiples = np.array([sign * monomial[source] for monomial in present])
            self._moves.append(
                (weight, [index[m] for m in present], [index[m] for m in moved], multiples)
            )

    def is_solution(self, numerators: list[Polynomial], weights: list[Polynomial]) -> bool:
        defects = [weights[-1] * a - weights[-2] * a.derivative() for a in numerators]
        for weight, sources, targets, multiples in self._moves:
            checkpoint()
            for source, target, multiple in zip(sources, targets, multiples.tolist()):
                defects[target] += multiple * weights[weight] * numerators[source]
        return not any(defects)

    def unroll(self, weights: Residues, start: Residues, prime: int) -> Iterator[Residues]:
        """Yield the Taylor coefficients of the solutions that start with the given columns."""
        depth = weights.shape[1] - 1
        recent, current, n = zeros(depth, start.size), start, 0
        while True:
            checkpoint()
            yield current
            recent[n % depth] = current.ravel()
            lags = (n - np.arange(depth)) % depth
            row = weights[:, lags]
            row[-1] = (row[-1] - weights[-2, lags + 1] * (n - lags)) % prime
            sums = product(row[None], recent[None], prime).astype(np.int64)
            sums = sums.reshape(len(row), *start.shape)
            total = sums[-1]
            for weight, sources, targets, multiples in self._moves:
                total[targets] += multiples[:, None] * sums[weight, sources]
            n += 1
            current = total % prime * pow(n * int(weights[-2, 0]), -1, prime) % prime


def _valuation(exponent: Rational, derivatives: int) -> Rational:
    """Bound the valuation of the derivatives of the Puiseux solution with this exponent."""
    lowered = exponent - derivatives
    return max(lowered, 0 * lowered) if exponent.is_integer() and exponent >= 0 else lowered
