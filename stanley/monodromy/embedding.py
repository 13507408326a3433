"""The constants of an operator, seen as complex numbers."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sage.rings.complex_arb import ComplexBallField
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ

from stanley.core.errors import InputError
from stanley.core.rings import Field, Polynomial

Algebraic = Any
"""An element of ``QQbar``."""
Ball = Any
BallMatrix = Any


@dataclass(frozen=True)
class Embedding:
    """The embedding of ``field`` that sends its generator to ``generator``."""

    field: Field
    generator: Algebraic

    @classmethod
    def of(cls, field: Field, generator: Algebraic | None = None) -> Embedding:
        """By default take the field's own embedding, or else its first."""
        if field is QQ:
            return cls(QQ, QQbar.one())
        if generator is not None:
            if field.polynomial()(QQbar(generator)) != 0:
                raise InputError(f"{generator} is not a root of {field.polynomial()}")
            return cls(field, QQbar(generator))
        # Sage cannot evaluate a field that is embedded through another number field.
        image = field.gen()
        while (inclusion := image.parent().coerce_embedding()) is not None:
            if not isinstance(inclusion.codomain(), NumberField):
                break
            image = inclusion(image)
        if QQbar.has_coerce_map_from(image.parent()):
            return cls(field, QQbar(image))
        return cls(field, field.embeddings(QQbar)[0](field.gen()))

    @cached_property
    def is_real(self) -> bool:
        return self.generator in AA

    def exact(self, polynomial: Polynomial) -> Polynomial:
        """Return the image of a polynomial, over Q or over ``QQbar``."""
        if self.field is QQ:
            return polynomial.change_ring(QQ)
        return PolynomialRing(QQbar, "z")([c.polynomial()(self.generator) for c in polynomial])

    def balls(self, polynomial: Polynomial, precision: int) -> Polynomial:
        """Return the image of a polynomial, with balls as coefficients."""
        balls = ComplexBallField(precision)
        ring = PolynomialRing(balls, "z")
        if self.field is QQ:
            return ring([balls(c) for c in polynomial.list()])
        generator = balls(self.generator)
        return ring([ring([balls(q) for q in c.list()])(generator) for c in polynomial.list()])
