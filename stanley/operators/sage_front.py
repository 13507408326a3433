"""Our operators on Sage's own Ore polynomials."""

from __future__ import annotations

from functools import reduce
from typing import Any

from sage.rings.polynomial.ore_polynomial_element import OrePolynomial_generic_dense
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import coercion_model

import stanley
from stanley.core import arithmetic
from stanley.core.rings import Polynomial, falling_factorial
from stanley.inputs.coefficients import polynomial_ring
from stanley.local.structure import LocalStructure
from stanley.operators.convert import read_operator, read_place
from stanley.operators.methods import OperatorMethods
from stanley.operators.scalars import common_algebra


class SageOperator(OperatorMethods, OrePolynomial_generic_dense):
    """A differential operator. The methods below mean what they mean in ore_algebra."""

    factor = OperatorMethods.absolute_factorization
    right_factor = OperatorMethods.absolute_right_factor
    is_irreducible = OperatorMethods.is_absolutely_irreducible

    def order(self) -> Any:
        """Return the order in ``Dz``, which Sage calls the degree; -1 for zero."""
        return self.degree()

    def monic(self) -> Any:
        """Divide on the left by the leading coefficient."""
        return self if self.is_monic() else ~self.leading_coefficient() * self

    def adjoint(self) -> Any:
        """Return the sum of the ``(-Dz)^i * a_i``."""
        return self.parent()(arithmetic.adjoint(self.list())) if self else self

    def lclm(self, *others: Any) -> Any:
        """Return the least common left multiple, with coprime polynomial coefficients."""
        return stanley.lclm(*_in_one_algebra(self, *others))

    def gcrd(self, *others: Any) -> Any:
        """Return the greatest common right divisor, with coprime polynomial coefficients."""
        return stanley.gcrd(*_in_one_algebra(self, *others))

    def symmetric_power(self, exponent: int) -> Any:
        """See :func:`stanley.symmetric_power`."""
        return stanley.symmetric_power(self, exponent)

    def symmetric_product(self, other: Any) -> Any:
        """See :func:`stanley.symmetric_product`."""
        return stanley.symmetric_product(self, other)

    def is_fuchsian(self) -> bool:
        """Tell whether every place is ordinary or regular singular."""
        return self.is_regular()

    def indicial_polynomial(self, p: Any, var: str = "alpha") -> Polynomial:
        """Return ore_algebra's indicial polynomial, made monic.

        At ``1/z`` its roots are powers of ``z``, the opposites of our exponents. At an irrational
        place it is the greatest factor over the constants of :meth:`local_indicial_polynomial`.
        """
        operator, front = read_operator(self, number_fields=True)
        indicial = LocalStructure(operator, read_place(p, front)).indicial
        ring = PolynomialRing(operator.constants, var)
        coordinates = [
            ring.sum(w[k] * ring(falling_factorial(i)) for i, w in indicial.weights.items())
            for k in range(indicial.place.degree)
        ]
        return reduce(lambda a, b: a.gcd(b), coordinates).monic()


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


def _in_one_algebra(*operands: Any) -> list[Any]:
    return list(map(coercion_model.common_parent(*operands), operands))
