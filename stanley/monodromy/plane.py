"""Exact geometry on the points of the complex plane with rational coordinates."""

from __future__ import annotations

from typing import Any

from sage.rings.number_field.number_field import GaussianField
from sage.rings.rational_field import QQ

from stanley.core.rings import Rational

Point = Any
"""An element of ``GAUSSIAN``: ``p[0]`` and ``p[1]`` are its coordinates, ``p.norm()`` is |p|^2."""
Polyline = tuple[Point, ...]

GAUSSIAN = GaussianField()
IMAGINARY_UNIT = GAUSSIAN.gen()


def point_at(x: Rational, y: Rational) -> Point:
    return x + y * IMAGINARY_UNIT


def mirror(point: Point) -> Point:
    """Return the complex conjugate, faster than Sage's method does."""
    return 2 * point[0] - point


def squared_distance_to_segment(point: Point, start: Point, end: Point) -> Rational:
    offset, direction = point - start, end - start
    if not direction:
        return offset.norm()
    position = offset / direction
    if position[0] <= 0:
        return offset.norm()
    if position[0] >= 1:
        return (point - end).norm()
    return position[1] ** 2 * direction.norm()


def power_of_two_below_root(square: Rational) -> Rational:
    """Return the greatest power of 2 whose square is at most the positive number ``square``."""
    exponent = square.numerator().nbits() - square.denominator().nbits()
    if QQ(2) ** exponent > square:
        exponent -= 1
    return QQ(2) ** (exponent // 2)


def round_to_grid(point: Point, spacing: Rational) -> Point:
    return point_at((point[0] / spacing).round(), (point[1] / spacing).round()) * spacing
