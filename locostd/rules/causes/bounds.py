"""Values past the hard limits, and cycles outside their task's envelope."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from locostd.rules.causes.arrays import Array, count, scatter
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
    for signal in pieces.signals.values():
        column, limit = signal.column, signal.column.limit
        unit = np.ones(len(pieces))
        if column.per_kg:
            unit = column.per_kg * np.nan_to_num(pieces.setting.mass_kg, nan=heaviest)
        turn = math.pi if column.dimension == "angle" else math.inf
        ends = signal.low / signal.scale / unit, signal.high / signal.scale / unit
        # The extremes are in single precision, so they only say where to look.
        near = np.minimum(*ends) < 0.999 * max(limit.min, -turn)
        near |= np.maximum(*ends) > 0.999 * min(limit.max, turn)
        near &= ~signal.explained
        if not near.any():
            continue
        values = pieces.stored(signal.name, near) / unit[near, None]
        # Single precision rounds pi up.
        beyond = np.abs(values) > np.float32(turn)
        impossible = ((values < limit.min) | (values > limit.max)) & ~beyond
        either_way = np.abs(values) > max(limit.max, -limit.min)
        for code, variant, breach in (
            ("angle-out-of-bounds", "default", beyond),
            ("value-impossible", "default", impossible & either_way),
            ("value-impossible", "one_way", impossible & ~either_way),
        ):
            if breach.any():
                rows = scatter(near, count(breach))
                offsets = scatter(near, breach.argmax(axis=1))
                marks.flag(code, variant, signal, rows > 0, rows=rows, offsets=offsets)
                signal.spoiled |= rows > 0


Lookup = Callable[[str, Column], tuple[Envelope, bool] | None]


def check_envelopes(pieces: Pieces, marks: Marks, envelope_of: Lookup) -> Passes:
    """`envelope_of` gives a task's envelope for a column, and whether it is for each kg of mass."""
    passes, labels = Passes(), pieces.setting.label
    places: dict[str, int] = {}
    tasks = np.array([places.setdefault(label, len(places)) for label in labels])
    assessed, failed = np.zeros((2, len(pieces)), bool)
    for signal in pieces.signals.values():
        envelopes = [envelope_of(label, signal.column) for label in places]
        if any(envelopes):
            judged, outside, offsets = _compare(pieces, signal, tasks, envelopes)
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
    pieces: Pieces, signal: Signal, tasks: Array, envelopes: list[tuple[Envelope, bool] | None]
) -> tuple[Array, Array, Array]:
    """The cycles that were compared, those that fail, and the row at which each is furthest out."""
    judged, failing = np.zeros((2, len(pieces)), bool)
    offsets = np.zeros(len(pieces), np.intp)
    for place, found in enumerate(envelopes):
        if found is None:
            continue
        envelope, per_mass = found
        same = tasks == place
        values = pieces.stored(signal.name, slice(None) if len(envelopes) == 1 else same)
        judged |= same & ~np.isnan(signal.low)
        if per_mass:
            values = values / (pieces.setting.mass_kg[same, None] * signal.column.per_kg)
            judged &= ~same | ~np.isnan(pieces.setting.mass_kg)
        fails = count((values < envelope.low) | (values > envelope.high)) > envelope.allowed_outside
        if fails.any():
            which = scatter(same, fails)
            excess = np.fmax(envelope.low - values[fails], values[fails] - envelope.high)
            offsets[which] = np.fmax(excess, 0).argmax(axis=1)
            failing |= which
    return judged, failing, offsets
