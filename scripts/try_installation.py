"""Install the last commit in an empty environment outside the checkout, and run the main job.

The kinds "wheel" and "sdist" need the package ``build``. The kind "sagemath" needs a SageMath,
and fails if that has changed afterwards.
"""

from __future__ import annotations

import argparse
import hashlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
APERY = "(z^4-34*z^3+z^2)*Dz^3 + (6*z^3-153*z^2+3*z)*Dz^2 + (7*z^2-112*z+1)*Dz + z-5"
WHERE_IS_SAGE = "import sage.all, sage.version as v; print(v.version, v.__file__)"


def run(*command: object, folder: Path) -> str:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    words = list(map(str, command))
    done = subprocess.run(words, cwd=folder, env=environment, text=True, capture_output=True)
    if done.returncode:
        sys.exit(f"failed: {' '.join(words)}\n{done.stdout}{done.stderr}")
    return done.stdout


def source(kind: str, folder: Path) -> str:
    """Return what to give to pip."""
    if kind == "git":
        return f"git+{ROOT.as_uri()}"
    run("git", "clone", ROOT, "clone", folder=folder)
    if kind == "sagemath":
        return str(folder / "clone")
    run(sys.executable, "-m", "build", f"--{kind}", "--outdir", "dist", "clone", folder=folder)
    (built,) = (folder / "dist").iterdir()
    return str(built)


def fingerprint(python: str, folder: Path) -> str:
    """Return the version of a SageMath, and a digest of the names, sizes and dates of its files."""
    version, path = run(python, "-c", WHERE_IS_SAGE, folder=folder).split(maxsplit=1)
    files = [file for file in Path(path.strip()).parent.rglob("*") if file.is_file()]
    facts = sorted((f, f.stat().st_size, f.stat().st_mtime) for f in files if f.suffix != ".pyc")
    return f"SageMath {version}, {hashlib.sha256(repr(facts).encode()).hexdigest()[:16]}"


def main_job(command: Path, folder: Path) -> None:
    problems = {
        "Apery": [APERY, "--terms", "1,5"],
        "fcc, d = 9": [ROOT / "data" / "fcc" / "d09.jsonl.gz"],
        "Catalan": ["--recurrence", "(n+1)*a(n) = (4*n-2)*a(n-1)", "--terms", "1,1,2"],
    }
    for (name, words), expected in zip(problems.items(), ["transcendental"] * 2 + ["algebraic"]):
        certificate = run(command, "decide", *words, "--json", folder=folder)
        (folder / "proof.json").write_text(certificate)
        status = run(command, "verify", "proof.json", folder=folder).splitlines()[0]
        print(f"{name}: {status}, certificate checked")
        if status != expected:
            sys.exit(f"expected {expected}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("kind", choices=["wheel", "sdist", "git", "sagemath"])
    parser.add_argument("--python", default="/usr/bin/python3", help="the Python of the SageMath")
    arguments = parser.parse_args()
    has_sage = arguments.kind == "sagemath"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        python = str(folder / "env" / "bin" / "python")
        base = [arguments.python] if has_sage else [sys.executable]
        run(*base, "-m", "venv", *["--system-site-packages"] * has_sage, "env", folder=folder)
        before = fingerprint(python, folder) if has_sage else None
        options = ["--no-compile", *["--no-cache-dir"] * has_sage]
        run(python, "-m", "pip", "install", *options, source(arguments.kind, folder), folder=folder)
        installed = run(python, "-m", "pip", "list", "--format=freeze", folder=folder).split()
        wheels = [package for package in installed if package.startswith("passagemath")]
        print(f"{arguments.kind}: installed with {len(wheels)} passagemath wheels")
        main_job(folder / "env" / "bin" / "stanley", folder)
        if has_sage:
            if wheels or fingerprint(python, folder) != before:
                sys.exit("the SageMath has changed")
            print(f"intact: {before}")


if __name__ == "__main__":
    main()
