"""A fault planted in one subject's signals is mended there, and nowhere else."""

import json

import numpy as np
import polars as pl
import pyarrow.parquet as pq
import pytest
from polars.testing import assert_frame_equal

import locostd
from benchmarks.causes.planting import PLANTINGS
from locostd.standard.table_info import TableInfo
from tests.mending.spoiling import (
    ANGLES,
    DEGREES,
    KNEE,
    ROW,
    SECOND,
    G,
    assert_restored,
    foot_sensor,
    mended,
    read,
    saved,
    scaled,
    shuffled,
    walks,
)
from tests.tables import MOMENT, codes, time

PLANTED = {
    f"{planting.code}: {planting.name}": planting
    for planting in PLANTINGS
    if planting.mendable and planting.plant(walks(), "SIM_AB02") is not None
}


@pytest.fixture
def fix(tmp_path):
    def fix(table, *apply, suffix=".parquet", **options):
        source = saved(table, tmp_path / f"source{suffix}")
        return locostd.fix(source, tmp_path / f"out{suffix}", apply=apply, **options)

    return fix


@pytest.mark.parametrize("name", PLANTED)
def test_a_planted_fault_is_undone(name, fix):
    planting = PLANTED[name]
    mending = fix(planting.plant(walks(), "SIM_AB02"), planting.code)
    assert_restored(mending.out, walks())
    assert_frame_equal(read(mending.out).filter(~SECOND), walks().filter(~SECOND), check_exact=True)
    assert {mend.subjects for mend in mending.mends} == {("SIM_AB02",)}
    assert mending.report.findings == ()


def test_a_judgement_is_applied_only_when_asked_for(fix):
    flipped = scaled(walks(), "^knee_flexion_(angle|velocity)_.*$", -1)
    mending = fix(flipped)
    assert mending.mends == ()
    assert_restored(mending.out, flipped)
    assert "--apply sign-flipped" in mending.notes[0]


@pytest.mark.parametrize("suffix", [".parquet", ".csv"])
def test_one_mend_uncovers_the_next(suffix, fix):
    spoiled = scaled(scaled(walks(), ANGLES, DEGREES), "^knee_flexion_(angle|velocity)_.*$", -1)
    spoiled = scaled(spoiled, "^.*_moment_.*$", 1000, pl.col("subject") == "SIM_AB03")
    mending = fix(shuffled(spoiled), "sign-flipped", "moment-scale", suffix=suffix)
    assert mended(mending) == ["rows-shuffled", "angle-in-degrees", "moment-scale", "sign-flipped"]
    assert_restored(mending.out, walks())


def test_only_the_trial_concerned_is_mended(fix):
    table = walks(24).with_columns(
        source_recording_id=pl.when(pl.col("step") < 4).then(pl.lit("a")).otherwise(pl.lit("b"))
    )
    mending = fix(scaled(table, ANGLES, DEGREES, SECOND & (pl.col("step") < 4)))
    assert_restored(mending.out, table)
    assert {place["source_recording_id"] for place in mending.mends[0].places} == {"a"}


def test_degrees_in_a_time_table(fix):
    assert_restored(fix(scaled(time(12), KNEE, DEGREES)).out, time(12))


def test_zeros_become_missing_only_in_the_cycles_that_hold_nothing_else(fix):
    dead = SECOND & (pl.col("step") < 3)
    mending = fix(scaled(walks(), "^grf_.*$", 0, dead), "zero-filled")
    assert_restored(mending.out, scaled(walks(), "^grf_.*$", np.nan, dead))


@pytest.mark.parametrize("has_cycles", [True, False])
def test_zeros_in_a_time_table_become_missing(has_cycles, fix):
    table = time(24) if has_cycles else time(24).with_columns(step=pl.lit(-1, pl.Int64))
    mending = fix(scaled(table, MOMENT, 0), "zero-filled")
    assert_restored(mending.out, scaled(table, MOMENT, np.nan))


