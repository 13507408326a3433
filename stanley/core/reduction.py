"""Reduction of the rationals, or of a number field, modulo a prime."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from math import gcd
from typing import Any

from sage.rings.finite_rings.integer_mod_ring import IntegerModRing
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from stanley.core.budget import checkpoint
from stanley.core.rings import Field, Number, Polynomial, ZZz, change_ring, primitive_part


def fixed_primes() -> Iterator[int]:
    """Yield the primes below ``2^31``, downwards: for shortcuts that have an exact way round."""
    return (n for n in range(2**31 - 1, 2, -2) if ZZ(n).is_pseudoprime())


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
        ring, images = polynomials_modulo(self.prime), []
        for a in polynomials:
            if a.parent() is ZZz:
                images.append(change_ring(a, ring))
            elif (residues := self.numbers(a.list())) is not None:
                images.append(ring(residues))
            else:
                return None
        return images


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
