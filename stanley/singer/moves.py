"""The differential system of the forms of one degree in ``x_0 y + x_1 y' + ...``."""

from __future__ import annotations

from itertools import combinations_with_replacement

import numpy as np

from stanley.core.budget import checkpoint
from stanley.core.rings import Polynomial
from stanley.modular.matrices import Residues

_HALF = 15
"""A residue times half a residue leaves room in 64 bits for long sums."""


class Moves:
    """How the derivation acts on the monomials.

    With the weights ``a_0, ..., a_r, b``, the system is
    ``a_r P' = b P + a_r sum(x_(k-1) dP/dx_k) - x_(r-1) sum(a_k dP/dx_k)``.
    """

    def __init__(self, order: int, degree: int) -> None:
        words = combinations_with_replacement(range(order), degree)
        self.monomials = [tuple(word.count(k) for k in range(order)) for word in words]
        index = {monomial: k for k, monomial in enumerate(self.monomials)}
        moves = [(k, k - 1, order, 1) for k in range(1, order)]
        moves += [(k, order - 1, k, -1) for k in range(order)]
        # Move i adds multiples[i, t] * weight i * P[origins[i, t]] to the right side of P[t].
        self._weights = np.array([[weight] for _, _, weight, _ in moves] + [[order + 1]])
        self._origins = np.tile(np.arange(len(index)), (len(moves) + 1, 1))
        self._multiples = np.zeros_like(self._origins)
        self._multiples[-1] = 1
        for i, (source, target, _, sign) in enumerate(moves):
            checkpoint()
            for monomial in [m for m in self.monomials if m[source]]:
                image = tuple(e - (k == source) + (k == target) for k, e in enumerate(monomial))
                self._origins[i, index[image]] = index[monomial]
                self._multiples[i, index[image]] = sign * monomial[source]

    def is_solution(self, numerators: list[Polynomial], weights: list[Polynomial]) -> bool:
        factors = [weights[k] for k in self._weights.ravel()]
        for a, origins, multiples in zip(numerators, self._origins.T, self._multiples.T.tolist()):
            checkpoint()
            terms = (n * w * numerators[k] for n, w, k in zip(multiples, factors, origins) if n)
            if weights[-2] * a.derivative() != sum(terms):
                return False
        return True

    def unroll(self, weights: Residues, start: Residues, count: int, prime: int) -> Residues:
        """Return ``count`` Taylor coefficients of the solutions that start with these columns.

        Each row of ``weights`` has the coefficients of one weight, and ends with a zero.
        """
        depth, rows = weights.shape[1] - 1, len(weights)
        table = np.zeros((depth - 1 + count, *start.shape), dtype=np.int64)
        table[depth - 1] = start
        # The derivative puts a_r[lag + 1] * (n - lag) on the coefficient of index n - lag.
        slopes = weights[-2, 1:]
        stacked = np.vstack([weights[:, :-1], slopes])
        stacked[rows - 1] = (stacked[rows - 1] + slopes * np.arange(depth)) % prime
        halves = np.vstack(np.divmod(stacked[:, ::-1], 1 << _HALF))
        multiples, top = self._multiples[:, :, None], int(weights[-2, 0])
        for n in range(count - 1):
            checkpoint()
            parts = (halves @ table[n : n + depth].reshape(depth, -1)).reshape(-1, *start.shape)
            sums = ((parts[: rows + 1] % prime << _HALF) + parts[rows + 1 :]) % prime
            total = (multiples * sums[self._weights, self._origins]).sum(axis=0) - n * sums[-1]
            table[n + depth] = total % prime * pow((n + 1) * top, -1, prime) % prime
        return table[depth - 1 :]
