"""A real sensor is never quite still: a channel that holds one value has stopped measuring."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from locostd.findings.phrases import listed
from locostd.rules import Batch, Fault, Part, Scan, Table
from locostd.rules.batch import Floats
from locostd.rules.tally import EXAMPLES
from locostd.rules.wearables.channels import axes, rate_hz


@dataclass(frozen=True)
class Hold:
    """Rows in which one channel has one value, and the range of every channel in them."""

    first_row: int
    rows: int
    value: float
    lows: Floats
    highs: Floats

    def followed_by(self, later: Hold) -> Hold:
        lows, highs = np.fmin(self.lows, later.lows), np.fmax(self.highs, later.highs)
        return Hold(self.first_row, self.rows + later.rows, self.value, lows, highs)


@dataclass
class Holds:
    """One channel in adjoining rows. The outer holds may go on in other rows, so they wait."""

    first: Hold
    judged: dict[str, Part]
    last: Hold | None  # None where the first fills all the rows


def _add(found: dict[str, Part], more: Mapping[str, Part]) -> None:
    for variant, part in more.items():
        found[variant] = found[variant].followed_by(part) if variant in found else part


def frozen_channels(
    table: Table,
    *,
    shortest_s: float,
    assumed_rate_hz: float,
    fewest_rows: int,
    movement: Mapping[str, float],
    ppg_channels: Sequence[str],
) -> Iterator[Frozen]:
    ranges = {name: least for channel, least in movement.items() for name in axes(table, channel)}
    # Three coarse axes at rest can all hold still. Six cannot, and nor can a pulse.
    never_still = len(ranges) > 3
    if table.datatype == "ppg_data":
        channels = [name for name in ppg_channels if table.has(name)]
        ranges, never_still = dict.fromkeys(channels, np.inf), True
    rows = max(fewest_rows, shortest_s * (rate_hz(table) or assumed_rate_hz))
    if ranges:
        yield Frozen(ranges, rows, never_still)


class Frozen(Scan[list[Holds]]):
    def __init__(self, ranges: Mapping[str, float], fewest_rows: float, never_still: bool) -> None:
        self.columns = list(ranges)
        self.movement = np.array(list(ranges.values()))
        self.fewest_rows = fewest_rows
        self.never_still = never_still

    def summarise(self, batch: Batch) -> list[Holds]:
        channels = [batch.values(name) for name in self.columns]
        return [self._holds(values, channels, batch.first_row) for values in channels]

    def _holds(self, values: Floats, channels: list[Floats], first_row: int) -> Holds:
        def hold(start: int, end: int) -> Hold:
            lows = np.array([np.fmin.reduce(other[start:end]) for other in channels])
            highs = np.array([np.fmax.reduce(other[start:end]) for other in channels])
            return Hold(first_row + start, end - start, float(values[start]), lows, highs)

        repeats = np.concatenate([[False], values[1:] == values[:-1], [False]])
        edges = np.flatnonzero(repeats[1:] != repeats[:-1])
        starts, ends, rows = edges[::2], edges[1::2] + 1, len(values)
        first = hold(0, int(ends[0]) if repeats[1] else 1)
        if first.rows == rows:
            return Holds(first, {}, None)
        last = hold(int(starts[-1]) if repeats[-2] else rows - 1, rows)
        inner = (ends - starts >= self.fewest_rows) & (starts > 0) & (ends < rows)
        return Holds(
            first, self._judge_many(starts[inner], ends[inner], values, channels, first_row), last
        )

    def _judge_many(
        self,
        starts: np.ndarray,
        ends: np.ndarray,
        values: Floats,
        channels: list[Floats],
        first_row: int,
    ) -> dict[str, Part]:
        if not len(starts):
            return {}
        borders = np.column_stack([starts, ends]).ravel()
        ranges = np.array(
            [
                np.fmax.reduceat(c, borders)[::2] - np.fmin.reduceat(c, borders)[::2]
                for c in channels
            ]
        )
        return self._parts(starts + first_row, ends - starts, values[starts], ranges.T)

    def _judge(self, hold: Hold) -> dict[str, Part]:
        if hold.rows < self.fewest_rows:
            return {}
        one = np.array([hold.first_row]), np.array([hold.rows]), np.array([hold.value])
        return self._parts(*one, (hold.highs - hold.lows)[None])

    def _parts(
        self, first_rows: np.ndarray, rows: np.ndarray, values: Floats, ranges: Floats
    ) -> dict[str, Part]:
        masks = {
            "sensor": (ranges >= self.movement).any(axis=1),
            "device": (ranges == 0).all(axis=1) & (self.never_still | (values == 0)),
        }
        return {
            variant: Part(
                int(rows[mask].sum()),
                examples=tuple(zip(first_rows[mask][:EXAMPLES], values[mask], strict=False)),
            )
            for variant, mask in masks.items()
            if mask.any()
        }

    def merge(self, earlier: list[Holds], later: list[Holds]) -> list[Holds]:
        return [self._join(a, b) for a, b in zip(earlier, later, strict=True)]

    def _join(self, earlier: Holds, later: Holds) -> Holds:
        before, after = earlier.last or earlier.first, later.first
        holds = [before.followed_by(after)] if before.value == after.value else [before, after]
        holds = [earlier.first] * bool(earlier.last) + holds + ([later.last] if later.last else [])
        for hold in holds[1:-1]:
            _add(earlier.judged, self._judge(hold))
        _add(earlier.judged, later.judged)
        return Holds(holds[0], earlier.judged, holds[-1] if len(holds) > 1 else None)

    def finish(self, summary: list[Holds]) -> Iterator[Fault]:
        # Channels that froze together make one finding.
        together: dict[tuple[str, int], tuple[Part, list[str]]] = {}
        for name, holds in zip(self.columns, summary, strict=True):
            found = self._judge(holds.first)
            _add(found, holds.judged)
            _add(found, self._judge(holds.last) if holds.last else {})
            for variant, part in found.items():
                cause = variant, 0 if variant == "device" else part.examples[0][0]
                together.setdefault(cause, (part, []))[1].append(name)
        for (variant, _), (part, names) in together.items():
            yield Fault(
                "signal-frozen",
                variant=variant,
                column=names[0],
                parts=(part,),
                details={"columns": names},
                words={
                    "names": names[0] if len(names) == 1 else f"Each of {listed(names, most=6)}"
                },
            )
