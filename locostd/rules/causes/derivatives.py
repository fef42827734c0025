"""A velocity must be the derivative of its angle, and an acceleration that of its velocity."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np

from locostd.rules.causes.arrays import Array, chosen, count, quantile, total
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import Signal
from locostd.rules.causes.thresholds import thresholds
from locostd.standard.tables import points_per_cycle

_POINTS = 256  # a longer stretch is thinned to these
_WIDEST_HALF = 14
_SHARED_WITH_SOURCE = ("angle-in-degrees", "angle-scale", "sign-flipped", "segment-chain-broken")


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


def _past_grid_step(gain: Array) -> Array:
    """How far a gain is from `grid_gain` or from its inverse."""
    return np.asarray(np.abs(np.abs(gain - 1) - (grid_gain() - 1)))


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


@cache
def _windows(points: int) -> Array:
    """(points, windows): overlapping triangles, each a fifth of a usual piece wide."""
    half = min(points // 10, _WIDEST_HALF)
    centres = np.arange(half - 1, points - half + 1, (half + 1) // 2)
    return np.asarray(1 - np.abs(np.arange(points)[:, None] - centres) / half, np.float32).clip(0)


@cache
def _operators(points: int) -> tuple[Array, Array]:
    """`_windows` over a curve's slope, and over its level and its bend, as one product each."""
    windows = _windows(points - 2).T
    before, here, after = (np.pad(windows, ((0, 0), (n, 2 - n))) for n in range(3))
    return after - before, np.concatenate([here, before + after - 2 * here])


def _averaged(values: Array, stored: Array) -> tuple[Array, Array]:
    """(3, windows, pieces): the slope of `values`, the level and the bend of `stored`.

    Averaging over a few points removes noise, and leaves their relation as it is. The second
    result is how many points of each piece took part.
    """
    slopes, others = _operators(values.shape[1])
    terms = np.empty((3, len(slopes), len(values)), np.float32)
    points = np.full(len(values), values.shape[1] - 2)
    holed = np.isnan(total(values) + total(stored))
    if not holed.all():
        np.matmul(slopes, values.T, out=terms[0])
        np.matmul(others, stored.T, out=terms[1:].reshape(len(others), -1))
    if holed.any():
        values, stored = chosen(values, holed), chosen(stored, holed)
        slope, level = values[:, 2:] - values[:, :-2], stored[:, 1:-1].copy()
        bend = stored[:, 2:] + stored[:, :-2] - 2 * level
        missing = np.isnan(slope + bend)
        for term, each in zip(terms, (slope, level, bend), strict=True):
            each[missing] = 0
            term[:, holed] = _windows(each.shape[1]).T @ each.T
        points[holed] = count(~missing)
    return terms.astype(np.float64), points


