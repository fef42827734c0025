"""The cycles of a lab table as arrays, a batch at a time, and whose values are in doubt."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from locostd.findings import Finding
from locostd.report.html.pictures.tables import OpenTable
from locostd.report.html.pictures.vocabulary import picture_words
from locostd.rules import Batch
from locostd.rules.batch import Floats, Integers, Mask
from locostd.rules.tally import Group
from locostd.standard.tables import points_per_cycle

# Fewer rows are no curve, and more are a whole recording under one step number.
_CYCLE_ROWS = (15, 5000)
_PHASE_SLACK = 3  # how many percent a cycle of another length may lack at either end


@dataclass(frozen=True)
class Block:
    """Some cycles, each on the standard's points."""

    first_rows: Integers
    group_ids: Integers  # for each cycle: its place in `groups`
    groups: list[Group]
    values: dict[str, Floats]
    resampled: bool

    def among(self, wanted: Iterable[bool]) -> Mask:
        """For each cycle, what `wanted` says of its group."""
        return np.fromiter(wanted, bool, len(self.groups))[self.group_ids]


def percent() -> Floats:
    return np.linspace(0, 100, points_per_cycle())


def blocks(opened: OpenTable, columns: Collection[str]) -> Iterator[Block]:
    """Whole cycles as stored. Those of another length, and a time table's, are resampled."""
    columns = opened.numeric(columns)
    unfinished = None
    for batch in opened.batches([*columns, "phase_ipsi"]):
        if len(cycles := batch.cycles):
            values = {name: cycles.values(name) for name in columns}
            yield Block(cycles.first_rows, cycles.group_ids, batch.runs.groups, values, False)
        if (loose := batch.loose) is not None and opened.table.has("step"):
            if unfinished is not None:
                frame = pl.concat([unfinished.frame, loose.frame])
                loose = Batch(loose.table, frame, np.r_[unfinished.rows, loose.rows], frame.clear())
            yield from _resampled(loose, columns, len(loose.runs.starts) - 1)
            last = max(int(loose.runs.starts[-1]), len(loose) - _CYCLE_ROWS[1] - 1)
            unfinished = Batch(loose.table, loose.frame[last:], loose.rows[last:], loose.previous)
    if unfinished is not None:
        yield from _resampled(unfinished, columns, 1)


def _resampled(batch: Batch, columns: Iterable[str], ended_runs: int) -> Iterator[Block]:
    runs = batch.runs
    usable = (runs.keys["step"] >= 0).fill_null(False).to_numpy(writable=True)
    usable &= (runs.lengths >= _CYCLE_ROWS[0]) & (runs.lengths <= _CYCLE_ROWS[1])
    usable[ended_runs:] = False
    if batch.table.datatype == "phase":
        usable &= batch.table.has("phase_ipsi") and _runs_through_the_cycle(batch)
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
    yield Block(batch.rows[starts], runs.group_ids[usable], runs.groups, values, True)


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
