"""A body that sways also turns, so the accelerometer shows what the gyroscope ought to read."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from locostd.rules import Fault, NotAssessed, Outcome, Part
from locostd.rules.wearables.motion import Windows
from locostd.standard.loading import Model
from locostd.standard.units import unit_factor

_WHAT = "the unit of angular velocity"


class GyrLimits(Model):
    moving_sway: float
    fewest_windows: int
    turning_per_sway: tuple[float, float]
    fastest_deg_s: float
    fastest_quantile: float


def judge_gyroscope(
    windows: Windows, columns: list[str], limits: GyrLimits, has_gravity: bool
) -> Iterator[Outcome]:
    speeds = np.sqrt(windows["gyr"].sum(axis=1, dtype=float))
    known = np.isfinite(speeds) & (speeds > 0)
    moving = known & (windows["sway"] > limits.moving_sway) & has_gravity
    parts = (Part(int(windows["rows"].sum())),)
    if moving.sum() < limits.fewest_windows:
        if known.any() and (speed := float(np.median(speeds[known]))) > limits.fastest_deg_s:
            details = {"columns": columns, "typical_speed": speed}
            yield Fault("gyr-scale", parts=parts, details=details)
        else:
            why = "the sensor hardly moves" if has_gravity else "it needs acceleration with gravity"
            yield NotAssessed(_WHAT, why)
        return

    ratio = float(np.median(speeds[moving] / windows["sway"][moving]))
    low, high = limits.turning_per_sway
    details = {"columns": columns, "typical_speed": float(np.median(speeds[moving]))}
    factor = unit_factor("rad_s", "deg_s")
    if ratio > high:
        yield Fault("gyr-scale", parts=parts, details=details)
    elif ratio < low:
        # A ride in a car shakes without turning; but its bends, taken as rad/s, would be too fast.
        if np.quantile(speeds[known], limits.fastest_quantile) * factor > limits.fastest_deg_s:
            yield NotAssessed(_WHAT, "the sensor mostly shakes without turning, as in a vehicle")
        elif ratio * factor > low:
            yield Fault("gyr-in-rad", parts=parts, details=details | {"factor": factor})
        else:
            yield Fault("gyr-scale", variant="small", parts=parts, details=details)
