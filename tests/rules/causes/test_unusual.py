"""People who move unusually, and labs that record coarsely, are not accused."""

import math
from functools import cache

import polars as pl
import pytest

from tests.rules.causes.cases import SIGNALS, causes, changed, noisy, the_cause
from tests.rules.causes.walkers import UNUSUAL, unusual_walkers, walker

KINETICS = pl.col("^.*_(kg|BW)$")
ANGLES = pl.col("^.*_rad$")


def _thresholded(table):
    for side in ("ipsi", "contra"):
        empty = pl.col(f"grf_vertical_{side}_BW") < 0.08
        forces = table.select(pl.col(f"^grf_.*_{side}_BW$")).columns
        table = changed(table, empty, *(pl.col(name) * 0 for name in forces))
    return table


RECORDED = {
    "in full": lambda table: table,
    "unfiltered": noisy,
    "one leg": lambda table: table.drop(pl.col("^.*_contra_.*$")),
    "angles alone": lambda table: table.drop(KINETICS),
    "no forces": lambda table: table.drop(pl.col("^grf_.*$")),
    "one cycle with kinetics": lambda table: table.with_columns(
        pl.when(pl.col("step") == 1).then(KINETICS).name.keep()
    ),
    "whole degrees": lambda table: table.with_columns(ANGLES.degrees().round().radians()),
    "three decimals": lambda table: table.with_columns(SIGNALS.round(3)),
    "plates with a threshold": _thresholded,
}


@cache
def everyone(rate_hz):
    return unusual_walkers(rate_hz=rate_hz)


def accused(table, names):
    return {(f.code, names[subject]) for f in causes(table) for subject in f.subjects}


@pytest.mark.parametrize("recorded", RECORDED)
@pytest.mark.parametrize("rate_hz", [None, 100], ids=["phase", "time"])
def test_nobody_is_accused(rate_hz, recorded):
    table, names = everyone(rate_hz)
    if recorded == "one leg":
        # With nothing else to go by, a leg that only rests is one whose moments are too small.
        resting = [subject for subject, name in names.items() if "armrests" in name]
        table = table.filter(~pl.col("subject").is_in(resting))
    assert accused(RECORDED[recorded](table), names) == set()


@pytest.mark.parametrize("rate_hz", [50, 250])
def test_nobody_is_accused_in_a_recording_without_cycles(rate_hz):
    table, names = everyone(rate_hz)
    # Half a movement, repeated without the way back, jumps where it is joined.
    table = table.filter(~pl.col("task").str.contains("_to_")).with_columns(step=-1)
    assert accused(table, names) == set()


def _one(name):
    task, curves, options = UNUSUAL[name]
    return walker(task, curves, **options)


@pytest.mark.parametrize("name", ["crouch", "toe walking", "drop foot", "downhill", "backward"])
@pytest.mark.parametrize(
    ("columns", "factor", "code"),
    [
        ("knee_flexion_angle", -1, "sign-flipped"),
        ("ankle_dorsiflexion_angle", -1, "sign-flipped"),
        (".*_angle", 180 / math.pi, "angle-in-degrees"),
        (".*_moment", 1 / 70, "moment-scale"),
    ],
)
def test_a_fault_in_their_data_is_still_named(name, columns, factor, code):
    the_cause(_one(name).with_columns(pl.col(f"^{columns}_.*$") * factor), code)


@pytest.mark.parametrize("name", ["prosthesis with no ankle in the model", "flail ankle"])
def test_an_idle_ankle_is_a_fault_in_the_able_bodied(name):
    found = causes(_one(name).with_columns(subject=pl.lit("SIM_AB01")))
    assert found
    assert {finding.code for finding in found} <= {"zero-filled", "moment-scale"}


def test_turning_through_the_labs_backward_axis_is_no_wrap():
    heading = (pl.col("time_s") + 2 + math.pi) % (2 * math.pi) - math.pi
    assert causes(walker().with_columns(pelvis_transverse_angle_rad=heading)) == []
