"""Where a leg's angles are not a measurement, as outside the capture volume."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from locostd.cycles.banks import Bank, find_track
from locostd.cycles.intervals import Intervals
from locostd.cycles.settings import settings
from locostd.numeric import runs
from locostd.recording import Side


def lost_tracking(banks: Sequence[Bank], side: Side) -> Intervals:
    """The times at which the sagittal angles jump, stand still or pass what a joint can do."""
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
    # Wild throughout means a wrong unit, which validation names if the cycles are written.
    if (np.abs(degrees) > 360).any(axis=0).mean() > 0.5:
        return Intervals()
    lost = runs(wild)
    # One joint alone may rest against a stop or be locked by a brace.
    if len(tracks) > 1:
        still = runs((changes == 0).all(axis=0))
        lost += [run for run in still if time_s[run.stop] - time_s[run.start] >= limits.frozen_s]
    return Intervals(
        (time_s[run.start] - limits.margin_s, time_s[run.stop] + limits.margin_s) for run in lost
    )
