from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from examples.simulate import Gait
from locostd.recording import Event, Signal
from tests.cycles.walks import (
    DURATION_S,
    FORCE,
    GAIT,
    STRIKES_S,
    assert_cut_at,
    borders_s,
    changed,
    curves,
    during,
    off_the_plate,
    only,
    retimed,
    said,
    tables,
    walk,
    without_events,
)

RIGHT = STRIKES_S["right"]


@pytest.mark.parametrize(
    ("recording", "within_s", "source"),
    [
        (walk(events=True), 1e-9, "the source's events"),
        (walk(), 0.005, "vertical force"),
        (only(walk(), "grf"), 0.005, "vertical force"),
        (only(walk(), "angle"), 0.045, "foremost"),
    ],
)
def test_strikes_come_from_events_else_force_else_kinematics(recording, within_s, source):
    result = tables(recording)
    for side, strikes_s in STRIKES_S.items():
        assert_cut_at(result, side, strikes_s, within_s)
    (method,) = (change for change in result.changes if change.kind == "events")
    assert source in method.detail
    assert not result.dropped


def test_a_strike_off_the_plates_takes_the_lag_of_those_on_them():
    assert_cut_at(tables(off_the_plate(walk(), "right", 2)), "right", RIGHT, 0.007)


def test_running_is_cut_at_the_knees_extension():
    runner = Gait(2, gait="run")
    result = tables(only(runner.recording(4.1), "angle"), "run")
    starts_s = borders_s(result, "left")[:, 0]
    np.testing.assert_allclose(starts_s, runner.strikes_s("left", 4.1)[: starts_s.size], atol=0.02)
    assert starts_s.size >= 4


def test_heel_markers_serve_where_there_is_no_hip_or_knee():
    time_s = np.arange(0, DURATION_S, 0.01)
    forward = 0.3 * np.cos(2 * np.pi * np.interp(time_s, RIGHT, range(RIGHT.size), np.nan, np.nan))
    recording = replace(
        only(walk(), "ankle_dorsiflexion_angle"), foot_forward={"right": (time_s, forward)}
    )
    assert_cut_at(tables(recording), "right", RIGHT[1:-1], 0.005)


def backward(recording):
    return changed(recording, "", lambda time_s, values: values[::-1])


def test_backward_walking_lands_at_the_rearmost_position():
    result = tables(only(backward(walk()), "angle"), "walk_backward")
    landings_s = DURATION_S - GAIT.offs_s("right", DURATION_S)[::-1]
    assert_cut_at(result, "right", landings_s, 0.06)


@pytest.mark.parametrize(
    ("recording", "task"), [(backward(walk()), "run"), (walk(), "walk_backward")]
)
def test_the_wrong_direction_gives_no_cycle_from_toe_off(recording, task):
    result = tables(only(recording, "angle"), task)
    assert result.phase is None
    assert "Check the task" in said(result)


def test_standing_gives_a_time_table_and_says_why():
    noise = np.random.default_rng(0)
    sway = changed(
        only(walk(), "angle"), "", lambda t, v: 0.02 * np.sin(t) + noise.normal(0, 0.003, t.size)
    )
    result = tables(sway)
    assert result.phase is None
    assert (result.time["step"] == -1).all()
    assert "standing" in said(result)


@given(noise_deg=st.floats(0, 2), size=st.floats(0.25, 1.2), pace=st.floats(0.7, 3.5))
def test_noisy_short_or_slow_steps_are_each_found_once(noise_deg, size, pace):
    noise = np.random.default_rng(0)
    recording = retimed(only(walk(), "angle"), lambda time_s: time_s * pace)
    recording = changed(
        recording, "", lambda t, v: size * (v + noise.normal(0, np.radians(noise_deg), t.size))
    )
    assert_cut_at(tables(recording), "right", RIGHT * pace, 0.08 * pace)


@pytest.mark.parametrize("garbage", ["wild", "frozen"])
def test_no_cycle_is_taken_from_outside_the_capture_volume(garbage):
    noise = np.random.default_rng(1)

    def spoil(time_s, values):
        return np.where(time_s < 2, noise.uniform(-1, 1, time_s.size) * (garbage == "wild"), values)

    for recording in (only(walk(), "angle"), walk()):
        result = tables(changed(recording, "angle", spoil))
        assert_cut_at(result, "right", RIGHT[RIGHT > 2], 0.045)
    assert all("markers are lost" in cycle.reason for cycle in result.dropped)
    assert len(result.dropped) == 4
    for column in ("knee_flexion_angle_ipsi_rad", "pelvis_sagittal_angle_rad"):
        assert result.time[column][:200].is_nan().all()
        assert result.time[column][210:].is_finite().all()


def test_degrees_given_as_radians_are_left_for_validation_to_name():
    result = tables(changed(walk(events=True), "angle", lambda t, v: np.degrees(v)))
    assert_cut_at(result, "right", RIGHT, 1e-9)


@pytest.mark.parametrize("signals", [("angle",), ("grf",)])
def test_a_missed_event_is_filled_in_from_what_else_there_is(signals):
    recording = without_events(only(walk(events=True), *signals), "right", RIGHT[2], RIGHT[3])
    assert_cut_at(tables(recording), "right", RIGHT, 0.007)


