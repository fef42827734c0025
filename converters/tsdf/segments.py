"""Find the binaries that share a clock."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import takewhile

from locostd.errors import SourceError

from .metadata import Binary, Channel


@dataclass(frozen=True)
class Segment:
    """Binaries with one row for each time. `timer` is the one with the time channel, if any."""

    binaries: tuple[Binary, ...]
    timer: Binary | None

    @property
    def head(self) -> Binary:
        return self.timer or self.binaries[0]

    def columns(self) -> list[tuple[Binary, int]]:
        """Where each channel but the time is."""
        return [
            (binary, column)
            for binary in self.binaries
            for timed in [binary.time_column]
            for column in range(len(binary.channels))
            if column != timed
        ]

    def channels(self) -> list[Channel]:
        return [binary.channels[column] for binary, column in self.columns()]


def segments(binaries: Sequence[Binary]) -> list[Segment]:
    """Give each binary the time channel that has its start and its number of rows."""
    alike: dict[object, list[Binary]] = defaultdict(list)
    for binary in binaries:
        alike[binary.identity[0], binary.start, binary.rows].append(binary)
    found = []
    for group in alike.values():
        timers = [binary for binary in group if binary.time_column is not None]
        if not timers:
            found.append(Segment(tuple(group), None))
            continue
        owners = [one if one in timers else _nearest(one, timers) for one in group]
        for timer in timers:
            members = (one for one, owner in zip(group, owners, strict=True) if owner is timer)
            found.append(Segment(tuple(members), timer))
    return found


def _nearest(binary: Binary, timers: Sequence[Binary]) -> Binary:
    """The time channel nearest in the nesting, then in a file of its own, then by name."""

    def nearness(timer: Binary) -> tuple[int, bool, float]:
        pairs = zip(binary.position, timer.position, strict=False)
        shared = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        likeness = SequenceMatcher(None, binary.path.stem, timer.path.stem).ratio()
        return shared, len(timer.channels) == 1, likeness

    best, *others = sorted(timers, key=nearness, reverse=True)
    if others and nearness(others[0]) == nearness(best):
        raise SourceError(
            binary.metadata_path,
            f"The time of {binary.path.name} could be in {best.path.name} or in"
            f" {others[0].path.name}.",
            fix="Put each time file in one list with the files that it belongs to.",
        )
    return best
