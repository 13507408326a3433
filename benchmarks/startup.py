"""What the command adds to the import of the Sage modules that it needs.

Times are wall seconds of new processes, the best of several, with bytecode cached. The import of
Sage alone is spared the garbage collector, as it is in the command.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time

import harness

APERY = "(z^4-34*z^3+z^2)*Dz^3 + (6*z^3-153*z^2+3*z)*Dz^2 + (7*z^2-112*z+1)*Dz + z-5"
RUNS = 7
LIST_SAGE = f"""
import sys
from stanley.cli import main
main(["decide", {APERY!r}, "--terms", "1,5"])
print(*(name for name in sys.modules if name.startswith("sage.")))
"""
IMPORT_SAGE = """
import gc, importlib, sys
gc.disable()
for name in sorted(sys.argv[1:], key=lambda name: "sage.all" not in name):
    importlib.import_module(name)
gc.freeze()
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}

        def run(*words: str) -> tuple[float, str]:
            start, command = time.perf_counter(), [sys.executable, *words]
            output = subprocess.check_output(command, env=environment, text=True)
            return time.perf_counter() - start, output

        modules = run("-c", LIST_SAGE)[1].splitlines()[-1].split()
        commands = {
            f"importing its {len(modules)} modules of Sage": ["-c", IMPORT_SAGE, *modules],
            "`stanley decide` on Apery's series": ["-m", "stanley", "decide", APERY, "--terms=1,5"],
            "`stanley --help`": ["-m", "stanley", "--help"],
        }
        rounds = [[run(*words)[0] for words in commands.values()] for _ in range(RUNS)]
    print(harness.hardware(), end="\n\n")
    times = [harness.duration(min(column)) for column in zip(*rounds)]
    harness.print_table(["Process", "Time"], zip(commands, times))


if __name__ == "__main__":
    main()
