"""Count what a table holds, for the report, and notice signals that hold nothing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from locostd.rules import Batch, Fact, Fault, NotAssessed, Scan, Table
from locostd.rules.batch import Integers, Mask
from locostd.rules.tally import Group
from locostd.standard.variables import current_name


@dataclass
class Inventory:
    rows: Counter[Group]
    cycles: Counter[Group]
    missing: Counter[str]


class TakeInventory(Scan[Inventory]):
    def __init__(self, table: Table) -> None:
        self.table = table

    def summarise(self, batch: Batch) -> Inventory:
        missing = Counter(batch.missing)
        if not self.table.schema.variables:
            return Inventory(Counter({(None, None): len(batch)}), Counter(), missing)
        runs = batch.runs
        rows = np.bincount(runs.group_ids, weights=runs.lengths).astype(int)
        cycles = np.bincount(self._cycle_groups(batch), minlength=len(runs.groups))
        return Inventory(
            Counter(dict(zip(runs.groups, rows.tolist(), strict=True))),
            Counter(dict(zip(runs.groups, cycles.tolist(), strict=True))),
            missing,
        )

    def _cycle_groups(self, batch: Batch) -> Integers:
        """The group of each cycle that starts in this batch."""
        if self.table.schema.points_per_cycle or not self.table.has("step"):
            return batch.cycles.group_ids
        is_cycle: Mask = (batch.runs.keys["step"] >= 0).fill_null(False).to_numpy(writable=True)
        key = list(self.table.key)
        if batch.previous[key].equals(batch.frame[:1, key]):
            is_cycle[0] = False
        return batch.runs.group_ids[is_cycle]

    def merge(self, earlier: Inventory, later: Inventory) -> Inventory:
        earlier.rows.update(later.rows)
        earlier.cycles.update(later.cycles)
        earlier.missing.update(later.missing)
        return earlier

    def finish(self, summary: Inventory) -> Iterator[Fact | Fault | NotAssessed]:
        yield Fact("inventory", summary)
        if not self.table.schema.variables:
            return
        for wanted in self.table.policy.required_variables:
            name = current_name(wanted) or wanted
            if summary.missing[name] == summary.rows.total():
                yield Fault("column-missing", variant="no_values", column=name)
        signals = self.table.variables
        if not signals:
            yield NotAssessed("any signal", "no column is a standard variable")
        elif all(summary.missing[name] == summary.rows.total() for name in signals):
            yield NotAssessed("any signal", "all of their values are missing")
