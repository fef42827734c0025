"""Set locostd up in .venv, then run something. It needs nothing but Python 3.11 or later.

python run.py example    convert and validate the simulated study in examples/
python run.py check      lint, types and tests; further arguments go to pytest
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")


def call(program: str, *arguments: str) -> None:
    print(">", program, *arguments, flush=True)
    status = subprocess.call([str(PROGRAMS / program), *arguments], cwd=ROOT)
    if status:
        sys.exit(status)


def install(target: str) -> None:
    """Install the project, unless that was done for this very pyproject.toml."""
    wanted = hashlib.sha256(f"{ROOT}{target}".encode() + (ROOT / "pyproject.toml").read_bytes())
    stamp = ENVIRONMENT / f"installed-{wanted.hexdigest()[:16]}"
    if not stamp.exists():
        if not (ENVIRONMENT / "pyvenv.cfg").exists():
            print("Setting up .venv. This takes a few minutes, the first time only.", flush=True)
            venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
        call("python", "-m", "pip", "install", "--quiet", "--editable", target)
        stamp.touch()


def example() -> None:
    install(".")
    recipe = "examples/study/study.yaml"
    call("locostd", "convert", recipe, "-o", "out/example", "--report", "out/example.html")


def check(*pytest_arguments: str) -> None:
    install(".[dev]")
    call("ruff", "check")
    call("ruff", "format", "--check")
    call("lint-imports")
    call("mypy")
    call("pytest", "-q", "-n", "auto", *pytest_arguments)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("locostd needs Python 3.11 or later.")
    if sys.argv[1:] == ["example"]:
        example()
    elif sys.argv[1:2] == ["check"]:
        check(*sys.argv[2:])
    else:
        sys.exit(__doc__)