def _compare(pieces: Pieces, source: Signal, derived: Signal) -> Comparison:
    limits = thresholds().velocity
    step_s = np.where(
        pieces.step_s > 0, pieces.step_s, limits.nominal_cycle_s / (pieces.lengths - 1)
    )
    if pieces.on_grid:
        gain, fit = _fit(source.curve, derived.curve)
        gain *= step_s * (pieces.width // source.curve.shape[1])
        # The coarse curves alias noise, so a gain near 150/149 is taken again from every sample.
        miss = np.abs(gain - 1) / (grid_gain() - 1)
        if (near := (miss > 1 / 3) & (miss < 4) & ~np.isnan(pieces.step_s)).any():
            gain[near], fit[near] = _fit(*(pieces.samples(s, near) for s in (source, derived)))
            gain[near] *= step_s[near]
    else:
        every = -(-pieces.lengths // _POINTS)
        gain, fit = _fit(*(_thinned(pieces, s, every) for s in (source, derived)))
        gain *= step_s * every
    derived.gain = np.where(fit > limits.follows, gain, np.nan)
    derived.stray = (fit < limits.follows) | (gain < 0)
    return Comparison(source, derived, gain, fit)


def _thinned(pieces: Pieces, signal: Signal, every: Array) -> Array:
    """Padded past the last window that any piece reaches, so that its neighbours do not matter."""
    samples = pieces.stored(signal.name, dtype=np.float32)
    points = min(max(pieces.width + 3 * _WIDEST_HALF, 11 * _WIDEST_HALF), _POINTS)
    thinned = np.full((len(pieces), points), np.nan, np.float32)
    for step in np.flatnonzero(np.bincount(every)):
        some = chosen(samples, every == step)[:, : points * step : step]
        thinned[every == step, : some.shape[1]] = some
    return thinned


def _fit(values: Array, stored: Array) -> tuple[Array, Array]:
    """The gain of `stored` over the slope of `values` per sample, and their correlation.

    This fits slope = a * stored + b * its second difference. The second term takes up whatever
    smoothing or difference scheme made the derivative, which leaves the gain on slow movement, to
    about a part in a thousand.
    """
    terms, points = _averaged(values, stored)
    pairs = ((0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2))
    ss, sl, sb, ll, lb, bb = (np.einsum("ij,ij->j", terms[i], terms[j]) for i, j in pairs)
    # A pure sine's bend is a multiple of itself; then the exact derivative's b = a / 6 is assumed.
    pull = 1e-3 * bb
    a = (sl * (bb + pull) - sb * lb) / (ll * (bb + pull) - lb * lb + pull * lb / 6)
    b = (sb - a * lb + pull * a / 6) / (bb + pull)
    left = ss - 2 * (a * sl + b * sb) + a * a * ll + 2 * a * b * lb + b * b * bb
    # Where the two do not even correlate, the second term must not make them fit.
    plain = np.abs(sl) / np.sqrt(ss * ll)
    fit = np.where(
        plain > thresholds().velocity.follows, np.sqrt(1 - (left / ss).clip(0, 1)), plain
    )
    fit[points < thresholds().pieces.shortest - 2] = np.nan
    return 2 / a, fit


def check_derivatives(pieces: Pieces, marks: Marks, comparisons: list[Comparison]) -> None:
    """Report what the mends of the other checks have not accounted for."""
    if not comparisons:
        return
    limits = thresholds().velocity
    timed = ~np.isnan(pieces.step_s)
    for comparison in comparisons:
        for code in _SHARED_WITH_SOURCE:
            marks.pass_on_sound(code, comparison.source, comparison.derived)
    # So small an error is told from noise only where most derivatives of a stride share it.
    gains = np.stack([comparison.gain for comparison in comparisons], axis=1)
    shared = _past_grid_step(quantile(gains, 0.5)) < limits.grid_tolerance
    shared &= quantile(gains, 0.7) - quantile(gains, 0.3) < limits.grid_tolerance
    too_short = shared & ~(pieces.cycle | pieces.stride)
    shared &= timed & ~too_short
    for comparison in comparisons:
        source, derived, fit = comparison.source, comparison.derived, comparison.fit
        gain = comparison.gain * derived.scale / source.scale
        judged = source.usable & derived.usable & ~np.isnan(fit)
        judged &= (source.range > limits.moving) | (fit > limits.closely)
        # Out of the sagittal plane, a gyroscope's axis is not that of the segment's Euler angle.
        quantity = derived.column.quantity
        planar = quantity.family.startswith("joint") or quantity.motion.endswith("_sagittal")
        follows = judged & (fit > limits.follows)
        near = np.where(source.range > limits.moving, limits.gain, thresholds().verdicts.gross)
        tolerance = np.log(np.where(timed & planar, near, limits.unknown_duration))
        # A loose fit, as of a noisy angle, tells the gain less well.
        tolerance = np.fmax(tolerance, limits.loose_fit * np.sqrt(1 - fit**2))
        scaled = follows & ((gain < 0) | (np.abs(np.log(np.abs(gain))) > tolerance))
        off_grid = judged & shared & (fit > limits.grid_follows)
        off_grid &= _past_grid_step(gain) < 1.5 * limits.grid_tolerance
        unrelated = judged & planar & (fit < limits.unrelated)
        sound = follows & ~scaled & ~off_grid
        sound &= (_past_grid_step(gain) > 1.5 * limits.grid_tolerance) | ~(shared | too_short)
        marks.judge("velocity-mismatch", derived, judged & (~too_short | scaled), sound)
        marks.flag_peak("velocity-mismatch", "default", derived, scaled & timed, gain)
        marks.flag_peak("velocity-mismatch", "untimed", derived, scaled & ~timed, gain)
        marks.flag_peak("velocity-mismatch", "grid", derived, off_grid, gain)
        marks.flag_peak("velocity-mismatch", "unrelated", derived, unrelated, fit)
        if scaled.any():
            derived.multiply(scaled & (timed | (gain < 0)), np.where(timed, 1 / gain, -1))
