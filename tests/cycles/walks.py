"""Simulated recordings, ways to spoil them, and what came of them."""

from dataclasses import replace

import numpy as np
import polars as pl

from examples.simulate import Gait
from locostd.cycles import tabulate

DURATION_S = 8.0
GAIT = Gait(1)
WEIGHT_N = GAIT.mass_kg * 9.80665
STRIKES_S = {side: GAIT.strikes_s(side, DURATION_S) for side in ("right", "left")}
KNEE = "knee_flexion_angle_ipsi_rad"
FORCE = "grf_vertical_ipsi_BW"
ANKLE = "ankle_dorsiflexion_moment_ipsi_Nm_kg"


def walk(events=False, **options):
    return GAIT.recording(DURATION_S, events=events, **options)


def only(recording, *words):
    kept = (s for s in recording.signals if any(word in s.quantity for word in words))
    return replace(recording, signals=tuple(kept))


def changed(recording, word, change, side=None):
    """With `change(time_s, values)` applied to the signals whose quantity holds `word`."""
    signals = (
        replace(s, values=change(s.time_s, s.values))
        if word in s.quantity and side in (None, s.side)
        else s
        for s in recording.signals
    )
    return replace(recording, signals=tuple(signals))


def during(start_s, end_s, value):
    return lambda time_s, values: np.where((time_s >= start_s) & (time_s < end_s), value, values)


def off_the_plate(recording, side, number):
    """As if that stance had missed the plates: no force, and moments near zero."""
    start_s, end_s = STRIKES_S[side][number : number + 2] - 0.01
    recording = changed(recording, "grf", during(start_s, end_s, 0.0), side)
    return changed(recording, "moment", during(start_s, end_s, 0.004), side)


def without_events(recording, side, start_s, end_s, kinds=("strike", "off")):
    def gone(event):
        return event.side == side and event.kind in kinds and start_s <= event.time_s < end_s

    return replace(recording, events=tuple(e for e in recording.events if not gone(e)))


def retimed(recording, clock):
    """With every time passed through `clock`, and sampled evenly again."""
    signals, clocks = [], {}
    for s in recording.signals:
        even = np.arange(0, clock(s.time_s[-1]), s.time_s[1] - s.time_s[0])
        even = clocks.setdefault(id(s.time_s), even)
        signals.append(replace(s, time_s=even, values=np.interp(even, clock(s.time_s), s.values)))
    events = (replace(event, time_s=float(clock(event.time_s))) for event in recording.events)
    return replace(recording, signals=tuple(signals), events=tuple(events))


def tables(recording, task="level_walking", mass_kg=GAIT.mass_kg, **options):
    return tabulate(recording, task=task, mass_kg=mass_kg, **options)


def curves(result, column, side):
    rows = result.phase.filter(pl.col("reference_side") == side)
    return rows[column].to_numpy().reshape(-1, 150)


def borders_s(result, side):
    return curves(result, "time_s", side)[:, [0, -1]]


def assert_cut_at(result, side, strikes_s, within_s):
    expected = np.column_stack([strikes_s[:-1], strikes_s[1:]])
    np.testing.assert_allclose(borders_s(result, side), expected, atol=within_s)


def unmeasured(result, column, side):
    """The numbers of the cycles that are all NaN. No other may hold a NaN."""
    missing = np.isnan(curves(result, column, side))
    assert (missing.any(axis=1) == missing.all(axis=1)).all()
    return np.flatnonzero(missing.all(axis=1)).tolist()


def said(result):
    return " ".join(change.detail for change in result.changes)
