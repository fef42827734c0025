"""Where a leg's angles are not a measurement, as outside the capture volume."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from locostd.cycles.banks import Bank, find_track
from locostd.cycles.intervals import Intervals
from locostd.cycles.settings import settings
from locostd.numeric import runs
from locostd.recording import Change, Side

_FROM_MARKERS = ("angle", "velocity")


def lost_tracking(banks: Sequence[Bank], side: Side) -> Intervals | None:
    """The times at which the sagittal angles jump, stand still or pass what a joint can do.

    None if they pass a full turn for most of the time, which means a wrong unit.
    """
    limits = settings().tracking
    found = (find_track(banks, quantity, side) for quantity in limits.largest_deg)
    tracks = [track for track in found if track is not None]
    tracks = [track for track in tracks if track.bank is tracks[0].bank]
    if not tracks or tracks[0].time_s.size < 2:
        return Intervals()
    time_s = tracks[0].time_s
    degrees = np.degrees([track.values for track in tracks])
    largest = np.array([[limits.largest_deg[track.channel.quantity.name]] for track in tracks])

    changes = np.abs(np.diff(degrees))
    beyond = np.logical_or.reduce(np.abs(degrees) > largest)
    jumps = changes > np.maximum(limits.least_jump_deg, limits.fastest_deg_s * np.diff(time_s))
    wild = jumps.any(axis=0) | beyond[:-1] | beyond[1:]
    if (np.abs(degrees) > 360).any(axis=0).mean() > 0.5:
        return None
    lost = runs(wild)
    # One joint alone may rest against a stop or be locked by a brace.
    if len(tracks) > 1:
        still = runs((changes == 0).all(axis=0))
        lost += [run for run in still if time_s[run.stop] - time_s[run.start] >= limits.frozen_s]
    if not lost:
        return Intervals()
    pairs = [(time_s[r.start] - limits.margin_s, time_s[r.stop] + limits.margin_s) for r in lost]
    # Between two jumps, or a jump and the file's edge, garbage can look calm for a while.
    bounds = [(time_s[0], time_s[0]), *Intervals(pairs).pairs, (time_s[-1], time_s[-1])]
    calm = [(a[1], b[0]) for a, b in pairwise(bounds) if 0 < b[0] - a[1] < limits.calm_s]
    return Intervals(pairs + calm)


def blank_lost(banks: Sequence[Bank], lost: Mapping[Side, Intervals], log: list[Change]) -> None:
    """Make NaN what a model computed for a lost leg, and for the midline when both are lost."""
    if not any(lost.values()):
        return
    for bank in (bank for bank in banks if bank.kind in ("motion", "kinetics")):
        masks: dict[Side | None, NDArray[np.bool_]]
        masks = {side: intervals.contain(bank.time_s) for side, intervals in lost.items()}
        masks[None] = masks["left"] & masks["right"]
        for row, channel in enumerate(bank.channels):
            if bank.kind == "kinetics" or channel.quantity.measurement in _FROM_MARKERS:
                bank.values[row, masks[channel.side]] = np.nan
    for side, intervals in lost.items():
        if intervals:
            detail = (
                f"The {side} leg's angles jump, freeze or pass a joint's range, as when markers are"
                f" lost, first near {max(intervals.pairs[0][0], 0):.2f} s. Its angles and moments"
                " are NaN there."
            )
            log.append(Change(kind="note", detail=detail, count=len(intervals.pairs)))
