"""A real sensor is never quite still: a channel that holds one value has stopped measuring."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from locostd.findings.phrases import listed
from locostd.rules import Batch, Fault, Part, Scan, Table
from locostd.rules.batch import Floats, Integers
from locostd.rules.tally import EXAMPLES
from locostd.rules.wearables.channels import axes, rate_hz
from locostd.standard.loading import Model

# Holds by what the other channels did meanwhile: `swinging` or `stirring` if they moved much or a
# little, `device` if they held too, `resting` if they only showed noise; and `brief` for those that
# are too short to count.
Judged = dict[str, Part]


class Limits(Model):
    shortest_s: float
    assumed_rate_hz: float
    fewest_rows: int
    brief_share: float
    movement: dict[str, float]
    swing_ratio: float
    ppg_channels: tuple[str, ...]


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
    judged: Judged
    last: Hold | None  # None where the first fills all the rows


def _add(found: Judged, more: Mapping[str, Part]) -> None:
    for kind, part in more.items():
        found[kind] = found[kind].followed_by(part) if kind in found else part


def frozen_channels(table: Table, **given: Any) -> Iterator[Frozen]:
    limits = Limits(**given)
    movement = {
        n: least for channel, least in limits.movement.items() for n in axes(table, channel)
    }
    # Three coarse axes at rest can all hold still. Six cannot, and nor can a pulse.
    never_still = len(movement) > 3
    if table.datatype == "ppg_data":
        movement, never_still = {n: np.inf for n in limits.ppg_channels if table.has(n)}, True
    rows = max(limits.fewest_rows, limits.shortest_s * (rate_hz(table) or limits.assumed_rate_hz))
    if movement:
        yield Frozen(movement, rows, never_still, limits)


class Frozen(Scan[list[Holds]]):
    def __init__(
        self, movement: Mapping[str, float], long_rows: float, never_still: bool, limits: Limits
    ) -> None:
        self.columns = list(movement)
        self.movement = np.array(list(movement.values()))
        self.swing = limits.swing_ratio * self.movement
        self.long_rows, self.brief_rows = long_rows, limits.brief_share * long_rows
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
        inner = (ends - starts >= self.brief_rows) & (starts > 0) & (ends < rows)
        if not inner.any():
            return Holds(first, {}, last)
        starts, ends = starts[inner], ends[inner]
        borders = np.column_stack([starts, ends]).ravel()
        lows, highs = (
            np.array([extreme.reduceat(other, borders)[::2] for other in channels]).T
            for extreme in (np.fmin, np.fmax)
        )
        judged = self._judge_all(starts + first_row, ends - starts, values[starts], lows, highs)
        return Holds(first, judged, last)

    def _judge(self, hold: Hold | None) -> Judged:
        if hold is None or hold.rows < self.brief_rows:
            return {}
        fields = hold.first_row, hold.rows, hold.value, hold.lows, hold.highs
        return self._judge_all(*(np.array([field]) for field in fields))

    def _judge_all(
        self, first_rows: Integers, rows: Integers, values: Floats, lows: Floats, highs: Floats
    ) -> Judged:
        long = rows >= self.long_rows
        moved = (highs >= lows + self.movement).any(axis=1)
        swung = (highs >= lows + self.swing).any(axis=1)
        all_held = (highs == lows).all(axis=1)
        masks = {
            "swinging": long & swung,
            "stirring": long & moved & ~swung,
            "device": long & all_held & (self.never_still | ~lows.any(axis=1)),
            # Some gyroscopes round small rates to zero.
            "resting": long & ~moved & ~all_held & (values != 0),
            "brief": ~long,
        }
        return {
            kind: Part(
                int(rows[mask].sum()),
                examples=tuple(zip(first_rows[mask][:EXAMPLES], values[mask], strict=False)),
            )
            for kind, mask in masks.items()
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
        together: dict[tuple[str, int], tuple[list[Part], list[str]]] = {}
        for name, holds in zip(self.columns, summary, strict=True):
            found = self._judge(holds.first)
            _add(found, holds.judged)
            _add(found, self._judge(holds.last))
            if "device" in found:
                together.setdefault(("device", 0), ([found["device"]], []))[1].append(name)
            kinds = ["swinging"] if "brief" in found else ["swinging", "stirring", "resting"]
            if parts := [found[kind] for kind in kinds if kind in found]:
                since = min(part.examples[0][0] for part in parts)
                together.setdefault(("sensor", since), (parts, []))[1].append(name)
        for (variant, _), (parts, names) in together.items():
            several = f"Each of {listed(names, most=6)}"
            yield Fault(
                "signal-frozen",
                variant=variant,
                column=names[0],
                parts=tuple(parts),
                details={"columns": names},
                words={"names": names[0] if len(names) == 1 else several},
            )
