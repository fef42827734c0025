"""Reduce inertial samples to a few numbers for each window of about two seconds.

Windows start at fixed rows of the table, so they do not depend on where batches were cut. A week
at 100 Hz comes to about 15 MB.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from locostd.rules.batch import Floats

MOMENTS = 8  # in each window

WINDOW = np.dtype(
    [
        ("rows", "i4"),
        ("acc", "f4", 3),  # the mean
        ("sway", "f4"),  # the deviation of acc, over the length of its mean
        ("least_sway", "f4"),  # the same, in the calmer half of the window
        ("turn_deg", "f4"),  # between the mean acc of the two halves
        ("rest", "f4"),  # the length of acc in the calmest moment ...
        ("rest_sway", "f4"),  # ... and the sway there
        ("gyr", "f4", 3),  # the mean square
    ]
)
Windows = NDArray[np.void]


def _length(vectors: Floats) -> Floats:
    lengths: Floats = np.sqrt(np.square(vectors).sum(axis=0))
    return lengths


def _pooled(means: Floats, variances: Floats) -> tuple[Floats, Floats]:
    """The mean and the sway of moments taken together."""
    mean = means.mean(axis=-1)
    return mean, np.sqrt((variances.mean(axis=-1) + means.var(axis=-1)).sum(axis=0)) / _length(mean)


def _has_dead_axis(samples: list[Floats]) -> NDArray[np.bool_]:
    flat = np.array([axis.max(axis=(1, 2)) == axis.min(axis=(1, 2)) for axis in samples])
    return np.asarray(flat.any(axis=0) & ~flat.all(axis=0))


def _out_of_range(squares: Floats) -> NDArray[np.bool_]:
    """Windows whose numbers are in no unit at all, and would not fit in 32 bits."""
    total = squares.sum(axis=0)
    return np.asarray((total > 1e30) | (total < 1e-30))


def describe(channels: list[Floats], moment_rows: int, moments: int = MOMENTS) -> Windows:
    """Whole windows of acc's three axes, then gyr's if there is one. What is unknown is NaN."""
    shaped = [values.reshape(-1, moments, moment_rows) for values in channels]
    acc, gyr = shaped[:3], shaped[3:]
    windows = np.zeros(len(acc[0]), WINDOW)
    windows["rows"] = moments * moment_rows
    with np.errstate(all="ignore"):
        means = np.array([axis.mean(axis=2) for axis in acc])
        squares = np.array([np.einsum("wmr,wmr->wm", axis, axis) for axis in acc]) / moment_rows
        variances = np.maximum(squares - means**2, 0)
        # A frozen axis is a fault of its own, and would pass for a wrong scale or tilt.
        means[:, _has_dead_axis(acc) | _out_of_range(squares.mean(axis=2))] = np.nan
        mean, windows["sway"] = _pooled(means, variances)
        windows["acc"] = mean.T

        half = max(1, moments // 2)
        first, first_sway = _pooled(means[..., :half], variances[..., :half])
        last, last_sway = _pooled(means[..., -half:], variances[..., -half:])
        windows["least_sway"] = np.minimum(first_sway, last_sway)
        cosine = (first * last).sum(axis=0) / (_length(first) * _length(last))
        windows["turn_deg"] = np.degrees(np.arccos(np.clip(cosine, -1, 1)))

        sways = np.nan_to_num(np.sqrt(variances.sum(axis=0)) / _length(means), nan=np.inf)
        calmest = np.arange(len(windows)), sways.argmin(axis=1)
        windows["rest"], windows["rest_sway"] = _length(means)[calmest], sways[calmest]

        windows["gyr"] = np.nan
        if gyr:
            power = np.array([np.einsum("wmr,wmr->w", axis, axis) for axis in gyr])
            power[:, _has_dead_axis(gyr) | _out_of_range(power)] = np.nan
            windows["gyr"] = power.T / (moments * moment_rows)
    return windows


@dataclass
class Stretch:
    """Adjoining rows: whole windows, between the samples before the first and after the last.

    `tail` is None where the rows reach no border between windows; they are then all in `head`.
    """

    head: Floats
    windows: list[Windows]
    tail: Floats | None

    @classmethod
    def of(cls, channels: list[Floats], first_row: int, moment_rows: int) -> Stretch:
        size, rows = MOMENTS * moment_rows, len(channels[0])
        first = -first_row % size
        if first > rows:
            return cls(np.array(channels), [], None)
        last = rows - (rows - first) % size
        return cls(
            np.array([values[:first] for values in channels]),
            [describe([values[first:last] for values in channels], moment_rows)],
            np.array([values[last:] for values in channels]),
        )

    def extend(self, later: Stretch, moment_rows: int) -> Stretch:
        if self.tail is None:
            return Stretch(np.hstack([self.head, later.head]), later.windows, later.tail)
        between = np.hstack([self.tail, later.head])
        if later.tail is None:
            self.tail = between
        else:
            self.windows += [describe(list(between), moment_rows), *later.windows]
            self.tail = later.tail
        return self

    def all_windows(self, moment_rows: int) -> Windows:
        """Those of a whole table, with a shorter one for its last rows."""
        parts = [np.zeros(0, WINDOW), *self.windows]
        if self.tail is not None and (moments := self.tail.shape[1] // moment_rows):
            parts.append(
                describe(list(self.tail[:, : moments * moment_rows]), moment_rows, moments)
            )
        return np.concatenate(parts)
