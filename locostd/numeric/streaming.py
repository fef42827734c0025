"""Run a pipeline over a recording that does not fit in memory.

Splines and stable filters forget distant samples. So each piece is computed with a margin on both
sides, and what lies between the margins equals the result for the whole stretch, to rounding.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from locostd.numeric.arrays import Floats
from locostd.numeric.pipeline import Grid, Pipeline
from locostd.numeric.stretches import clock_breaks

PIECE_SAMPLES = 131_072


@dataclass(frozen=True, eq=False)
class Piece:
    """Consecutive rows of the result, and the times at which its too short stretches start."""

    time_s: Floats
    channels: Floats
    short_s: tuple[float, ...]


class _Stretch:
    """The samples that one stretch still needs, and how much of its grid is done."""

    def __init__(self, pipeline: Pipeline, time_s: Floats, channels: Floats, piece: int) -> None:
        self.pipeline, self.time_s, self.channels = pipeline, time_s, channels
        self.old_reach, self.new_reach = pipeline.reach()
        self.piece = max(piece, self.new_reach)
        self.grid = Grid(float(time_s[0]), pipeline.rate_hz)
        self.done = 0

    def extend(self, time_s: Floats, channels: Floats) -> Iterator[Piece]:
        """Give out what the samples so far settle, then take the new ones in."""
        if self.time_s.size > self.old_reach:
            settled = self.grid.count_before(self.time_s[-1 - self.old_reach]) - self.new_reach
            if settled - self.done >= self.piece // 2:
                yield from self._pieces(settled, settled + self.new_reach)
                (needed_s,) = self._times(max(0, self.done - self.new_reach), 1)
                keep = self._samples(needed_s, needed_s).start
                self.time_s, self.channels = self.time_s[keep:], self.channels[:, keep:]
        self.time_s = np.concatenate([self.time_s, time_s])
        self.channels = np.concatenate([self.channels, channels], axis=1)

    def finish(self) -> Iterator[Piece]:
        # A lone sample has no grid, but is a stretch too short to filter all the same.
        count = max(1, self.grid.count_before(self.time_s[-1]))
        return self._pieces(count, count)

    def _times(self, start: int, count: int) -> Floats:
        return self.grid.times(start, start + count, self.time_s[-1])

    def _samples(self, from_s: float, to_s: float) -> slice:
        first, last = self.time_s.searchsorted([from_s, to_s]).tolist()
        return slice(max(0, first - self.old_reach - 1), last + self.old_reach + 1)

    def _pieces(self, stop: int, known: int) -> Iterator[Piece]:
        """The grid up to `stop`, whose margins may run to `known`."""
        while self.done < stop:
            # The last piece may be longer, so that no sliver pays for two margins.
            end = stop if stop - self.done < 1.5 * self.piece else self.done + self.piece
            first = max(0, self.done - self.new_reach)
            times = self._times(first, min(known, end + self.new_reach) - first)
            samples = self._samples(times[0], times[-1])
            result, short = self.pipeline.run(
                self.time_s[samples], self.channels[:, samples], times
            )
            inner = slice(self.done - first, end - first)
            starts = [span.start for span in short if inner.start <= span.start < inner.stop]
            self.done = end
            yield Piece(times[inner], result[:, inner], tuple(times[starts].tolist()))


def stream(
    pipeline: Pipeline,
    batches: Iterable[tuple[Floats, Floats]],
    *,
    max_step_s: float,
    piece_samples: int = PIECE_SAMPLES,
) -> Iterator[Piece]:
    """Run `pipeline` on each stretch of (time_s, channels) batches whose times rise strictly.

    Each stretch has its own grid, from its first sample. A gap has no rows.
    """
    stretch: _Stretch | None = None
    for time_s, channels in batches:
        if time_s.size == 0:
            continue
        for start, stop in pairwise([0, *clock_breaks(time_s, max_step_s), time_s.size]):
            part = time_s[start:stop], channels[:, start:stop]
            if stretch is not None and time_s[start] - stretch.time_s[-1] <= max_step_s:
                yield from stretch.extend(*part)
                continue
            if stretch is not None:
                yield from stretch.finish()
            stretch = _Stretch(pipeline, *part, piece_samples)
    if stretch is not None:
        yield from stretch.finish()
