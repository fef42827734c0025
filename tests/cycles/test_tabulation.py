from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from locostd.cycles import LabTables
from locostd.errors import SourceError
from locostd.recording import Curves, Event, Recording, Signal, Span
from tests.cycles.walks import (
    GAIT,
    KNEE,
    STRIKES_S,
    assert_cut_at,
    changed,
    curves,
    during,
    only,
    said,
    tables,
    walk,
)

RIGHT = STRIKES_S["right"]
TIME_S = np.arange(0, 10, 0.01)


def of(*signals, **parts):
    return Recording(signals=signals, **parts)


def knee(time_s=TIME_S, unit="rad", side="right"):
    return Signal("knee_flexion_angle", side, unit, time_s, np.sin(time_s))


@pytest.mark.parametrize(("side", "other", "mirror"), [("right", "left", 1), ("left", "right", -1)])
def test_each_leg_serves_as_ipsi_with_the_other_at_the_same_instants(side, other, mirror):
    result = tables(walk(events=True), reference_side=side)
    for table in (result.time, result.phase.filter(pl.col("reference_side") == side)):
        true = GAIT.values(table["time_s"].to_numpy())
        expected = {
            KNEE: (true["knee_flexion_angle", side], 1e-4),
            "knee_flexion_angle_contra_rad": (true["knee_flexion_angle", other], 1e-4),
            "knee_flexion_velocity_ipsi_rad_s": (true["knee_flexion_velocity", side], 0.15),
            "pelvis_frontal_angle_rad": (mirror * true["pelvis_frontal_angle", None], 1e-4),
            "pelvis_sagittal_angle_rad": (true["pelvis_sagittal_angle", None], 1e-4),
        }
        for column, (values, within) in expected.items():
            np.testing.assert_allclose(table[column], values, atol=within, err_msg=column)


def test_steps_are_one_series_that_both_tables_share():
    result = tables(walk(events=True))
    steps = result.phase["step"].to_numpy().reshape(-1, 150)
    assert (steps == np.arange(len(steps))[:, None]).all()
    assert (curves(result, "phase_ipsi", "left") == np.arange(150) / 149 * 100).all()
    expected = np.full(result.time.height, -1)
    for step, (start_s, *_, end_s) in zip(
        curves(result, "step", "right")[:, 0], curves(result, "time_s", "right"), strict=True
    ):
        expected[result.time["time_s"].is_between(start_s, end_s, "left").to_numpy()] = step
    assert result.time["step"].to_list() == expected.tolist()
    assert result.time.height == 801


def test_the_recording_is_not_changed():
    recording = changed(walk(), "grf_vertical", lambda t, v: v + 30)
    before = [signal.values.copy() for signal in recording.signals]
    tables(recording, lowpass_hz=10, fill_gaps_s=0.1)
    assert all((s.values == old).all() for s, old in zip(recording.signals, before, strict=True))


def test_units_and_signs_are_applied_and_logged():
    result = tables(of(replace(knee(unit="deg"), sign=-1, source_name="knee_angle_r")))
    np.testing.assert_allclose(result.time[KNEE], -np.radians(np.sin(TIME_S)))
    assert {"unit", "sign"} <= {change.kind for change in result.changes}


def test_without_a_mass_nothing_is_normalised_or_multiplied_out():
    columns = tables(walk(), mass_kg=None).phase.columns
    assert {"grf_vertical_ipsi_N", "knee_flexion_moment_ipsi_Nm_kg"} <= set(columns)


def test_a_midline_signal_with_a_copy_for_each_leg_is_not_mirrored_again():
    copies = [
        Signal("pelvis_frontal_angle", s, "rad", TIME_S, TIME_S * 0 + v)
        for s, v in (("right", 1), ("left", 2))
    ]
    for given, expected in ((copies, 2), (copies[:1], -1)):
        assert (
            tables(of(*given), reference_side="left").time["pelvis_frontal_angle_rad"][0]
            == expected
        )


