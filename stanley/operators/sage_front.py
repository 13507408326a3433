"""Our operators on Sage's own Ore polynomials."""

from __future__ import annotations

from typing import Any

from sage.rings.polynomial.ore_polynomial_element import OrePolynomial_generic_dense
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

from stanley.inputs.coefficients import polynomial_ring
from stanley.operators.methods import OperatorMethods
from stanley.operators.scalars import common_algebra


class SageOperator(OperatorMethods, OrePolynomial_generic_dense):
    """A differential operator."""

    def order(self) -> Any:
        """Return the order in ``Dz``, which Sage calls the degree; -1 for zero."""
        return self.degree()


class SageAlgebra(OrePolynomialRing):
    """The operators in ``Dz`` over a ring of polynomials or rational functions in ``z``."""

    Element = SageOperator

    def __init__(self, ring: Any) -> None:
        name = "D" + polynomial_ring(ring).variable_name()
        super().__init__(ring, None, ring.derivation(), name, False)

    def __reduce__(self) -> tuple[Any, ...]:
        return SageAlgebra, (self.base_ring(),)

    def change_ring(self, ring: Any) -> SageAlgebra:
        return SageAlgebra(ring)

    base_extend = change_ring

    def _pushout_(self, other: Any) -> Any:
        return common_algebra(self, other)
