"""The Apery-like series f_{p,q} of the paper's section 5.3, from the sum to the minimal operator.

Usage: python benchmarks/apery_like.py [--largest 10] [--profile]

Each row is compared with the paper's formulas. Times are CPU seconds of one run, and include the
proofs of the recurrence, of the operator and of its minimality, and the bound on the variables.
"""

from __future__ import annotations

import argparse
import cProfile
import pstats
import time
from collections.abc import Iterator
from typing import NamedTuple

import harness

from stanley import indicial_polynomial, minimal_right_factor
from stanley.core.rings import QQ, Polynomial, QQz, rational_roots
from stanley.decide import diagonal_variables_lower_bound
from stanley.examples.sums import apery_like

HEADER = (
    "p, q",
    "Order",
    "Degree",
    "Indicial polynomial at 0",
    "Bound",
    "Against the paper",
    "Time",
)
z = QQz.gen()


class Row(NamedTuple):
    p: int
    q: int
    order: int
    degree: int
    indicial: Polynomial
    bound: int
    seconds: float


def measure(p: int, q: int) -> Row:
    start = time.process_time()
    problem = apery_like(p, q)
    minimal = minimal_right_factor(problem, progress=False)
    indicial = QQz(indicial_polynomial(minimal, 0).list()).monic()
    bound = diagonal_variables_lower_bound(problem, progress=False)
    seconds = time.process_time() - start
    assert not problem.premises
    degree = max(a.numerator().degree() for a in minimal.list())
    return Row(p, q, int(minimal.order()), degree, indicial, bound, seconds)


def stated_indicial(p: int, q: int) -> Polynomial | None:
    """Return the paper's indicial polynomial, where it gives one."""
    if p % 2 or p > q:
        last = (p + q) // 2 - 1
    elif p == q:
        last = p - 2
    else:
        return z**5 * (z - 1) ** 3 * (z - QQ((1, 2))) if (p, q) == (2, 4) else None
    return QQz.prod((z - j) ** (p + q - 2 * j - 1) for j in range(last + 1))


def differences(row: Row) -> list[str]:
    p, q = row.p, row.q
    order = p**2 - 1 if p == q and p % 2 == 0 else (p + q) ** 2 // 4
    indicial = stated_indicial(p, q)
    claims = {
        f"order {order}": row.order == order,
        f"indicial polynomial {factored(indicial or row.indicial)}": indicial
        in (None, row.indicial),
        f"0 of multiplicity {p + q - 1}": row.indicial.valuation() == p + q - 1,
        f"bound {p + q}": row.bound == p + q,
    }
    return [claim for claim, holds in claims.items() if not holds]


def factored(polynomial: Polynomial) -> str:
    roots = rational_roots(polynomial)
    parts = [(z - root, roots.count(root)) for root in sorted(set(roots))]
    rest = polynomial // QQz.prod(f**e for f, e in parts)
    parts += [] if rest.is_one() else [(rest, 1)]
    return " ".join(("z" if f == z else f"({f})") + (f"^{e}" if e > 1 else "") for f, e in parts)


def cells(row: Row) -> tuple[object, ...]:
    found = differences(row)
    remark = "agrees" if stated_indicial(row.p, row.q) else "agrees; no formula for the polynomial"
    return (
        f"{row.p}, {row.q}",
        row.order,
        row.degree,
        factored(row.indicial),
        row.bound,
        f"DIFFERS: it has {', '.join(found)}" if found else remark,
        harness.duration(row.seconds),
    )


def run(largest: int) -> None:
    rows: list[Row] = []

    def lines() -> Iterator[tuple[object, ...]]:
        for total in range(2, largest + 1):
            for p in range(1, total):
                rows.append(measure(p, total - p))
                yield cells(rows[-1])

    harness.print_table(HEADER, lines())
    seconds = harness.duration(sum(row.seconds for row in rows))
    different = sum(bool(differences(row)) for row in rows)
    print(f"\n{len(rows)} series in {seconds}; {different} differ from the paper.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--largest", type=int, default=10, help="the largest p + q")
    parser.add_argument("--profile", action="store_true", help="show where the time goes")
    options = parser.parse_args()
    print(harness.hardware(), end="\n\n")
    if not options.profile:
        run(options.largest)
        return
    with cProfile.Profile(time.process_time) as profile:
        run(options.largest)
    pstats.Stats(profile).strip_dirs().sort_stats("cumulative").print_stats(30)


if __name__ == "__main__":
    main()
