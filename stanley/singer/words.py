"""Search the monodromy group for a proof that it is infinite (docs/decision.md).

The operator passes the local tests, so its generators have finite order and need no inverses.
"""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, reduce
from itertools import islice
from math import lcm
from operator import mul
from typing import Any, NamedTuple

from sage.libs.pari import pari
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ

from stanley.core.budget import checkpoint, learn, stage
from stanley.core.operator import Operator
from stanley.local.torsion import eigenvalue_order_bound
from stanley.monodromy.embedding import BallMatrix
from stanley.monodromy.group import monodromy_group
from stanley.proofs.infinite import InfiniteGroup, LargeTrace, NearIdentity, NonCommuting, Word

_FIRST_BITS = 64
_FIRST_WORDS = 12
_SPARE_BITS = 32
"""The checker follows the loops by another route, so it gets more bits than were needed here."""


class Element(NamedTuple):
    word: Word
    matrix: BallMatrix

    def power(self, exponent: int) -> Element:
        checkpoint()
        return Element(replace(self.word, power=self.word.power * exponent), self.matrix**exponent)


class WordSearch:
    """Each step doubles the precision and the number of words."""

    def __init__(self, operator: Operator) -> None:
        self._operator = operator
        self._round = 0
        self.is_exhausted = False
        self.exponent = 1
        """A guess at a common multiple of the orders of the words so far."""

    def step(self) -> InfiniteGroup | None:
        bits = _FIRST_BITS << self._round
        elements = sample_elements(self._operator, bits, _FIRST_WORDS << self._round)
        stage(f"testing {len(elements)} monodromy matrices for a finite order, with {bits} bits")
        found = self._large_trace(elements) or self._small_elements(elements, bits)
        self._round += 1
        self.is_exhausted = not elements
        if found is None:
            learn("no monodromy matrix of infinite order has shown up")
            return None
        kind, words = found
        group = monodromy_group(self._operator)
        used = sorted({letter for word in words for letter in word.letters})
        loops = tuple(tuple((p[0], p[1]) for p in group.path(k)) for k in used)
        renamed = tuple(replace(w, letters=tuple(map(used.index, w.letters))) for w in words)
        return kind(loops, bits + _SPARE_BITS, renamed)

    def _large_trace(
        self, elements: list[Element]
    ) -> tuple[type[InfiniteGroup], list[Word]] | None:
        for _ in range(4 << self._round):
            for element in elements:
                if element.matrix.trace().abs() > self._operator.order:
                    return LargeTrace, [element.word]
            elements = [e.power(2) for e in elements if e.matrix.trace().rad() < 1]
        return None

    def _small_elements(
        self, elements: list[Element], bits: int
    ) -> tuple[type[InfiniteGroup], list[Word]] | None:
        order = self._operator.order
        small: list[Element] = []
        for element in elements:
            x = _return_to_identity(element, 4 + order.bit_length() // 2 + 1)
            if not _differ(x.matrix, 1):
                if x.matrix.trace().rad() < 2.0**-10:
                    self.exponent = lcm(self.exponent, x.word.power)
            elif x.matrix.trace().real() > order - QQ((1, 8)):
                for y in small:
                    if _differ(x.matrix * y.matrix, y.matrix * x.matrix):
                        return NonCommuting, [y.word, x.word]
                small.append(x)
        # The bound is the last resort: its proof is deep, and it needs many bits.
        if small and self._round and bits > 2 * self._bound.bit_length():
            for x in small:
                closer = _return_to_identity(x, self._bound.bit_length() + order.bit_length() + 2)
                for y in (x, closer):
                    gap = order - y.matrix.trace().real()
                    if gap < QQ((8, self._bound**2)) and _differ(y.matrix, 1):
                        return NearIdentity, [y.word]
        for x in small:
            closer = _return_to_identity(x, bits // (2 * order + 2))
            if not _differ(closer.matrix, 1) and closer.matrix.trace().rad() < 2.0 ** (-bits / 2):
                self.exponent = lcm(self.exponent, closer.word.power)
        return None

    @cached_property
    def _bound(self) -> int:
        return eigenvalue_order_bound(self._operator)


def sample_elements(operator: Operator, bits: int, count: int) -> list[Element]:
    """Return the ``count`` shortest words, and as many longer ones, with radii of ``2^-bits``."""
    generators = monodromy_group(operator).matrices(bits)
    if not generators:
        return []
    error = generators[0].base_ring()._real_field()(QQ((1, 1 << bits)))
    generators = [g.apply_map(lambda entry: entry.add_error(error)) for g in generators]
    elements = list(islice(_by_length(generators), count))
    letters = random.Random(0)
    for k in range(count):
        checkpoint()
        word = tuple(letters.randrange(len(generators)) for _ in range(2 + k % 8))
        elements.append(Element(Word(word, 1), reduce(mul, (generators[i] for i in word))))
    return elements


def eigenvalues(matrix: BallMatrix) -> list[Any]:
    """Return floats near the eigenvalues."""
    precision = matrix.base_ring().precision()
    floats = ComplexField(precision)
    lower = [floats(c.mid()) for c in matrix.charpoly().list()[:-1]]
    return [floats(root) for root in pari([*lower, 1]).Polrev().polroots(precision=precision)]


def _by_length(generators: list[BallMatrix]) -> Iterator[Element]:
    queue = deque(Element(Word((k,), 1), g) for k, g in enumerate(generators))
    while True:
        checkpoint()
        word, matrix = element = queue.popleft()
        yield element
        queue += (
            Element(Word((*word.letters, k), 1), matrix * g) for k, g in enumerate(generators)
        )


def _return_to_identity(element: Element, closeness: int) -> Element:
    """Return a power whose eigenvalues should have angles within ``2^-closeness`` of a full turn.

    This is Dirichlet's simultaneous approximation, by lattice reduction.
    """
    checkpoint()
    order = element.matrix.nrows()
    scale = 1 << ((order + 1) * closeness + order * (order + 1) // 4 + 1)
    angles = [
        value.arg() / (2 * value.real().parent().pi()) for value in eigenvalues(element.matrix)
    ]
    lattice = pari.matid(order + 1) * scale
    for k, value in enumerate([1, *((QQ(a.exact_rational()) * scale).round() for a in angles)]):
        lattice[k, 0] = value
    return element.power(max(abs(int(lattice.qflll()[0, 0])), 1))


def _differ(left: BallMatrix, right: BallMatrix | int) -> bool:
    return not all(entry.contains_zero() for entry in (left - right).list())
