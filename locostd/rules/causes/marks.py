"""What the checks note about pieces, summed by trial so that it stays small."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import polars as pl

from locostd.rules.causes.arrays import Array
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import Signal

Test = tuple[str, str]  # a code and a column
Kind = tuple[str, str, str]  # a code, a variant and a column
PRESENT = "present"  # in place of a code: the pieces in which a column varies
NO_CYCLE = np.iinfo(np.int64).max  # in place of the first row of a whole cycle


@dataclass(frozen=True)
class Evidence:
    """The marks on some pieces of one batch."""

    trials: pl.DataFrame
    tests: list[Test]
    # (tests, trials): how many pieces could be judged, and how many of those were plainly sound.
    judged: Array
    sound: Array
    kinds: list[Kind]
    # One row for each kind and trial with a marked piece: see `Marks.flag`.
    hits: dict[str, Array]


@dataclass
class Marks:
    pieces: Pieces
    _judged: dict[Test, Array] = field(default_factory=dict)
    _sound: dict[Test, Array] = field(default_factory=dict)
    _flags: dict[Kind, dict[str, Array]] = field(default_factory=dict)

    def judge(self, code: str, signal: Signal, judged: Array, sound: Array) -> None:
        """Note the pieces that a check could look at, and those that it found plainly sound."""
        test = code, signal.name
        judged, sound = judged.copy(), judged & sound
        if test in self._judged:
            judged |= self._judged[test]
            sound |= self._sound[test]
        self._judged[test], self._sound[test] = judged, sound

    def pass_on_sound(self, code: str, source: Signal, derived: Signal) -> None:
        """A mend of `derived` that follows from its source must stop where the source's does."""
        if (sound := self._sound.get((code, source.name))) is not None:
            self.judge(code, derived, sound, sound)

    def retract_sound(self, code: str, signal: Signal, which: Array) -> None:
        """A closer look has found fault with pieces that an earlier check let pass."""
        self._sound[code, signal.name] &= ~which

    def flag(
        self,
        code: str,
        variant: str,
        signal: Signal,
        which: Array,
        *,
        measure: Array | float = np.nan,
        rows: Array | None = None,
        offsets: Array | int = 0,
    ) -> None:
        """Mark the pieces in the mask `which` as faulty.

        `measure` is the evidence, of which the message gives the mean. `rows` is how many rows are
        concerned, if not all, and `offsets` says which of them serves as the example.
        """
        if not which.any():
            return
        pieces, batch = self.pieces, self.pieces.batch
        starts, lengths = pieces.starts[which], pieces.lengths[which]
        offsets = offsets[which] if isinstance(offsets, np.ndarray) else offsets
        measure = measure[which] if isinstance(measure, np.ndarray) else measure
        shown = starts + np.minimum(np.maximum(offsets, 0), lengths - 1)
        flags = {
            "trial": pieces.trials[which],
            "rows": lengths if rows is None else rows[which].astype(np.int64),
            "first": batch.rows[starts],
            "cycle": batch.rows[starts] if pieces.on_grid else np.full(len(starts), NO_CYCLE),
            "last": batch.rows[starts + lengths - 1],
            "row": batch.rows[shown],
            "value": batch.values(signal.name)[shown],
            "peak": signal.extreme[which].astype(np.float32),
            "measure": np.zeros(len(starts)) + measure,
        }
        earlier = self._flags.setdefault((code, variant, signal.name), flags)
        if earlier is not flags:
            earlier.update({name: np.append(earlier[name], flags[name]) for name in flags})

    def flag_peak(
        self, code: str, variant: str, signal: Signal, which: Array, measure: Array | float = np.nan
    ) -> None:
        """Mark whole pieces, with the point of the curve furthest from zero as the example."""
        if which.any():
            # Only the first marked piece of a trial is ever shown.
            marked, firsts = np.flatnonzero(which)[::-1], np.full(self.pieces.trial_keys.height, -1)
            firsts[self.pieces.trials[marked]] = marked
            firsts, places = firsts[firsts >= 0], np.zeros(len(which), np.intp)
            places[firsts] = np.fmax(np.abs(signal.curve[firsts]), 0).argmax(axis=1)
            offsets = places * self.pieces.lengths // signal.curve.shape[1]
            self.flag(code, variant, signal, which, measure=measure, offsets=offsets)

    def evidence(self) -> Evidence:
        for signal in self.pieces.signals.values():
            self.judge(PRESENT, signal, signal.range > 0, signal.signed)
        order = np.argsort(self.pieces.trials, kind="stable")
        borders = np.flatnonzero(np.diff(self.pieces.trials[order], prepend=-1))

        def by_trial(masks: dict[Test, Array]) -> Array:
            stacked = np.array(list(masks.values()), dtype=bool).reshape(-1, len(order))
            wide_enough = np.min_scalar_type(len(order))
            counts = np.add.reduceat(stacked.take(order, 1), borders, axis=1, dtype=wide_enough)
            return counts.astype(np.min_scalar_type(counts.max(initial=0)))

        judged, sound = by_trial(self._judged), by_trial(self._sound)
        tests, kinds = list(self._judged), list(self._flags)
        return Evidence(self.pieces.trial_keys, tests, judged, sound, kinds, self._hits())

    def _hits(self) -> dict[str, Array]:
        flags = list(self._flags.values())
        if not flags:
            return {}
        marked = {name: np.concatenate([some[name] for some in flags]) for name in flags[0]}
        kind = np.repeat(np.arange(len(flags)), [len(some["trial"]) for some in flags])
        trial = marked["trial"]
        key = kind * self.pieces.trial_keys.height + trial
        order = np.argsort(key, kind="stable")
        borders = np.flatnonzero(np.diff(key[order], prepend=-1))
        firsts, peaks = order[borders], marked["peak"][order]
        low, high = np.fmin.reduceat(peaks, borders), np.fmax.reduceat(peaks, borders)
        return {
            "kind": kind[firsts].astype(np.int32),
            "trial": trial[firsts].astype(np.int32),
            "pieces": np.diff(borders, append=len(order)).astype(np.int32),
            "rows": np.add.reduceat(marked["rows"][order], borders),
            "first": np.minimum.reduceat(marked["first"][order], borders),
            "cycle": np.minimum.reduceat(marked["cycle"][order], borders),
            "last": np.maximum.reduceat(marked["last"][order], borders),
            "row": marked["row"][firsts],
            "value": marked["value"][firsts],
            "peak": np.where(high >= -low, high, low),
            "measure": np.add.reduceat(marked["measure"][order], borders),
        }
