"""One column over the pieces of a batch: its extremes, and a coarse copy that checks may mend."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from locostd.rules.causes.arrays import Array, count, highest, lowest, mean
from locostd.rules.causes.thresholds import Span
from locostd.rules.ranges.hard_limits import HardLimit, hard_limit
from locostd.rules.sides import opposite
from locostd.standard.units import unit_factor, units
from locostd.standard.variables import Quantity, RelativeSide, Variable, find_quantity

HIP, KNEE, ANKLE = "hip_flexion_angle", "knee_flexion_angle", "ankle_dorsiflexion_angle"
HIP_MOMENT, KNEE_MOMENT = "hip_flexion_moment", "knee_flexion_moment"
PUSH_OFF, SUPPORT = "ankle_dorsiflexion_moment", "grf_vertical"

# Measured signals, in which single samples can go wrong. The rest are derived from these.
MEASURED = ("angle", "moment", "force")
DERIVED = ("velocity", "acceleration", "power")

DEGREE = math.pi / 180


@dataclass(frozen=True)
class Column:
    """What a column's name says."""

    name: str
    quantity: Quantity
    side: RelativeSide | None
    unit: str
    dimension: str
    limit: HardLimit
    # For Nm, W and N: what one of the per-mass unit is in this one, for each kg of body mass.
    per_kg: float | None

    @classmethod
    def named(cls, name: str, variable: Variable) -> Column:
        quantity = find_quantity(variable.quantity)
        assert quantity is not None
        usual, unit = quantity.units[0], units().units[variable.unit]
        absolute = units().units[usual].per_mass and not unit.per_mass
        per_kg = unit_factor(usual, variable.unit, 1) if absolute else None
        limit = hard_limit(quantity)
        return cls(name, quantity, variable.side, variable.unit, unit.dimension, limit, per_kg)

    @property
    def opposite(self) -> str:
        """The name of the other leg's column; empty for the midline."""
        return opposite(self.name) if self.side else ""

    @property
    def bounds(self) -> tuple[float, float]:
        """The hard limits, and for an angle half a turn either way at most."""
        most = math.pi if self.dimension == "angle" else math.inf
        return max(self.limit.min, -most), min(self.limit.max, most)

    @property
    def is_heading(self) -> bool:
        """A segment's angle about the vertical, which depends on where the person is going."""
        return self.quantity.motion.endswith("_transverse")


@dataclass(eq=False)
class Signal:
    """Every array has one row for each piece. Nm, W and N are divided by the body mass."""

    column: Column
    curve: Array
    low: Array
    high: Array
    coverage: Array  # the share of the curve that is not NaN
    scale: Array  # turns a stored value into the curve's, mends included
    kink: Array  # the largest second difference, as stored
    repeats: Array  # how many samples equal the one before, zeros of moments and forces aside
    range: Array = field(init=False)
    peak: Array = field(init=False)  # the largest magnitude
    spoiled: Array = field(init=False)  # an artefact is here, so that the shape says nothing
    explained: Array = field(init=False)  # an artefact accounts for any value past the limits
    signed: Array = field(init=False)  # its sign was found sound, or was mended
    resized: Array = field(init=False)  # it was mended by an estimated factor
    gain: Array = field(init=False)  # of a velocity over its angle's derivative; NaN if unknown
    stray: Array = field(init=False)  # it disagrees with the joint angles that it derives from

    def __post_init__(self) -> None:
        masks = np.zeros((5, len(self.low)), bool)
        self.spoiled, self.explained, self.signed, self.resized, self.stray = masks
        self.gain = np.full(len(self.low), np.nan)
        self._reach(self.low, self.high)

    def _reach(self, low: Array, high: Array) -> None:
        self.low, self.high, self.range, self.peak = low, high, high - low, np.maximum(high, -low)

    @property
    def name(self) -> str:
        return self.column.name

    @property
    def extreme(self) -> Array:
        """The stored value that lies furthest from zero."""
        return np.asarray(np.where(self.high >= -self.low, self.high, self.low) / self.scale)

    @property
    def usable(self) -> Array:
        return np.asarray((self.coverage > 0) & ~self.spoiled)

    def outside(self, factor: float = 1) -> Array:
        """Whether it leaves its bounds, when multiplied by `factor`."""
        least, most = self.column.bounds
        low, high = (self.low, self.high) if factor > 0 else (self.high, self.low)
        return np.asarray((low * factor < least) | (high * factor > most))

    def during(self, percent: Span, curve: Array | None = None) -> Array:
        """The mean over a part of the cycle."""
        first, last = (round(share * self.curve.shape[1] / 100) for share in percent)
        return mean((self.curve if curve is None else curve)[:, first : last + 1])

    def multiply(self, which: Array, factor: Array | float) -> None:
        """Mend the pieces in the mask `which`."""
        if not which.any():
            return
        factors = np.where(which, factor, 1).astype(np.float32)
        self.curve *= factors[:, None]
        self.scale = self.scale * factors
        ends = self.low * factors, self.high * factors
        self._reach(np.minimum(*ends), np.maximum(*ends))


def survey(column: Column, samples: Array, picks: Array | slice, mass_kg: Array) -> Signal:
    """Take all that needs every sample, while the column is in the processor's cache."""
    pieces, width = samples.shape
    low, high = lowest(samples), highest(samples)
    curve = samples[:, picks].copy() if isinstance(picks, slice) else samples.take(picks)
    missing = np.isnan(curve)
    coverage = 1 - count(missing) / curve.shape[1] if missing.any() else np.ones(pieces)
    kink, repeats = np.zeros(pieces, np.float32), np.zeros(pieces, np.uint16)
    if column.dimension in MEASURED and width > 2:
        # Differences of the flat array are much faster; those across two pieces are left out.
        flat = samples.reshape(-1)
        steps, bends = np.empty_like(flat), np.empty_like(flat)
        np.subtract(flat[1:], flat[:-1], out=steps[:-1])
        steps[width - 1 :: width] = np.nan
        np.subtract(steps[1:], steps[:-1], out=bends[:-1])
        bends[-1] = np.nan
        kink = highest(np.abs(bends, out=bends).reshape(pieces, width))
        same = steps == 0
        if column.dimension != "angle":
            same &= flat != 0
        if same.any():
            repeats = count(same.reshape(pieces, width))
    signal = Signal(column, curve, low, high, coverage, np.ones(pieces), kink, repeats)
    if column.per_kg:
        signal.multiply(np.ones(pieces, bool), 1 / (column.per_kg * mass_kg))
    return signal
