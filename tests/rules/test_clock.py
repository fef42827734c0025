import numpy as np
import polars as pl
import pytest

from locostd import validate
from tests.tables import codes, only, phase, put, time, without

TIME = pl.col("time_s")


def ppg(time_s):
    return pl.DataFrame({"time_s": time_s, "green": np.sin(7 * np.arange(len(time_s)))})


def test_time_may_restart_at_each_step():
    frame = time().with_columns(TIME - TIME.first().over("subject", "step"))
    assert validate(frame).findings == ()


def test_rows_outside_any_cycle_are_no_cycles():
    report = validate(put(time(), "step", [*range(40), *range(400, 447)], -1))
    assert report.findings == ()
    assert [holding.cycles for holding in report.files[0].holdings] == [3, 3]


def test_each_recording_has_its_own_rate():
    slower = pl.when(pl.col("subject") == "SIM_AB02").then(TIME * 2.5).otherwise(TIME)
    assert "time-gap" not in codes(validate(time().with_columns(slower)))


@pytest.mark.parametrize("value", [49 / 125, 0.0])
def test_a_step_back_is_not_also_a_gap(value):
    finding = only(validate(put(time(), "time_s", 50, value)))
    assert (finding.code, finding.count) == ("time-not-increasing", 1)
    assert finding.examples[0].row == 50


@pytest.mark.parametrize("lost", [1, 5])
def test_a_gap(lost):
    finding = only(validate(without(time(), range(500, 500 + lost))))
    assert (finding.code, finding.severity) == ("time-gap", "warning")
    assert (finding.subjects, finding.examples[0].row) == (("SIM_AB02",), 500)
    assert finding.details == pytest.approx({"step_s": 0.008, "missing_s": lost * 0.008})


def test_a_left_out_cycle_is_only_noted():
    assert only(validate(time().filter(pl.col("step") != 1))).severity == "info"


@pytest.mark.parametrize("rate_hz", [60, 120, 204.8, 240])
def test_times_rounded_to_milliseconds_have_no_gap(rate_hz):
    assert codes(validate(ppg(np.round(np.arange(2000) / rate_hz, 3)))) == []


def test_jitter_is_no_gap_but_a_pause_is():
    steps = np.random.default_rng(0).uniform(0.002, 0.05, 3000)
    assert codes(validate(ppg(steps.cumsum()))) == []
    steps[1000] = 2
    assert only(validate(ppg(steps.cumsum()))).examples[0].row == 1000


@pytest.mark.parametrize("make", [time, lambda: ppg(np.arange(500) / 30)])
def test_shuffled_rows_are_named_once(make):
    frame = make().sample(fraction=1, shuffle=True, seed=0)
    finding = only(validate(frame))
    assert (finding.code, finding.count) == ("rows-shuffled", frame.height)


def test_in_a_phase_table_time_rises_within_each_cycle_only():
    frame = phase().with_columns(time_s=pl.col("phase_ipsi") / 90)
    assert validate(frame).findings == ()
    assert only(validate(put(frame, "time_s", 20, 0.0))).code == "time-not-increasing"
