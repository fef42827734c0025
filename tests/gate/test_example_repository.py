import shutil
from pathlib import Path

import polars as pl
from polars.testing import assert_frame_equal

from examples.simulate_repository import write_datasets
from locostd.gate import validate
from tests.command import command
from tests.data_repository import EXAMPLE_REPOSITORY


def test_it_passes_only_by_its_configuration_and_baseline(monkeypatch):
    monkeypatch.chdir(EXAMPLE_REPOSITORY)
    report = validate(".")
    assert (report.ok, report.findings, report.mended, len(report.files)) == (True, (), 0, 2)
    assert [finding.code for finding in report.ignored] == ["column-legacy-name"]
    assert [finding.code for finding in report.accepted] == ["angle-in-degrees", "pass-rate-low"]
    assert not validate(".", config={}).ok


def test_its_tables_and_baseline_are_as_they_would_be_written_today():
    shutil.copytree(EXAMPLE_REPOSITORY, ".", dirs_exist_ok=True)
    baseline = Path("locostd-baseline.json")
    baseline.unlink()
    write_datasets(Path("datasets"))
    assert command("validate", "datasets", "--write-baseline", baseline).status == 0
    assert baseline.read_text() == (EXAMPLE_REPOSITORY / baseline).read_text()
    for table in Path("datasets").glob("*/*"):
        read = pl.read_csv if table.suffix == ".csv" else pl.read_parquet
        assert_frame_equal(read(table), read(EXAMPLE_REPOSITORY / table), abs_tol=1e-3)
