"""Which known mistake a measured factor points to."""

from __future__ import annotations

import math
from dataclasses import dataclass

from locostd.rules.causes.derivatives import grid_gain
from locostd.rules.causes.signals import DEGREE
from locostd.rules.causes.thresholds import thresholds
from locostd.standard.units import units


@dataclass(frozen=True)
class Factor:
    """Stored values are `times` what they should be."""

    times: float
    exact: bool = True  # or else it is an estimate, by which nothing is mended
    mistake: str = ""  # a clause; empty if no known mistake fits


def kinetic_factor(code: str, ratio: float, mass_kg: float | None, *, absolute: bool) -> Factor:
    """The mistake that comes nearest to making values `ratio` times their usual size.

    An `absolute` column is named as Nm, W or N.
    """
    limits, size = thresholds().scale, max(ratio, 1 / ratio)
    best, least = Factor(ratio, exact=False), math.log(limits.named_within[code])
    for mistake in limits.mistakes[code]:
        times = mistake.times * (units().gravity_m_s2 if mistake.gravity else 1)
        mass = (mass_kg or thresholds().pieces.nominal_mass_kg) if mistake.mass else 1
        miss, exact = abs(math.log(size / (times * mass))), bool(mass_kg) or not mistake.mass
        if not exact and limits.masses_kg[0] <= size / times <= limits.masses_kg[1]:
            miss = min(miss, math.log(limits.named_within[code]) / 2)
        if miss + mistake.rare < least:
            least, factor = miss + mistake.rare, times * mass if exact else size
            if ratio > 1:
                best = Factor(factor, exact, mistake.large)
            else:
                best = Factor(
                    1 / factor, exact, (absolute and mistake.mislabelled) or mistake.small
                )
    return best


def velocity_factor(variant: str, gain: float) -> tuple[str, Factor]:
    """The wording that suits a derivative's gain, and its factor."""
    limits = thresholds().velocity
    if variant == "grid":
        return variant, Factor(grid_gain() if gain > 1 else 1 / grid_gain())
    if variant == "unrelated":
        return variant, Factor(math.nan, exact=False)
    tolerance = math.log(limits.gain if variant == "default" else limits.unknown_duration)
    for wording, times in (("reversed", -1.0), ("degrees", 1 / DEGREE)):
        if gain / times > 0 and abs(math.log(gain / times)) < tolerance:
            return wording, Factor(times)
    return variant, Factor(gain, exact=False)
