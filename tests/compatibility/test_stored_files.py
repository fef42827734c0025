"""What an earlier release stored still opens, whole.

Each `format_N` folder was written once, from simulated data, by the release that brought in that
format. Never write one again: add a folder for a new format.
"""

import json
import shutil
from pathlib import Path

import polars as pl
import pytest
from polars.testing import assert_frame_equal

import locostd
from locostd.mending.log import read_beside
from tests.tables import KNEE, codes


@pytest.fixture(params=sorted(Path(__file__).parent.glob("format_*")), ids=lambda path: path.name)
def stored(request, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(request.param, tmp_path / "stored"))


pytestmark = pytest.mark.usefixtures("stored")


def holds(whole, part):
    """Later versions may add fields."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def test_a_dataset_opens_whole_and_is_valid():
    name = "dataset"
    study = locostd.open(name)
    manifest = json.loads(Path(name, "locostd.json").read_text(encoding="utf-8"))
    assert holds(study.manifest, manifest)
    opened = {"dataset_time.parquet": study.time, "dataset_phase.parquet": study.phase}
    for (subject, recording), tables in study.recordings.items():
        opened |= {f"recordings/{subject}/{recording}/{n}.parquet": t for n, t in tables.items()}
    for table in manifest["tables"]:
        assert_frame_equal(
            opened[table["path"]].collect(), pl.read_parquet(Path(name, table["path"]))
        )
    report = locostd.validate(name, config={})
    assert report.ok
    assert len(report.files) == len(manifest["tables"])


def test_a_recipe_gives_the_cycles_that_it_gave():
    assert locostd.convert("sources/study.yaml", "again", jobs=0).ok
    then, now = locostd.open("dataset"), locostd.open("again")
    assert_frame_equal(now.cycle_keys(), then.cycle_keys())
    assert now.cycles(KNEE) == pytest.approx(then.cycles(KNEE), abs=0.02, nan_ok=True)


def test_a_recipe_updates_the_dataset_that_it_made():
    before = locostd.open("dataset").manifest["participants"]
    assert locostd.convert("sources/study.yaml", "dataset", jobs=0).ok
    assert locostd.open("dataset").manifest["participants"] == before


def test_a_configuration_with_its_baseline_and_range_profile():
    report = locostd.validate("gate/legacy", config="gate/locostd.toml")
    assert report.ok
    assert report.fail_on == "warning"
    assert "angle-in-degrees" in {finding.code for finding in report.accepted}
    assert "column-legacy-name" in {finding.code for finding in report.ignored}
    assert "angle-in-degrees" in codes(locostd.validate("gate/legacy", config={}))


def test_a_range_profile_passes_what_it_was_learnt_from():
    report = locostd.validate("dataset", config={}, ranges="gate/ranges.yaml")
    assert report.pass_rates
    assert all(rate.passed == rate.cycles > 0 for rate in report.pass_rates)


def test_the_logs_of_mends_are_read_and_carried_on():
    table = Path("mended/dataset_phase.parquet")
    metadata = pl.read_parquet_metadata(table)
    del metadata["ARROW:schema"]
    spoiled = pl.read_parquet(table).with_columns(pl.col("subject").str.to_lowercase())
    spoiled.write_parquet(table, metadata=metadata)
    assert locostd.fix("mended", "again", config={}).ok
    log = json.loads(pl.read_parquet_metadata("again/dataset_phase.parquet")["locostd.mends"])
    earlier = json.loads(metadata["locostd.mends"])["mends"]
    assert holds(log["mends"][: len(earlier)], earlier)
    assert log["mends"][-1]["code"] == "subject-id-invalid"
    assert [mend.code for mend in read_beside(Path("again/walk.csv"))] == ["angle-in-degrees"]
