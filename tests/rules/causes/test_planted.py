"""Each fault is named, for the subject who has it and no other."""

import math
from functools import cache

import polars as pl
import pytest

from benchmarks.causes.evaluation import evaluate
from benchmarks.causes.planting import PLANTINGS, second_trial
from tests.rules.causes.cases import KNEE, SIGNALS, VICTIM, causes, changed, study, the_cause

THEIRS = pl.col("subject") == VICTIM
CASES = [(kind, p) for kind in ("phase", "time") for p in PLANTINGS]
CASES = [(kind, p) for kind, p in CASES if kind == "phase" or not p.needs_cycles]


@cache
def results(kind, beside_sound_trial=False):
    plantings = [p for p in PLANTINGS if p.mendable or not beside_sound_trial]
    one = study(kind, subjects=1)
    found = evaluate(one, kind, plantings, beside_sound_trial=beside_sound_trial)
    return {result.planting: result for result in found}


def scaled(table, pattern, factor, where=THEIRS):
    names = table.select(pl.col(f"^{pattern}$")).columns
    return changed(table, where, *(pl.col(name) * factor for name in names))


@pytest.mark.parametrize("gait", ["walk", "run"])
@pytest.mark.parametrize("kind", ["phase", "time"])
def test_sound_data_has_no_cause(kind, gait):
    assert causes(study(kind, gait)) == []


@pytest.mark.parametrize(
    ("kind", "planting"), CASES, ids=[f"{kind}, {p.code}, {p.name}" for kind, p in CASES]
)
def test_the_cause_is_named_alone_and_its_mend_restores_the_original(kind, planting):
    result = results(kind)[planting]
    assert (result.named, result.wrong) == (True, ())
    assert result.restored is not False


@pytest.mark.parametrize("kind", ["phase", "time"])
def test_a_mend_spares_the_subjects_sound_trial(kind):
    found = results(kind, beside_sound_trial=True).values()
    assert [r.planting.name for r in found if r.harmed or r.wrong] == []
    assert sum(bool(r.restored) for r in found) > len(found) * 0.8


def test_degrees_are_an_error_that_is_certain():
    table = scaled(study(), ".*_rad(_s)?", 180 / math.pi)
    finding = the_cause(table, "angle-in-degrees")
    assert (finding.severity, finding.subjects, finding.column) == ("error", (VICTIM,), KNEE)
    assert finding.details["certain"]
    assert finding.details["factor"] == pytest.approx(math.pi / 180)
    assert f"reaches {table[KNEE].max():.3g} " in finding.message


def test_a_judgement_from_shape_is_a_warning_that_has_to_be_asked_for():
    finding = the_cause(scaled(study(), "knee_flexion_.*", -1), "sign-flipped")
    assert (finding.severity, finding.details["certain"]) == ("warning", False)
    assert finding.fix.endswith("--apply sign-flipped")


def test_a_resting_angle_in_a_sound_trial_is_not_converted_with_the_others():
    table = study(subjects=1).with_columns(ankle_eversion_angle_ipsi_rad=0.1)
    sound = second_trial(table).with_columns(SIGNALS * 1.001)
    spoiled = scaled(table, ".*_rad(_s)?", 180 / math.pi, pl.lit(True))
    finding = the_cause(pl.concat([spoiled, sound]), "angle-in-degrees")
    assert {target["task_id"] for target in finding.details["targets"]} == {"level"}


@pytest.mark.parametrize(
    ("pattern", "factor", "mass_power", "says"),
    [
        (".*_moment_.*", 1000, 0, "1,000 times too large: they are in N·mm"),
        (".*_moment_.*", 1, 1, "too large: they were not divided by the body mass"),
        (".*_moment_.*", 1, -1, "too small: they were divided by the body mass once too often"),
        ("grf_.*", 9.80665, 0, "9.81 times too large: they are in N/kg"),
        ("grf_.*", 2.2, 0, "together average about 2."),
    ],
)
def test_the_message_names_the_factor(pattern, factor, mass_power, says):
    mass_kg = pl.col("subject_metadata").str.extract("weight_kg:(.*)").cast(pl.Float64)
    table = scaled(study(), pattern, factor * mass_kg**mass_power)
    code = "force-scale" if pattern.startswith("grf") else "moment-scale"
    assert says in the_cause(table, code).message


def test_moments_per_kilogram_under_a_name_in_newton_metres():
    table = study().rename(lambda name: name.replace("_Nm_kg", "_Nm"))
    assert the_cause(table, "moment-scale").variant == "small"


def test_a_factor_is_only_estimated_where_the_mass_is_unknown():
    table = scaled(study().drop("subject_metadata"), ".*_moment_.*", 70)
    finding = the_cause(table, "moment-scale")
    assert "about" in finding.message
    assert finding.details["mend"] is None


def test_two_faults_of_one_column_are_both_named():
    table = scaled(study(), "ankle_dorsiflexion_moment_.*", -1000)
    assert sorted(finding.code for finding in causes(table)) == ["moment-scale", "sign-flipped"]


def test_one_cycle_with_kinetics_among_three_is_enough():
    table = study(cycles=3).with_columns(
        pl.when(pl.col("step") == 1).then(pl.col("^.*_(kg|BW)$")).name.keep()
    )
    assert causes(table) == []
    assert the_cause(scaled(table, ".*_moment_.*", 1000), "moment-scale").subjects == (VICTIM,)
    flipped = scaled(table, "ankle_dorsiflexion_moment_.*", -1)
    assert the_cause(flipped, "sign-flipped").subjects == (VICTIM,)


def test_each_task_of_a_subject_is_judged_on_its_own():
    running = study(gait="run").with_columns(pl.col("step") + 100, task_id=pl.lit("run"))
    table = pl.concat([study(), scaled(running, "knee_flexion_.*", -1)])
    targets = the_cause(table, "sign-flipped").details["targets"]
    assert {(target["subject"], target["task"]) for target in targets} == {(VICTIM, "run")}


@pytest.mark.parametrize("kind", ["phase", "time"])
def test_a_clock_in_milliseconds_is_blamed_and_not_the_velocities(kind):
    finding = the_cause(scaled(study(kind), "time_s", 1000), "time-unit-mismatch")
    assert (finding.column, finding.subjects) == ("time_s", (VICTIM,))


def test_rounded_times_are_no_wrong_step():
    assert causes(study().with_columns(pl.col("time_s").round(3), SIGNALS.round(2))) == []


def test_a_contra_column_that_is_the_ipsi_one_shifted():
    shifted = pl.col(KNEE).gather((pl.int_range(150) + 75) % 150).over("subject", "step")
    table = study().select(~pl.selectors.matches("velocity|thigh|shank|foot"))
    table = changed(table, THEIRS, shifted.alias(KNEE.replace("ipsi", "contra")))
    assert "contra-shifted" in {finding.code for finding in causes(table)}


def test_one_mass_for_everyone():
    table = study(subjects=4, cycles=2)
    assert causes(table) == []
    same = table.with_columns(subject_metadata=pl.lit("weight_kg:75.0"))
    assert the_cause(same, "mass-default").count == 4
    assert causes(same.filter(~THEIRS)) == []


def test_a_cycle_in_two_datasets(tmp_path):
    for name, table in (("a", study()), ("b", study().filter(THEIRS))):
        (tmp_path / name).mkdir()
        table.write_parquet(tmp_path / name / "dataset_phase.parquet")
    (finding,) = (f for f in causes(tmp_path) if f.code == "cycle-duplicate")
    assert (finding.variant, finding.subjects) == ("datasets", (VICTIM,))
