"""A signal that outgrows its sensor's range piles up on the last value that can be read."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from locostd.rules import Batch, Fault, Part, Scan, Table
from locostd.rules.batch import Floats
from locostd.rules.tally import EXAMPLES
from locostd.rules.wearables.channels import axes
from locostd.standard.loading import Model

_LEVELS = 3  # the outermost value, and those that it is compared with


class Limits(Model):
    fewest_samples: int
    pile_up: float
    fewest_steps: int
    longest_lone_rows: int
    clear_of_mean_sd: float
    measurable: Mapping[str, float]


@dataclass
class Level:
    """The samples that have one value, and how often the signal arrives there."""

    part: Part
    arrivals: int


@dataclass
class Channel:
    ends: dict[int, dict[float, Level]]  # by sign: the outermost values, each times its sign
    rows: int
    total: float
    squares: float


def clipped_channels(table: Table, **limits: Any) -> Iterator[Clipped]:
    checked = Limits(**limits)
    most = {name: top for kind, top in checked.measurable.items() for name in axes(table, kind)}
    if most:
        yield Clipped(most, checked)


def _outermost(values: Floats, sign: int, before: float, first_row: int) -> dict[float, Level]:
    # The outermost values of a few samples bound those of all, and leave few to sort.
    sampled = np.unique(sign * values[:: max(1, len(values) // 1024)])
    sampled = sampled[~np.isnan(sampled)]
    bound = sampled[-_LEVELS] if len(sampled) >= _LEVELS else -np.inf
    offsets = np.flatnonzero(values >= bound if sign > 0 else values <= -bound)
    outer, levels = sign * values[offsets], {}
    for level in np.unique(outer)[-_LEVELS:].tolist():
        at = offsets[outer == level]
        arrivals = 1 + int((np.diff(at) > 1).sum()) - (at[0] == 0 and before == sign * level)
        examples = tuple((first_row + int(offset), sign * level) for offset in at[:EXAMPLES])
        levels[level] = Level(Part(len(at), examples=examples), int(arrivals))
    return levels


class Clipped(Scan[list[Channel]]):
    def __init__(self, measurable: Mapping[str, float], limits: Limits) -> None:
        self.measurable = measurable
        self.limits = limits

    def summarise(self, batch: Batch) -> list[Channel]:
        return [self._channel(batch, name) for name in self.measurable]

    def _channel(self, batch: Batch, name: str) -> Channel:
        values = batch.values(name)
        before = batch.previous[name][0] if batch.previous.height else np.nan
        ends = {sign: _outermost(values, sign, before, batch.first_row) for sign in (1, -1)}
        known = values[~np.isnan(values)] if name in batch.missing else values
        with np.errstate(all="ignore"):
            squares = float(np.einsum("i,i", known, known))
            return Channel(ends, len(known), float(known.sum()), squares)

    def merge(self, earlier: list[Channel], later: list[Channel]) -> list[Channel]:
        for channel, more in zip(earlier, later, strict=True):
            channel.rows += more.rows
            channel.total += more.total
            channel.squares += more.squares
            for sign, levels in channel.ends.items():
                for value, level in more.ends[sign].items():
                    if known := levels.get(value):
                        level = Level(
                            known.part.followed_by(level.part), known.arrivals + level.arrivals
                        )
                    levels[value] = level
                channel.ends[sign] = {value: levels[value] for value in sorted(levels)[-_LEVELS:]}
        return earlier

    def finish(self, summary: list[Channel]) -> Iterator[Fault]:
        for name, channel in zip(self.measurable, summary, strict=True):
            signs = [sign for sign in (-1, 1) if self._is_clipped(name, channel, sign)]
            if signs:
                bounds = [sign * max(channel.ends[sign]) for sign in signs]
                parts = [channel.ends[sign][max(channel.ends[sign])].part for sign in signs]
                yield Fault(
                    "signal-clipped",
                    column=name,
                    parts=tuple(parts),
                    details={"columns": [name], "limits": bounds},
                    words={"bounds": " and ".join(f"{bound:.5g}" for bound in bounds)},
                )

    def _is_clipped(self, name: str, channel: Channel, sign: int) -> bool:
        levels, limits = channel.ends[sign], self.limits
        if len(levels) < _LEVELS:
            return False
        *inner, top = sorted(levels)
        pile = levels[top]
        mean = sign * channel.total / channel.rows
        variance = channel.squares / channel.rows - mean * mean
        span = top + max(channel.ends[-sign])
        return bool(
            pile.part.count >= limits.fewest_samples
            and pile.part.count >= limits.pile_up * np.mean([levels[v].part.count for v in inner])
            # One long stay is a frozen channel, and a few coarse steps are a sensor at rest.
            and (pile.arrivals > 1 or pile.part.count <= limits.longest_lone_rows)
            and span >= limits.fewest_steps * (top - inner[-1])
            # A range ends away from zero and from the signal's level, and is no missing-value code.
            and 0 < top <= self.measurable[name]
            and (top - mean) * (top - mean) > limits.clear_of_mean_sd**2 * variance
        )
