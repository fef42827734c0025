"""An accelerometer at rest reads gravity, however it lies. What it reads instead names its unit."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from locostd.rules import Fault, NotAssessed, Outcome, Part
from locostd.rules.wearables.motion import Windows
from locostd.standard.loading import Model
from locostd.standard.units import unit_factor

_WHAT = "the unit of acceleration"


class Scale(Model):
    reason: str
    times_g: int = 0  # the factor that mends it is g to this power ...
    times: float = 1  # ... times this

    @property
    def factor(self) -> float:
        return self.times * unit_factor("g", "m_s2") ** self.times_g


class AccLimits(Model):
    rest_sway: float
    rest_share: float
    rest_band: tuple[float, float]
    moving_band: tuple[float, float]
    moving_named_band: tuple[float, float]
    no_gravity_sway: float
    other_scale: float
    other_scale_share: float
    scales: tuple[Scale, ...]


def _within(value: float, band: tuple[float, float]) -> bool:
    return band[0] <= value <= band[1]


def judge_acceleration(
    windows: Windows, columns: list[str], limits: AccLimits, *, marked_high_passed: bool
) -> tuple[list[Outcome], bool]:
    """The outcomes, and whether the samples hold gravity, which the other checks rest on."""
    usable = windows[np.isfinite(windows["sway"]) | np.isfinite(windows["rest_sway"])]
    if not len(usable):
        return [NotAssessed(_WHAT, "there are too few complete samples")], False
    gravity = unit_factor("g", "m_s2")
    every_row = (Part(int(windows["rows"].sum())),)
    rests = usable["rest"][usable["rest_sway"] < limits.rest_sway].astype(float)
    moving = usable[np.isfinite(usable["sway"])]
    enough_rest = len(rests) >= limits.rest_share * len(usable)
    if not enough_rest and not len(moving):
        return [NotAssessed(_WHAT, "there are too few complete samples")], False

    at_rest = enough_rest and _agree(rests, limits)
    lengths = rests if at_rest or not len(moving) else np.linalg.norm(moving["acc"], axis=1)
    reading = float(np.quantile(lengths, 0.5, method="lower"))
    sway = float(np.median(moving["sway"])) if len(moving) else 0.0
    weak = reading / gravity < limits.moving_band[0]
    if not at_rest and weak and sway > limits.no_gravity_sway:
        if marked_high_passed:
            return [NotAssessed(_WHAT, "it is high-passed, and so holds no gravity")], False
        return [Fault("high-pass-mismatch", parts=every_row, details={"columns": columns})], False
    if marked_high_passed:
        if not _within(reading / gravity, limits.rest_band if at_rest else limits.moving_band):
            return [NotAssessed(_WHAT, "it is marked as high-passed")], False
        details = {"columns": columns}
        return [Fault("high-pass-mismatch", variant="marked", details=details)], True
    if enough_rest and (mixed := _two_scales(usable, columns, limits)):
        return [mixed], True
    return list(_scale(reading, at_rest, columns, every_row, limits)), True


def _agree(rests: np.ndarray, limits: AccLimits) -> bool:
    """Calm moments in the middle of a movement, as a fast sensor sees them, read all sorts."""
    low, middle, high = np.quantile(rests, [0.25, 0.5, 0.75])
    return _within(low / middle, limits.rest_band) and _within(high / middle, limits.rest_band)


def _two_scales(windows: Windows, columns: list[str], limits: AccLimits) -> Fault | None:
    """Part of a recording reads gravity and part does not, as when files were joined."""
    calm = windows[windows["rest_sway"] < limits.rest_sway]
    in_g = calm["rest"] / unit_factor("g", "m_s2")
    right = (in_g >= limits.rest_band[0]) & (in_g <= limits.rest_band[1])
    wrong = (in_g < 1 / limits.other_scale) | (in_g > limits.other_scale)
    if min(right.mean(), wrong.mean()) < limits.other_scale_share or wrong.sum() < 2:
        return None
    if not _agree(calm["rest"][wrong], limits):
        return None
    reading = float(np.median(calm["rest"][wrong]))
    return Fault(
        "acc-scale",
        variant="partly",
        parts=(Part(int(calm["rows"][wrong].sum())),),
        details={"columns": columns, "gravity_reads": reading},
        words={"share": float(wrong.mean())},
    )


def _scale(
    reading: float, at_rest: bool, columns: list[str], parts: tuple[Part], limits: AccLimits
) -> Iterator[Fault]:
    gravity = unit_factor("g", "m_s2")
    if _within(reading / gravity, limits.rest_band if at_rest else limits.moving_band):
        return
    details = {"columns": columns, "gravity_reads": reading}
    words = {"when": "At rest" if at_rest else "On average", "gravity": gravity}
    band = limits.rest_band if at_rest else limits.moving_named_band
    if _within(reading, band):
        yield Fault("acc-in-g", parts=parts, details=details | {"factor": gravity}, words=words)
    elif named := [s for s in limits.scales if _within(reading * s.factor / gravity, band)]:
        details["factor"], words["reason"] = named[0].factor, named[0].reason
        yield Fault("acc-scale", parts=parts, details=details, words=words)
    else:
        words["ratio"] = reading / gravity
        # A poor calibration or a steady acceleration can explain a small miss, but no large one.
        severity = "warning" if _within(reading / gravity, limits.moving_named_band) else None
        yield Fault(
            "acc-scale",
            variant="unnamed",
            parts=parts,
            details=details,
            words=words,
            severity=severity,  # type: ignore[arg-type]
        )
