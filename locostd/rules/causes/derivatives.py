"""A velocity must be the derivative of its angle, and an acceleration that of its velocity."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from locostd.rules.causes.arrays import Array, count, dot
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import Signal
from locostd.rules.causes.thresholds import thresholds
from locostd.standard.tables import points_per_cycle


@dataclass(frozen=True)
class Comparison:
    """How a stored derivative relates to the one computed from its stored source."""

    source: Signal
    derived: Signal
    gain: Array
    fit: Array


def grid_gain() -> float:
    """What comes of dividing a cycle's duration by its 150 points instead of its 149 steps."""
    return points_per_cycle() / (points_per_cycle() - 1)


def compare_derivatives(pieces: Pieces) -> list[Comparison]:
    """Compare the values as stored, before any mend, and note each derivative's gain."""
    comparisons = []
    if pieces.ordered and pieces.width >= thresholds().pieces.shortest:
        for angle in pieces.of("angle"):
            for velocity in pieces.related(angle, "velocity"):
                comparisons.append(_compare(pieces, angle, velocity))
                for acceleration in pieces.related(angle, "acceleration"):
                    comparisons.append(_compare(pieces, velocity, acceleration))
                    acceleration.gain = acceleration.gain * velocity.gain
    return comparisons


def _compare(pieces: Pieces, source: Signal, derived: Signal) -> Comparison:
    """Fit slope = a * derived + b * its second difference.

    The second term takes up whatever smoothing or difference scheme made the derivative, which
    leaves `1 / a` as its gain on slow movement, to about a part in a thousand.
    """
    limits = thresholds().velocity
    if pieces.on_grid:
        every = pieces.width // source.curve.shape[1]
        values, stored = source.curve, derived.curve
    else:
        every = max(1, pieces.width // 128)
        values, stored = (pieces.stored(s.name)[:, ::every] for s in (source, derived))
    step_s = np.nan_to_num(pieces.step_s, nan=limits.nominal_cycle_s / (pieces.width - 1))
    slope, level = values[:, 2:] - values[:, :-2], stored[:, 1:-1].copy()
    bend = stored[:, 2:] + stored[:, :-2] - 2 * level
    missing = np.isnan(slope + bend)
    if missing.any():
        slope[missing] = level[missing] = bend[missing] = 0
    pairs = (level, level), (level, bend), (bend, bend), (slope, level), (slope, bend)
    ll, lb, bb, sl, sb = (dot(*pair).astype(np.float64) for pair in pairs)
    # A pure sine's bend is a multiple of itself; then the exact derivative's b = a / 6 is assumed.
    pull = 1e-3 * bb
    determinant = ll * (bb + pull) - lb * lb + pull * lb / 6
    a = (sl * (bb + pull) - sb * lb) / determinant
    b = (sb - a * lb + pull * a / 6) / (bb + pull)
    energy = dot(slope, slope)
    left = energy - 2 * (a * sl + b * sb) + a * a * ll + 2 * a * b * lb + b * b * bb
    fit = np.sqrt(np.clip(1 - left / energy, 0, 1))
    fit[count(~missing) < thresholds().pieces.shortest - 2] = np.nan
    gain = 2 * every * step_s / a
    derived.gain = np.where(fit > limits.unrelated, gain, np.nan)
    derived.stray = fit < limits.follows
    derived.stray |= gain < 0
    return Comparison(source, derived, gain, fit)


def check_derivatives(pieces: Pieces, marks: Marks, comparisons: list[Comparison]) -> None:
    """Report what the mends of the other checks have not accounted for."""
    limits = thresholds().velocity
    timed = ~np.isnan(pieces.step_s)
    for comparison in comparisons:
        source, derived, fit = comparison.source, comparison.derived, comparison.fit
        gain = comparison.gain * derived.scale / source.scale
        judged = source.usable & derived.usable & (source.range > limits.moving) & ~np.isnan(fit)
        # Out of the sagittal plane, a gyroscope's axis is not that of the segment's Euler angle.
        quantity = derived.column.quantity
        planar = quantity.family.startswith("joint") or quantity.motion.endswith("_sagittal")
        follows = judged & (fit > limits.follows)
        tolerance = np.log(np.where(timed & planar, limits.gain, limits.unknown_duration))
        scaled = follows & ((gain < 0) | (np.abs(np.log(np.abs(gain))) > tolerance))
        close = judged & timed & (fit > limits.grid_follows)
        off_grid = close & (
            (np.abs(gain - grid_gain()) < limits.grid_tolerance)
            | (np.abs(gain - 1 / grid_gain()) < limits.grid_tolerance)
        )
        unrelated = judged & planar & (fit < limits.unrelated)
        sound = close & (np.abs(gain - 1) < limits.grid_tolerance)
        marks.judge("velocity-mismatch", derived, judged, sound)
        marks.flag_peak("velocity-mismatch", "default", derived, scaled & timed, gain)
        marks.flag_peak("velocity-mismatch", "untimed", derived, scaled & ~timed, gain)
        marks.flag_peak("velocity-mismatch", "grid", derived, off_grid, gain)
        marks.flag_peak("velocity-mismatch", "unrelated", derived, unrelated, fit)
        derived.multiply(scaled & (timed | (gain < 0)), np.where(timed, 1 / gain, -1))
