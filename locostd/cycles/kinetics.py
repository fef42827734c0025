"""When a leg's forces and moments are measurements, and when no plate was under the foot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from locostd.cycles.banks import Bank, Track, find_track
from locostd.cycles.intervals import Intervals
from locostd.cycles.settings import settings
from locostd.cycles.stances import Footfalls, Stance
from locostd.numeric import runs
from locostd.recording import Change, Side


@dataclass(frozen=True, eq=False)
class Support:
    """One leg's `forces` and `moments` are known in these intervals, and None means always.

    Where forces are known and the foot is not `loaded`, they are zero.
    """

    forces: Intervals | None = None
    moments: Intervals | None = None
    loaded: Intervals | None = None


def _when(track: Track, condition: NDArray[np.bool_]) -> Intervals:
    return Intervals(
        (track.time_s[run.start], track.time_s[run.stop - 1]) for run in runs(condition)
    )


def _swings(loaded: Intervals) -> list[tuple[float, float]]:
    """The pauses between loads that are short enough to be one swing or flight."""
    longest_s = settings().kinetics.longest_swing_s
    return [(a[1], b[0]) for a, b in pairwise(loaded.pairs) if b[0] - a[1] <= longest_s]


@dataclass(frozen=True, eq=False)
class _Ankle:
    """When the ankle's moment is known, and when it shows a force under the model's foot."""

    known: Intervals
    loaded: Intervals

    def shows_no_load(self, stance: Stance) -> bool:
        window_s = stance.single_support_s
        return (
            stance.contact.is_complete
            and self.known.cover(*window_s)
            and not self.loaded.touch(*window_s)
        )


def _ankle(banks: Sequence[Bank], side: Side, mass_kg: float | None) -> _Ankle | None:
    track = find_track(banks, "ankle_dorsiflexion_moment", side)
    if track is None or not (known := _when(track, np.isfinite(track.values))):
        return None
    least = settings().kinetics.loaded_ankle_nm_kg / track.factor_to("Nm_kg", mass_kg)
    return _Ankle(known, _when(track, np.abs(track.values) > least))


def _known_span(stance: Stance, foot: Footfalls) -> tuple[float, float]:
    """From the strike to the next, or as far as the swing can be trusted to last."""
    contact, limits = stance.contact, settings().kinetics
    start_s = stance.strike_s if contact.has_onset else contact.start_s
    if not contact.has_end:
        return start_s, contact.end_s
    if stance.strike_s in foot.whole or stance.next_s - contact.end_s <= limits.longest_swing_s:
        return start_s, stance.next_s
    end_s = contact.end_s + limits.least_swing_per_stance * (contact.end_s - contact.start_s)
    if foot.stride_s:
        end_s = start_s + foot.stride_s if contact.has_onset else end_s
    longest_s = contact.end_s + limits.longest_swing_s
    return start_s, min(max(end_s, contact.end_s), longest_s, stance.next_s)


def _moments_without_force(ankle: _Ankle, foot: Footfalls) -> Intervals:
    """Whole cycles with a loaded ankle; outside cycles, only as far as the load shows."""
    limits = settings().kinetics
    bridged = Intervals(ankle.loaded.pairs + _swings(ankle.loaded)).pairs
    spans = []
    for start_s, end_s in pairwise([-np.inf, *foot.strikes_s.tolist(), np.inf]):
        # Filtering smears a stance's moment a little way into the cycles beside it.
        if not ankle.loaded.touch(start_s + foot.slack_s, end_s - foot.slack_s):
            continue
        if start_s in foot.whole:
            spans.append((start_s, end_s))
            continue
        for first_s, last_s in bridged:
            if first_s < end_s and last_s > start_s:
                near_start = first_s - start_s <= 2 * foot.slack_s
                near_end = end_s - last_s <= limits.longest_swing_s
                spans.append((start_s if near_start else first_s, end_s if near_end else last_s))
    return Intervals(spans)


def gait_support(
    banks: Sequence[Bank],
    stances: Sequence[Stance],
    foot: Footfalls,
    mass_kg: float | None,
    log: list[Change],
) -> Support:
    ankle = _ankle(banks, foot.side, mass_kg)
    if find_track(banks, "grf_vertical", foot.side) is None:
        return Support(moments=None if ankle is None else _moments_without_force(ankle, foot))

    modelled = [stance for stance in stances if not (ankle and ankle.shows_no_load(stance))]
    if ankle and not ankle.loaded:
        modelled = []
    if len(modelled) < len(stances):
        detail = (
            f"The {foot.side} ankle moment stays near zero while the foot is on a plate, so it was"
            " computed without that force, or its unit is not the one stated. The leg's moments and"
            " powers are NaN there."
        )
        log.append(Change(kind="note", detail=detail, count=len(stances) - len(modelled)))
    return Support(
        forces=Intervals(_known_span(stance, foot) for stance in stances),
        moments=Intervals(_known_span(stance, foot) for stance in modelled),
        loaded=Intervals((stance.contact.start_s, stance.contact.end_s) for stance in stances),
    )


def free_support(banks: Sequence[Bank], side: Side, mass_kg: float | None) -> Support:
    """Without strides, a foot is on a plate, in a short flight between contacts, or unmeasured."""
    force, ankle = find_track(banks, "grf_vertical", side), _ankle(banks, side, mass_kg)
    never = Intervals() if ankle and not ankle.loaded else None
    if force is None:
        return Support(moments=never)
    # No offset is sought: the feet of a seated person put a small, steady load on a plate.
    limits, newtons = settings().contact, force.values * force.factor_to("N", mass_kg)
    bearing = _when(force, newtons > limits.least_peak_n)
    above = _when(force, newtons > limits.threshold_n)
    loaded = Intervals(pair for pair in above.pairs if bearing.touch(*pair))
    unknown = _when(force, np.isnan(newtons))
    flights = [pause for pause in _swings(loaded) if not unknown.touch(*pause)]
    known = Intervals(loaded.pairs + flights)
    return Support(known, known if never is None else never, loaded)
