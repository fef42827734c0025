"""People walk upright, so while they walk, gravity shows which way up the sensor was."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from locostd.rules import Fault, NotAssessed, Outcome, Part, Table
from locostd.rules.wearables.channels import axes, frame_name
from locostd.rules.wearables.motion import Windows
from locostd.standard.frames import frame, signed_axis
from locostd.standard.loading import Model

_WHAT = "the sensor's mounting"


class MountingLimits(Model):
    walking_sway: float
    steady_deg: float
    fewest_windows: int
    tilt_deg: float
    upside_down_deg: float
    share: float
    free_sensors: tuple[str, ...]
    swing_axes: dict[str, str]
    swing_sway: float
    swing_ratio: float


def judge_mounting(windows: Windows, table: Table, limits: MountingLimits) -> Iterator[Outcome]:
    name = frame_name(table)
    assert name is not None
    up = frame(name).up
    sensor = (table.info.sensor or "").lower() if table.info else ""
    walking = windows[
        (windows["least_sway"] > limits.walking_sway) & (windows["turn_deg"] < limits.steady_deg)
    ]
    if up is None:
        declared = table.info is not None and table.info.frame == name
        why = "the axes are the device's own" if declared else "x, y and z name no one frame"
        yield NotAssessed(_WHAT, why)
    elif any(word in sensor for word in limits.free_sensors):
        yield NotAssessed(_WHAT, "an arm can be held in any direction")
    elif len(walking) < limits.fewest_windows:
        yield NotAssessed(_WHAT, "there is too little walking")
    elif fault := _tilted(walking, table, name, limits) or _turned(walking, table, name, limits):
        yield fault


def _tilted(walking: Windows, table: Table, name: str, limits: MountingLimits) -> Fault | None:
    suffixes, up = frame(name).suffixes, str(frame(name).up)
    sign, suffix = signed_axis(up)
    directions = walking["acc"] / np.linalg.norm(walking["acc"], axis=1, keepdims=True)
    tilts = np.degrees(np.arccos(np.clip(sign * directions[:, suffixes.index(suffix)], -1, 1)))
    tilted = tilts > limits.tilt_deg
    if tilted.mean() < limits.share:
        return None
    typical = np.median(directions[tilted], axis=0)
    axis = int(np.abs(typical).argmax())
    tilt = float(np.median(tilts[tilted]))
    return Fault(
        "sensor-misoriented",
        variant="upside_down" if tilt > limits.upside_down_deg else "default",
        parts=(Part(int(walking["rows"][tilted].sum())),),
        details={
            "columns": axes(table, "acc") + axes(table, "gyr"),
            "frame": name,
            "expected_up": up,
            "found_up": f"{'+' if typical[axis] > 0 else '-'}{suffixes[axis]}",
            "tilt_deg": tilt,
        },
    )


def _turned(walking: Windows, table: Table, name: str, limits: MountingLimits) -> Fault | None:
    """A leg swings about its medio-lateral axis, not about the one that points forward."""
    swinging = walking[(walking["sway"] > limits.swing_sway) & np.isfinite(walking["gyr"][:, 0])]
    if name not in limits.swing_axes or len(swinging) < limits.fewest_windows:
        return None
    suffixes, swing = frame(name).suffixes, limits.swing_axes[name]
    (forward,) = set(suffixes) - {swing, signed_axis(str(frame(name).up))[1]}
    about_forward, about_swing = (swinging["gyr"][:, suffixes.index(s)] for s in (forward, swing))
    turned = about_forward > limits.swing_ratio**2 * about_swing
    if turned.mean() < limits.share:
        return None
    return Fault(
        "sensor-misoriented",
        variant="turned",
        parts=(Part(int(swinging["rows"][turned].sum())),),
        details={
            "columns": axes(table, "acc") + axes(table, "gyr"),
            "frame": name,
            "expected_swing": swing,
            "found_swing": forward,
        },
    )
