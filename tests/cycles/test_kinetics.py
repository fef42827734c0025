from dataclasses import replace

import numpy as np
import polars as pl
import pytest

from locostd.recording import Recording, Signal
from tests.cycles.walks import (
    ANKLE,
    FORCE,
    GAIT,
    STRIKES_S,
    WEIGHT_N,
    assert_cut_at,
    changed,
    curves,
    during,
    off_the_plate,
    only,
    said,
    tables,
    unmeasured,
    walk,
)

RIGHT, LEFT = STRIKES_S["right"], STRIKES_S["left"]


@pytest.mark.parametrize("events", [True, False])
def test_a_stance_off_the_plates_is_nan_for_that_cycle_only(events):
    result = tables(off_the_plate(walk(events), "right", 2))
    for column in (FORCE, ANKLE, "grf_lateral_ipsi_BW", "hip_flexion_moment_ipsi_Nm_kg"):
        assert unmeasured(result, column, "right") == [2]
        assert unmeasured(result, column, "left") == []
    assert (curves(result, FORCE, "right")[1, 100:] == 0).all()

    time_s = curves(result, "time_s", "left")
    contra = curves(result, "grf_vertical_contra_BW", "left")
    assert np.isnan(contra[(time_s > RIGHT[2] + 0.01) & (time_s < RIGHT[3] - 0.01)]).all()
    assert np.isfinite(contra[(time_s < RIGHT[2] - 0.01) | (time_s > RIGHT[3] + 0.01)]).all()

    cycles = result.time.filter(pl.col("step") >= 0).group_by("step", maintain_order=True)
    shares = cycles.agg(pl.col(FORCE).is_nan().mean())[FORCE].to_list()
    assert shares == [0, 0, 1, *[0] * (len(shares) - 3)]


def test_without_forces_the_ankle_moment_shows_which_stances_had_a_plate():
    result = tables(only(off_the_plate(walk(), "left", 1), "angle", "moment"))
    assert unmeasured(result, "knee_flexion_moment_ipsi_Nm_kg", "left") == [1]
    assert unmeasured(result, ANKLE, "right") == []


def test_a_contact_does_not_vouch_for_moments_computed_without_it():
    result = tables(changed(walk(), "moment", during(RIGHT[1], RIGHT[2], 0.004), "right"))
    assert unmeasured(result, ANKLE, "right") == [1]
    assert unmeasured(result, FORCE, "right") == []


def test_a_stance_that_the_converter_blanked_has_no_moments():
    result = tables(changed(walk(), "grf", during(RIGHT[1], RIGHT[1] + 0.7, np.nan), "right"))
    assert unmeasured(result, ANKLE, "right") == unmeasured(result, FORCE, "right") == [1]


def test_offset_and_noise_leave_the_swing_at_zero_and_the_peak_true():
    noise = np.random.default_rng(0)
    result = tables(changed(walk(), "grf_vertical", lambda t, v: v + noise.normal(35, 3, t.size)))
    force, true = (curves(r, FORCE, "left") for r in (result, tables(walk())))
    assert (force[:, 95:148] == 0).all()
    np.testing.assert_allclose(force[:, 10:80].mean(), true[:, 10:80].mean(), atol=0.003)
    assert "35 N unloaded" in said(result)


@pytest.mark.parametrize(
    "spoil",
    [
        during(RIGHT[2] + 0.3, RIGHT[3] - 0.01, 0),
        during(RIGHT[2] - 0.01, RIGHT[2] + 0.2, 0),
        during(RIGHT[2] + 0.25, RIGHT[2] + 0.35, 0),
        lambda t, v: np.where((t > RIGHT[2]) & (t < RIGHT[3]), 0.45 * v, v),
    ],
    ids=["heel only", "toes only", "drop-out", "edge of the foot"],
)
def test_part_of_a_stance_is_not_passed_off_as_one(spoil):
    result = tables(changed(walk(), "grf", spoil, "right"))
    assert_cut_at(result, "right", RIGHT, 0.015)
    assert unmeasured(result, FORCE, "right") == [2]


def test_a_foot_that_crosses_onto_the_other_belt_spoils_both_stances():
    recording = walk()
    left = next(
        s.values for s in recording.signals if (s.quantity, s.side) == ("grf_vertical", "left")
    )

    def crossed(time_s):
        return 0.3 * left * ((time_s > LEFT[2]) & (time_s < LEFT[2] + 0.45))

    recording = changed(recording, "grf_vertical", lambda t, v: v + crossed(t), "right")
    result = tables(changed(recording, "grf_vertical", lambda t, v: v - crossed(t), "left"))
    assert unmeasured(result, ANKLE, "right") == unmeasured(result, ANKLE, "left") == [2]


def test_a_steadily_unloaded_leg_keeps_its_kinetics():
    result = tables(changed(walk(), "grf", lambda t, v: 0.45 * v, "left"))
    assert unmeasured(result, FORCE, "left") == []


def test_the_swing_is_zero_even_after_the_force_file_ends():
    signals = (
        replace(s, time_s=s.time_s[:1100], values=s.values[:1100]) if "grf" in s.quantity else s
        for s in walk().signals
    )
    force = curves(tables(replace(walk(), signals=tuple(signals))), FORCE, "right")
    assert (force[0, 100:] == 0).all()
    assert np.isnan(force[1:]).all()


def test_a_trial_cropped_at_a_strike_keeps_that_stance():
    def crop(signal):
        kept = signal.time_s >= 0.27
        return replace(signal, time_s=signal.time_s[kept], values=signal.values[kept])

    recording = walk(events=True)
    events = tuple(replace(e, time_s=max(e.time_s, 0.27)) for e in recording.events)
    result = tables(replace(recording, signals=tuple(map(crop, recording.signals)), events=events))
    assert unmeasured(result, FORCE, "right") == []


def test_pressure_is_measured_from_the_stances_start_and_only_under_load():
    time_s = walk().signals[-1].time_s
    pressure = Signal("cop_anterior", "right", "mm", time_s, 3000 + 300 * time_s)
    result = tables(replace(walk(), signals=(*walk().signals, pressure)))
    path_m = curves(result, "cop_anterior_ipsi_m", "right")
    assert np.isnan(path_m[:, 93:]).all()
    np.testing.assert_allclose(path_m[:, 3], 0, atol=0.005)
    np.testing.assert_allclose(path_m[:, 78] - path_m[:, 3], 0.3 * 0.555, atol=0.005)


def test_forces_are_low_passed_for_the_time_table_only():
    hum = changed(walk(), "grf_anterior", lambda t, v: v + 50 * np.cos(2 * np.pi * 100 * t))
    result, clean = tables(hum), tables(walk())
    column = "grf_anterior_ipsi_BW"
    assert (result.time[column] - clean.time[column]).fill_nan(None).abs().median() < 1e-3
    assert np.nanmax(np.abs(result.phase[column] - clean.phase[column])) > 45 / WEIGHT_N


def test_a_seated_persons_light_feet_and_a_jumps_flight_are_measurements():
    time_s = np.arange(0, 6, 0.01)
    force_n = np.interp(
        time_s, [2, 2.5, 3, 3.1, 3.5, 3.6, 4.4, 4.5], [60, 400, 900, 0, 0, 900, 400, 0]
    )
    recording = Recording(signals=(Signal("grf_vertical", "right", "N", time_s, force_n),))
    written = tables(recording, "jump").time[FORCE].to_numpy() * GAIT.mass_kg * 9.80665
    np.testing.assert_allclose(written[:445], force_n[:445], atol=1e-6)
    assert np.isnan(written[452:]).all()
