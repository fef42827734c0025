"""Up and forward in the axes of a trunk accelerometer, from walking.

Up is the mean acceleration. Forward comes from the way that the body vaults over the stance leg
like an inverted pendulum: it slows while it rises and gains speed while it falls. So the level
acceleration that goes with downward speed points forward, which gives the axis and its sign at
once. Sideways sway changes sign from step to step, and cancels.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from locostd.numeric.arrays import Floats
from locostd.numeric.filtering import butterworth
from locostd.numeric.stretches import runs

Range = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Steps:
    """One row for each step."""

    up: Floats  # unit vectors
    push: Floats  # level acceleration times downward speed, summed over the step
    level_products: Floats  # the level acceleration's outer product with itself, summed
    speed_squares: Floats  # the vertical speed squared, summed

    def __len__(self) -> int:
        return len(self.up)


@dataclass(frozen=True, eq=False)
class BodyAxes:
    """Unit vectors, and a confidence from 0 to 1."""

    up: Floats
    forward: Floats
    confidence: float


def _unit(vectors: Floats) -> Floats:
    norms = np.linalg.norm(vectors, axis=-1, keepdims=True)
    unit: Floats = vectors / np.where(norms == 0, 1, norms)
    return unit


def _within(values: Floats, limits: Range) -> NDArray[np.bool_]:
    return (values >= limits[0]) & (values <= limits[1])


def find_steps(
    acc_m_s2: Floats,
    rate_hz: float,
    *,
    gravity_cutoff_hz: float,
    band_hz: Range,
    duration_s: Range,
    rms_m_s2: Range,
    max_lean_deg_s: float,
    min_in_a_row: int,
) -> Steps:
    """The steps in (samples, 3) of acceleration. Each runs from one lowest point to the next."""
    gravity = butterworth(acc_m_s2, rate_hz=rate_hz, cutoff_hz=gravity_cutoff_hz, order=2)
    up = _unit(gravity.values)
    # Zeros in a gap end the step that it cuts, and keep NaN out of the sums.
    up[np.isnan(up).any(axis=1)] = 0
    band = butterworth(acc_m_s2, rate_hz=rate_hz, cutoff_hz=band_hz, passband="bandpass", order=2)
    level = np.nan_to_num(band.values, copy=False)
    vertical = np.einsum("ij,ij->i", level, up)
    level -= vertical[:, None] * up

    integral = (np.cumsum(vertical) - vertical / 2) / rate_hz
    drift_hz = band_hz[0] / 2
    speed = butterworth(
        integral, rate_hz=rate_hz, cutoff_hz=drift_hz, passband="highpass", order=2
    ).values
    lowest = np.flatnonzero((speed[:-1] < 0) & (speed[1:] >= 0)) + 1
    # A short walk cannot spare its first and last steps, though they are cut.
    borders = np.concatenate([[0], lowest, [len(speed)]])

    def per_step(values: Floats) -> Floats:
        return np.add.reduceat(values, borders[:-1], axis=0)

    samples = np.diff(borders)
    lean_deg = np.degrees(np.linalg.norm(up[borders[1:] - 1] - up[borders[:-1]], axis=1))
    like_a_step = (
        _within(samples / rate_hz, duration_s)
        & _within(np.sqrt(per_step(vertical**2) / samples), rms_m_s2)
        & (lean_deg <= max_lean_deg_s * samples / rate_hz)
        & (per_step(np.where(up.any(axis=1), 0.0, 1.0)) == 0)
    )
    rows = [run for run in runs(like_a_step) if run.stop - run.start >= min_in_a_row]
    kept = [step for run in rows for step in range(run.start, run.stop)]
    products = [per_step(level * level[:, [axis]])[kept] for axis in range(3)]
    return Steps(
        up=_unit(per_step(np.nan_to_num(acc_m_s2))[kept]),
        push=-per_step(level * speed[:, None])[kept],
        level_products=np.stack(products, axis=1),
        speed_squares=per_step(speed**2)[kept],
    )


def body_axes(steps: Steps) -> BodyAxes:
    """The axes that the steps agree on. Vigorous steps count for more.

    The confidence is the weakest of three signs of walking, each at most 1: the correlation of
    forward acceleration with downward speed, the steps' agreement on forward, and that on up.
    """
    vigour = np.linalg.norm(steps.push, axis=1)
    mean_up = vigour @ steps.up / (vigour.sum() or 1)
    up = _unit(mean_up)
    push = steps.push.sum(axis=0)
    push -= (push @ up) * up
    forward = _unit(push)

    size = float(np.linalg.norm(push))
    if size == 0:
        return BodyAxes(up, forward, confidence=0)
    forward_squares = forward @ steps.level_products.sum(axis=0) @ forward
    correlation = float(size / np.sqrt(forward_squares * steps.speed_squares.sum()))
    agreement = min(float(size / vigour.sum()), float(np.linalg.norm(mean_up)))
    # One jolt among faint steps counts as little more than one step.
    count = vigour.sum() ** 2 / (vigour @ vigour)
    return BodyAxes(up, forward, float(min(correlation, agreement) * count / (count + 1)))
