"""Faults as they reach a curator: several at once, in a lone table with few labels."""

import math

import numpy as np
import polars as pl
import pytest

import locostd
from locostd.rules.sides import opposite
from tests.rules.causes.cases import KNEE, SIGNALS, VICTIM, causes, changed, study, the_cause

THEIRS = pl.col("subject") == VICTIM
ANGLES = [name for name in study().columns if name.endswith("_rad")]
KNEES = [name for name in ANGLES if name.startswith("knee")]


def in_degrees(table):
    return changed(table, THEIRS, *(pl.col(name).degrees() for name in ANGLES))


def mended(table, folder, *codes):
    table.write_parquet(folder / "received.parquet")
    mending = locostd.fix(folder / "received.parquet", folder / "fixed.parquet", apply=codes)
    return pl.read_parquet(mending.out).select(SIGNALS).to_numpy()


@pytest.mark.parametrize("kind", ["phase", "time"])
def test_a_knee_in_degrees_and_reversed_gets_both_causes(kind, tmp_path):
    table = in_degrees(changed(study(kind), THEIRS, *(-pl.col(name) for name in KNEES)))
    degrees, sign = causes(table)
    assert (degrees.code, degrees.column) == ("angle-in-degrees", KNEE)
    assert (sign.code, sign.subjects) == ("sign-flipped", (VICTIM,))
    assert "reaches -1." in sign.message  # in radians, as it says
    original = study(kind).select(SIGNALS).to_numpy()
    np.testing.assert_allclose(mended(table, tmp_path, "sign-flipped"), original, atol=1e-6)


def test_degrees_from_0_to_360_are_degrees(tmp_path):
    table = in_degrees(changed(study(), THEIRS, *(pl.col(name) % math.tau for name in ANGLES)))
    assert set(the_cause(table, "angle-in-degrees").details["columns"]) == set(ANGLES)
    original = study().select(SIGNALS).to_numpy()
    np.testing.assert_allclose(mended(table, tmp_path, "angle-wrapped"), original, atol=1e-6)


def test_a_code_for_missing_values_is_reported_once():
    table = changed(study(), THEIRS & (pl.col("phase_ipsi") > 40), pl.lit(-999.0).alias(KNEE))
    the_cause(table, "angle-out-of-bounds")


def test_the_peak_that_is_quoted_is_that_of_all_the_cycles():
    last = THEIRS & (pl.col("step") == pl.col("step").filter(THEIRS).max())
    table = in_degrees(changed(study(), last, pl.col(KNEE) * 1.2).select(pl.exclude("^.*_rad_s$")))
    finding = next(f for f in causes(table) if f.code == "angle-in-degrees")
    assert f"reaches {table[KNEE].max():.3g} " in finding.message


def test_no_value_is_quoted_for_a_column_that_only_follows_the_other_leg():
    ipsi, contra = (f"ankle_dorsiflexion_moment_{side}_Nm_kg" for side in ("ipsi", "contra"))
    table = changed(study(), THEIRS, -pl.col(ipsi), -pl.col(contra))
    table = changed(table, THEIRS & (pl.col("phase_ipsi") > 15), pl.lit(math.nan).alias(ipsi))
    finding = the_cause(table, "sign-flipped")
    assert (finding.column, set(finding.details["columns"])) == (contra, {ipsi, contra})
    assert all(table[contra][e.row] == pytest.approx(e.value) for e in finding.examples)


@pytest.mark.parametrize("sparse", [True, False])
def test_a_mend_says_where_it_only_follows_the_other_leg(tmp_path, sparse):
    ipsi, contra = (f"ankle_dorsiflexion_moment_{side}_Nm_kg" for side in ("ipsi", "contra"))
    table = changed(study(), THEIRS, -pl.col(ipsi), -pl.col(contra))
    if sparse:
        table = changed(table, THEIRS & (pl.col("phase_ipsi") > 15), pl.lit(math.nan).alias(ipsi))
    table.write_parquet(tmp_path / "a.parquet")
    mending = locostd.fix(tmp_path / "a.parquet", tmp_path / "b.parquet", apply=["sign-flipped"])
    assert mending.mends
    assert any(f"Too little of {ipsi}" in note for note in mending.notes) == sparse


def test_the_advice_spares_the_sound_leg_where_nothing_tells_the_legs_apart():
    left = THEIRS & (pl.col("reference_side") == "left")
    table = changed(study(cycles=12), left, -pl.col(KNEE)).sort("subject", "step", "phase_ipsi")
    table = table.select("subject", "task", "task_id", "task_info", "step", "phase_ipsi", KNEE)
    alternate = pl.col("step").rank("dense").over("subject")
    table = table.with_columns(step=alternate * 5 % 13).sort("subject", "step", "phase_ipsi")
    finding = the_cause(table, "sign-flipped")
    assert finding.details["mend"] is None
    assert "only in the cycles at fault" in finding.fix


def test_values_per_kilogram_under_an_absolute_name_are_called_that():
    table = study().rename(lambda name: name.replace("_Nm_kg", "_Nm").replace("_BW", "_N"))
    force, moment = causes(table)
    assert "in body weights" in force.message
    assert "per kilogram" in moment.message
    assert all("weight_kg" in finding.fix for finding in causes(table.drop("subject_metadata")))


def test_a_swap_spares_a_sound_trial_that_has_kinetics_for_one_leg_only(tmp_path):
    kinetics = [name for name in study().columns if "_moment_" in name or "_power_" in name]
    table = study().with_columns(
        *(pl.lit(math.nan).alias(name) for name in kinetics if "_contra_" in name),
        source_recording_id=pl.format("trial{}", pl.col("step") // 2),
    )
    exchanged = (pl.col(opposite(name)).alias(name) for name in kinetics)
    spoiled = changed(table, THEIRS & (pl.col("source_recording_id") == "trial0"), *exchanged)
    assert the_cause(spoiled, "sides-swapped").subjects == (VICTIM,)
    original = table.select(SIGNALS).to_numpy()
    np.testing.assert_array_equal(mended(spoiled, tmp_path, "sides-swapped"), original)
