"""An accelerometer at rest reads gravity, however it lies. What it reads instead names its unit."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from locostd.rules import Fault, NotAssessed, Outcome, Part
from locostd.rules.batch import Floats
from locostd.rules.wearables.motion import Windows
from locostd.standard.codes import Severity
from locostd.standard.loading import Model
from locostd.standard.units import unit_factor

_WHAT = "the unit of acceleration"


def _gravity() -> float:
    return unit_factor("g", "m_s2")


class Scale(Model):
    reason: str
    times_g: int = 0  # the factor that mends it is g to this power ...
    times: float = 1  # ... times this
    needs_rest: bool = False

    @property
    def factor(self) -> float:
        return self.times * _gravity() ** self.times_g


class AccLimits(Model):
    rest_sway: float
    rest_share: float
    fewest_rests: int
    rest_spread: float
    rest_band: tuple[float, float]
    g_per_sway: float
    highest_mean_g: float
    doubtful_sway: float
    no_gravity_sway: float
    mild_band: tuple[float, float]
    other_scale: float
    other_scale_share: float
    scales: tuple[Scale, ...]


@dataclass(frozen=True)
class Reading:
    """What the sensor reads for gravity: exactly if it rests, and else between two bounds."""

    at_rest: bool
    length: float  # of the acceleration at rest, or of its mean
    sway: float = 0

    def fits(self, factor: float, limits: AccLimits) -> bool:
        """Whether the samples, times `factor`, would be in m/s²."""
        in_g = self.length * factor / _gravity()
        # A body that does not fall reads at least gravity in the root mean square.
        root_mean_square = in_g * float(np.hypot(1, self.sway))
        highest = min(limits.rest_band[1] + limits.g_per_sway * self.sway, limits.highest_mean_g)
        return root_mean_square >= limits.rest_band[0] and in_g <= highest


def _calm(windows: Windows, limits: AccLimits) -> Windows:
    return windows[(windows["rest_sway"] < limits.rest_sway) & (windows["rest"] > 0)]


def _agree(rests: Floats, limits: AccLimits) -> bool:
    """The calm moments of a movement, such as the ends of a swing, read all sorts."""
    low, middle, high = np.quantile(rests, [0.25, 0.5, 0.75])
    return bool(high - low <= limits.rest_spread * middle)


def _read_gravity(windows: Windows, limits: AccLimits) -> Reading | None:
    rests = _calm(windows, limits)["rest"].astype(float)
    whole = windows[np.isfinite(windows["sway"]) & (np.abs(windows["acc"]).max(axis=1) > 0)]
    enough = min(max(limits.fewest_rests, limits.rest_share * len(whole)), len(whole) / 2)
    if len(rests) >= max(1, enough) and _agree(rests, limits):
        return Reading(True, float(np.quantile(rests, 0.5, method="lower")))
    if not len(whole):
        return None
    lengths = np.linalg.norm(whole["acc"].astype(float), axis=1)
    return Reading(False, float(np.median(lengths)), float(np.median(whole["sway"])))


def judge_acceleration(
    windows: Windows, columns: list[str], limits: AccLimits, *, marked_high_passed: bool
) -> tuple[Outcome | None, bool]:
    """What is wrong or unknown, and whether the samples hold the gravity that other checks need."""
    reading = _read_gravity(windows, limits)
    if reading is None:
        return NotAssessed(_WHAT, "there are too few complete samples"), False
    if marked_high_passed:
        if reading.fits(1, limits) and reading.sway < limits.doubtful_sway:
            return Fault("high-pass-mismatch", variant="marked", details={"columns": columns}), True
        return NotAssessed(_WHAT, "it is high-passed, and so holds no gravity"), False
    if mixed := _two_scales(windows, columns, limits):
        return mixed, True
    if reading.fits(1, limits):
        return None, reading.sway < limits.no_gravity_sway
    fault = _wrong_scale(reading, columns, (Part(int(windows["rows"].sum())),), limits)
    return fault, fault.code != "high-pass-mismatch"


def _wrong_scale(
    reading: Reading, columns: list[str], parts: tuple[Part], limits: AccLimits
) -> Fault:
    ratio = reading.length / _gravity()
    details = {"columns": columns, "gravity_reads": reading.length}
    words = {"when": "At rest" if reading.at_rest else "On average", "gravity": _gravity()}
    # Weak and swaying, the samples may be a swinging limb's in g, or may hold no gravity at all.
    doubtful = ratio < 1 and reading.sway > limits.doubtful_sway
    severity: Severity | None = "warning" if doubtful else None
    if reading.fits(_gravity(), limits) and reading.sway < limits.no_gravity_sway:
        details["factor"] = _gravity()
        return Fault("acc-in-g", parts=parts, details=details, words=words, severity=severity)
    if doubtful:
        return Fault("high-pass-mismatch", parts=parts, details={"columns": columns})
    for scale in limits.scales:
        if reading.fits(scale.factor, limits) and (reading.at_rest or not scale.needs_rest):
            details["factor"], words["reason"] = scale.factor, scale.reason
            return Fault("acc-scale", parts=parts, details=details, words=words)
    words["ratio"] = ratio
    severity = "warning" if limits.mild_band[0] <= ratio <= limits.mild_band[1] else None
    return Fault(
        "acc-scale", variant="unnamed", parts=parts, details=details, words=words, severity=severity
    )


def _two_scales(windows: Windows, columns: list[str], limits: AccLimits) -> Fault | None:
    """Part of a recording reads gravity and part does not, as when files were joined."""
    calm = _calm(windows, limits)
    in_g = calm["rest"] / _gravity()
    right = (in_g >= limits.rest_band[0]) & (in_g <= limits.rest_band[1])
    wrong = (in_g < 1 / limits.other_scale) | (in_g > limits.other_scale)
    fewest = max(limits.fewest_rests, limits.other_scale_share * len(calm))
    rests = calm["rest"][wrong].astype(float)
    if min(right.sum(), wrong.sum()) < fewest or not _agree(rests, limits):
        return None
    return Fault(
        "acc-scale",
        variant="partly",
        parts=(Part(int(calm["rows"][wrong].sum())),),
        details={"columns": columns, "gravity_reads": float(np.median(rests))},
        words={"share": float(wrong.mean())},
    )
