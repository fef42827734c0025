import math

import numpy as np
import polars as pl
import pytest

from locostd import validate
from tests.tables import codes, only, phase, put, without

PHASE = pl.col("phase_ipsi")


@pytest.mark.parametrize("rounded", [PHASE.round(1), PHASE.round(1).cast(pl.Float32)], ids=str)
def test_phases_rounded_to_one_decimal_are_valid(rounded):
    assert validate(phase().with_columns(rounded)).findings == ()


@pytest.mark.parametrize("row", [150, 200, 299])
def test_a_short_cycle(row):
    finding = only(validate(without(phase(), row)))
    assert (finding.code, finding.count, finding.subjects) == ("cycle-length", 1, ("SIM_AB01",))
    assert (finding.examples[0].row, finding.examples[0].value) == (150, 149)


@pytest.mark.parametrize("row", [150, 200, 299])
def test_a_long_cycle(row):
    frame = pl.concat([phase()[: row + 1], phase()[row:]])
    assert only(validate(frame)).details == {"shortest": 151, "longest": 151}


@pytest.mark.parametrize("points", [100, 101, 200, 300])
def test_another_number_of_points_is_only_a_wrong_length(points):
    labels = phase().drop("phase_ipsi", "^.*_ipsi_.*$").unique(maintain_order=True)
    grid = pl.DataFrame({"phase_ipsi": pl.linear_space(0, 100, points, eager=True)})
    finding = only(validate(labels.join(grid, how="cross", maintain_order="left_right")))
    assert (finding.code, finding.count) == ("cycle-length", 6)


@pytest.mark.parametrize("step", [1, 2], ids=["adjoining", "apart"])
def test_two_whole_cycles_under_one_key(step):
    frame = put(phase(), "step", range(150 * step, 150 * step + 150), 0)
    finding = only(validate(frame))
    assert (finding.code, finding.count) == ("cycle-key-duplicate", 2)


def test_a_step_that_was_never_filled_in():
    finding = only(validate(phase().with_columns(step=0), batch_rows=200))
    assert (finding.code, finding.count) == ("cycle-key-duplicate", 6)


def test_the_optional_columns_are_part_of_the_key():
    side = pl.when(pl.col("step") == 0).then(pl.lit("left")).otherwise(pl.lit("right"))
    frame = phase().with_columns(reference_side=side, step=pl.col("step") // 2)
    assert validate(frame).findings == ()


@pytest.mark.parametrize(
    ("values", "grid"),
    [
        (PHASE * 149 / 150, "open_end"),
        ((PHASE * 149 / 150).round(1), "open_end"),
        (PHASE / 100, "fraction"),
        ((PHASE * 1.49).round() + 1, "count"),
    ],
    ids=str,
)
def test_a_known_wrong_grid_is_named(values, grid):
    finding = only(validate(phase().with_columns(values)))
    assert (finding.code, finding.count, finding.details) == ("phase-grid", 6, {"grid": grid})


@pytest.mark.parametrize("value", [50.2, math.nan, None, 0.0, 1e300])
def test_one_wrong_phase(value):
    finding = only(validate(put(phase(), "phase_ipsi", 500, value)))
    assert (finding.code, finding.count, finding.cycle_rows) == ("phase-grid", 1, (450,))


@pytest.mark.parametrize(
    "reorder",
    [
        lambda frame: frame.sample(fraction=1, shuffle=True, seed=1),
        lambda frame: frame.reverse(),
        lambda frame: frame.sort("phase_ipsi"),
        lambda frame: frame.sort("subject", "step", PHASE.cast(pl.String)),
    ],
)
def test_shuffled_rows_are_named_once(reorder):
    frame = phase().with_columns(time_s=pl.col("step") + PHASE / 100)
    report = validate(reorder(frame))
    assert (only(report).code, only(report).count) == ("rows-shuffled", 900)


def test_whole_cycles_may_come_in_any_order():
    assert codes(validate(phase().sort("step", maintain_order=True))) == []


def test_rows_that_a_join_doubled_are_not_also_shuffled():
    finding = only(validate(phase()[np.arange(900).repeat(2)]))
    assert (finding.code, finding.variant, finding.count) == ("cycle-key-duplicate", "mixed", 12)


@pytest.mark.parametrize("batch_rows", [None, 160])
def test_a_key_that_changes_within_a_cycle_is_named(batch_rows):
    frame = put(phase(), "task_info", range(240, 300), "speed_m_s:1.25")
    finding = only(validate(frame, batch_rows=batch_rows))
    assert (finding.code, finding.details["changing"]) == ("cycle-length", "task_info")
    assert "changing" not in only(validate(without(phase(), range(240, 300)))).details
