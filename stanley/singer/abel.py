"""Abel's problem, Singer's step (ii): has ``y' = u y`` an algebraic solution? (docs/decision.md)"""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import count, islice
from math import lcm
from typing import Any, NamedTuple

from sage.arith.misc import next_prime
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from stanley.core.budget import checkpoint, learn, stage
from stanley.core.curve import Curve, Function
from stanley.core.operator import Operator
from stanley.core.rings import Polynomial, polynomials_over
from stanley.factor.rational import rational_solutions
from stanley.local.structure import local_structures
from stanley.modular.primes import reductions
from stanley.singer.local_tests import local_obstruction


class Power(NamedTuple):
    """``y^exponent`` is a constant times ``function``."""

    exponent: int
    function: Function


def solve_abel(curve: Curve) -> Power | None:
    """Return a power of ``y`` on the irreducible curve of ``u``; ``None`` if there is none."""
    ratios = curve.derivatives(1, curve.root, curve.degree + 1)
    order = curve.coordinates(ratios).rank()
    operator = _relation(curve, ratios[: order + 1])
    if local_obstruction(operator) is not None:
        learn("u dz has a multiple pole, or an irrational residue")
        return None
    exponents = [e for local in local_structures(operator) for e in local.rational_exponents]
    denominator = lcm(*(int(e.denominator()) for e in exponents))
    largest_residue = int(curve.degree * denominator * max(map(abs, exponents)))
    torsion = torsion_bound(curve, denominator, largest_residue)
    return None if torsion is None else power_on_curve(curve, denominator * torsion)


def power_on_curve(curve: Curve, exponent: int) -> Power | None:
    """Return ``y^exponent`` if it is a function on the irreducible curve, and else ``None``."""
    stage(f"looking for the power {exponent} of y among the functions of z and u")
    generator, z = random.Random(0), curve.ring.base_ring().gen()
    for attempt in count():
        start = curve.ring(
            [generator.randint(1, 9) * z ** (k * attempt) for k in range(curve.degree)]
        )
        basis = curve.derivatives(start if attempt else 1, exponent * curve.root, curve.degree + 1)
        if curve.coordinates(basis[:-1]).rank() == curve.degree:
            break
    operator = _relation(curve, basis)
    # A rational integrating factor of the operator is a constant among the function * y^exponent.
    for factor in rational_solutions(operator.adjoint()):
        inverse, weight = curve.ring.zero(), curve.ring.base_ring().zero()
        for a, function in zip(reversed(operator.over_field[1:]), reversed(basis[:-1])):
            weight = factor * a - weight.derivative()
            inverse += function * weight
        return Power(exponent, curve.inverse(inverse))
    return None


def torsion_bound(curve: Curve, denominator: int, largest_residue: int) -> int | None:
    """Return the only order that the divisor of the residues of ``denominator * u dz`` can have.

    Reduction modulo a good prime keeps a finite order, so two primes that disagree give ``None``.
    """
    if curve.degree == 1:
        return 1
    floor = max(2 * largest_residue, denominator, curve.degree, 2)
    walks = [
        _principal_multiples(equation, scale, denominator)
        for equation, scale in islice(_good_reductions(curve, floor), 2)
    ]
    for multiple in count(1):
        stage(f"testing the multiple {multiple} of the residue divisor modulo two primes")
        principal = [next(walk) for walk in walks]
        if any(principal):
            break
    learn(f"the residue divisor has order {multiple} modulo a good prime")
    return multiple if all(principal) else None


def _relation(curve: Curve, functions: list[Function]) -> Operator:
    """Return the operator that the last of these derivatives, the first dependent one, gives."""
    weights = curve.coordinates(functions[:-1]).solve_left(curve.coordinates(functions[-1:]))
    return Operator.of([*weights.list(), -1], curve.constants)


def _good_reductions(curve: Curve, floor: int) -> Iterator[tuple[list[Polynomial], Polynomial]]:
    """Yield the monic equation of ``scale * u``, and ``scale``, modulo good primes."""
    constants = curve.constants
    *lower, scale = map(polynomials_over(constants), curve.coefficients)
    monic = [a * scale ** (curve.degree - 1 - k) for k, a in enumerate(lower)] + [scale**0]
    discriminant = PolynomialRing(scale.parent(), "v")(monic).discriminant()
    special = (discriminant * scale).radical().monic()
    exact = [special, discriminant, scale, *monic]
    prime = floor
    while True:
        checkpoint()
        prime = int(next_prime(prime))
        for reduction in reductions(constants, prime)[:1]:
            images = reduction.polynomials(exact)
            slope = (
                [1] if constants is QQ else [constants.polynomial().derivative()(constants.gen())]
            )
            if (
                images is not None
                and any(reduction.numbers([constants(x) for x in slope]) or [])
                and all(a.degree() == b.degree() for a, b in zip(exact[:3], images))
                and images[0].is_squarefree()
            ):
                yield images[3:], images[2]


def _principal_multiples(
    equation: list[Polynomial], scale: Polynomial, denominator: int
) -> Iterator[bool]:
    """Tell, for n = 1, 2, ..., whether n times the residue divisor is principal modulo a prime."""
    # Importing function fields takes seconds, and few problems need them.
    from sage.rings.function_field.constructor import FunctionField

    prime = int(scale.base_ring().characteristic())
    rational = FunctionField(GF(prime), "z")
    ring = PolynomialRing(GF(prime), ["z", "v"])
    terms = {(i, k): c for k, a in enumerate(equation) for i, c in enumerate(a.list()) if c}
    component = min((f for f, _ in ring(terms).factor()), key=lambda f: f.degree(ring.gen(1)))
    defining = component(rational.gen(), PolynomialRing(rational, "v").gen()).monic()
    if defining.degree() == 1:
        yield True
    field = rational.extension(defining, "v")
    z = field(rational.gen())
    form = denominator * field.gen() / scale(rational.gen()) * z.differential()
    divisor = field.divisor_group().zero()
    for place, multiplicity in form.divisor().list() if form else []:
        if multiplicity < 0:
            divisor += _small_integer(form.residue(place), prime) * place.divisor()
    # Keeping each multiple effective, of one degree, keeps its size bounded.
    base = current = (field.genus() // defining.degree() + 1) * z.divisor_of_poles()
    while True:
        current += divisor
        yield (current - base).dimension() > 0
        current += current.basis_function_space()[0].divisor()


def _small_integer(residue: Any, prime: int) -> int:
    value = int(-residue.minimal_polynomial()[0])
    return value - prime if 2 * value > prime else value
