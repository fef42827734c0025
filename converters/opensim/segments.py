"""The angles of the pelvis, trunk and leg segments in the lab."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from locostd.numeric.arrays import Floats
from locostd.recording import Change, Signal
from locostd.recording.sides import SIDES
from locostd.standard.units import unit_factor

from .heading import Heading
from .joints import AngleUnit, is_locked
from .rotations import X, Y, Z, about, coordinates, facing_rad, orientation
from .storage import Storage
from .vocabulary import vocabulary

_PLANES = ("sagittal", "frontal", "transverse")


def midline_signals(
    motion: Storage, unit: AngleUnit, heading: Heading, log: list[Change]
) -> list[Signal]:
    """The pelvis, and the trunk from the pelvis and the lumbar joint, in OpenSim's own order."""
    size = motion.time_s.size
    pelvic = coordinates(motion, vocabulary().pelvis, unit)
    lumbar = coordinates(motion, vocabulary().lumbar, unit)
    moving = [angle is not None and not is_locked(angle) for angle in pelvic]
    pelvis = orientation(pelvic, size)
    pelvis = about(Y, -(facing_rad(pelvis) if heading.turns else heading.angle_rad)) @ pelvis
    bending = [
        free and angle is not None and not is_locked(angle)
        for free, angle in zip(moving, lumbar, strict=True)
    ]
    signals = []
    for segment, matrices, measured in (
        ("pelvis", pelvis, moving),
        ("trunk", pelvis @ orientation(lumbar, size), bending),
    ):
        angles = (
            np.arctan2(-matrices[:, X, Y], matrices[:, Y, Y]),
            np.arcsin(matrices[:, Z, Y].clip(-1, 1)),
            np.arctan2(-matrices[:, Z, X], matrices[:, Z, Z]),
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
            return signal.values * (signal.sign * unit_factor(signal.unit, "rad"))
    return None


def limb_signals(angles: Sequence[Signal], log: list[Change]) -> list[Signal]:
    """The sagittal angles of the thigh, shank and foot, down the chain from the pelvis."""
    chain = (
        ("thigh", "hip_flexion_angle", 1),
        ("shank", "knee_flexion_angle", -1),
        ("foot", "ankle_dorsiflexion_angle", 1),
    )
    signals = []
    for side in SIDES:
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
