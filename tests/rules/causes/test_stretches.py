"""No finding depends on where a table is cut into batches."""

import math

import polars as pl
import pytest

import locostd
from benchmarks.causes.planting import PLANTINGS
from locostd.rules.causes import stretches
from tests.rules.causes.cases import KNEE, causes, changed, study, the_cause
from tests.rules.causes.walkers import walker

ROW = pl.int_range(pl.len())


def spoiled(kind):
    """Each subject has another fault."""
    plantings = [p for p in PLANTINGS if p.code != "cycle-duplicate"][::5]
    table = study(kind, subjects=len(plantings), cycles=4)
    for number, planting in enumerate(plantings, 1):
        if kind == "phase" or not planting.needs_cycles:
            table = planting.plant(table, f"SIM_AB{number:02d}")
    return table


@pytest.fixture
def eager(monkeypatch):
    """Small batches would otherwise wait until they can be examined as one."""
    monkeypatch.setattr(stretches, "_FEWEST_ROWS", 1)


@pytest.mark.usefixtures("eager")
@pytest.mark.parametrize("kind", ["phase", "time"])
def test_findings_are_the_same_in_any_batches(kind):
    table = spoiled(kind)
    whole = locostd.validate(table)
    assert len({finding.code for finding in whole.findings}) >= 5
    for rows in (450, 1013):
        assert locostd.validate(table, batch_rows=rows).findings == whole.findings


@pytest.mark.usefixtures("eager")
@pytest.mark.parametrize("rows", [97, 401, 1500])
def test_faults_at_a_batchs_edge_in_a_long_recording(rows):
    table = walker(cycles=30, rate_hz=100).with_columns(step=-1)
    table = changed(table, ROW.is_in([rows, 2 * rows - 1]), pl.col(KNEE) + 0.5)
    table = changed(table, ROW >= 1200, pl.col("hip_flexion_moment_ipsi_Nm_kg") * 1000)
    whole = causes(table)
    assert {finding.code for finding in whole} == {"signal-jump", "moment-scale"}
    assert causes(table, batch_rows=rows) == whole


def test_a_gap_in_the_clock_is_no_jump():
    table = walker(cycles=6, rate_hz=100).with_columns(step=-1).filter(~ROW.is_between(270, 295))
    assert [finding.code for finding in causes(table)] == ["time-gap"]


def test_degrees_are_named_in_shuffled_rows():
    table = study().with_columns(pl.col("^.*_rad$") * 180 / math.pi)
    found = {finding.code for finding in causes(table.sample(fraction=1, shuffle=True, seed=0))}
    assert "angle-in-degrees" in found
    assert not found & {"angle-out-of-bounds", "signal-jump"}


def test_a_whole_recording_under_one_step_is_no_cycle():
    table = walker(cycles=8, rate_hz=100).with_columns(step=0).slice(30, 700)
    assert causes(table) == []
    the_cause(table.with_columns(-pl.col(KNEE)), "sign-flipped")
