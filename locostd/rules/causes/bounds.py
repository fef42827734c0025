"""Values past the hard limits, and cycles outside their task's envelope."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from locostd.rules.causes.arrays import Array, chosen, count, scatter
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import Column, Signal
from locostd.rules.ranges import Envelope
from locostd.standard.metadata import known_keys


@dataclass
class Passes:
    """By task as it is spelled: all cycles, those compared with an envelope, and those inside."""

    seen: Counter[str] = field(default_factory=Counter)
    assessed: Counter[str] = field(default_factory=Counter)
    passed: Counter[str] = field(default_factory=Counter)

    def add(self, other: Passes) -> None:
        self.seen.update(other.seen)
        self.assessed.update(other.assessed)
        self.passed.update(other.passed)


def check_limits(pieces: Pieces, marks: Marks) -> None:
    heaviest = known_keys("subject_metadata")["weight_kg"].max or math.inf
    mass_kg = np.where(np.isnan(pieces.setting.mass_kg), heaviest, pieces.setting.mass_kg)
    for signal in pieces.signals.values():
        column = signal.column
        unit = column.per_kg * mass_kg if column.per_kg else 1.0
        (least, most), scale = column.bounds, signal.scale * unit
        ends = signal.low / scale, signal.high / scale
        # The extremes are in single precision, so they only say where to look.
        near = (np.minimum(*ends) < 0.999 * least) | (np.maximum(*ends) > 0.999 * most)
        near &= ~signal.explained
        if not near.any():
            continue
        values = pieces.stored(signal.name, slice(None) if near.all() else near)
        if column.per_kg:
            values = values / (column.per_kg * mass_kg[near, None])
        for code, variant, breach in _breaches(values, column):
            rows = scatter(near, count(breach))
            offsets = scatter(near, breach.argmax(axis=1))
            marks.flag(code, variant, signal, rows > 0, rows=rows, offsets=offsets)
            signal.spoiled |= rows > 0


def _breaches(values: Array, column: Column) -> Iterator[tuple[str, str, Array]]:
    """Each value past a limit is under one code. `one_way`: it would be possible if reversed."""
    limit = column.limit
    impossible = (values < limit.min) | (values > limit.max)
    if column.dimension == "angle":
        beyond = np.abs(values) > np.float32(math.pi)  # single precision rounds pi up
        yield "angle-out-of-bounds", "default", beyond
        impossible &= ~beyond
    if limit.min != -limit.max:
        one_way = impossible & (np.abs(values) <= max(limit.max, -limit.min))
        yield "value-impossible", "one_way", one_way
        impossible &= ~one_way
    yield "value-impossible", "default", impossible


Lookup = Callable[[str, Column], tuple[Envelope, bool] | None]


def check_envelopes(pieces: Pieces, marks: Marks, envelope_of: Lookup, *, exact: bool) -> Passes:
    """`envelope_of` gives a task's envelope for a column, and whether it is for each kg of mass.

    With `exact`, every stored value is compared. Otherwise the coarse curves are, as mended.
    """
    passes, labels = Passes(), pieces.setting.label
    places: dict[str, int] = {}
    tasks = np.array([places.setdefault(label, len(places)) for label in labels])
    assessed, failed = np.zeros((2, len(pieces)), bool)
    for signal in pieces.signals.values():
        envelopes = [envelope_of(label, signal.column) for label in places]
        if any(envelopes):
            judged, outside, offsets = _compare(pieces, signal, tasks, envelopes, exact)
            assessed |= judged
            failed |= outside
            marks.judge("range-unusual", signal, judged & ~signal.spoiled, ~outside)
            marks.flag(
                "range-unusual", "default", signal, outside & ~signal.spoiled, offsets=offsets
            )
    for label, place in places.items():
        same = tasks == place
        passes.seen[label] = int(same.sum())
        passes.assessed[label] = int((same & assessed).sum())
        passes.passed[label] = int((same & assessed & ~failed).sum())
    return passes


def _compare(
    pieces: Pieces,
    signal: Signal,
    tasks: Array,
    envelopes: list[tuple[Envelope, bool] | None],
    exact: bool,
) -> tuple[Array, Array, Array]:
    """The cycles that were compared, those that fail, and the row at which each is furthest out."""
    judged, failing = np.zeros((2, len(pieces)), bool)
    offsets = np.zeros(len(pieces), np.intp)
    every = 1 if exact else pieces.width // signal.curve.shape[1]
    for place, found in enumerate(envelopes):
        if found is None:
            continue
        envelope, per_mass = found
        same = (tasks == place) & ~np.isnan(signal.low)
        if per_mass:
            same &= ~np.isnan(pieces.setting.mass_kg)
        judged |= same
        values = chosen(pieces.stored(signal.name) if exact else signal.curve, same)
        if per_mass and exact:
            values = values / (pieces.setting.mass_kg[same, None] * signal.column.per_kg)
        low, high = (bound[::every].astype(values.dtype) for bound in (envelope.low, envelope.high))
        outside = (values < low) | (values > high)
        if outside.any() and (fails := count(outside) * every > envelope.allowed_outside).any():
            which, values = scatter(same, fails), chosen(values, fails)
            offsets[which] = every * np.fmax(np.fmax(low - values, values - high), 0).argmax(axis=1)
            failing |= which
    return judged, failing, offsets
