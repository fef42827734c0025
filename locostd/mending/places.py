"""Where in a table a mend is made: the rows with certain labels, or a span of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
import polars as pl

from locostd.rules.batch import Integers, changes
from locostd.rules.causes.trials import GROUP, TRIAL

T = TypeVar("T")
Labels = dict[str, str | None]


@dataclass(frozen=True)
class Place:
    """With no labels and no span, it is the whole table."""

    labels: tuple[tuple[str, str | None], ...] = ()
    span: tuple[int, ...] | None = None

    @classmethod
    def of(cls, target: Mapping[str, Any]) -> Place:
        labels = tuple((key, target[key]) for key in (*TRIAL, "sensor") if key in target)
        return cls(labels, tuple(target["rows"]) if "rows" in target else None)

    def as_dict(self) -> dict[str, Any]:
        return dict(self.labels) | ({"rows": list(self.span)} if self.span else {})

    def __or__(self, other: Place) -> Place:
        return Place.of(self.as_dict() | other.as_dict())

    @property
    def group(self) -> tuple[str | None, ...]:
        return tuple(dict(self.labels).get(key) for key in GROUP)

    def holds(self, labels: Mapping[str, str | None]) -> bool:
        return all(labels.get(key) == value for key, value in self.labels)

    def overlaps(self, other: Place) -> bool:
        theirs = dict(other.labels)
        if any(theirs.get(key, value) != value for key, value in self.labels):
            return False
        one, two = self.span, other.span
        return not (one and two) or (one[0] < two[1] and two[0] < one[1])


def labelled(frame: pl.DataFrame) -> tuple[Integers, list[Labels]]:
    """The distinct trials of a batch, and each row's number among them."""
    keys = tuple(name for name in TRIAL if name in frame)
    if not keys:
        return np.zeros(frame.height, np.int64), [{}]
    starts = np.flatnonzero(changes(frame, keys))
    heads = frame[list(keys)][starts].cast(pl.String)
    distinct = heads.unique(maintain_order=True)
    numbers = heads.join(
        distinct.with_row_index("number"), keys, "left", nulls_equal=True, maintain_order="left"
    )["number"].to_numpy()
    lengths = np.diff(starts, append=frame.height)
    return np.repeat(numbers.astype(np.int64), lengths), distinct.to_dicts()


def members(numbers: Integers) -> list[Integers]:
    """The rows that have each number from 0 up."""
    return np.split(np.argsort(numbers, kind="stable"), np.cumsum(np.bincount(numbers))[:-1])


class Atlas(Generic[T]):
    """Things that each belong to a place, found by the rows of a batch."""

    def __init__(self, things: Iterable[tuple[Place, T]]) -> None:
        self._by_group: dict[tuple[str | None, ...], list[tuple[Place, T]]] = {}
        for place, thing in things:
            self._by_group.setdefault(place.group, []).append((place, thing))

    def near(self, group: tuple[str | None, ...]) -> Sequence[tuple[Place, T]]:
        return self._by_group.get(group, ())

    def within(self, frame: pl.DataFrame, first: int) -> Iterator[tuple[Integers, T]]:
        """Each thing with its rows. Things that share rows come in the order they were given."""
        numbers, trials = labelled(frame)
        for rows, labels in zip(members(numbers), trials, strict=True):
            for place, thing in self.near(tuple(labels.get(key) for key in GROUP)):
                if place.holds(labels):
                    start, end = place.span or (first, first + frame.height)
                    yield rows[(rows >= start - first) & (rows < end - first)], thing
