"""The mounting of a lower-back sensor, found from walking."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from locostd.frames.columns import read_inertial
from locostd.frames.mounting import frame_axes, nearest_mounting
from locostd.frames.orientation import checked_rate
from locostd.numeric.alignment import body_axes, find_steps
from locostd.numeric.arrays import Floats
from locostd.standard.frames import frames
from locostd.standard.units import units

_FRAME = "lower_back_sensor"


@dataclass(frozen=True, eq=False)
class Alignment:
    """How a sensor was worn. If that could not be told, `rotation` is None and `reason` says why.

    `rotation` is the SciPy `Rotation` from the device's axes into the lower-back sensor frame, for
    `rotate_by_mounting`. `mounting` is the nearest axis-aligned one, such as
    `x:down,y:left,z:forward`. `confidence`, from 0 to 1, is how clearly and how alike the
    `steps` show it, lowered when they are few. It is not a probability.
    """

    rotation: Any
    mounting: str | None
    confidence: float
    steps: int
    reason: str | None = None


def _declined(reason: str, steps: int = 0, confidence: float = 0.0) -> Alignment:
    return Alignment(None, None, confidence, steps, reason)


def _unusable(acc: Floats, rate_hz: float) -> str | None:
    limits = frames().alignment
    if rate_hz <= 2 * limits.step_band_hz[1]:
        return f"A rate of {rate_hz:g} Hz is too low to show steps."
    if len(acc) / rate_hz < limits.min_steps * limits.step_duration_s[0]:
        return f"There is too little walking: the data lasts only {len(acc) / rate_hz:.2g} s."
    sizes = np.linalg.norm(acc, axis=1)
    if np.isnan(sizes).all():
        return "There is too little walking: the data holds no acceleration."
    size, gravity = float(np.nanmean(sizes)), units().gravity_m_s2
    if abs(size / gravity - 1) > limits.gravity_tolerance:
        return (
            f"The mean acceleration is {size:.3g}, not near {gravity:.3g}:"
            " it must be in m/s², with gravity left in."
        )
    return None


def align_to_body(data: Any, *, sampling_rate_hz: float) -> Alignment:
    """Find how a lower-back sensor was worn, from its acceleration (m/s²) in forward walking.

    `data` has `acc_x`, `acc_y` and `acc_z` in the device's own axes, and may hold other activities
    and gaps. Up is the direction of gravity while walking, so the rotation also takes out the
    slope of the back.
    """
    acc = read_inertial(data, "align_to_body", ["device"], needs=["acc"]).vectors("acc")
    acc[~np.isfinite(acc).all(axis=1)] = np.nan
    rate_hz = checked_rate(sampling_rate_hz)
    if reason := _unusable(acc, rate_hz):
        return _declined(reason)

    limits = frames().alignment
    steps = find_steps(
        acc,
        rate_hz,
        gravity_cutoff_hz=limits.gravity_cutoff_hz,
        band_hz=limits.step_band_hz,
        duration_s=limits.step_duration_s,
        rms_m_s2=limits.step_rms_m_s2,
        max_lean_deg_s=limits.max_lean_deg_s,
        min_in_a_row=limits.min_steps_in_a_row,
    )
    count = len(steps)
    if count < limits.min_steps:
        needed = f"{count} steps were found, and {limits.min_steps} are needed"
        return _declined(f"There is too little walking: {needed}.", count)
    axes = body_axes(steps)
    confidence = axes.confidence
    if confidence < limits.min_confidence:
        reason = (
            f"The {count} steps do not show clearly which way is forward. There may be too little"
            " steady walking, or the sensor may have been put on anew in between."
        )
        return _declined(reason, count, confidence)

    from scipy.spatial.transform import Rotation

    matrix = frame_axes(_FRAME) @ np.array([axes.forward, np.cross(axes.up, axes.forward), axes.up])
    return Alignment(
        Rotation.from_matrix(matrix), nearest_mounting(matrix, _FRAME), confidence, count
    )
