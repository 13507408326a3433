"""The image of a series under an operator."""

from __future__ import annotations

from stanley.core.operator import Operator
from stanley.core.rings import QQz
from stanley.core.series import Series, terms_needed


def image_of(series: Series, left: Operator, right: Operator) -> Series:
    """Return ``right`` applied to a series that ``left * right`` annihilates."""
    count = terms_needed(left)
    image = right.apply(QQz(series.coefficients(count + right.order)), count)
    return Series(left, tuple(image.padded_list(count)))
