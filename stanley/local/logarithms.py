"""The highest power of the logarithm, by Frobenius' method (docs/local-analysis.md)."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from sage.rings.integer_ring import ZZ

from stanley.core.budget import checkpoint
from stanley.core.rings import Polynomial, adjoin_root, embed_polynomial


@dataclass
class ExponentClass:
    """Exponents that differ by integers.

    For a root ``e`` of ``minimal_polynomial``, ``e + n`` has multiplicity ``multiplicities[n]``.
    """

    minimal_polynomial: Polynomial
    multiplicities: dict[int, int]

    @property
    def size(self) -> int:
        return sum(self.multiplicities.values())

    @property
    def gap(self) -> int:
        return max(self.multiplicities) - min(self.multiplicities)


def exponent_classes(factors: list[tuple[Polynomial, int]]) -> list[ExponentClass]:
    """Group the irreducible factors of an indicial polynomial by integer translation."""
    classes: list[ExponentClass] = []
    for factor, multiplicity in factors:
        factor = factor.monic()
        x, degree = factor.parent().gen(), factor.degree()
        for group in classes:
            known = group.minimal_polynomial
            offset = (known[degree - 1] - factor[degree - 1]) / degree
            if offset in ZZ and known(x - offset) == factor:
                group.multiplicities[int(ZZ(offset))] = int(multiplicity)
                break
        else:
            classes.append(ExponentClass(factor, {0: int(multiplicity)}))
    return classes


def highest_power(classes: list[ExponentClass], parts: Callable[[int], list[Polynomial]]) -> int:
    """Return the highest power of the logarithm in the solutions without exponential part.

    ``parts(count)`` gives the first ``count`` polynomials of the operator's theta form.
    """
    spread = [group for group in classes if group.gap]
    power = max((max(group.multiplicities.values()) - 1 for group in classes), default=0)
    if spread:
        theta_form = parts(max(group.gap for group in spread) + 1)
        for group in spread:
            power = max(power, _highest_power_in_class(group, theta_form))
    return power


def _highest_power_in_class(group: ExponentClass, theta_form: list[Polynomial]) -> int:
    field, embedding, exponent = adjoin_root(group.minimal_polynomial)
    leading, *parts = [embed_polynomial(part, embedding, field) for part in theta_form]
    epsilon, size, last = leading.parent().gen(), group.size, max(group.multiplicities)
    # The coefficient of t^n log(t)^k / k! is stored at epsilon^(size - 1 - k).
    lowest = size - 1
    for start, multiplicity in group.multiplicities.items():
        recent = deque([epsilon ** (size - multiplicity)], maxlen=len(parts) + 1)
        for n in range(start + 1, last + 1):
            checkpoint()
            here = epsilon + exponent + n
            total = leading.parent().zero()
            for lag, (part, earlier) in enumerate(zip(parts, recent), 1):
                if part and earlier:
                    total -= part(here - lag).multiplication_trunc(earlier, size)
            if total:
                resonance = group.multiplicities.get(n, 0)
                inverse = leading(here).shift(-resonance).inverse_series_trunc(size)
                total = total.multiplication_trunc(inverse, size).shift(-resonance)
                lowest = min(lowest, total.valuation())
            recent.appendleft(total)
        lowest = min(lowest, size - multiplicity)
    return int(size - 1 - lowest)
