"""Products of rational powers of polynomials."""

from __future__ import annotations

from dataclasses import dataclass

from sage.misc.latex import latex

from stanley.core.operator import Operator
from stanley.core.rings import Polynomial, QQz, Rational
from stanley.core.series import Series, terms_needed


@dataclass(frozen=True)
class Radical:
    """The product of the ``(P / P(0))^exponent``: an algebraic series that starts with 1.

    A factor with ``P(0) = 0`` is left unscaled; it can divide solutions, but not a series.
    """

    factors: tuple[tuple[Polynomial, Rational], ...]

    def divide_solutions(self, operator: Operator) -> Operator:
        """Return the operator of the solutions divided by this radical."""
        zero = operator.over_field[0].parent().fraction_field().zero()
        return operator.divide_solutions(
            sum((e * p.derivative() / p for p, e in self.factors), zero)
        )

    def divide(self, series: Series) -> Series:
        """Return the series divided by this radical."""
        count = max(terms_needed(series.operator), 1)
        quotient = QQz(series.coefficients(count))
        for p, e in self.factors:
            binomial = Series(Operator.of([e * p.derivative(), p]), (QQz.base_ring().one(),))
            quotient = quotient.multiplication_trunc(QQz(binomial.coefficients(count)), count)
        return Series(self.divide_solutions(series.operator), tuple(quotient.padded_list(count)))

    def __repr__(self) -> str:
        return " * ".join(f"({p / (p[0] or 1)})^({e})" for p, e in self.factors) or "1"

    def _latex_(self) -> str:
        return (
            " ".join(rf"\left({latex(p / (p[0] or 1))}\right)^{{{e}}}" for p, e in self.factors)
            or "1"
        )
