"""A copy of the simulated study that a test may change."""

import shutil
from pathlib import Path

import polars as pl

EXAMPLE_STUDY = Path(__file__).parents[1] / "examples" / "study"


def copy_study(folder):
    return Path(shutil.copytree(EXAMPLE_STUDY, folder / "study")) / "study.yaml"


def contents(folder):
    """Every file's bytes, by its path in the folder."""
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def phase(folder):
    return pl.read_parquet(folder / "dataset_phase.parquet", glob=False)
