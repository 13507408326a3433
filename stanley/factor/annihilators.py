"""The least operator that annihilates elements of differential modules (docs/operator-tools.md).

Common left multiples, images and symmetric products are all of this kind.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np

from stanley.core.budget import checkpoint, stage
from stanley.core.operator import Operator
from stanley.core.rings import Field, Polynomial, polynomials_over
from stanley.factor.exact import ExactOperator, logarithmic_derivative
from stanley.factor.lifting import seed_from, some_reductions, table_of
from stanley.modular.matrices import Residues, apply_to_series
from stanley.modular.primes import Reduction
from stanley.modular.relations import Guess, RelationSearch

Move = tuple[int, int, int, int]
"""``(i, j, n, k)``: the derivative of ``e_i`` has the term ``n * weights[k] / scale * e_j``."""


@dataclass(frozen=True)
class Element:
    """The sum of the ``entries[i] / d * e_i``, where ``d'/d = drift / scale``."""

    entries: Sequence[Polynomial]
    scale: Polynomial
    drift: Polynomial
    weights: Sequence[Polynomial]
    moves: Sequence[Move]

    def derivatives(self) -> Iterator[list[Polynomial]]:
        """Yield the coordinates of the ``k``-th derivative times ``d * scale^k``."""
        entries, drift = list(self.entries), self.drift
        while True:
            yield entries
            checkpoint()
            following = [self.scale * a.derivative() - drift * a for a in entries]
            for i, j, n, k in self.moves:
                if entries[i]:
                    following[j] += n * self.weights[k] * entries[i]
            entries, drift = following, drift + self.scale.derivative()

    def reduce(self, reduction: Reduction) -> Element | None:
        """Return the image modulo a prime; ``None`` if the prime is bad."""
        images = reduction.polynomials([self.scale, self.drift, *self.entries, *self.weights])
        if images is None or not images[0]:
            return None
        scale, drift, *rest = images
        size = len(self.entries)
        return replace(self, entries=rest[:size], scale=scale, drift=drift, weights=rest[size:])


def derivative_of(index: int, order: int) -> list[tuple[int, int, int]]:
    """Differentiate ``y^(index)``: each ``(j, n, k)`` is a term ``n * a_k / a_order * y^(j)``."""
    return [(index + 1, 1, order)] if index + 1 < order else [(j, -1, j) for j in range(order)]


def element_of(operator: Operator, applied: ExactOperator | None = None) -> Element:
    """Return ``applied(y)``, or ``y``, for the general solution ``y`` of ``operator``."""
    ring, order = polynomials_over(operator.constants), operator.order
    applied = ExactOperator.of([1], operator.constants) if applied is None else applied
    applied %= operator
    radical, drift = logarithmic_derivative(applied.denominator)
    top = ring(operator.leading_coefficient)
    cofactor = radical // radical.gcd(top)
    return Element(
        [*applied.numerators, *[ring.zero()] * (order - len(applied.numerators))],
        top * cofactor,
        drift * (top * cofactor // radical),
        [ring(a) * cofactor for a in operator.coefficients],
        [(i, *term) for i in range(order) for term in derivative_of(i, order)],
    )


def annihilator(elements: Sequence[Element], constants: Field) -> Operator:
    """Return the operator of least order that annihilates each of the elements."""
    elements = [element for element in elements if any(element.entries)]
    if not elements:
        return Operator.of([1], constants)
    seed = seed_from(a for element in elements for a in (*element.entries, *element.weights))
    search = RelationSearch(partial(_projections, elements), constants, seed, spare=0)
    maps, order, precision = some_reductions(constants, seed), 0, 32
    while True:
        order = max(order, _independent_derivatives(elements, next(maps)))
        precision = max(2 * precision, 8 * order)
        stage(f"looking for an annihilator of order {order} in {precision} terms")
        guess = search.attempt([precision] * (order + 1), precision)
        if not isinstance(guess, Guess) or len(guess.coefficients) <= order:
            continue
        relation = search.lift(guess)
        if relation is not None and all(annihilates(relation, e) for e in elements):
            return Operator.of(relation, constants)


def _reduce(elements: Sequence[Element], reduction: Reduction) -> list[Element] | None:
    images = [image for element in elements if (image := element.reduce(reduction)) is not None]
    return images if len(images) == len(elements) else None


def _independent_derivatives(elements: Sequence[Element], reduction: Reduction) -> int:
    """Return a proved lower bound on the order: a rank at one point modulo one prime."""
    prime, images = reduction.prime, _reduce(elements, reduction)
    point = random.Random(prime).randrange(prime)
    if images is None or not all(image.scale(point) for image in images):
        return 0
    units = [~image.scale(point) for image in images]
    basis: dict[int, Residues] = {}
    for k, blocks in enumerate(zip(*(image.derivatives() for image in images))):
        values = [int(a(point) * unit**k) for block, unit in zip(blocks, units) for a in block]
        row = np.array(values, dtype=np.int64)
        for pivot, known in basis.items():
            row = (row - row[pivot] * known) % prime
        if not row.any():
            break
        pivot = int(np.flatnonzero(row)[0])
        basis[pivot] = row * pow(int(row[pivot]), -1, prime) % prime
    return len(basis)


def _projections(
    elements: Sequence[Element], reduction: Reduction, count: int, precision: int
) -> Residues | None:
    """Pair the derivatives with a vector of random series, which keeps their relations."""
    prime, images = reduction.prime, _reduce(elements, reduction)
    if images is None:
        return None
    columns = []
    for image in images:
        scales = [image.scale ** (count - 1 - k) for k in range(count)]
        for column in zip(*islice(image.derivatives(), count)):
            scaled = [a * scale for a, scale in zip(column, scales)]
            surplus = min((a.valuation() for a in scaled if a), default=0)
            columns.append([a.shift(-surplus).truncate(precision) for a in scaled])
    noise = np.random.default_rng(prime).integers(prime, size=(precision, len(columns)))
    return apply_to_series(table_of(list(zip(*columns))), noise.astype(np.uint32), 0, prime)


def annihilates(relation: Sequence[Polynomial], element: Element) -> bool:
    """Tell, exactly, whether the operator with the coefficients ``relation`` kills the element."""
    total = [element.scale.parent().zero()] * len(element.entries)
    for c, entries in zip(relation, element.derivatives()):
        total = [element.scale * t + c * a for t, a in zip(total, entries)]
    return not any(total)
