"""Arithmetic on lists of polynomials, where entry ``i`` is the coefficient of ``Dz^i``.

Nothing here removes common factors, so results are exact operators, not only equations.
"""

from __future__ import annotations

from collections.abc import Sequence

from stanley.core.budget import checkpoint
from stanley.core.rings import Polynomial

Coefficients = Sequence[Polynomial]


def differentiate(operator: Coefficients) -> list[Polynomial]:
    """Return ``Dz * operator``."""
    derivatives = [a.derivative() for a in operator]
    return [derivatives[0], *(d + a for d, a in zip(derivatives[1:], operator)), operator[-1]]


def add_multiple(total: list[Polynomial], factor: Polynomial, operator: Coefficients) -> None:
    """Add ``factor * operator`` to ``total``, which is at least as long."""
    if factor:
        for i, a in enumerate(operator):
            total[i] += factor * a


def compose(left: Coefficients, right: Coefficients) -> list[Polynomial]:
    """Return ``left * right``."""
    product = [left[0].parent().zero()] * (len(left) + len(right) - 1)
    shifted = right
    for i, a in enumerate(left):
        if i:
            shifted = differentiate(shifted)
        add_multiple(product, a, shifted)
    return product


def adjoint(operator: Coefficients) -> list[Polynomial]:
    """Return the sum of ``(-Dz)^i * a_i``."""
    result = [operator[-1]]
    for a in reversed(operator[:-1]):
        result = [-b for b in differentiate(result)]
        result[0] += a
    return result


def substitute_derivation(
    operator: Coefficients, slope: Polynomial, offset: Polynomial, denominator: Polynomial
) -> list[Polynomial]:
    """Replace ``Dz`` by ``(slope*Dz + offset) / denominator``.

    The result is multiplied on the left by a power of the denominator.
    """
    zero, one = denominator.parent().zero(), denominator.parent().one()
    # The i-th power of the new derivation is power / step^i.
    power, total = [one], [operator[0]]
    if slope == denominator:
        step, rate, drift = denominator, denominator, denominator.derivative()
    else:
        step, rate = denominator**2, slope * denominator
        offset, drift = offset * denominator, 2 * slope * denominator.derivative()
    for i, a in enumerate(operator[1:]):
        checkpoint()
        following = [rate * b for b in differentiate(power)]
        add_multiple(following, offset - i * drift, power)
        power = following
        total = [step * b for b in total] + [zero]
        add_multiple(total, a, power)
    return total


def pull_back(
    operator: Coefficients, numerator: Polynomial, denominator: Polynomial
) -> list[Polynomial]:
    """Return an operator for ``y(numerator / denominator)``, where ``y`` solves ``operator``."""
    degree = max(a.degree() for a in operator)

    def homogenized(a: Polynomial) -> Polynomial:
        value, scale = numerator.parent().zero(), numerator.parent().one()
        for k in range(degree, -1, -1):
            value = value * numerator + a[k] * scale
            scale *= denominator
        return value

    wronskian = numerator.derivative() * denominator - numerator * denominator.derivative()
    return substitute_derivation(
        [homogenized(a) for a in operator], denominator**2, wronskian.parent().zero(), wronskian
    )


def divide_solutions(
    operator: Coefficients, numerator: Polynomial, denominator: Polynomial
) -> list[Polynomial]:
    """Return an operator for ``y / h``, where ``h'/h = numerator / denominator``."""
    return substitute_derivation(operator, denominator, numerator, denominator)


def remove_content(operator: Coefficients) -> list[Polynomial]:
    """Divide by the greatest common divisor of the coefficients."""
    content = operator[0].parent().zero()
    for a in sorted(filter(None, operator), key=lambda a: a.degree()):
        content = content.gcd(a)
        if content.is_unit():
            return list(operator)
    return [a // content for a in operator] if content else list(operator)


def pseudo_remainder(dividend: Coefficients, divisor: Coefficients) -> list[Polynomial]:
    """Return the remainder on the right, up to a rational function; ``[]`` for zero."""
    multiples = [divisor]
    while len(multiples[-1]) < len(dividend):
        multiples.append(differentiate(multiples[-1]))
    remainder = list(dividend)
    while len(remainder) >= len(divisor):
        checkpoint()
        top = remainder.pop()
        if top and remainder:
            common = top.gcd(divisor[-1])
            scale = divisor[-1] // common
            multiple = multiples[len(remainder) + 1 - len(divisor)]
            remainder = [scale * a for a in remainder]
            add_multiple(remainder, -(top // common), multiple[:-1])
    while remainder and not remainder[-1]:
        remainder.pop()
    return remainder
