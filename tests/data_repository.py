"""Files for a data repository in the working directory, and this project as a user would get it."""

import math
import os
import shutil
import sysconfig
from pathlib import Path

import polars as pl

from tests.tables import KNEE

PROJECT = Path(__file__).parents[1]
EXAMPLE_REPOSITORY = PROJECT / "examples" / "repository"

# Installing NumPy, polars and the rest once more would take minutes. Unless the variable is set,
# locostd alone is installed, and at run time it borrows them from the environment of the tests.
FULL_INSTALL = bool(os.environ.get("LOCOSTD_FULL_INSTALL"))
WHILE_INSTALLING = {} if FULL_INSTALL else {"PIP_NO_DEPS": "1"}
WHILE_RUNNING = {} if FULL_INSTALL else {"PYTHONPATH": sysconfig.get_path("purelib")}


def save(name, content):
    """A frame as parquet or CSV, or a text."""
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, str):
        path.write_text(content, encoding="utf-8")
    else:
        with path.open("wb") as file:
            (content.write_csv if path.suffix == ".csv" else content.write_parquet)(file)
    return path


def in_degrees(frame, *subjects, column=KNEE):
    theirs = pl.col("subject").is_in(subjects)
    return frame.with_columns(
        pl.when(theirs).then(pl.col(column) * 180 / math.pi).otherwise(column)
    )


def copy_project(folder):
    """What a checkout holds of the package. Building must leave nothing in the real one."""
    for name in ("locostd", "schemas", "converters"):
        shutil.copytree(PROJECT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", "action.yml", ".pre-commit-hooks.yaml"):
        shutil.copy(PROJECT / name, folder)
    return folder


def plain_environment():
    """Without what ties a process to this checkout, or to a CI job that runs these tests."""
    ties = ("GIT_", "GITHUB_", "PYTHON", "VIRTUAL_ENV", "PRE_COMMIT")
    return {name: value for name, value in os.environ.items() if not name.startswith(ties)}