def test_a_copied_leg_becomes_missing(fix):
    contra, copied = "knee_flexion_angle_contra_rad", SECOND & (pl.col("step") < 3)
    table = walks().with_columns(pl.when(copied).then(KNEE).otherwise(contra).alias(contra))
    assert_restored(fix(table, "sides-identical").out, scaled(walks(), contra, np.nan, copied))


def test_unwrapping_makes_no_angle_of_a_code_for_missing(fix):
    table = walks().with_columns(pl.when(ROW == 610).then(-999.0).otherwise(KNEE).alias(KNEE))
    turned = pl.when(SECOND & (ROW != 610)).then(pl.col(KNEE) + 2 * np.pi).otherwise(KNEE)
    mending = fix(table.with_columns(turned.alias(KNEE)), "angle-wrapped")
    assert_restored(mending.out, table)
    assert not mending.ok


def test_a_factor_that_needs_an_unknown_mass_is_not_guessed(fix):
    table = scaled(walks().drop("subject_metadata"), "^.*_moment_.*$", 71)
    mending = fix(table, "moment-scale")
    assert mending.mends == ()
    assert "moment-scale was not mended for SIM_AB02" in mending.notes[0]


def test_mends_are_logged_in_the_metadata_and_add_up(fix, tmp_path):
    first = fix(scaled(scaled(walks(), KNEE, DEGREES), "^grf_.*$", 100))
    second = locostd.fix(first.out, tmp_path / "second.parquet", apply="force-scale")
    metadata = pq.read_metadata(second.out).metadata
    degrees, *forces = TableInfo.model_validate_json(metadata[b"locostd"]).mends
    assert (degrees.kind, degrees.variable, degrees.count) == ("angle-in-degrees", KNEE, 600)
    assert (degrees.factor, degrees.subjects) == (pytest.approx(1 / DEGREES), ("SIM_AB02",))
    assert {change.kind for change in forces} == {"force-scale"}
    assert len(json.loads(metadata[b"locostd.mends"])["mends"]) == 1 + len(forces)


def test_a_logged_factor_is_never_applied_again(fix, tmp_path):
    spoiled = scaled(walks(), KNEE, DEGREES)
    log = pq.read_metadata(fix(spoiled).out).metadata[b"locostd.mends"].decode()
    spoiled = scaled(spoiled, KNEE, DEGREES, pl.col("subject") == "SIM_AB03")
    spoiled.write_parquet(tmp_path / "again.parquet", metadata={"locostd.mends": log})
    mending = locostd.fix(tmp_path / "again.parquet", tmp_path / "twice.parquet")
    assert_restored(mending.out, scaled(walks(), KNEE, DEGREES))
    assert "none is made twice" in mending.notes[0]


@pytest.mark.parametrize("suffix", [".parquet", ".csv"])
@pytest.mark.parametrize(
    ("columns", "factor", "code"),
    [
        ("^acc_.*$", 1 / G, "acc-in-g"),
        ("^acc_.*$", G, "acc-scale"),
        ("^acc_.*$", 1000 / G, "acc-scale"),
        ("^gyr_.*$", 1 / DEGREES, "gyr-in-rad"),
        ("time_s", 1000, "time-unit-mismatch"),
    ],
)
def test_a_sensors_unit(columns, factor, code, suffix, fix):
    spoiled = scaled(foot_sensor(), columns, factor, pl.lit(True))
    assert codes(fix(spoiled, suffix=suffix, rate_hz=100).report) == [code]
    mending = fix(spoiled, code, suffix=suffix, rate_hz=100, overwrite=True)
    assert_restored(mending.out, foot_sensor())
    assert mending.report.findings == ()


def test_strides_in_seconds_become_whole_samples(fix):
    strides = pl.DataFrame({"s_id": [0, 1, 2], "start": [7, 113, 229], "end": [113, 229, 335]})
    spoiled = strides.with_columns(pl.col("start", "end") / 100)
    mending = fix(spoiled, "time-unit-mismatch", rate_hz=100)
    assert read(mending.out).rows() == strides.rows()
