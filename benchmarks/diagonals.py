"""From a rational function, a set of steps or a list of terms to the verdict.

Run ``python benchmarks/diagonals.py``. Times are CPU times, without creative telescoping.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from harness import capped, hardware, print_table

from stanley import Problem, examples, from_diagonal, from_terms
from stanley.decide import decide

CAP = 300
FURTHER_DIAGONALS = {
    "Apery, four variables": "1/((1 - x - y)*(1 - z - w) - x*y*z*w)",
    "two variables": "1/(1 - x - y - x*y^2 - x^3*y)",
}
FURTHER_EXAMPLES = ("trident", "octant-order-11", "fcc-5", "fcc-6", "fcc-7")
TERMS = 5000


def solve(source: Callable[[], Problem]) -> tuple[object, ...]:
    problem = source()
    verdict = decide(problem)
    operator = problem.required_series().operator
    return (
        operator.order,
        operator.degree,
        "guessed" if problem.premises else "proved",
        verdict.status,
    )


def row(name: str, source: Callable[[], Problem]) -> list[object]:
    run = capped(partial(solve, source), CAP)
    return [name, *(run.result or [""] * 4), run]


def main() -> None:
    sources = {
        name: partial(from_diagonal, function, telescoping_time=0)
        for name, function in (examples.DIAGONALS | FURTHER_DIAGONALS).items()
    }
    sources |= {name: partial(examples.example, name) for name in FURTHER_EXAMPLES}
    apery = examples.example("apery").coefficients(TERMS)
    sources[f"{TERMS:,} Apery numbers"] = partial(from_terms, apery)
    print(hardware(), end="\n\n")
    header = ["Series", "Order", "Degree", "Operator", "Verdict", "Time"]
    print_table(header, (row(*item) for item in sources.items()))


if __name__ == "__main__":
    main()
