"""Some rows of a table, typed as the standard says, in the shapes that rules work on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from locostd.rules.grids import match_grids
from locostd.rules.table import Table
from locostd.rules.tally import EXAMPLES, Group, Part, Tally

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]


class _once:
    """`functools.cached_property`, without the lock that Python 3.11 shares among all batches."""

    def __init__(self, compute: Any) -> None:
        self.compute = compute

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        value = instance.__dict__[self.compute.__name__] = self.compute(instance)
        return value


def plain_text(columns: Iterable[pl.Series]) -> pl.DataFrame:
    return pl.DataFrame([c.cast(pl.String) if c.dtype == pl.Categorical else c for c in columns])


def changes(frame: pl.DataFrame, columns: tuple[str, ...]) -> Mask:
    """True for the first row, and for each that differs in `columns` from the row before."""
    changed = np.zeros(frame.height, dtype=bool)
    changed[:1] = True
    for name in columns:
        column = frame.get_column(name)
        codes = column.to_physical() if column.dtype == pl.Categorical else column
        if codes.dtype.is_integer() and not codes.has_nulls():
            numbers = codes.to_numpy()
            changed[1:] |= numbers[1:] != numbers[:-1]
        else:
            later, earlier = codes[1:], codes[:-1]
            differs = later.ne_missing(earlier) if codes.has_nulls() else later != earlier
            changed[1:] |= differs.to_numpy()
    return changed


@dataclass(frozen=True)
class Runs:
    """Stretches of consecutive rows with one key. The batch's edges may cut the outer two."""

    starts: Integers  # offsets into the batch
    lengths: Integers
    keys: pl.DataFrame  # for each run: the key, and `subject_metadata` where the table has it
    group_ids: Integers  # for each run: its place in `groups`
    groups: list[Group]  # the batch's distinct (subject, task)


@dataclass(frozen=True)
class Cycles:
    """The whole cycles of a phase table's batch: 150 rows, one key, and a rising grid."""

    batch: Batch
    starts: Integers  # offsets into the batch
    run_ids: Integers  # for each cycle: its place in the batch's runs
    grid_ids: Integers  # for each cycle: its place in `grids.phase_grids()`
    points: int

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def first_rows(self) -> Integers:
        """The row of the file at which each cycle starts."""
        return self.batch.rows[self.starts]

    @property
    def keys(self) -> pl.DataFrame:
        """For each cycle, what `Runs.keys` has for each run."""
        return self.batch.runs.keys[self.run_ids]

    @property
    def group_ids(self) -> Integers:
        """For each cycle, its place in the batch's `runs.groups`."""
        return self.batch.runs.group_ids[self.run_ids]

    @property
    def fill_batch(self) -> bool:
        return len(self) * self.points == len(self.batch)

    @property
    def outside(self) -> Integers:
        """The offsets of the batch's rows that are in none of these cycles."""
        if self.fill_batch:
            return self.starts[:0]
        outside = np.ones(len(self.batch), dtype=bool)
        outside[(self.starts[:, None] + np.arange(self.points)).ravel()] = False
        return np.flatnonzero(outside)

    def values(self, column: str) -> Floats:
        """A column as a read-only (cycles, 150) array: a view, if no cycle is malformed."""
        values = self.batch.values(column)
        if self.fill_batch or not len(self):
            return values[: len(self) * self.points].reshape(-1, self.points)
        return np.lib.stride_tricks.sliding_window_view(values, self.points)[self.starts]


