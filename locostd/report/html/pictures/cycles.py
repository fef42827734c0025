"""The cycles of a lab table as arrays, a batch at a time, and whose values are in doubt."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from locostd.findings import Finding
from locostd.report.html.pictures.tables import OpenTable
from locostd.report.html.pictures.vocabulary import picture_words
from locostd.rules import Batch
from locostd.rules.batch import Floats, Integers, Mask, changes
from locostd.rules.tally import Group
from locostd.standard.tables import points_per_cycle
from locostd.standard.tasks import find_task

# Fewer rows are no curve, and more are a whole recording under one step number.
_CYCLE_ROWS = (15, 5000)
_PHASE_SLACK = 3  # how many percent a cycle of another length may lack at either end


@dataclass(frozen=True)
class Block:
    """Some cycles, each on the standard's points."""

    first_rows: Integers
    group_ids: Integers  # for each cycle: its place in `groups`
    groups: list[Group]
    keys: pl.DataFrame  # a row for each cycle
    values: dict[str, Floats]
    resampled: bool
    _held: dict[str, Mask] = field(default_factory=dict, init=False)

    def holds(self, column: str) -> Mask:
        """For each cycle, whether it has any value of this column."""
        if column not in self._held:
            self._held[column] = ~np.isnan(np.fmax.reduce(self.values[column], axis=1))
        return self._held[column]

    def only(self, kept: Mask) -> Block:
        values = {name: cycles[kept] for name, cycles in self.values.items()}
        rows, ids, keys = self.first_rows[kept], self.group_ids[kept], self.keys.filter(kept)
        return Block(rows, ids, self.groups, keys, values, self.resampled)

    def among(self, wanted: Iterable[bool]) -> Mask:
        """For each cycle, what `wanted` says of its group."""
        return np.fromiter(wanted, bool, len(self.groups))[self.group_ids]


def percent() -> Floats:
    return np.linspace(0, 100, points_per_cycle())


def blocks(opened: OpenTable, columns: Collection[str]) -> Iterator[Block]:
    """Whole cycles as stored. Those of another length, and a time table's, are resampled."""
    columns = opened.numeric(columns)
    unfinished, goes_on = None, False
    for batch in opened.batches([*columns, "phase_ipsi"]):
        if len(cycles := batch.cycles):
            values = {name: cycles.values(name) for name in columns}
            groups, keys = batch.runs.groups, batch.runs.keys[cycles.run_ids]
            yield Block(cycles.first_rows, cycles.group_ids, groups, keys, values, False)
        if (loose := batch.loose) is not None and opened.table.has("step"):
            if unfinished is not None:
                frame = pl.concat([unfinished.frame, loose.frame])
                loose = Batch(loose.table, frame, np.r_[unfinished.rows, loose.rows], frame.clear())
            follows = _follows_a_step(loose, goes_on)
            yield from _resampled(loose, columns, follows, len(follows) - 1)
            goes_on = bool(follows[-1])
            last = max(int(loose.runs.starts[-1]), len(loose) - _CYCLE_ROWS[1] - 1)
            unfinished = Batch(loose.table, loose.frame[last:], loose.rows[last:], loose.previous)
    if unfinished is not None:
        yield from _resampled(unfinished, columns, np.array([goes_on]), 1)


def _follows_a_step(batch: Batch, first_does: bool) -> Mask:
    """For each run, whether the one before it is of the same recording."""
    follows = ~changes(batch.runs.keys, tuple(n for n in batch.table.key if n != "step"))
    follows[0] = first_does
    return follows


def _resampled(
    batch: Batch, columns: Iterable[str], follows: Mask, ended_runs: int
) -> Iterator[Block]:
    runs = batch.runs
    usable = (runs.keys["step"] >= 0).fill_null(False).to_numpy(writable=True)
    usable &= (runs.lengths >= _CYCLE_ROWS[0]) & (runs.lengths <= _CYCLE_ROWS[1])
    usable[ended_runs:] = False
    if batch.table.datatype == "phase":
        usable &= batch.table.has("phase_ipsi") and _runs_through_the_cycle(batch)
    else:
        # A walk under one step number was never cut, whereas one squat may be a whole recording.
        tasks = (find_task(task or "") for _, task in runs.groups)
        may_be_alone = np.array([bool(task and task.definition.kind == "cycle") for task in tasks])
        usable &= follows | np.r_[follows[1:], False] | may_be_alone[runs.group_ids]
    if not usable.any():
        return
    starts, lengths = runs.starts[usable], runs.lengths[usable]
    places = (lengths[:, None] - 1) * percent() / 100
    before = np.minimum(places.astype(np.int64), lengths[:, None] - 2)
    weight, before = places - before, before + starts[:, None]
    values = {}
    for name in columns:
        stored = batch.values(name)
        values[name] = stored[before] * (1 - weight) + stored[before + 1] * weight
    keys = runs.keys.filter(usable)
    yield Block(batch.rows[starts], runs.group_ids[usable], runs.groups, keys, values, True)


def _runs_through_the_cycle(batch: Batch) -> Mask:
    """Whether each run's phase rises in even steps from about 0 to about 100."""
    runs, phase = batch.runs, batch.values("phase_ipsi")
    place = np.arange(len(batch)) - runs.starts.repeat(runs.lengths)
    even = 100 * place / np.maximum(runs.lengths - 1, 1).repeat(runs.lengths)
    fits: Mask = np.logical_and.reduceat(np.abs(phase - even) <= _PHASE_SLACK, runs.starts)
    return fits


class Doubts:
    """The subjects and tasks of one table in which a finding says that a column is wrong."""

    def __init__(self, opened: OpenTable, findings: Iterable[Finding] = ()) -> None:
        codes = picture_words().codes
        self._groups: dict[str, set[Group]] = {}
        for finding in findings:
            if finding.severity == "info" or finding.code in codes.may_be_real | codes.not_drawn:
                continue
            columns = opened.columns_of(finding)
            if (finding.code, finding.variant) == ("cycle-misaligned", "default"):
                columns = list(opened.table.variables)
            for name in columns:
                groups = ((share.subject, share.task) for share in finding.shares)
                self._groups.setdefault(name, set()).update(groups)

    def of(self, block: Block, column: str) -> Mask:
        doubted = self._groups.get(column, ())
        return block.among(group in doubted for group in block.groups)
