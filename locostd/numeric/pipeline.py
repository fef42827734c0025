"""Resample onto an even grid and filter: the one path for a table in memory and for a stream."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from locostd.numeric import spline
from locostd.numeric.arrays import Channels, Floats, gather
from locostd.numeric.filtering import Design, filter_channels
from locostd.numeric.interpolation import interpolate_channels


@dataclass(frozen=True)
class Grid:
    """The times of `np.arange(first_s, ..., 1 / rate_hz)`, bit for bit, in any piece."""

    first_s: float
    rate_hz: float

    @property
    def step_s(self) -> float:
        return (self.first_s + 1 / self.rate_hz) - self.first_s

    def count_before(self, time_s: float) -> int:
        count = math.ceil((time_s - self.first_s) / (1 / self.rate_hz))
        # Far from zero the step is rounded, and the last of these could lie well past the time.
        within = math.floor((time_s - self.first_s) / self.step_s + 1e-3) + 1
        return max(0, min(count, within))

    def times(self, start: int, stop: int, last_s: float) -> Floats:
        """Points `start` to `stop`. Rounding cannot take the final one past `last_s`."""
        times = np.arange(start, stop, dtype=np.float64)
        times *= self.step_s
        times += self.first_s
        np.minimum(times[-1:], last_s, out=times[-1:])
        return times


@dataclass(frozen=True)
class Filter:
    """Filters the resampled channels `source` into the channels `target` of the result."""

    design: Design
    source: slice
    target: slice


@dataclass(frozen=True)
class Pipeline:
    """What is done to one stretch of the clock, in the order of these fields.

    The first `smooth` channels are interpolated. Any others are flags, which take the value of
    the nearest sample. The result has the same channels, then those that the filters add.
    """

    rate_hz: float
    smooth: int
    thinning: Design | None = None
    negated: tuple[int, ...] = ()
    filters: tuple[Filter, ...] = ()

    def reach(self) -> tuple[int, int]:
        """How far a cut in the signal shows: a number of old samples, and then of new ones."""
        old = spline.MARGIN_SAMPLES + (self.thinning.memory_samples if self.thinning else 0)
        return old, max((step.design.memory_samples for step in self.filters), default=0)

    def run(
        self, time_s: Floats, channels: Channels, new_time_s: Floats
    ) -> tuple[Floats, list[slice]]:
        """The result as (channels, samples), and its stretches that were too short to filter."""
        width = max([len(channels), *(step.target.stop for step in self.filters)])
        result = np.empty((width, new_time_s.size))
        signals = channels[: self.smooth]
        if self.thinning is not None:
            signals = gather(channels, range(self.smooth), slice(None))
            filter_channels(self.thinning, signals, signals, breaks=[], keep_short=True)
        interpolate_channels(time_s, signals, new_time_s, breaks=[], out=result[: self.smooth])
        if len(channels) > self.smooth:
            positions = np.interp(new_time_s, time_s, np.arange(time_s.size, dtype=np.float64))
            nearest = np.rint(positions).astype(np.intp)
            for row in range(self.smooth, len(channels)):
                result[row] = channels[row][nearest]
        for row in self.negated:
            np.negative(result[row], out=result[row])
        short: set[tuple[int, int]] = set()
        for step in self.filters:
            spans = filter_channels(
                step.design, result[step.source], result[step.target], breaks=[]
            )
            short.update((span.start, span.stop) for span in spans)
        return result, [slice(*ends) for ends in sorted(short)]
