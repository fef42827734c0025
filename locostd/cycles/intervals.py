"""Sets of time intervals, and look-ups in sorted times."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from locostd.numeric.arrays import Floats


class Intervals:
    """Closed intervals. Those that touch or overlap are merged."""

    def __init__(self, pairs: Iterable[tuple[float, float]] = ()) -> None:
        self.pairs: list[tuple[float, float]] = []
        for start, end in sorted(pairs):
            if self.pairs and start <= self.pairs[-1][1]:
                self.pairs[-1] = (self.pairs[-1][0], max(end, self.pairs[-1][1]))
            else:
                self.pairs.append((start, end))
        # The leading entry answers for times before the first interval.
        self._starts, self._ends = np.array([(-np.inf, -np.inf), *self.pairs]).T.copy()

    def __bool__(self) -> bool:
        return bool(self.pairs)

    def _end_of_latest(self, time_s: ArrayLike) -> Floats:
        return np.asarray(self._ends[self._starts.searchsorted(np.asarray(time_s), "right") - 1])

    def contain(self, time_s: Floats, margin_s: float = 0.0) -> NDArray[np.bool_]:
        return self._end_of_latest(time_s + margin_s) >= time_s - margin_s

    def cover(self, start_s: float, end_s: float) -> bool:
        return bool(self._end_of_latest(start_s) >= end_s)

    def touch(self, start_s: float, end_s: float) -> bool:
        return bool(self._end_of_latest(end_s) >= start_s)


def offset_from_nearest(time_s: Floats, marks_s: Floats) -> Floats:
    """Each time minus the nearest of the sorted marks; infinite if there is none."""
    padded = np.concatenate(([-np.inf], marks_s, [np.inf]))
    after = padded.searchsorted(time_s)
    late, early = time_s - padded[after - 1], time_s - padded[after]
    return np.where(late <= -early, late, early)


def count_between(marks_s: Floats, start_s: float, end_s: float) -> int:
    """How many of the sorted marks lie after `start_s`, up to `end_s`."""
    return int(marks_s.searchsorted(end_s, "right") - marks_s.searchsorted(start_s, "right"))