@dataclass
class Batch:
    """Rows in file order, under today's column names. No batch cuts a phase table's cycle.

    Text is String, or in a lab table may be Categorical; int is Int64 and float is Float64. In a
    float column, null, infinity and whatever was no number are all NaN, so that no second rule
    reports them.
    """

    table: Table
    frame: pl.DataFrame
    rows: Integers  # the number in the file of each row; consecutive, except in `loose`
    previous: pl.DataFrame  # the row before the first; no row at the table's start
    # What was set aside to make `frame`: for each column, a mask and the values as stored.
    infinite: dict[str, tuple[Mask, Any]] = field(default_factory=dict)
    unreadable: dict[str, tuple[Mask, Any]] = field(default_factory=dict)
    missing: dict[str, int] = field(default_factory=dict)  # how many values, where any are
    arrays: dict[str, Floats] = field(default_factory=dict)  # what `values` has given so far

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def first_row(self) -> int:
        return int(self.rows[0])

    def values(self, column: str) -> Floats:
        """A numeric column as read-only floats, NaN where missing. A float column is no copy."""
        if column not in self.arrays:
            values = self.frame.get_column(column).to_numpy().astype(np.float64, copy=False)
            values.flags.writeable = False
            self.arrays[column] = values
        return self.arrays[column]

    def labels(self, columns: Sequence[str], offsets: Integers) -> pl.DataFrame:
        """Some rows of some columns, with text as String."""
        at = pl.Series(offsets, dtype=pl.get_index_type())
        return plain_text([self.frame.get_column(name)[at] for name in columns])

    @property
    def runs(self) -> Runs:
        runs: Runs = self._runs
        return runs

    @property
    def cycles(self) -> Cycles:
        """The whole cycles. Any table but a phase table has none."""
        # Kept, it would refer back to the batch, whose memory would then wait for the collector.
        return Cycles(self, *self._cycles)

    @property
    def loose(self) -> Batch | None:
        """The rows that are in no whole cycle, or None if there are none."""
        if self.cycles.fill_batch:
            return None
        if not len(self.cycles):
            return self
        outside = self.cycles.outside
        frame = self.frame[outside]
        missing = {
            name: int(np.count_nonzero(np.isnan(self.values(name)[outside])))
            for name in self.missing
            if self.table.columns[name] == "float"
        }
        missing = {name: count for name, count in missing.items() if count}
        return Batch(self.table, frame, self.rows[outside], frame.clear(), missing=missing)

    def tally(self, breach: Mask, values: Any = None) -> Tally:
        """Count the rows where `breach` is true. Examples show `values`, one for each row."""
        tally = Tally()
        if not breach.any():
            return tally
        if not self.table.has("subject"):
            offsets = np.flatnonzero(breach)
            tally.add(Part(len(offsets), examples=self._examples(offsets, values)))
            return tally
        runs = self.runs
        counts = np.add.reduceat(breach, runs.starts, dtype=np.int64)
        hit = np.flatnonzero(counts)
        hit = hit[np.argsort(runs.group_ids[hit], kind="stable")]
        for same in np.split(hit, np.flatnonzero(np.diff(runs.group_ids[hit])) + 1):
            spans = ((runs.starts[run], runs.lengths[run]) for run in same[:EXAMPLES])
            offsets = np.concatenate([a + np.flatnonzero(breach[a : a + n]) for a, n in spans])
            subject, task = runs.groups[runs.group_ids[same[0]]]
            count = int(counts[same].sum())
            tally.add(Part(count, subject, task, self._examples(offsets, values)))
        return tally

    def _examples(self, offsets: NDArray[Any], values: Any) -> tuple[tuple[int, Any], ...]:
        first = offsets[:EXAMPLES].tolist()
        return tuple((int(self.rows[i]), None if values is None else values[i]) for i in first)

    @_once
    def _runs(self) -> Runs:
        starts = np.flatnonzero(changes(self.frame, self.table.key))
        held = [name for name in (*self.table.key, "subject_metadata") if name in self.frame]
        keys = self.labels(held, starts)
        lengths = np.diff(starts, append=len(self))
        return Runs(starts, lengths, keys, *_group(keys, len(starts)))

    @_once
    def _cycles(self) -> tuple[Integers, Integers, Integers, int]:
        points = self.table.schema.points_per_cycle
        if points is None or not self.table.has("phase_ipsi"):
            none = np.zeros(0, dtype=np.int64)
            return none, none, none, points or 1
        blocks = self.runs.lengths // points
        run_ids = np.repeat(np.arange(len(blocks)), blocks)
        place_in_run = np.arange(len(run_ids)) - np.repeat(np.cumsum(blocks) - blocks, blocks)
        starts = self.runs.starts[run_ids] + place_in_run * points
        grid_ids = match_grids(Cycles(self, starts, run_ids, run_ids, points).values("phase_ipsi"))
        whole = grid_ids >= 0
        return starts[whole], run_ids[whole], grid_ids[whole], points


def _group(keys: pl.DataFrame, runs: int) -> tuple[Integers, list[Group]]:
    """Number the distinct (subject, task) among `keys`, in the order in which they appear."""
    named = tuple(name for name in ("subject", "task") if name in keys)
    if not named:
        return np.zeros(runs, dtype=np.int64), [(None, None)]
    firsts = np.flatnonzero(changes(keys, named))
    subjects, tasks = (
        keys.get_column(name)[firsts].to_list() if name in named else [None] * len(firsts)
        for name in ("subject", "task")
    )
    numbers: dict[Group, int] = {}
    groups = ((s or None, t or None) for s, t in zip(subjects, tasks, strict=True))
    ids = [numbers.setdefault(group, len(numbers)) for group in groups]
    return np.repeat(np.array(ids, dtype=np.int64), np.diff(firsts, append=runs)), list(numbers)