@given(
    missed=st.sets(st.tuples(st.sampled_from(["right", "left"]), st.integers(1, 5)), max_size=3),
    source=st.sampled_from(["strikes", "events", "force"]),
    one_leg=st.booleans(),
)
def test_a_missed_strike_never_gives_a_double_cycle(missed, source, one_leg):
    recording = only(
        walk(source != "force"), "grf" if source == "force" else "ankle_dorsiflexion_a"
    )
    for side, number in missed:
        recording = off_the_plate(recording, side, number)
        recording = without_events(recording, side, *STRIKES_S[side][number : number + 2])
    if source == "strikes":
        recording = replace(
            recording, events=tuple(e for e in recording.events if e.kind == "strike")
        )
    if one_leg:
        recording = changed(
            without_events(recording, "left", 0, 99), "grf", during(0, 99, 0), "left"
        )
    result = tables(recording)
    if result.phase is not None:
        assert np.ptp(result.phase["time_s"].to_numpy().reshape(-1, 150), axis=1).max() < 1.2
    assert all(cycle.end_s - cycle.start_s > 2 for cycle in result.dropped)
    assert bool(result.dropped) == any(side == "right" or not one_leg for side, _ in missed)


def test_two_contacts_two_strides_apart_are_not_a_cycle():
    recording = changed(only(walk(), "grf"), "", during(0, 99, 0), "left")
    recording = off_the_plate(changed(recording, "", during(RIGHT[3] - 0.01, 99, 0)), "right", 1)
    result = tables(recording)
    assert result.phase is None
    assert "a strike is missing" in said(result)


@pytest.mark.parametrize(
    ("recording", "stretch"),
    [
        (walk(), 2.1),
        (only(walk(), "angle"), 2.1),
        (only(walk(), "grf"), 1.9),
        (only(walk(events=True), "ankle_dorsiflexion_angle"), 1.65),
    ],
)
def test_one_honestly_slow_stride_is_kept(recording, stretch):
    extra_s = (stretch - 1) * (RIGHT[3] - RIGHT[2])
    result = tables(retimed(recording, lambda t: t + np.interp(t, RIGHT[2:4], [0, extra_s])))
    assert not result.dropped
    assert np.diff(borders_s(result, "right")).max() > 1.08 * stretch - 0.05


def test_a_pause_is_not_a_cycle():
    paused = retimed(
        walk(events=True), lambda t: t + np.interp(t, [RIGHT[2] + 0.05, RIGHT[2] + 0.1], [0, 4])
    )
    result = tables(paused)
    assert {cycle.side for cycle in result.dropped} == {"left", "right"}
    assert np.diff(borders_s(result, "right")).max() < 1.2


@pytest.mark.parametrize("signals", ["angle", "ankle_dorsiflexion_angle"])
def test_a_false_event_cuts_no_half_cycles(signals):
    recording = only(walk(events=True), signals)
    result = tables(
        replace(recording, events=(*recording.events, Event("strike", "right", RIGHT[2] + 0.4)))
    )
    assert np.diff(borders_s(result, "right")).min() > 1
    assert len(result.dropped) == 2


def test_events_may_be_unsorted_repeated_or_outside_the_data():
    recording = walk(events=True)
    extra = (Event("strike", "right", RIGHT[0] - 1.1), Event("strike", "left", float("nan")))
    result = tables(replace(recording, events=(*recording.events[::-1], *recording.events, *extra)))
    assert_cut_at(result, "right", RIGHT, 1e-9)
    assert [cycle.reason for cycle in result.dropped] == [
        "it runs past the start or end of the recorded motion"
    ]


def test_events_that_the_kinematics_belie_are_used_but_still_checked_for_a_miss():
    events = tuple(Event("strike", "right", time) for time in np.delete(RIGHT[:-1], 3) + 0.5)
    result = tables(replace(only(walk(), "angle"), events=events))
    assert "used as listed" in said(result)
    assert np.diff(borders_s(result, "right")).max() < 1.2


def test_no_cycle_is_added_around_those_that_a_lab_marked():
    recording = without_events(without_events(walk(events=True), "right", 0, 2), "right", 5, 99)
    assert_cut_at(tables(recording), "right", RIGHT[2:5], 1e-9)


def test_one_listed_strike_is_continued_from_the_other_sources():
    result = tables(replace(walk(), events=(Event("strike", "right", RIGHT[1]),)))
    assert_cut_at(result, "right", RIGHT, 0.005)


def test_the_other_foots_force_cuts_no_cycle():
    other = {"left": "right", "right": "left"}
    signals = (replace(s, side=other[s.side]) if "grf" in s.quantity else s for s in walk().signals)
    result = tables(replace(walk(), signals=tuple(signals)))
    assert_cut_at(result, "right", RIGHT, 0.045)
    assert np.isnan(curves(result, FORCE, "right")).all()
    assert "belong to this foot" in said(result)


def test_hopping_on_both_feet_is_cut_by_force():
    time_s = np.arange(0, 5, 0.001)
    signals = tuple(
        Signal(
            "grf_vertical",
            side,
            "BW",
            time_s,
            1.57 * np.sin(4 * np.pi * (time_s - 0.1) + wobble).clip(0),
        )
        for side, wobble in (("right", 0), ("left", 0.1 * np.sin(6.3 * time_s)))
    )
    result = tables(replace(walk(), signals=signals), "hop")
    assert not result.dropped
    assert curves(result, FORCE, "left").shape == (9, 150)
    assert np.isfinite(curves(result, FORCE, "left")).all()


@pytest.mark.parametrize(
    "spoil",
    [
        lambda event: replace(event, side="left" if event.side == "right" else "right"),
        lambda event: replace(event, time_s=event.time_s + 0.45),
    ],
    ids=["other side", "other clock"],
)
def test_events_that_both_force_and_kinematics_contradict_are_not_used(spoil):
    recording = walk(events=True)
    result = tables(replace(recording, events=tuple(map(spoil, recording.events))))
    assert "were not used" in said(result)
    for side, strikes_s in STRIKES_S.items():
        assert_cut_at(result, side, strikes_s, 0.015)
