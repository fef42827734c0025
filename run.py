"""Set locostd up in .venv, then run something. It needs nothing but Python 3.11 or later.

python run.py example    convert and validate the simulated study in examples/
python run.py check      lint, types and tests; further arguments go to pytest
python run.py lowest     the tests, in .venv-lowest, on the oldest dependencies that we allow
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PYPROJECT = ROOT / "pyproject.toml"


class Environment:
    """A virtual environment, with the project installed from this very pyproject.toml."""

    def __init__(self, name: str, *requirements: str) -> None:
        folder = ROOT / name
        self.programs = folder / ("Scripts" if os.name == "nt" else "bin")
        wanted = hashlib.sha256(f"{ROOT}{requirements}".encode() + PYPROJECT.read_bytes())
        stamp = folder / f"installed-{wanted.hexdigest()[:16]}"
        if not stamp.exists():
            print(f"Setting up {name}. This takes a few minutes, the first time only.", flush=True)
            if not any(self.programs.glob("pip*")):
                venv.create(folder, with_pip=True, symlinks=os.name != "nt")
            self.call("python", "-m", "pip", "install", "--quiet", "--editable", *requirements)
            stamp.touch()

    def call(self, program: str, *arguments: str) -> None:
        print(">", program, *arguments, flush=True)
        status = subprocess.call([str(self.programs / program), *arguments], cwd=ROOT)
        if status:
            sys.exit(status)


def example() -> None:
    recipe = "examples/study/study.yaml"
    Environment(".venv", ".").call(
        "locostd", "convert", recipe, "-o", "out/example", "--report", "out/example.html"
    )


def check(*pytest_arguments: str) -> None:
    environment = Environment(".venv", ".[dev]")
    environment.call("ruff", "check")
    environment.call("ruff", "format", "--check")
    environment.call("lint-imports")
    environment.call("mypy")
    environment.call("pytest", "-q", "-n", "auto", *pytest_arguments)


def lowest(*pytest_arguments: str) -> None:
    import tomllib  # here, so that an older Python gets as far as being told so

    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    floors = project["dependencies"] + project["optional-dependencies"]["cluster"]
    pins = [floor.replace(">=", "==") for floor in floors]
    environment = Environment(".venv-lowest", ".[dev]", *pins)
    environment.call("pytest", "-q", "-n", "auto", *pytest_arguments)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("locostd needs Python 3.11 or later.")
    if sys.argv[1:] == ["example"]:
        example()
    elif sys.argv[1:2] == ["check"]:
        check(*sys.argv[2:])
    elif sys.argv[1:2] == ["lowest"]:
        lowest(*sys.argv[2:])
    else:
        sys.exit(__doc__)
