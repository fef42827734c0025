"""Foot strikes from the kinematics: each swing ends at a turning point of the foot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from locostd.cycles.banks import Bank, find_track
from locostd.cycles.clocks import step_and_gap_s
from locostd.cycles.intervals import Intervals
from locostd.cycles.settings import StrikeRule, settings
from locostd.numeric import clock_faults, stretches
from locostd.numeric.arrays import Floats
from locostd.recording import Side


@dataclass(frozen=True, eq=False)
class Swings:
    """A leg's estimated strikes, and the times at which one would have been `seen`.

    `reversed` says that the leg moves against the task's direction, so that the rule is void.
    """

    strikes_s: Floats = field(default_factory=lambda: np.empty(0))
    seen: Intervals = field(default_factory=Intervals)
    reversed: bool = False


def ankle_forward_m(thigh_rad: Floats, shank_rad: Floats) -> Floats:
    """How far the ankle of a planar leg of usual size is ahead of its hip."""
    leg = settings().kinematics
    return leg.thigh_m * np.sin(thigh_rad) + leg.shank_m * np.sin(shank_rad)


def _angle_at(
    banks: Sequence[Bank], quantity: str, side: Side | None, time_s: Floats
) -> Floats | None:
    track = find_track(banks, quantity, side)
    if track is None:
        return None
    if np.array_equal(track.time_s, time_s):
        return track.values
    return track.bank.at(time_s, track.values)


def _forward_from_angles(banks: Sequence[Bank], side: Side) -> tuple[Floats, Floats] | None:
    hip = find_track(banks, "hip_flexion_angle", side)
    first = hip or find_track(banks, "thigh_sagittal_angle", side)
    if first is None:
        return None
    time_s, thigh = first.time_s, first.values
    if hip is not None:
        tilt = _angle_at(banks, "pelvis_sagittal_angle", side, time_s)
        tilt = _angle_at(banks, "pelvis_sagittal_angle", None, time_s) if tilt is None else tilt
        if tilt is not None and np.isfinite(tilt[np.isfinite(thigh)]).all():
            thigh = thigh + tilt
    knee = _angle_at(banks, "knee_flexion_angle", side, time_s)
    shank = _angle_at(banks, "shank_sagittal_angle", side, time_s) if knee is None else thigh - knee
    return None if shank is None else (time_s, ankle_forward_m(thigh, shank))


def _smoothed(values: Floats, step_s: float) -> Floats:
    half = min(round(settings().kinematics.smoothing_s / 2 / step_s), values.size - 1)
    if half < 1:
        return values
    # Continuing the slope past the ends keeps a peak beside them where it is.
    before, after = 2 * values[0] - values[half:0:-1], 2 * values[-1] - values[-2 : -half - 2 : -1]
    window = half + 1.0 - np.abs(np.arange(-half, half + 1))
    return np.convolve(np.concatenate([before, values, after]), window / window.sum(), "valid")


def _turning_points(forward: Floats, least_m: float) -> tuple[list[int], list[int]]:
    """The peaks and troughs between which the foot travels at least `least_m`, ends included."""
    rising = np.diff(forward) > 0
    turns = [0, *(np.flatnonzero(rising[1:] != rising[:-1]) + 1).tolist(), forward.size - 1]
    peaks: list[int] = []
    troughs: list[int] = []
    high = low = direction = 0
    for index in turns:
        high = index if forward[index] > forward[high] else high
        low = index if forward[index] < forward[low] else low
        if direction >= 0 and forward[high] - forward[index] >= least_m:
            peaks.append(high)
            low, direction = index, -1
        elif direction <= 0 and forward[index] - forward[low] >= least_m:
            troughs.append(low)
            high, direction = index, 1
    if direction > 0:
        peaks.append(high)
    elif direction < 0:
        troughs.append(low)
    return peaks, troughs


def _is_whole(forward: Floats, peak: int, least_m: float, front_m: float) -> bool:
    """Whether the first or last peak of a stretch is a peak, and not where the data end."""
    flank_m = forward[peak] - max(forward[: peak + 1].min(), forward[peak:].min())
    if flank_m >= least_m:
        return True
    return bool(flank_m >= settings().kinematics.edge_flank_m and forward[peak] >= front_m)


def _is_brisk(time_s: Floats, forward: Floats, peak: int, least_m: float) -> bool:
    first = time_s.searchsorted(time_s[peak] - settings().kinematics.slowest_step_s)
    return bool(first == 0 or forward[peak] - forward[first : peak + 1].min() >= least_m)


def _vertex_s(time_s: Floats, values: Floats, index: int) -> float:
    """The time of an extreme between samples, by a parabola through three."""
    before, at, after = values[index - 1 : index + 2]
    bend = before - 2 * at + after
    shift = min(max((before - after) / (2 * bend), -0.5), 0.5) if bend else 0.0
    return float(time_s[index] + shift * (time_s[index + 1] - time_s[index - 1]) / 2)


def _least_near_s(time_s: Floats, values: Floats, peak: int, stride_s: float) -> float | None:
    """The time of the deepest minimum around one of the foot's foremost positions."""
    window = time_s[peak] + stride_s * np.array(settings().kinematics.landing_window)
    first, last = time_s.searchsorted(window)
    part = values[first:last]
    minima = np.flatnonzero((part[1:-1] < part[:-2]) & (part[1:-1] <= part[2:])) + 1
    if minima.size == 0:
        return None
    return _vertex_s(time_s, values, int(first + minima[part[minima].argmin()]))


