import math

import polars as pl
import pytest

from locostd.engine import validate
from locostd.rules import Policy
from tests.tables import KNEE, MOMENT, codes, only, phase, put, time


@pytest.mark.parametrize("make", [phase, time])
def test_a_valid_table_has_no_finding(make):
    report = validate(make())
    assert report.findings == ()
    assert report.files[0].datatype == make.__name__


@pytest.mark.parametrize("make", [phase, time])
@pytest.mark.parametrize("name", ["subject", "task", "task_id", "task_info", "step"])
def test_a_missing_key_column_is_the_only_finding(make, name):
    report = validate(make().drop(name))
    assert (only(report).code, only(report).column) == ("column-missing", name)
    assert any(name in item.why for item in report.not_checked)


def test_a_table_with_no_axis_lacks_it():
    assert only(validate(phase().drop("phase_ipsi"))).column == "phase_ipsi"
    assert only(validate(time().drop("time_s"), "time")).column == "time_s"


def test_a_misspelt_required_column_is_not_also_unknown():
    finding = only(validate(phase().rename({"subject": "subjects"})))
    assert (finding.code, finding.details) == ("column-missing", {"found": "subjects"})


def test_an_unknown_column_is_a_warning_with_the_nearest_name():
    report = validate(phase().rename({KNEE: "knee_flexoin_angle_ipsi_rad"}))
    assert report.ok
    assert (only(report).code, only(report).details) == ("column-unknown", {"nearest": KNEE})


@pytest.mark.parametrize("name", ["^.*$", "*", "a.b [1]", "{path}"])
def test_a_column_name_is_never_a_pattern(name, tmp_path):
    frame = phase().hstack([pl.Series(name, [1.0] * phase().height)])
    frame.write_parquet(tmp_path / "t.parquet")
    frame.write_csv(tmp_path / "t.csv")
    for source in (frame, frame.lazy(), tmp_path / "t.parquet", tmp_path / "t.csv"):
        assert only(validate(source, batch_rows=300)).column == name


@pytest.mark.parametrize(
    ("name", "old"),
    [(MOMENT, "knee_moment_ipsi_Nm_kg"), ("phase_ipsi", "phase_percent"), ("subject", "Subject")],
)
def test_an_old_name_is_read_with_a_warning(name, old):
    finding = only(validate(phase().rename({name: old})))
    assert (finding.code, finding.severity) == ("column-legacy-name", "warning")
    assert (finding.column, finding.details["new_name"]) == (old, name)


def test_an_old_column_is_checked_and_reported_under_its_own_name():
    frame = put(phase(), MOMENT, 3, math.inf).rename({MOMENT: "knee_moment_ipsi_Nm_kg"})
    assert validate(frame).findings[0].column == "knee_moment_ipsi_Nm_kg"


def test_an_old_name_beside_its_new_one():
    frame = phase().with_columns(knee_moment_ipsi_Nm_kg=MOMENT)
    assert only(validate(frame)).variant == "twin"


@pytest.mark.parametrize(
    "change",
    [
        pl.col("step").cast(pl.Float64),
        pl.col("step").cast(pl.UInt8),
        pl.col("step").cast(pl.String).str.zfill(3),
        pl.col("step").cast(pl.String).cast(pl.Categorical),
        pl.col("subject", "task").cast(pl.Categorical),
        pl.col(pl.Float64).cast(pl.Float32),
        pl.col(MOMENT).cast(pl.Decimal(12, 8)),
        pl.col("task").cast(pl.Binary),
        pl.lit(None).alias("task_info"),
        pl.lit(math.nan).alias("task_info"),
        pl.lit("").alias("task_info"),
        pl.lit(None, pl.Boolean).alias(MOMENT),
        pl.lit(0).alias("is_reconstructed_ipsi"),
    ],
    ids=str,
)
def test_types_that_other_tools_write_are_accepted(change, tmp_path):
    frame = phase().with_columns(change)
    frame.write_parquet(tmp_path / "t.parquet")
    assert codes(validate(frame)) == codes(validate(tmp_path / "t.parquet")) == []


