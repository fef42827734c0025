"""Cut the rows of a time table into stretches, at places that no batch's edge can move.

The rows before a batch's first cut and after its last wait for their neighbours.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import polars as pl

from locostd.rules.batch import Batch, plain_text
from locostd.rules.causes.arrays import Array
from locostd.rules.causes.thresholds import thresholds
from locostd.rules.table import Table

# Fewer rows wait for more, as each round of checks has a fixed cost. More never wait.
_FEWEST_ROWS, _MOST_ROWS = 8192, 1_000_000
# Where the clock is not in seconds, stretches are cut at multiples of this row.
_UNTIMED_ROWS = 256

# For the start and the end of some rows: whether the key changes there, or None if it is no cut.
Ends = tuple[bool | None, bool | None]


@dataclass(frozen=True)
class Cuts:
    """Where stretches start, and after them where the last one ends."""

    offsets: Array
    new_key: Array  # for each: the key changes there, or the table starts or ends


@dataclass(frozen=True)
class Edge:
    """Rows that wait for their neighbours."""

    frame: pl.DataFrame
    rows: Array
    new_key: Ends

    def joined(self, later: Edge) -> Edge:
        frame, rows = pl.concat([self.frame, later.frame]), np.append(self.rows, later.rows)
        return Edge(frame, rows, (self.new_key[0], later.new_key[1]))

    def batch(self, table: Table) -> Batch:
        return Batch(table, self.frame, self.rows, self.frame.clear())


def _find_cuts(batch: Batch, ends: Ends) -> Cuts:
    """At each new key, at each break in the clock, and every few seconds."""
    new_key = np.zeros(len(batch) + 1, bool)
    new_key[batch.runs.starts] = new_key[-1] = True
    cut = new_key.copy()
    _cut_by_clock(batch, cut)
    new_key[[0, -1]] = [end is not False for end in ends]
    return Cuts(np.flatnonzero(cut), new_key[cut])


def _cut_by_clock(batch: Batch, cut: Array) -> None:
    limits, time_s = thresholds().pieces, batch.values("time_s")
    steps = np.diff(time_s, prepend=np.nan)
    steps[cut[:-1] | ~(steps > 0)] = np.nan
    # Recordings differ in rate, so each step is compared with its neighbours.
    near = np.fmin(np.roll(steps, 1), np.roll(steps, -1))
    cut[:-1] |= np.isnan(steps) | (steps > limits.gap_steps * near)
    coarse = steps > limits.longest_step_s
    ticks = np.diff(time_s // limits.stretch_s, prepend=np.nan) > 0
    due = np.flatnonzero(np.where(coarse, batch.rows % _UNTIMED_ROWS == 0, ticks) & ~cut[:-1])
    # Only far from both ends, so that even a slow cycle stays whole.
    breaks = np.flatnonzero(cut)
    following = np.searchsorted(breaks, due)
    first, last = breaks[following - 1], breaks[following] - 1
    room_s = np.minimum(time_s[due] - time_s[first], time_s[last] - time_s[due])
    room = np.minimum(due - first, last - due) / _UNTIMED_ROWS
    cut[due[np.where(coarse[due], room, room_s / limits.stretch_s) > limits.margin]] = True


def settle(batch: Batch, ends: Ends) -> tuple[Cuts | None, list[Edge]]:
    """The stretches that further rows cannot change, and the rows that have to wait."""
    if None not in ends:
        return _find_cuts(batch, ends) if len(batch) else None, []
    if len(batch) < _FEWEST_ROWS:
        return None, [_edge(batch, 0, len(batch), ends)]
    cuts = _find_cuts(batch, ends)
    # A cut is sure once the steps on both sides of it are seen.
    sure = (cuts.offsets > 1) & (cuts.offsets < len(batch) - 1)
    sure[[0, -1]] = [end is not None for end in ends]
    if np.count_nonzero(sure) < 2 and len(batch) > _MOST_ROWS:
        sure[[0, -1]] = True  # a clock that all but stands still
    if np.count_nonzero(sure) < 2:
        return None, [_edge(batch, 0, len(batch), ends)]
    offsets, new_key = cuts.offsets[sure], cuts.new_key[sure]
    edges = []
    if ends[0] is None:
        edges.append(_edge(batch, 0, offsets[0], (None, bool(new_key[0]))))
    if ends[1] is None:
        edges.append(_edge(batch, offsets[-1], len(batch), (bool(new_key[-1]), None)))
    return Cuts(offsets, new_key), edges


def _edge(batch: Batch, start: int, stop: int, ends: Ends) -> Edge:
    offsets = np.arange(start, stop)  # gathered, since a slice would keep the batch alive
    return Edge(plain_text(batch.frame[offsets]), batch.rows[offsets], ends)
