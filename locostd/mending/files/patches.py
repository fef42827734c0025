"""What changes in a file, in the file's own terms.

A row's position is its number in a parquet table, and its first line in a text file.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from locostd.rules.batch import Integers


@dataclass(frozen=True)
class Patch:
    """New contents for some cells of one column."""

    column: str
    positions: Integers  # rising
    values: pl.Series | str  # or the column whose cells these take, as they were stored


@dataclass(frozen=True)
class Stretch:
    """All the patches since the last stretch, up to and including the position `last`."""

    last: int
    patches: list[Patch]


@dataclass(frozen=True)
class Moves:
    """The row at each of `positions` goes to the matching one of `targets`."""

    positions: Integers  # rising
    targets: Integers

    def of(self, positions: Integers) -> Integers:
        at = np.searchsorted(self.positions, positions).clip(max=len(self.positions) - 1)
        return np.where(self.positions[at] == positions, self.targets[at], positions)


@dataclass(frozen=True)
class Revision:
    """One pass over a file: it moves rows, or it changes cells and names."""

    stretches: Iterable[Stretch] = ()
    renames: Mapping[str, str] = field(default_factory=dict)
    moves: Moves | None = None
    fractional: frozenset[str] = frozenset()  # columns that get values which are no whole numbers
    largest: Mapping[str, float] = field(default_factory=dict)  # the largest new number in each
