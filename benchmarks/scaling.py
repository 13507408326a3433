"""Time and memory at a fixed order, as the degree grows tenfold.

Usage: python benchmarks/scaling.py [--degrees 400 4000] [--cap 300]

The memory is what the work adds to the peak of a warm process.
"""

from __future__ import annotations

import argparse
import random
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from harness import capped, hardware, print_table

from stanley import minimal_right_factor
from stanley.core.operator import Operator
from stanley.core.rings import Polynomial, ZZz
from stanley.core.series import terms_needed
from stanley.decide import transcendence_test

z = ZZz.gen()


def random_polynomial(degree: int, generator: random.Random) -> Polynomial:
    return ZZz([1, *(generator.randint(-99, 99) for _ in range(degree - 1)), 1])


def generic(degree: int, generator: random.Random) -> Operator:
    """Order 3, with one huge singular place and irrational exponents there."""
    return Operator.of([random_polynomial(degree - 3 + i, generator) for i in range(4)])


def apparent(degree: int, generator: random.Random) -> Operator:
    """The operator of ``u y + v y'``, where ``y`` is an elliptic integral: order 2, like fcc."""
    top = (z - 2) * (z - 3)
    u = random_polynomial(degree // 2 - 2, generator)
    rows = [(u, top * random_polynomial(degree // 2 - 3, generator))]
    # With 4 top y'' + 4 top' y' + y = 0, row k is (4 top)^k times the k-th derivative.
    for k in range(2):
        a, b = rows[-1]
        drift = 4 * top.derivative()
        rows.append(
            (
                4 * top * a.derivative() - k * drift * a - b,
                4 * top * (a + b.derivative()) - (k + 1) * drift * b,
            )
        )
    minors = [rows[k - 2][0] * rows[k - 1][1] - rows[k - 2][1] * rows[k - 1][0] for k in range(3)]
    return Operator.of([minor * (4 * top) ** k for k, minor in enumerate(minors)])


def left_multiple(degree: int, generator: random.Random) -> Operator:
    """Order 3; a right factor of order 2 and the same degree must be found and proved."""
    return Operator.of([z, 1]) * apparent(degree, generator)


def problem(family: Callable[..., Operator], degree: int) -> tuple[list[Any], list[Any]]:
    """Return an operator as lists of integers, and terms; 0 is an ordinary point."""
    operator = family(degree, random.Random(degree))
    terms = [1, 1, 1][: terms_needed(operator)]
    if family is left_multiple:
        a, b, c = apparent(degree, random.Random(degree)).coefficients
        terms[2] = -(a[0] + b[0]) / (2 * c[0])
    return [a.list() for a in operator.coefficients], terms


def minimal_order(operator: Any, terms: Any) -> int:
    return int(minimal_right_factor(operator, terms, progress=False).order())


def status(operator: Any, terms: Any) -> str:
    return str(transcendence_test(operator, terms, progress=False).status)


def rows(degrees: list[int], cap: float) -> Iterator[list[object]]:
    for family in (generic, apparent, left_multiple):
        problems = [problem(family, degree) for degree in degrees]
        for work in (status, minimal_order):
            work(*problem(family, 20))
            small, large = (capped(partial(work, *one), cap) for one in problems)
            ratios = ["", ""]
            if small.seconds and large.seconds:
                memory = large.added_megabytes / max(small.added_megabytes, 1)
                ratios = [f"{large.seconds / small.seconds:.1f}", f"{memory:.1f}"]
            name = f"{family.__name__}, {work.__name__}: {large.result}".replace("_", " ")
            sizes = [f"{run.added_megabytes:.0f} MB" for run in (small, large)]
            yield [name, small, large, ratios[0], *sizes, ratios[1]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--degrees", type=int, nargs=2, default=[400, 4000])
    parser.add_argument("--cap", type=float, default=300, help="seconds for one computation")
    options = parser.parse_args()
    print(hardware(), end="\n\n")
    header = [
        f"{measure}{column}"
        for measure in ("time", "memory")
        for column in (*(f" at degree {degree}" for degree in options.degrees), " ratio")
    ]
    print_table(["family and work", *header], rows(options.degrees, options.cap))


if __name__ == "__main__":
    main()