@pytest.mark.parametrize(
    ("name", "values"),
    [
        (KNEE, pl.col(KNEE).cast(pl.String)),
        (KNEE, pl.concat_list(KNEE)),
        (KNEE, pl.col(KNEE) > 0),
        ("subject", pl.col("subject").rank("dense")),
        ("step", pl.col("step") + 0.5),
        ("step", pl.lit("first")),
        ("phase_ipsi", pl.col("phase_ipsi").cast(pl.String)),
        ("is_reconstructed_ipsi", pl.lit(2)),
    ],
    ids=str,
)
def test_a_wrong_type_is_the_only_finding(name, values):
    finding = only(validate(phase().with_columns(values.alias(name))))
    assert (finding.code, finding.column) == ("column-type", name)


@pytest.mark.parametrize("name", [KNEE, "phase_ipsi"])
def test_infinity_is_counted_and_is_nothing_else(name):
    finding = only(validate(put(put(phase(), name, [5, 6, 7], math.inf), name, 800, -math.inf)))
    assert (finding.code, finding.count) == ("value-infinite", 4)
    assert [(s.subject, s.count) for s in finding.shares] == [("SIM_AB01", 3), ("SIM_AB02", 1)]
    assert [(e.row, e.value) for e in finding.examples] == [(5, "inf"), (6, "inf"), (7, "inf")]


@pytest.mark.parametrize("missing", [None, math.nan])
def test_a_missing_signal_is_valid_and_counted(missing):
    report = validate(put(phase(), KNEE, [1, 2, 500], missing))
    assert report.findings == ()
    assert report.files[0].missing == {KNEE: 3}


@pytest.mark.parametrize(
    ("make", "name", "value"),
    [
        (phase, "subject", None),
        (phase, "task", ""),
        (phase, "step", None),
        (time, "step", None),
        (time, "time_s", math.nan),
    ],
)
def test_a_row_without_its_place_is_the_only_finding(make, name, value):
    finding = only(validate(put(make(), name, 20, value)))
    assert (finding.code, finding.column, finding.examples[0].row) == ("value-missing", name, 20)


def test_reference_side_is_left_or_right():
    assert validate(phase().with_columns(reference_side=pl.lit("left"))).findings == ()
    finding = only(validate(phase().with_columns(reference_side=pl.lit("L"))))
    assert (finding.code, finding.count) == ("value-invalid", 900)


def test_one_quantity_has_one_unit():
    frame = phase().with_columns(knee_flexion_moment_contra_Nm=pl.lit(math.nan))
    assert only(validate(frame)).code == "unit-mixed"


def test_a_policy_adds_and_requires_columns():
    frame = phase().with_columns(heart_rate=pl.lit(80.0))
    assert validate(frame, policy=Policy(extra_variables=("heart_rate",))).findings == ()
    policy = Policy(required_variables=(KNEE, "grf_vertical_ipsi_BW"))
    assert only(validate(phase(), policy=policy)).column == "grf_vertical_ipsi_BW"


def test_a_table_with_no_rows():
    report = validate(phase().clear())
    assert report.ok
    assert only(report).code == "table-empty"
    assert (
        validate(pl.DataFrame(schema=dict.fromkeys(["s_id", "start", "end"], int))).findings == ()
    )


def test_blank_rows_are_one_finding():
    frame = pl.concat([phase()[:300], phase().clear(2), phase()[300:]])
    finding = only(validate(frame))
    assert (finding.code, finding.count) == ("value-missing", 2)
    assert finding.details["columns"] == ["subject", "task", "task_id", "step"]


def test_a_left_or_right_leg_is_not_taken_for_ipsi_or_contra():
    finding = only(validate(phase().rename({KNEE: "knee_flexion_angle_r_rad"})))
    assert (finding.code, finding.variant, finding.details) == ("column-unknown", "side", {})


def test_a_table_without_any_signal_says_so():
    for frame in (
        phase().drop(KNEE, MOMENT),
        phase().with_columns(pl.col(KNEE, MOMENT) * math.nan),
    ):
        assert "any signal" in [item.what for item in validate(frame).not_checked]
    assert "any signal" not in [item.what for item in validate(phase()).not_checked]


def test_a_required_variable_needs_a_value():
    policy = Policy(required_variables=(KNEE,))
    finding = only(validate(phase().with_columns(pl.col(KNEE) * math.nan), policy=policy))
    assert (finding.code, finding.column) == ("column-missing", KNEE)
    assert codes(validate(put(phase(), KNEE, range(450), None), policy=policy)) == []
