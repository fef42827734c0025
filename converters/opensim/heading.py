"""Which way is forward in the lab."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from locostd.numeric.arrays import Floats
from locostd.recording import Change

from .joints import AngleUnit
from .rotations import Y, coordinates, facing_rad, orientation
from .storage import Storage
from .vocabulary import vocabulary

_AXES = ("+x", "−z", "−x", "+z")


@dataclass(frozen=True, eq=False)
class Heading:
    """Forward at each time of the kinematics, as a rotation about the vertical from +x."""

    time_s: Floats
    angle_rad: Floats
    turns: bool = False

    def forward_and_right(self, time_s: Floats, x: Floats, z: Floats) -> tuple[Floats, Floats]:
        angle = np.interp(time_s, self.time_s, self.angle_rad)
        cos, sin = np.cos(angle).round(12), np.sin(angle).round(12)
        return x * cos - z * sin, x * sin + z * cos


def _wrapped(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi


def _line_of_travel(motion: Storage, facing: float) -> float | None:
    """None if the pelvis stays in place, as on a treadmill, or moves sideways."""
    limits = vocabulary().limits
    x, z = (motion.first(spellings) for spellings in vocabulary().travel)
    if x is None or z is None or not (known := np.isfinite(x + z)).any():
        return None
    # The medians of the two ends, because tracking is often lost in the first and last frames.
    ends = np.array_split(np.column_stack([x, z])[known], min(5, known.sum()))
    along_x, along_z = np.median(ends[-1], axis=0) - np.median(ends[0], axis=0)
    if math.hypot(along_x, along_z) < limits.travel_m:
        return None
    ways = (math.atan2(-along_z, along_x), math.atan2(along_z, -along_x))  # or backward
    return next(
        (w for w in ways if abs(_wrapped(w - facing)) < math.radians(limits.turn_deg)), None
    )


def _straight_heading(motion: Storage, facing: float) -> tuple[float, str | None]:
    """The line of travel or else of facing, unless a lab's axis is near; and any doubt of it."""
    limits = vocabulary().limits
    axis = round(facing / (math.pi / 2)) * math.pi / 2
    travel = _line_of_travel(motion, facing)
    line = facing if travel is None else travel
    off_deg = abs(math.degrees(_wrapped(line - axis)))
    seen = (
        f"The pelvis {'faces' if travel is None else 'travels'} {off_deg:.0f}° off the lab's axes"
    )
    if off_deg <= limits.askew_deg:
        return axis, None
    if off_deg <= limits.along_axis_deg:
        return axis, (
            f"{seen}, and the nearest axis was taken for forward. If the walkway or treadmill is"
            " askew by that much, anterior and lateral forces are mixed, as are the pelvis's tilt"
            " and list: rotate the markers and forces to match it."
        )
    if travel is not None:
        return travel, None
    return facing, (
        f"{seen}, as on an oblique treadmill, so forward is where it usually faces. If the person"
        " holds it turned, that turn is lost from its transverse angle, and mixes anterior and"
        " lateral forces."
    )


def find_heading(
    motion: Storage, unit: AngleUnit, log: list[Change], *, in_gait: bool
) -> Heading | None:
    """None if the model lies on its side or, in gait, on its back: then y is not up in the lab."""
    limits, time_s = vocabulary().limits, motion.time_s
    pelvis = orientation(coordinates(motion, vocabulary().pelvis, unit), time_s.size)
    facing = facing_rad(pelvis)
    known = np.isfinite(facing)
    if not known.any():
        return Heading(time_s, np.zeros(time_s.size))
    _, upward, sideways = np.median(pelvis[known, Y], axis=0)
    lying = math.radians(limits.lying_deg)
    if abs(sideways) > math.sin(lying) or (in_gait and upward < math.cos(lying)):
        detail = (
            "The model is not upright along y, as when the markers had z up. Pelvis, trunk and"
            " segment angles were left out; joint angles do not depend on it."
        )
        log.append(Change(kind="note", detail=detail))
        return None
    facing = np.interp(time_s, time_s[known], np.unwrap(facing[known]))
    angle, doubt = _straight_heading(motion, _wrapped(float(np.median(facing))))
    astray = np.cos(facing - angle) < math.cos(math.radians(limits.turn_deg))
    if astray.mean() <= limits.decisive_share:
        quarters = angle / (math.pi / 2)
        if angle:
            on_axis = math.isclose(quarters, round(quarters))
            way = _AXES[round(quarters) % 4] if on_axis else f"{math.degrees(angle):.0f}° from +x"
            detail = (
                f"The person faces {way}: pelvis, trunk and forces were turned to face forward."
            )
            log.append(Change(kind="frame", detail=detail))
        if doubt:
            log.append(Change(kind="note", detail=doubt))
        return Heading(time_s, np.full(time_s.size, angle))
    detail = (
        f"The person turns, so forward is where the pelvis faces, averaged over"
        f" {limits.heading_window_s:g} s. Transverse pelvis and trunk angles are left out."
    )
    log.append(Change(kind="note", detail=detail))
    first = time_s.searchsorted(time_s - limits.heading_window_s / 2)
    last = time_s.searchsorted(time_s + limits.heading_window_s / 2, "right")
    sums = np.concatenate(([0.0], facing.cumsum()))
    return Heading(time_s, (sums[last] - sums[first]) / (last - first), turns=True)


def pelvis_forward_m(motion: Storage, heading: Heading) -> Floats:
    """A model without a pelvis that travels stays at zero."""
    found = (motion.first(spellings) for spellings in vocabulary().travel)
    x, z = (np.zeros(motion.time_s.size) if values is None else values for values in found)
    return heading.forward_and_right(motion.time_s, x, z)[0]