def without_rows(recording, start_s, end_s):
    def cut(signal):
        kept = (signal.time_s < start_s) | (signal.time_s >= end_s) | (signal.side == "left")
        return replace(signal, time_s=signal.time_s[kept], values=signal.values[kept])

    return replace(recording, signals=tuple(map(cut, recording.signals)))


@pytest.mark.parametrize("gap", ["values", "rows"])
def test_a_gap_is_filled_only_when_asked_and_then_flagged(gap):
    recording = only(walk(events=True), "knee_flexion_angle")
    true = curves(tables(recording), KNEE, "right")
    if gap == "rows":
        recording = without_rows(recording, 1.6, 1.68)
    else:
        recording = changed(recording, "", during(1.6, 1.68, np.nan), "right")

    missing = np.isnan(curves(tables(recording), KNEE, "right"))
    assert 10 <= missing.sum() == missing[1].sum() <= 14
    assert (
        np.isnan(curves(tables(recording, fill_gaps_s=0.05), KNEE, "right")).sum() == missing.sum()
    )
    filled = tables(recording, fill_gaps_s=0.1)
    np.testing.assert_allclose(curves(filled, KNEE, "right"), true, atol=0.01)
    assert (curves(filled, "is_reconstructed_ipsi", "right") == missing).all()
    assert not curves(filled, "is_reconstructed_ipsi", "left").any()
    assert curves(filled, "is_reconstructed_contra", "left").any()
    assert filled.time["is_reconstructed_ipsi"].sum() == 8


def test_a_cycle_that_is_mostly_gap_is_dropped_with_its_reason():
    result = tables(changed(walk(events=True), "angle", during(1.6, 2.2, np.nan), "right"))
    (dropped,) = result.dropped
    assert (dropped.side, dropped.start_s, dropped.reason) == (
        "right",
        RIGHT[1],
        "too much of it is missing",
    )


def test_lowpass_removes_noise_and_keeps_the_curve():
    noisy = replace(knee(), values=np.sin(TIME_S) + 0.05 * np.sin(2 * np.pi * 30 * TIME_S))
    written = tables(of(noisy), lowpass_hz=6).time[KNEE].to_numpy()
    np.testing.assert_allclose(written[20:-20], np.sin(TIME_S)[20:-20], atol=0.001)
    assert "nothing above 80 Hz" in said(tables(of(noisy), lowpass_hz=80))


def test_rounded_times_stay_but_put_no_ripple_on_velocities():
    true_s = np.arange(600) / 60
    table = tables(of(replace(knee(true_s), time_s=true_s.round(3)))).time
    assert (table["time_s"].to_numpy() == true_s.round(3)).all()
    np.testing.assert_allclose(
        table["knee_flexion_velocity_ipsi_rad_s"], np.cos(true_s), atol=0.001
    )


def test_times_rounded_until_they_repeat_lose_no_sample():
    true_s = np.arange(4001) / 2000
    table = tables(of(replace(knee(true_s), time_s=true_s.round(3)))).time
    np.testing.assert_allclose(table["time_s"], true_s, atol=1e-9)


@pytest.mark.parametrize("rate_hz", [100, 60])
def test_two_legs_that_take_turns_in_one_column_are_refused(rate_hz):
    time_s = np.arange(300) / rate_hz
    both = np.column_stack([np.sin(6 * time_s), -np.sin(6 * time_s)]).ravel()
    with pytest.raises(SourceError, match="Each time has 2 rows"):
        tables(of(replace(knee(time_s.repeat(2)), values=both)))


def test_noise_under_rounded_times_is_one_curve():
    true_s = np.arange(4001) / 2000
    noise = np.random.default_rng(0).normal(0, 0.01, true_s.size)
    assert tables(of(replace(knee(true_s.round(3)), values=noise))).time.height == true_s.size


def test_a_repeated_last_time_is_written_once():
    assert tables(of(knee(np.r_[TIME_S, TIME_S[-1]]))).time.height == TIME_S.size


