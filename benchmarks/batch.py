"""Time ``stanley batch`` on seeded small problems, on one core and on two.

python benchmarks/batch.py [--cases 2000] [--runs 3]
"""

from __future__ import annotations

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from harness import duration, hardware, print_table

TARGET = 1.7
_SEED = 2000


class Timing(NamedTuple):
    seconds: float
    first_result: float
    parent_seconds: float
    """The CPU time of the process that hands out the cases."""
    worker_seconds: float
    statuses: dict[str, str]


def small_problems(count: int) -> Iterator[dict[str, Any]]:
    """Yield 2F1 and 3F2 series and roots of quadratics; half have an operator one order too big."""
    generator = random.Random(_SEED)

    def factors(number: int, shift: str = "") -> str:
        fractions = (f"{generator.randint(1, 11)}/{generator.randint(2, 6)}" for _ in range(number))
        return "*".join(f"(Tz + {fraction}{shift})" for fraction in fractions)

    for index in range(count):
        if order := generator.choice([0, 2, 2, 3]):
            operator = f"Tz*{factors(order - 1, ' - 1')} - z*{factors(order)}"
        else:
            a, b, root = (generator.randint(low, 9) for low in (1, 1, 2))
            operator = f"{root}*(1 + {a}*z - {b}*z^2)*Dz - ({a} - {2 * b}*z)"
        if generator.random() < 0.5:
            operator = f"(Tz + 2 + {generator.randint(1, 9)}*z)*({operator})"
        yield {"name": f"small-{index}", "operator": operator, "terms": ["1"]}


def time_batch(source: Path, cores: list[int]) -> Timing:
    """Run the whole command afresh, confined to these cores."""
    output = source.with_name("results.jsonl")
    output.unlink(missing_ok=True)
    command = [sys.executable, "-m", "stanley", "batch", source, "--output", output, "--quiet"]
    start = time.monotonic()
    process = subprocess.Popen(command, preexec_fn=lambda: os.sched_setaffinity(0, cores))
    while not (output.exists() and output.stat().st_size):
        if os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT | os.WNOHANG):
            sys.exit("the batch wrote no result")
        time.sleep(0.02)
    first_result = time.monotonic() - start
    # Until it is reaped, the process's own CPU time can be told from its workers'.
    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
    seconds = time.monotonic() - start
    ticks = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[11:15]
    if process.wait():
        sys.exit(f"the batch ended with status {process.returncode}")
    records = map(json.loads, output.read_text().splitlines())
    statuses = {record["name"]: record["status"] for record in records}
    used = [int(count) / os.sysconf("SC_CLK_TCK") for count in ticks]
    return Timing(seconds, first_result, sum(used[:2]), sum(used[2:]), statuses)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cases", type=int, default=2000)
    parser.add_argument("--runs", type=int, default=3, help="the best one counts")
    options = parser.parse_args()
    if sys.platform != "linux" or len(cores := sorted(os.sched_getaffinity(0))) < 2:
        sys.exit("this benchmark needs Linux and two cores")
    print(hardware().replace(" (one used)", ""), end="\n\n")
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "cases.jsonl")
        source.write_text("".join(f"{json.dumps(c)}\n" for c in small_problems(options.cases)))
        runs = [[time_batch(source, cores[:n]) for n in (1, 2)] for _ in range(options.runs)]
    one, two = (min(timings, key=lambda timing: timing.seconds) for timings in zip(*runs))
    if one.statuses != two.statuses or len(one.statuses) != options.cases:
        sys.exit("the two runs disagree")
    print_table(
        ["Cores", "Wall time", "First result", "Parent's CPU", "Workers' CPU", "Cases a second"],
        (
            [n, *map(duration, timing[:4]), f"{options.cases / timing.seconds:,.0f}"]
            for n, timing in enumerate((one, two), 1)
        ),
    )
    print(f"\nTwo cores are {one.seconds / two.seconds:.2f} times as fast (target: {TARGET}).")


if __name__ == "__main__":
    main()
