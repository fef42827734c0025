"""The few cycles that a finding's picture shows, gathered while the tables stream past."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from locostd.findings import FileSummary, Finding
from locostd.report.html.pictures.cycles import Block, percent
from locostd.report.html.pictures.remedy import factors
from locostd.rules.batch import Floats, Mask
from locostd.rules.causes.findings import COUNTED_IN_CYCLES

_OFFENDERS = 24
_OTHERS = 60


class Sample:
    """Subjects take turns, so that one long trial cannot stand for them all.

    The draw is the same however the batches are cut.
    """

    def __init__(self) -> None:
        self.offered = 0
        self._kept: list[tuple[int, str | None, Floats]] = []  # lot, subject and cycle

    @property
    def cycles(self) -> list[Floats]:
        return [cycle for _, _, cycle in self._kept]

    def offer(self, block: Block, column: str, chosen: Mask, salt: int) -> None:
        places = np.flatnonzero(chosen & block.holds(column))
        self.offered += len(places)
        lots = _scrambled(block.first_rows[places].astype(np.uint64) + np.uint64(salt << 40))
        subjects = (block.groups[group][0] for group in block.group_ids[places].tolist())
        cycles = (block.values[column][place] for place in places)
        offered = [*self._kept, *zip(lots.tolist(), subjects, cycles, strict=True)]
        turns: Counter[str | None] = Counter()

        def turn(entry: tuple[int, str | None, Floats]) -> int:
            turns[entry[1]] += 1
            return turns[entry[1]]

        in_turn = sorted(sorted(offered, key=lambda entry: entry[0]), key=turn)
        self._kept = [(lot, subject, cycle.copy()) for lot, subject, cycle in in_turn[:_OTHERS]]


def _scrambled(numbers: np.ndarray) -> np.ndarray:
    for _ in range(2):
        numbers = (numbers ^ (numbers >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15)
    return numbers


@dataclass(frozen=True)
class Offender:
    first_row: int
    subject: str | None
    values: dict[str, Floats]
    factor: Floats  # of the fix


class Offenders:
    """Flagged cycles of one task, that of the finding's first example.

    A cycle is flagged if the finding names it, if its fix changes it, or if its counts can only
    mean every cycle of that subject. No other is ever drawn as one.
    """

    def __init__(self, finding: Finding, file: FileSummary, columns: Sequence[str]) -> None:
        self.finding, self.columns = finding, columns
        first = (s for s in finding.shares if s.example and s.example in finding.examples[:1])
        self.task = next(first, finding.shares[0]).task
        self.kept: list[Offender] = []
        self.seen = 0
        counts = {(s.subject, s.task): s.count for s in finding.shares if s.task == self.task}
        in_cycles = finding.code in COUNTED_IN_CYCLES
        sizes = {(h.subject, h.task): h.cycles if in_cycles else h.rows for h in file.holdings}
        self._whole = {group for group, count in counts.items() if count == sizes.get(group)}
        self._named = np.array([*finding.cycle_rows, *(e.row for e in finding.examples)], int)
        self._room = dict.fromkeys(list(counts)[:_OFFENDERS], max(1, _OFFENDERS // len(counts)))
        # Whether `seen` ends as the number of all flagged cycles, and not only of the named ones.
        self.sees_all = (
            self._whole == set(counts)
            or finding.details.get("mend") in ("multiply", "swap-sides")
            or finding.count <= len(finding.cycle_rows if in_cycles else finding.examples)
        )

    def add(self, block: Block) -> Mask:
        """Take a block of the finding's own table, and say which of its cycles are flagged."""
        factor = factors(self.finding, self.columns[0], block.keys, block.first_rows)
        offsets = self._named[:, None] - block.first_rows
        named = ((offsets >= 0) & (offsets < len(percent()))).any(axis=0) & (not block.resampled)
        flagged = block.among(group in self._whole for group in block.groups)
        flagged[~np.isnan(factor)] = True
        flagged &= block.holds(self.columns[0])
        flagged[named] = True
        flagged &= block.among(task == self.task for _, task in block.groups)
        self.seen += int(flagged.sum())
        for place in np.flatnonzero(flagged):
            group = block.groups[block.group_ids[place]]
            if self._room.get(group, 0) > 0 or (named[place] and len(self.kept) < _OFFENDERS):
                self._room[group] = self._room.get(group, 0) - 1
                values = {name: block.values[name][place].copy() for name in self.columns}
                first_row = int(block.first_rows[place])
                self.kept.append(Offender(first_row, group[0], values, factor[[place]]))
        return flagged