def test_an_integrators_uneven_steps_are_not_gaps():
    time_s = np.random.default_rng(0).choice([1e-5, 0.001, 0.001, 0.02], 900).cumsum()
    result = tables(of(knee(time_s), spans=(Span("right", 1, 2),)))
    np.testing.assert_allclose(result.phase[KNEE], np.sin(np.linspace(1, 2, 150)), atol=1e-6)


@pytest.mark.parametrize(
    ("signals", "words"),
    [
        ([knee(TIME_S[::-1])], "runs backward"),
        ([knee(unit="N")], "not a unit of knee_flexion_angle"),
        ([knee(unit="furlong")], "not a known unit"),
        ([knee(), knee()], "both given as"),
    ],
)
def test_what_cannot_be_tabulated_is_a_clear_error(signals, words):
    with pytest.raises(SourceError, match=words):
        tables(of(*signals))


@pytest.mark.parametrize("samples", [1, 2, 3])
def test_a_few_samples_give_a_time_table(samples):
    signals = (
        replace(s, time_s=s.time_s[:samples], values=s.values[:samples]) for s in walk().signals
    )
    assert tables(of(*signals), lowpass_hz=6, fill_gaps_s=0.1).time.height == samples


def test_nothing_gives_nothing():
    result = tables(Recording())
    assert isinstance(result, LabTables)
    assert (result.time, result.phase) == (None, None)


def test_given_spans_cut_imu_signals_and_keep_their_reasons():
    sway = Signal("lower_back_ml_acceleration", None, "g", TIME_S, TIME_S)
    spans = (
        Span("left", 2, 3),
        Span("right", 1.5, 4.5),
        Span("left", 2, 3),
        Span("left", 3, 4, "it spans a turn"),
        Span("left", 5, 5),
        Span("right", 9.5, 10.5),
    )
    result = tables(of(sway, spans=spans))
    column = "lower_back_ml_acceleration_m_s2"
    np.testing.assert_allclose(
        curves(result, column, "right")[0], 9.80665 * np.linspace(1.5, 4.5, 150)
    )
    np.testing.assert_allclose(curves(result, column, "left")[0], -9.80665 * np.linspace(2, 3, 150))
    assert [cycle.start_s for cycle in result.dropped] == [2, 3, 5, 9.5]
    assert result.dropped[1].reason == "it spans a turn"


def test_a_leg_without_signals_has_no_cycles():
    result = tables(of(knee(), spans=(Span("left", 1, 2), Span("right", 1, 2))))
    assert result.phase["reference_side"].unique().to_list() == ["right"]
    assert "no signal" in result.dropped[0].reason


def test_other_cycles_are_cut_by_their_events_whatever_their_rhythm():
    times_s = np.array([0.5, 1.5, 7.0, 8.0])
    events = tuple(Event("strike", "right", time) for time in times_s)
    assert_cut_at(tables(of(knee(), events=events), "squat"), "right", times_s, 1e-9)


@pytest.mark.parametrize("task", ["squat", "balance_pose", "juggling"])
def test_other_tasks_are_not_searched_for_strides(task):
    result = tables(walk(), task)
    assert result.phase is None
    assert "own events" in said(result)


def test_normalised_curves_go_to_150_points_without_a_clock():
    fraction = np.linspace(0, 1, 51)
    pelvis = Signal("pelvis_frontal_angle", None, "rad", fraction, fraction)
    result = tables(
        Recording(
            curves=tuple(Curves(s, (knee(fraction, side=s), pelvis)) for s in ("right", "left"))
        )
    )
    assert result.time is None
    assert result.phase.columns == [
        "step",
        "reference_side",
        "phase_ipsi",
        KNEE,
        "pelvis_frontal_angle_rad",
    ]
    np.testing.assert_allclose(
        curves(result, KNEE, "left")[0], np.sin(np.linspace(0, 1, 150)), atol=1e-7
    )
    assert curves(result, "pelvis_frontal_angle_rad", "left")[0, -1] == -1