def _landing_signal(
    banks: Sequence[Bank], side: Side, rule: StrikeRule, time_s: Floats, step_s: float
) -> Floats | None:
    """What has a minimum at the landing, for gaits in which the foot is foremost well before."""
    if rule == "ankle_plantarflexion":
        ankle = _angle_at(banks, "ankle_dorsiflexion_angle", side, time_s)
        if ankle is not None:
            # The ground turns the ankle abruptly, so the sharpest bend marks it, not the extreme.
            return -_smoothed(np.gradient(np.gradient(_smoothed(ankle, step_s))), step_s)
    if rule in ("foremost", "rearmost"):
        return None
    knee = _angle_at(banks, "knee_flexion_angle", side, time_s)
    return None if knee is None else _smoothed(knee, step_s)


def _is_reversed(flanks: list[tuple[bool, float, float]]) -> bool:
    """From each flank's (is rising, duration, most knee flexion)."""
    up, down = (np.array([f[1:] for f in flanks if f[0] is rising]) for rising in (True, False))
    if not (up.size and down.size):
        return False
    (up_s, up_knee), (down_s, down_knee) = up.mean(axis=0), down.mean(axis=0)
    return bool(up_s > settings().kinematics.reversed_ratio * down_s and not up_knee >= down_knee)


def find_swings(
    banks: Sequence[Bank],
    side: Side,
    rule: StrikeRule,
    heel_forward: tuple[Floats, Floats] | None,
    lost: Intervals,
) -> Swings:
    """Estimate one foot's strikes from its heel marker if there is one, or else its angles."""
    limits = settings().kinematics
    if heel_forward and (clock_faults(heel_forward[0]) or np.isnan(heel_forward[1]).all()):
        heel_forward = None
    position = heel_forward or _forward_from_angles(banks, side)
    if position is None:
        return Swings()
    time_s = position[0]
    forward = np.where(lost.contain(time_s), np.nan, position[1])
    forward *= -1 if rule == "rearmost" else 1
    known = np.sort(forward[np.isfinite(forward)])
    if known.size < 3:
        return Swings()
    spikes = int(known.size * limits.spike_share)
    back_m, front_m = known[spikes], known[-1 - spikes]
    least_m = max(limits.least_step_m, limits.least_step_share * (front_m - back_m))
    front_m -= limits.edge_share * (front_m - back_m)
    knee = _angle_at(banks, "knee_flexion_angle", side, time_s)
    knee = np.full(time_s.size, np.nan) if knee is None else knee

    step_s, gap_s = step_and_gap_s(time_s)
    landing = _landing_signal(banks, side, rule, time_s, step_s)
    strikes: list[float] = []
    seen, flanks = [], []
    for stretch in stretches(time_s, forward, max_step_s=gap_s):
        times, path, bend = time_s[stretch], _smoothed(forward[stretch], step_s), knee[stretch]
        seen.append((times[0], times[-1]))
        peaks, troughs = _turning_points(path, least_m)
        ends = {*peaks[:1], *peaks[-1:]}
        peaks = [p for p in peaks if p not in ends or _is_whole(path, p, least_m, front_m)]
        peaks = [p for p in peaks if _is_brisk(times, path, p, least_m)]
        inner = sorted(index for index in peaks + troughs if 0 < index < path.size - 1)
        flanks += [
            (bool(path[b] > path[a]), times[b] - times[a], float(bend[a:b].max()))
            for a, b in pairwise(inner)
        ]
        strikes += _strikes_s(times, path, peaks, None if landing is None else landing[stretch])
    if _is_reversed(flanks):
        return Swings(reversed=True)
    return Swings(np.sort(strikes), Intervals(seen))


def _strikes_s(
    time_s: Floats, forward: Floats, peaks: list[int], landing: Floats | None
) -> list[float]:
    foremost = [_vertex_s(time_s, forward, peak) for peak in peaks]
    if landing is None:
        return foremost
    stride_s = settings().strikes.nominal_stride_s
    if len(peaks) > 1:
        stride_s = float(np.median(np.diff(foremost)))
    strikes = []
    for peak, peak_s in zip(peaks, foremost, strict=True):
        landing_s = _least_near_s(time_s, landing, peak, stride_s)
        # At the end of the data, a missing minimum means that the foot has yet to land.
        if landing_s is not None or time_s[-1] - peak_s > stride_s / 2:
            strikes.append(peak_s if landing_s is None else landing_s)
    return strikes
