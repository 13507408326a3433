"""A series, its derivatives and its powers modulo a prime."""

from __future__ import annotations

from stanley.core.budget import checkpoint
from stanley.core.series import Series
from stanley.modular import _kernel
from stanley.modular.matrices import Residues, product, zeros
from stanley.modular.primes import Reduction

_PRODUCTS_PER_CALL = 1 << 25


def derivatives(
    series: Series, reduction: Reduction, count: int, precision: int
) -> Residues | None:
    """Return ``[n, i]``: the coefficient of ``z^n`` in the ``i``-th derivative, for ``i < count``.

    The answer is ``None`` unless the recurrence shows all these coefficients to be integral at
    the prime. ``count`` is at most the order plus one.
    """
    operator, length = series.operator, precision + count
    low, high = operator.shifts
    lags = min(high - low, length)
    weights = zeros(lags + 1, operator.order + 1)
    for i, a in enumerate(operator.coefficients):
        first = max(i + low, 0)
        image = reduction.numbers(a.list()[first : max(i + low + lags + 1, 0)])
        if image is None:
            return None
        weights[first - i - low :][: len(image), i] = image
    known = reduction.numbers(list(series.terms[:length]))
    if known is None:
        return None
    table, weights = zeros(length, operator.order + 1), weights[::-1].copy()
    table[: len(known), 0] = known
    step = 1 + _PRODUCTS_PER_CALL // (weights.size + 256)
    for start in range(0, length, step):
        checkpoint()
        stop = min(start + step, length)
        if not _kernel.unroll(table, weights, len(known), start, stop, reduction.prime):
            return None
    result = zeros(precision, count)
    for i in range(count):
        result[:, i] = table[i : i + precision, i]
    return result


def truncated_product(left: Residues, right: Residues, prime: int) -> Residues:
    """Multiply two series of the same precision."""
    return product(left.reshape(-1, 1, 1), right.reshape(-1, 1, 1), prime)[: len(left), 0, 0]


def power(base: Residues, exponent: int, prime: int) -> Residues:
    """Raise a series to a positive power."""
    result = base
    for bit in bin(exponent)[3:]:
        result = truncated_product(result, result, prime)
        if bit == "1":
            result = truncated_product(result, base, prime)
    return result


def powers(base: Residues, count: int, prime: int) -> Residues:
    """Return ``[n, j]``: the coefficient of ``z^n`` in ``base^j``, for ``j < count``."""
    table = zeros(len(base), count)
    table[0, 0] = 1
    done, step = 1, base
    while done < count:
        more = min(done, count - done)
        block = product(step.reshape(-1, 1, 1), table[:, None, :more], prime)
        table[:, done : done + more] = block[: len(base), 0]
        done += more
        step = truncated_product(step, step, prime)
    return table
