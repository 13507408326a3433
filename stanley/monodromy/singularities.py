"""The roots of the leading coefficient, each alone in a disc."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.qqbar import AA, QQbar
from sage.rings.real_arb import RBF
from sage.rings.real_mpfi import RealIntervalField

from stanley.core.budget import checkpoint, stage
from stanley.core.operator import Operator
from stanley.core.rings import Polynomial, Rational
from stanley.local.places import Place
from stanley.local.structure import LocalStructure, SimplestSingularities, local_structures
from stanley.monodromy.embedding import Algebraic, Embedding
from stanley.monodromy.plane import Point, point_at

SEPARATION = 2**10
"""The centres of two discs are at least this many radii apart."""


@dataclass(frozen=True)
class SingularPoint:
    """The only root of the leading coefficient within ``radius`` of ``centre``."""

    place: Place
    """Irreducible, unless the point is apparent."""
    centre: Point
    radius: Rational
    is_apparent: bool
    """Whether every solution is holomorphic here."""
    embedding: Embedding = field(repr=False, compare=False)

    @cached_property
    def value(self) -> Algebraic:
        """The point itself: a rational number, or an element of ``QQbar``."""
        polynomial = self.embedding.exact(self.place.polynomial)
        if polynomial.degree() == 1:
            return -polynomial[0]
        if not self.radius:
            return QQbar(self.centre)
        x, y, radius = self.centre[0], self.centre[1], self.radius
        intervals = RealIntervalField(64 + int((abs(x) + abs(y)) / radius).bit_length())
        real, imaginary = intervals(x - radius, x + radius), intervals(y - radius, y + radius)
        if self.embedding.is_real and not y:
            # The disc holds the conjugate root too, so the root is real.
            return QQbar(AA.polynomial_root(polynomial.change_ring(AA), real))
        return QQbar.polynomial_root(polynomial, intervals.complex_field()(real, imaginary))

    def is_far_from(self, squared_distance: Rational) -> bool:
        """Tell whether the disc is negligible, seen from that distance to its centre."""
        return bool(squared_distance > (SEPARATION * self.radius) ** 2)


def singular_points(
    operator: Operator, embedding: Embedding, precision: int = 64
) -> list[SingularPoint]:
    """Isolate all the roots of the leading coefficient, with at least ``precision`` bits."""
    places = _classified_places(operator)
    stage("isolating the singular points")
    while True:
        points = [
            SingularPoint(place, centre, radius, is_apparent, embedding)
            for place, is_apparent in places
            for centre, radius in _root_discs(place.polynomial, embedding, precision)
        ]
        # Each disc holds a root, so disjoint discs, as many as the roots, hold one each.
        if len(points) == sum(place.degree for place, _ in places) and _are_separated(points):
            return points
        precision *= 2


def _classified_places(operator: Operator) -> list[tuple[Place, bool]]:
    structures: list[LocalStructure] = []
    for structure in local_structures(operator):
        if isinstance(structure, SimplestSingularities) and structure.has_logarithm():
            structures += structure.split()
        elif not structure.place.is_infinite:
            structures.append(structure)
    return [(structure.place, is_apparent_place(structure)) for structure in structures]


def is_apparent_place(structure: LocalStructure) -> bool:
    """Tell whether every solution is holomorphic at all the points of the place."""
    natural = [e for e in structure.distinct_rational_exponents if e >= 0 and e.is_integer()]
    return len(natural) == structure.operator.order and not structure.has_logarithm()


def _root_discs(
    polynomial: Polynomial, embedding: Embedding, precision: int
) -> list[tuple[Point, Rational]]:
    """Return discs that each hold a root; some are missing if the precision is too low."""
    checkpoint()
    # Evaluation next to a root cancels about as many bits as the root has.
    balls = ComplexBallField(2 * precision)
    enclosure = embedding.balls(polynomial, 2 * precision)
    floats = ComplexField(precision)
    rounded = floats["z"]([floats(c.mid()) for c in enclosure.list()])
    derivative, discs = enclosure.derivative(), []
    for root in map(floats, rounded.__pari__().polroots(precision=precision)):
        centre = point_at(root.real().exact_rational(), root.imag().exact_rational())
        value, slope = abs(enclosure(balls(centre))), abs(derivative(balls(centre)))
        if slope.lower() > 0:
            ratio = value.upper().exact_rational() / slope.lower().exact_rational()
            discs.append((centre, polynomial.degree() * RBF(ratio).upper().exact_rational()))
    return discs


def _are_separated(points: Sequence[SingularPoint]) -> bool:
    for first, second in combinations(points, 2):
        squared_distance = (first.centre - second.centre).norm()
        if not (first.is_far_from(squared_distance) and second.is_far_from(squared_distance)):
            return False
    return True
