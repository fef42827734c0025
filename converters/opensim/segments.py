"""Where the person faces, and the angles of the pelvis, trunk and leg segments in the lab."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from locostd.numeric.arrays import Floats
from locostd.recording import Change, Signal
from locostd.standard.units import unit_factor

from .joints import AngleUnit, is_locked
from .storage import Storage
from .vocabulary import SIDES, vocabulary

_X, _Y, _Z = range(3)
_PLANES = ("sagittal", "frontal", "transverse")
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


def _about(axis: int, angle: Floats) -> Floats:
    first, second = (axis + 1) % 3, (axis + 2) % 3
    matrices = np.zeros((angle.size, 3, 3))
    matrices[:, axis, axis] = 1
    matrices[:, first, first] = matrices[:, second, second] = np.cos(angle)
    matrices[:, second, first] = np.sin(angle)
    matrices[:, first, second] = -matrices[:, second, first]
    return matrices


def _coordinates(
    motion: Storage, names: Sequence[Sequence[str]], unit: AngleUnit
) -> list[Floats | None]:
    found = (motion.first(spellings) for spellings in names)
    return [None if values is None else values * unit_factor(unit, "rad") for values in found]


def _orientation(angles: Sequence[Floats | None], size: int) -> Floats:
    """A planar model has no coordinate for a rotation that it cannot make."""
    about_z, about_x, about_y = (np.zeros(size) if angle is None else angle for angle in angles)
    return _about(_Z, about_z) @ _about(_X, about_x) @ _about(_Y, about_y)


def _facing(pelvis: Floats) -> Floats:
    """From the line through the hips, which stays level however far the pelvis tilts."""
    return np.arctan2(pelvis[:, _X, _Z], pelvis[:, _Z, _Z])


def _wrapped(angle: float) -> float:
    return (angle + math.pi) % math.tau - math.pi


def _straight_heading(motion: Storage, facing: float) -> float:
    """The line of travel, or on a treadmill the lab's axis nearest to where the pelvis faces."""
    limits = vocabulary().limits
    axis = round(facing / (math.pi / 2)) * math.pi / 2
    x, z = (motion.first(spellings) for spellings in vocabulary().travel)
    if x is None or z is None or not (known := np.isfinite(x + z)).any():
        return axis
    # The medians of the two ends, because tracking is often lost in the first and last frames.
    ends = np.array_split(np.column_stack([x, z])[known], min(5, known.sum()))
    along_x, along_z = np.median(ends[-1], axis=0) - np.median(ends[0], axis=0)
    if math.hypot(along_x, along_z) < limits.travel_m:
        return axis
    for travel in (math.atan2(-along_z, along_x), math.atan2(along_z, -along_x)):  # or backward
        if abs(_wrapped(travel - facing)) < math.radians(limits.turn_deg):
            oblique = abs(_wrapped(travel - axis)) > math.radians(limits.along_axis_deg)
            return travel if oblique else axis
    return axis


def find_heading(
    motion: Storage, unit: AngleUnit, log: list[Change], *, in_gait: bool
) -> Heading | None:
    """None if the model lies on its side or, in gait, on its back: then y is not up in the lab."""
    limits, time_s = vocabulary().limits, motion.time_s
    pelvis = _orientation(_coordinates(motion, vocabulary().pelvis, unit), time_s.size)
    facing = _facing(pelvis)
    known = np.isfinite(facing)
    if not known.any():
        return Heading(time_s, np.zeros(time_s.size))
    _, upward, sideways = np.median(pelvis[known, _Y], axis=0)
    lying = math.radians(limits.lying_deg)
    if abs(sideways) > math.sin(lying) or (in_gait and upward < math.cos(lying)):
        detail = (
            "The model is not upright along y, as when the markers had z up. Pelvis, trunk and"
            " segment angles were left out; joint angles do not depend on it."
        )
        log.append(Change(kind="note", detail=detail))
        return None
    facing = np.interp(time_s, time_s[known], np.unwrap(facing[known]))
    angle = _straight_heading(motion, _wrapped(float(np.median(facing))))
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


def midline_signals(
    motion: Storage, unit: AngleUnit, heading: Heading, log: list[Change]
) -> list[Signal]:
    """The pelvis, and the trunk from the pelvis and the lumbar joint, in OpenSim's own order."""
    size = motion.time_s.size
    pelvic = _coordinates(motion, vocabulary().pelvis, unit)
    lumbar = _coordinates(motion, vocabulary().lumbar, unit)
    moving = [angle is not None and not is_locked(angle) for angle in pelvic]
    pelvis = _orientation(pelvic, size)
    pelvis = _about(_Y, -(_facing(pelvis) if heading.turns else heading.angle_rad)) @ pelvis
    bending = [
        free and angle is not None and not is_locked(angle)
        for free, angle in zip(moving, lumbar, strict=True)
    ]
    signals = []
    for segment, matrices, measured in (
        ("pelvis", pelvis, moving),
        ("trunk", pelvis @ _orientation(lumbar, size), bending),
    ):
        angles = (
            np.arctan2(-matrices[:, _X, _Y], matrices[:, _Y, _Y]),
            np.arcsin(matrices[:, _Z, _Y].clip(-1, 1)),
            np.arctan2(-matrices[:, _Z, _X], matrices[:, _Z, _Z]),
        )
        for plane, values, free in zip(_PLANES, angles, measured, strict=True):
            if free and not (heading.turns and plane == "transverse"):
                quantity, name = f"{segment}_{plane}_angle", f"the {segment}'s {plane} angle"
                # OpenSim's list is positive with the right side down.
                signals.append(
                    Signal(
                        quantity, None, "rad", motion.time_s, values, name,
                        -1 if plane == "frontal" else 1,
                    )
                )  # fmt: skip
    if any(bending):
        detail = "Trunk angles are the pelvis's rotation followed by the lumbar joint's."
        log.append(Change(kind="derive", detail=detail))
    return signals


def in_radians(signals: Sequence[Signal], quantity: str, side: str | None) -> Floats | None:
    for signal in signals:
        if (signal.quantity, signal.side) == (quantity, side):
            return signal.values * (
                signal.sign * unit_factor("deg" if signal.unit == "deg" else "rad", "rad")
            )
    return None


def limb_signals(angles: Sequence[Signal], log: list[Change]) -> list[Signal]:
    """The sagittal angles of the thigh, shank and foot, down the chain from the pelvis."""
    chain = (
        ("thigh", "hip_flexion_angle", 1),
        ("shank", "knee_flexion_angle", -1),
        ("foot", "ankle_dorsiflexion_angle", 1),
    )
    signals = []
    for side in SIDES.values():
        above = in_radians(angles, "pelvis_sagittal_angle", None)
        for segment, joint, sign in chain:
            angle = in_radians(angles, joint, side)
            if above is None or angle is None:
                break
            above = above + sign * angle
            signals.append(
                Signal(f"{segment}_sagittal_angle", side, "rad", angles[0].time_s, above)
            )
    if signals:
        detail = "Sagittal segment angles are sums: thigh = pelvis + hip, and so on down the leg."
        log.append(Change(kind="derive", detail=detail, count=len(signals)))
    return signals
