"""A series, its derivatives and its powers modulo a prime."""

from __future__ import annotations

from stanley.core.budget import checkpoint
from stanley.core.reduction import Reduction
from stanley.core.series import Series
from stanley.modular import _kernel
from stanley.modular.matrices import Residues, product, zeros

_PRODUCTS_PER_LEAF = 1 << 21
_COST_OF_A_TERM = 256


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
    images = reduction.polynomials(operator.coefficients)
    if images is None:
        return None
    for i, a in enumerate(images):
        first = max(i + low, 0)
        image = list(map(int, a.truncate(max(i + low + lags + 1, 0)).list()[first:]))
        weights[first - i - low :][: len(image), i] = image
    known = reduction.numbers(list(series.terms[:length]))
    if known is None:
        return None
    table = zeros(length, operator.order + 1)
    table[: len(known), 0] = known
    if not _unroll(table, weights[::-1].copy(), len(known), 0, length, reduction.prime):
        return None
    result = zeros(precision, count)
    for i in range(count):
        result[:, i] = table[i : i + precision, i]
    return result


def _unroll(
    table: Residues, weights: Residues, known: int, start: int, stop: int, prime: int
) -> bool:
    """Do what the kernel does, but let one fast product carry each half over to the next."""
    checkpoint()
    lags, width = len(weights) - 1, table.shape[1]
    size = stop - start
    if size == 1 or size * (min(size, lags) * width + _COST_OF_A_TERM) <= _PRODUCTS_PER_LEAF:
        return _kernel.unroll(table, weights, known, start, stop, prime)
    middle = start + size // 2
    if not _unroll(table, weights, known, start, middle, prime):
        return False
    first, begin, end = max(start, middle - lags), max(middle, known), min(stop, middle + lags)
    if begin < end:
        by_lag = weights[::-1][: end - first, None, :]
        carried = product(by_lag, table[first:middle, :, None], prime)[:, 0, 0]
        table[begin:end, 0] = (table[begin:end, 0] + carried[begin - first : end - first]) % prime
    return _unroll(table, weights, known, middle, stop, prime)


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
