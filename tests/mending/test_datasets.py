"""A dataset's tables stay consistent, and its manifest stays true."""

import shutil

import polars as pl
import pytest

import locostd
from benchmarks.causes.planting import PLANTINGS
from tests.example_study import contents, copy_study
from tests.mending.spoiling import (
    ANGLES,
    DEGREES,
    G,
    assert_restored,
    mended,
    read,
    scaled,
    shuffled,
)
from tests.real_data import DATA, needs_real_data
from tests.real_study import write_real_recipe
from tests.tables import codes

TABLES = ("dataset_phase.parquet", "dataset_time.parquet")


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulated")
    locostd.convert(copy_study(folder), folder / "dataset")
    return folder / "dataset"


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    folder = tmp_path_factory.mktemp("real")
    locostd.convert(write_real_recipe(folder), folder / "dataset")
    return folder / "dataset"


def spoiled_copy(dataset, folder, spoil, names=TABLES):
    copy = shutil.copytree(dataset, folder / "spoiled")
    for name in names:
        metadata = {"locostd": pl.read_parquet_metadata(copy / name)["locostd"]}
        spoil(read(dataset / name)).write_parquet(copy / name, metadata=metadata)
    return copy


def assert_all_restored(mending, dataset, names=TABLES):
    for name in names:
        assert_restored(mending.out / name, read(dataset / name))
    assert codes(mending.report) == codes(locostd.validate(dataset))


def of_first(dataset):
    return pl.col("subject") == locostd.open(dataset).subjects[0]


def test_a_sound_dataset_is_copied_as_it_is(simulated, tmp_path):
    mending = locostd.fix(simulated, tmp_path / "out", apply=["sign-flipped", "sides-swapped"])
    assert contents(mending.out) == contents(simulated)
    assert mending.notes[0] == "sign-flipped was not found, so it changed nothing."


def test_the_manifest_gets_new_hashes_and_the_mends(simulated, tmp_path):
    first = of_first(simulated)
    source = spoiled_copy(
        simulated, tmp_path, lambda t: shuffled(scaled(t, ANGLES, DEGREES, first))
    )
    (source / "README.md").write_text("Ours.")
    mending = locostd.fix(source, tmp_path / "out")
    assert_all_restored(mending, simulated)
    assert (mending.out / "README.md").read_text() == "Ours."
    assert "had changed since the manifest was written" in mending.notes[0]
    study = locostd.open(mending.out)
    for recording in study.manifest["recordings"]:
        kinds = {change["kind"] for change in recording["changes"]}
        assert ("angle-in-degrees" in kinds) == (recording["subject"] == study.subjects[0])
        assert recording["fingerprint"] is None


def test_an_edited_table_that_is_not_mended_is_still_reported(simulated, tmp_path):
    source = spoiled_copy(simulated, tmp_path, lambda table: table)
    shuffled(read(source / TABLES[0])).write_parquet(source / TABLES[0])
    (finding,) = locostd.fix(source, tmp_path / "out").report.findings
    assert (finding.code, finding.path.endswith(TABLES[1])) == ("manifest-mismatch", True)


@pytest.mark.parametrize("names", [TABLES, TABLES[:1]])
def test_the_time_table_follows_new_steps(names, simulated, tmp_path):
    step = pl.when(pl.col("step") >= 0).then(0).otherwise("step").alias("step")
    source = spoiled_copy(simulated, tmp_path, lambda table: table.with_columns(step), names)
    assert_all_restored(locostd.fix(source, tmp_path / "out"), simulated)


@pytest.mark.parametrize("names", [TABLES, TABLES[:1]])
def test_a_mend_reaches_the_time_table_only_if_that_has_the_same_values(names, simulated, tmp_path):
    original = shutil.copytree(simulated, tmp_path / "original")
    (original / "locostd.json").unlink()
    time = read(original / TABLES[1]).with_columns(step=pl.lit(-1, pl.Int64))
    time.write_parquet(original / TABLES[1], metadata={"locostd": '{"datatype": "time"}'})
    first = of_first(simulated)
    source = spoiled_copy(
        original, tmp_path, lambda t: scaled(t, "^hip_flexion_moment_.*$", -1, first), names
    )
    assert all(f.path.endswith(TABLES[0]) for f in locostd.validate(source).findings)
    assert_all_restored(locostd.fix(source, tmp_path / "out", apply="sign-flipped"), original)


def test_one_table_of_a_dataset_points_to_the_whole(simulated, tmp_path):
    source = spoiled_copy(simulated, tmp_path, shuffled)
    mending = locostd.fix(source / TABLES[0], tmp_path / "fixed.parquet")
    assert mending.ok
    assert "belongs to a dataset" in mending.notes[-1]


@needs_real_data
def test_real_data_is_left_alone_whatever_is_asked(real, tmp_path):
    apply = {planting.code for planting in PLANTINGS if planting.mendable}
    assert contents(locostd.fix(real, tmp_path / "out", apply=apply).out) == contents(real)


# One planting of each code. A factor of 150/149 is too small to show in every real column.
REAL = {p.code: p for p in reversed(PLANTINGS) if p.mendable and p.name != "150/149"}


@needs_real_data
@pytest.mark.parametrize("code", REAL)
def test_a_fault_planted_in_a_real_subject_is_undone(code, real, tmp_path):
    source = spoiled_copy(real, tmp_path, lambda table: REAL[code].plant(table, "REAL_AB01"))
    mending = locostd.fix(source, tmp_path / "out", apply=code)
    assert mended(mending) == [code]
    assert_all_restored(mending, real)


@needs_real_data
def test_real_tables_are_sorted_and_numbered_as_they_were(real, tmp_path):
    mending = locostd.fix(spoiled_copy(real, tmp_path / "a", shuffled), tmp_path / "sorted")
    assert_all_restored(mending, real)
    step = pl.when(pl.col("step") >= 0).then(0).otherwise("step").alias("step")
    source = spoiled_copy(real, tmp_path / "b", lambda table: table.with_columns(step))
    mending = locostd.fix(source, tmp_path / "numbered")
    concerned = pl.col("subject").is_in(mending.mends[0].subjects)
    for name in TABLES:
        found, original = (read(folder / name).filter(concerned) for folder in (mending.out, real))
        assert_restored(found, original)


@needs_real_data
def test_a_real_wearable_in_g_and_radians(tmp_path):
    dataset = tmp_path / "dataset"
    locostd.convert(DATA / "mobilised/lab/HA/001/data.mat", dataset, subject="MOB_AB01")
    tables = dataset.rglob("*.sensor_data.parquet")
    name = max(tables, key=lambda path: path.stat().st_size).relative_to(dataset)

    def spoil(table):
        return table.with_columns(pl.col("^acc_.*$") / G, pl.col("^gyr_.*$") / DEGREES)

    source = spoiled_copy(dataset, tmp_path, spoil, [name])
    mending = locostd.fix(source, tmp_path / "out", apply=["acc-in-g", "gyr-in-rad"])
    assert_all_restored(mending, dataset, [name])
    before, after = contents(dataset), contents(mending.out)
    assert {n for n in before if before[n] != after[n]} == {name.as_posix(), "locostd.json"}
