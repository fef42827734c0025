"""Time rises from row to row within a recording, with no gaps.

What counts as a gap depends on the recording's usual step, which is known only at the end. So
steps are counted in narrow bins of their length, and those counts merge exactly.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from locostd.rules import Batch, Fact, Fault, NotAssessed, Part, Scan, Table, Tally
from locostd.rules.batch import Floats, Integers, Mask, changes, plain_text
from locostd.rules.tally import EXAMPLES, Group

# A float's exponent and the first five bits of its fraction: bins 1.5 to 3% wide.
_BIN_SHIFT = 47


@dataclass(frozen=True)
class ClockFact:
    first_s: float | None
    last_s: float | None
    step_s: float | None  # the mean of the steps that are no gaps, in the longest recording


@dataclass
class _Bin:
    count: int
    total_s: float
    examples: list[tuple[int, float]]

    @property
    def mean_s(self) -> float:
        return self.total_s / self.count


_Recording = tuple[Group, tuple[Any, ...]]
_Bins = dict[tuple[int, bool], _Bin]  # by bin, and whether the step leads into another cycle


@dataclass
class Times:
    first_s: float | None = None
    last_s: float | None = None
    steps: dict[_Recording, _Bins] = field(default_factory=dict)
    rows: Tally = field(default_factory=Tally)
    backward: Tally = field(default_factory=Tally)  # not later than the row before, in one cycle
    disorder: Tally = field(default_factory=Tally)  # earlier, or in another recording


def rising(table: Table, **limits: Any) -> Iterator[NotAssessed | Clock]:
    if not table.has("time_s"):
        if "time_s" not in table.stored_names and not table.schema.columns["time_s"].required:
            yield NotAssessed("rising time and gaps", "the table has no time_s")
        return
    required = [name for name in table.schema.key if table.schema.columns[name].required]
    if lacking := [name for name in required if not table.has(name)]:
        # Without all of the key, the start of the next recording looks like a step back.
        yield NotAssessed("rising time and gaps", f"they need the column {lacking[0]}")
    else:
        yield Clock(table, **limits)


class Clock(Scan[Times]):
    def __init__(
        self,
        table: Table,
        *,
        shuffled_share: float,
        shuffled_rows: int,
        gap_steps: float | None = None,
        gap_spreads: float = 0,
    ) -> None:
        self.table = table
        self.recording_key = tuple(name for name in table.key if name != "step")
        self.shuffled_share, self.shuffled_rows = shuffled_share, shuffled_rows
        self.gap_steps, self.gap_spreads = gap_steps, gap_spreads

    def summarise(self, batch: Batch) -> Times:
        time = batch.values("time_s")
        before = batch.previous["time_s"].to_numpy()
        step = np.diff(time, prepend=before if len(before) else np.nan)
        new_recording, new_cycle = self._beginnings(batch)
        step[new_recording] = np.nan
        known = time[~np.isnan(time)] if "time_s" in batch.missing else time
        return Times(
            first_s=float(known[0]) if len(known) else None,
            last_s=float(known[-1]) if len(known) else None,
            steps=self._count_steps(batch, step, new_recording, new_cycle),
            rows=batch.tally(np.ones(len(batch), dtype=bool))
            if self.table.key
            else Tally({(None, None): Part(len(batch))}),
            backward=batch.tally((step <= 0) & ~new_cycle, time),
            disorder=batch.tally((step < 0) | new_recording, time),
        )

    def _beginnings(self, batch: Batch) -> tuple[Mask, Mask]:
        """Which rows begin a recording, and which begin a recording or a cycle."""
        new_recording, new_cycle = np.zeros((2, len(batch)), dtype=bool)
        if key := list(self.table.key):
            starts = batch.runs.starts
            keys = pl.concat([plain_text(batch.previous[key]), batch.runs.keys[key]])
            new_recording[starts] = changes(keys, self.recording_key)[-len(starts) :]
            new_cycle[starts] = changes(keys, self.table.key)[-len(starts) :]
        return new_recording, new_cycle

    def _count_steps(
        self, batch: Batch, step: Floats, new_recording: Mask, new_cycle: Mask
    ) -> dict[_Recording, _Bins]:
        at = np.flatnonzero(step > 0)
        if not len(at):
            return {}
        lengths = step if len(at) == len(step) else step[at]
        labels = lengths.view(np.int64) >> _BIN_SHIFT << 1
        if self.table.key:
            labels |= new_cycle[at] | (np.cumsum(new_recording)[at] << 32)
        found: dict[_Recording, _Bins] = {}
        for label, members in _by_label(labels):
            first = at[members[:EXAMPLES]]
            examples = list(zip(batch.rows[first].tolist(), step[first].tolist(), strict=True))
            bins = found.setdefault(self._recording_at(batch, int(first[0])), {})
            counted = _Bin(len(members), float(lengths[members].sum()), examples)
            _add(bins, ((label & 0xFFFFFFFF) >> 1, bool(label & 1)), counted)
        return found

    def _recording_at(self, batch: Batch, offset: int) -> _Recording:
        if not self.table.key:
            return (None, None), ()
        run = int(np.searchsorted(batch.runs.starts, offset, side="right")) - 1
        key = batch.runs.keys.row(run, named=True)
        group = batch.runs.groups[batch.runs.group_ids[run]]
        return group, tuple(key[name] for name in self.recording_key)

    def merge(self, earlier: Times, later: Times) -> Times:
        earlier.first_s = later.first_s if earlier.first_s is None else earlier.first_s
        earlier.last_s = earlier.last_s if later.last_s is None else later.last_s
        for recording, bins in later.steps.items():
            for label, counted in bins.items():
                _add(earlier.steps.setdefault(recording, {}), label, counted)
        earlier.rows.merge(later.rows)
        earlier.backward.merge(later.backward)
        earlier.disorder.merge(later.disorder)
        return earlier

    def finish(self, summary: Times) -> Iterator[Fault | Fact]:
        shuffled = tuple(
            Part(rows, part.subject, part.task, part.examples)
            for group, part in summary.disorder.by_group.items()
            if (rows := summary.rows.by_group[group].count) >= self.shuffled_rows
            and part.count > self.shuffled_share * rows
        )
        if shuffled:
            yield Fault("rows-shuffled", variant="time", parts=shuffled)
        if summary.backward:
            parts = summary.backward.parts
            yield Fault(
                "time-not-increasing", column="time_s", parts=parts, depends_on=self.table.key
            )
        yield from self._gaps(summary)
        longest = max(summary.steps.values(), key=_steps_in, default=None)
        usual_s = self._usual_step_s(longest) if longest and not shuffled else None
        yield Fact("clock", ClockFact(summary.first_s, summary.last_s, usual_s))

    def _gap_s(self, bins: _Bins) -> float:
        """The longest step that is still no gap."""
        low, median, high = (_quantile_s(bins, share) for share in (0.1, 0.5, 0.9))
        # Jitter goes both ways. Frequent gaps would widen only the upper side.
        spread = 2 * min(median - low, high - median)
        return max((self.gap_steps or 1.5) * median, median + self.gap_spreads * spread)

    def _usual_step_s(self, bins: _Bins) -> float:
        gap_s = self._gap_s(bins)
        usual = [counted for _, counted in sorted(bins.items()) if counted.mean_s <= gap_s]
        return _rounded(sum(c.total_s for c in usual) / sum(c.count for c in usual))

    def _gaps(self, summary: Times) -> Iterator[Fault]:
        if self.gap_steps is None:
            return
        found: dict[bool, list[tuple[Group, _Bin, float]]] = {False: [], True: []}
        for (group, _), bins in summary.steps.items():
            gap_s = self._gap_s(bins)
            for (_, between_cycles), counted in bins.items():
                if counted.mean_s > gap_s:
                    found[between_cycles].append((group, counted, self._usual_step_s(bins)))
        for between_cycles, gaps in found.items():
            if not gaps:
                continue
            yield Fault(
                "time-gap",
                variant="between_cycles" if between_cycles else "default",
                column="time_s",
                parts=tuple(
                    Part(c.count, *group, tuple((row, _rounded(s)) for row, s in c.examples))
                    for group, c, _ in gaps
                ),
                details={
                    "step_s": min(gaps, key=lambda gap: gap[1].examples[0])[2],
                    "missing_s": _rounded(sum(c.total_s - c.count * usual for _, c, usual in gaps)),
                },
                depends_on=self.table.key,
            )


def _by_label(labels: Integers) -> Iterator[tuple[int, Integers]]:
    """Each distinct label, with the places that have it."""
    lowest = int(labels.min())
    # NumPy sorts 16-bit numbers in linear time.
    narrow = (labels - lowest).astype(np.uint16) if labels.max() - lowest < 1 << 16 else labels
    order = np.argsort(narrow, kind="stable")
    for members in np.split(order, np.flatnonzero(np.diff(narrow[order])) + 1):
        yield int(labels[members[0]]), members


def _add(bins: _Bins, label: tuple[int, bool], later: _Bin) -> None:
    earlier = bins.setdefault(label, _Bin(0, 0.0, []))
    earlier.count += later.count
    earlier.total_s += later.total_s
    earlier.examples = (earlier.examples + later.examples)[:EXAMPLES]


def _steps_in(bins: _Bins) -> int:
    return sum(counted.count for counted in bins.values())


def _quantile_s(bins: _Bins, share: float) -> float:
    ordered = [counted for _, counted in sorted(bins.items())]
    reached = np.cumsum([counted.count for counted in ordered])
    return ordered[int(np.searchsorted(reached, share * reached[-1]))].mean_s


def _rounded(seconds: float) -> float:
    """Sums differ in their last digits with where the batches were cut."""
    return float(f"{seconds:.8g}")


class RisingInCycles(Scan[Tally]):
    """In a phase table, time rises within each cycle. Cycles of the two legs overlap."""

    def __init__(self, table: Table) -> None:
        self.table = table

    def summarise(self, batch: Batch) -> Tally:
        cycles = batch.cycles
        if not self.table.has("time_s") or not len(cycles):
            return Tally()
        time = cycles.values("time_s")
        cycle, place = np.nonzero(time[:, 1:] < time[:, :-1])
        # Rounded times may repeat from one point to the next, but not over a whole cycle.
        still = np.flatnonzero(time[:, -1] == time[:, 0])
        backward = np.zeros(len(batch), dtype=bool)
        backward[cycles.starts[cycle] + place + 1] = True
        backward[cycles.starts[still] + cycles.points - 1] = True
        return batch.tally(backward, batch.values("time_s"))

    def merge(self, earlier: Tally, later: Tally) -> Tally:
        return earlier.merge(later)

    def finish(self, summary: Tally) -> Iterator[Fault]:
        if summary:
            yield Fault(
                "time-not-increasing", variant="cycle", column="time_s", parts=summary.parts
            )
