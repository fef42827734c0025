"""Hard limits, and the built-in envelopes."""

import polars as pl
import pytest

import locostd
from tests.rules.causes.walkers import UNUSUAL, walker
from tests.tables import KNEE, MOMENT, codes, only, phase, put, time


@pytest.mark.parametrize("table", [phase, time])
@pytest.mark.parametrize(
    ("column", "value", "code"),
    [
        (KNEE, 3.5, "angle-out-of-bounds"),
        (KNEE, -1.2, "value-impossible"),
        (MOMENT, -999, "value-impossible"),
    ],
)
def test_one_value_past_a_limit(table, column, value, code):
    assert codes(locostd.validate(table())) == []
    finding = only(locostd.validate(put(table(), column, [200], value)))
    assert (finding.code, finding.severity, finding.count) == (code, "error", 1)
    assert (finding.examples[0].row, finding.examples[0].value) == (200, value)


@pytest.mark.parametrize(("metadata", "found"), [("weight_kg:20", True), ("", False)])
def test_newton_metres_are_limited_by_the_subjects_mass(metadata, found):
    table = phase().with_columns(pl.col(MOMENT) * 20, subject_metadata=pl.lit(metadata))
    table = put(table, MOMENT, [200], 900).rename({MOMENT: MOMENT.removesuffix("_kg")})
    assert ("value-impossible" in codes(locostd.validate(table))) == found


@pytest.mark.parametrize(
    ("population", "task", "severity"),
    [
        ("AB", "level_walking", "warning"),
        ("CP", "level_walking", "info"),
        ("AB", "level_walking_cp", "info"),
    ],
)
def test_an_unusual_gait_warns_only_for_the_able_bodied(population, task, severity):
    crouch = walker(task, UNUSUAL["crouch"][1], population=population)
    findings = locostd.validate(crouch).findings
    assert {(f.code, f.severity) for f in findings} == {("range-unusual", severity)}


def test_a_few_odd_strides_are_not_reported():
    bent = pl.when(pl.col("step") == 0).then(pl.col(KNEE) + 0.8).otherwise(KNEE)
    assert codes(locostd.validate(walker().with_columns(bent))) == []
    assert codes(locostd.validate(walker().with_columns(pl.col(KNEE) + 0.8))) == ["range-unusual"]


def test_a_task_with_no_published_envelope_is_said_not_to_be_assessed():
    report = locostd.validate(pl.concat([walker(), walker("weighted_walk", number=2)]))
    assert [n.what for n in report.not_checked if "ranges" in n.what] == [
        "usual ranges in weighted_walk"
    ]
    assert report.pass_rates == ()
