"""Word-size primes, and reduction of a number field modulo them."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, islice
from math import gcd
from typing import Any

from sage.rings.finite_rings.integer_mod_ring import IntegerModRing
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from stanley.core.budget import checkpoint
from stanley.core.errors import TooLargeError
from stanley.core.rings import Field, Number, Polynomial, primitive_part

PRIME_BITS = 30
"""The kernel needs primes below ``2^30``."""


def primes(seed: int) -> Iterator[int]:
    """Yield distinct 30-bit primes, first those that allow long Fourier transforms.

    The order depends on ``seed``. Seeding with the problem keeps runs repeatable, while no
    fixed list of primes can be made unlucky.
    """
    generator = random.Random(seed)
    yield from islice(_with_power_of_two(18, generator), 3)
    for power in (13, 14, 15, 16, 17, *range(12, 4, -1)):
        yield from _with_power_of_two(power, generator)
    raise TooLargeError("the computation has used up the supply of word-size primes")


def seed_of(numbers: Iterable[Number]) -> int:
    """Return a digest of exact numbers that is the same in every process."""
    return hash(tuple(hash(c) for number in numbers for c in number.list()))


def _with_power_of_two(power: int, generator: random.Random) -> Iterator[int]:
    """Yield, in a scrambled order, the primes that are 1 plus an odd multiple of ``2^power``."""
    size = 1 << (PRIME_BITS - 2 - power)
    start, step = generator.randrange(size), generator.randrange(size) | 1
    for k in range(size):
        candidate = ((2 * (size + (start + k * step) % size) + 1) << power) + 1
        # The test of Baillie, Pomerance, Selfridge and Wagstaff is exact below 2^64.
        if ZZ(candidate).is_pseudoprime():
            yield candidate


@lru_cache(maxsize=256)
def root_of_unity(prime: int) -> tuple[int, int]:
    """Return the greatest power of two that divides ``prime - 1``, and a root of that order."""
    order = (prime - 1) & (1 - prime)
    non_square = next(a for a in count(2) if pow(a, (prime - 1) // 2, prime) != 1)
    return order, pow(non_square, (prime - 1) // order, prime)


@lru_cache(maxsize=16)
def polynomials_modulo(prime: int) -> Any:
    """Return ``F_p[z]``."""
    return PolynomialRing(IntegerModRing(prime, is_field=True), "z")


@dataclass(frozen=True)
class Reduction:
    """A ring map to ``F_p``; it sends the generator of a number field to ``generator``."""

    prime: int
    generator: int = 0

    def numbers(self, numbers: list[Number]) -> list[int] | None:
        """Reduce numbers of one parent; ``None`` if the prime divides a denominator."""
        p = self.prime
        if not numbers or numbers[0].parent() is ZZ:
            modulus = ZZ(p)
            return [int(number % modulus) for number in numbers]
        images = []
        for number in numbers:
            image = 0
            for c in reversed(number.list()):
                denominator = int(c.denominator() % p)
                if not denominator:
                    return None
                image = image * self.generator + int(c.numerator() % p) * pow(denominator, -1, p)
            images.append(image % p)
        return images

    def polynomials(self, polynomials: Iterable[Polynomial]) -> list[Polynomial] | None:
        """Reduce polynomials into ``F_p[z]``; ``None`` if the prime divides a denominator."""
        images = [self.numbers(a.list()) for a in polynomials]
        return None if None in images else [polynomials_modulo(self.prime)(a) for a in images]


def reductions(constants: Field, prime: int) -> list[Reduction]:
    """Return the maps from ``constants`` to ``F_p``: as many as its degree if ``prime`` splits."""
    if constants is QQ:
        return [Reduction(prime)]
    checkpoint()
    modulus = primitive_part(constants.polynomial().list())
    if gcd(int(modulus.leading_coefficient()), prime) > 1:
        return []
    ring = polynomials_modulo(prime)
    image = ring(modulus.list()).monic()
    linear = image.gcd(pow(ring.gen(), prime, image) - ring.gen())
    return [Reduction(prime, int(-factor[0])) for factor, _ in linear.factor()]
