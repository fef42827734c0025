"""Choose one person's points from a capture, and look them up by label."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field, replace

import numpy as np

from locostd.errors import MissingOptionError, SourceError
from locostd.numeric.arrays import Floats
from locostd.recording import Change

from .capture import Capture, Measures, Point


@dataclass(eq=False)
class Person:
    """`points` is by lower-case label. `changes` gathers what is decided along the way."""

    capture: Capture
    name: str
    points: dict[str, list[Point]]
    alone: bool
    changes: list[Change] = field(default_factory=list)

    def note(self, detail: str, kind: str = "note") -> None:
        change = Change(kind=kind, detail=detail)
        if change not in self.changes:
            self.changes.append(change)

    @property
    def measures(self) -> Measures:
        known = self.capture.measures
        return known.get(self.name) or (known.get("") if self.alone else None) or Measures()

    def find(self, label: str) -> Point | None:
        """The point with exactly this label, if it holds anything."""
        found = [p for p in self.points.get(label.lower(), ()) if _holds_data(p.values)]
        if not found:
            return None
        first = found[0]
        if any(not np.array_equal(first.values, p.values, equal_nan=True) for p in found[1:]):
            if not self.alone:
                raise SourceError(
                    self.capture.path,
                    f"The file holds several people, and does not say whose each {label} is.",
                    fix="Export it again with subject prefixes, or with one subject.",
                )
            self.note(f"{label} is in the file {len(found)} times, and the first was used.")
        finite = np.isfinite(first.values)
        return replace(first, values=np.where(finite, first.values, np.nan))

    def position(self, label: str) -> Floats | None:
        point = self.find(label)
        return None if point is None else without_zero_fill(point.values)


def _holds_data(values: Floats) -> bool:
    return bool((np.isfinite(values) & (values != 0)).any())


def without_zero_fill(values: Floats) -> Floats:
    """Some software writes a gap as 0, 0, 0, which no point that moves in 3D passes through."""
    if not _holds_data(values[:, 1:]):
        return values
    return np.where((values == 0).all(axis=1, keepdims=True), np.nan, values)


def choose_person(capture: Capture, output_labels: Collection[str], number: int | None) -> Person:
    """The one person who has model outputs, or the one that `number` picks among several."""
    by_name: dict[str, dict[str, list[Point]]] = defaultdict(lambda: defaultdict(list))
    for point in capture.points:
        name, _, label = point.label.rpartition(":")
        by_name[name.strip().lower()][label.strip().lower()].append(point)

    wanted = {label.lower() for label in output_labels}
    modelled = [name for name, points in by_name.items() if wanted & points.keys()]
    # People are counted and not named, because options are stored with the dataset.
    if modelled and (number or 0) > len(modelled):
        raise SourceError(
            capture.path,
            f"There is no person {number}: the file has model outputs for {len(modelled)}.",
            fix="Give a lower number as the option person.",
        )
    if number is None and len(modelled) > 1:
        raise MissingOptionError(
            capture.path,
            f"The file has model outputs for {len(modelled)} people."
            " Say which to read, counting them in the order of their labels.",
            option="person",
            example="1",
        )
    name = modelled[(number or 1) - 1] if modelled else ""
    named = [other for other in by_name if other]
    points = dict(by_name[name])
    if len(named) == 1 and len(modelled) == 1:
        # A model may write its outputs without the prefix that the markers have, or the reverse.
        points = {**by_name[""], **by_name[named[0]], **points}
    alone = len(named) <= 1 and len(modelled) <= 1 and capture.subject_count <= 1
    return Person(capture, name, points, alone, list(capture.changes))
