"""Products and quotients of ball matrices that keep the radii small."""

from __future__ import annotations

from dataclasses import dataclass

from sage.rings.infinity import infinity
from sage.rings.real_mpfr import RR

from stanley.monodromy.embedding import BallMatrix


@dataclass(frozen=True)
class Product:
    """A long product, as ``frame * drift``: an exact matrix, and balls near the identity.

    Multiplying balls directly would lose the condition number of every factor.
    """

    frame: BallMatrix
    drift: BallMatrix

    def followed_by(self, factor: BallMatrix) -> Product:
        """Return ``factor * self``."""
        moved = factor * self.frame
        frame = _middle(moved)
        change = left_quotient(frame, moved)
        if change[0, 0].rad() == infinity:
            # The frame may be singular, and then no drift gives the product.
            return Product(frame.parent().one(), moved * self.drift)
        return Product(frame, change * self.drift)

    def matrix(self) -> BallMatrix:
        return self.frame * self.drift

    def over(self, divisor: Product) -> BallMatrix:
        """Return ``divisor^-1 * self``."""
        return left_quotient(divisor.drift, left_quotient(divisor.frame, self.frame) * self.drift)


def left_quotient(divisor: BallMatrix, dividend: BallMatrix) -> BallMatrix:
    """Enclose ``divisor^-1 * dividend``, by infinite balls if the precision is too low."""
    try:
        # Elimination on balls is only sharp near the identity.
        guess = _middle(~_middle(divisor))
        return ~(guess * divisor) * (guess * dividend)
    except ZeroDivisionError:
        anything = dividend.base_ring()(0).add_error(RR(infinity))
        return dividend.parent()([anything] * len(dividend.list()))


def _middle(matrix: BallMatrix) -> BallMatrix:
    return matrix.parent()([entry.squash() for entry in matrix.list()])
