"""Follow the manual's page on adding a rule, in a copy of the project."""

import json
import os
import shutil
import subprocess
import sys

import polars as pl
import pytest

from examples.simulate import phase_table
from tests.docs.pages import DOCS, ROOT, blocks
from tests.tables import LABELS

FORCE, COP = "grf_vertical_ipsi_BW", "cop_anterior_ipsi_m"


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """Runs the command line with the page's files in place."""
    site = tmp_path_factory.mktemp("site")
    for package in ("locostd", "schemas"):
        shutil.copytree(ROOT / package, site / package)
    for block in blocks(DOCS / "extending" / "rule.md"):
        assert not (site / block.title).exists()
        (site / block.title).write_text(block.code, encoding="utf-8")
    (site / "schemas").rename(site / "locostd_schemas")

    def run(*arguments):
        command = [sys.executable, "-m", "locostd", *arguments]
        environment = os.environ | {"PYTHONPATH": str(site)}
        done = subprocess.run(command, cwd=site, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def test_each_fault_gives_its_own_code_and_sound_data_none(extended, tmp_path):
    walking = phase_table(6, subjects=3).select(*LABELS, "phase_ipsi", FORCE)
    rolling, loaded = pl.col("phase_ipsi") / 400, pl.col(FORCE) >= 0.01
    by_subject = (
        pl.when(subject="SIM_AB01")
        .then(pl.when(loaded).then(rolling))
        .when(subject="SIM_AB02")
        .then(rolling)
        .otherwise(0.1)
    )
    walking.with_columns(by_subject.alias(COP)).write_parquet(tmp_path / "t.parquet")
    report = json.loads(extended("validate", tmp_path, "--format", "json"))
    unloaded = walking.filter(~loaded, subject="SIM_AB02").height
    assert [(f["code"], f["subjects"], f["count"]) for f in report["findings"]] == [
        ("cop-still", ["SIM_AB03"], 2),
        ("cop-unloaded", ["SIM_AB02"], unloaded),
    ]


def test_the_code_is_explained(extended):
    assert "An unloaded foot has a centre of pressure" in extended("explain", "cop-unloaded")
