"""Cut a batch into pieces that can be judged side by side, as the rows of one array."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from locostd.rules.batch import Batch, changes
from locostd.rules.causes.arrays import Array
from locostd.rules.causes.signals import ANKLE, DERIVED, HIP, KNEE, Column, Signal, survey
from locostd.rules.causes.stretches import Cuts
from locostd.rules.causes.thresholds import thresholds
from locostd.rules.causes.trials import Setting, find_trials, label_names
from locostd.standard.tables import points_per_cycle
from locostd.standard.variables import RelativeSide

# Pieces of unequal length are padded, so those of like length go together.
_WIDTHS = (256, 1024, 8192)


@dataclass(eq=False)
class Pieces:
    """Cycles, or stretches of a few seconds. Every array has one row for each."""

    batch: Batch
    starts: Array  # offsets into the batch
    lengths: Array
    step_s: Array  # the time between samples; NaN if unknown
    cycle: Array  # it runs from one strike to the next, or from rest to rest
    on_grid: bool = False  # these are the whole cycles of a phase table
    ordered: bool = True  # neighbouring rows are neighbours in time
    signals: dict[str, Signal] = field(default_factory=dict)
    trial_keys: pl.DataFrame = field(init=False)  # a row for each distinct trial
    trials: Array = field(init=False)  # places among those
    setting: Setting = field(init=False)
    long: Array = field(init=False)  # it has enough samples in a row to show a course
    width: int = field(init=False)  # of the longest
    _padding: Array = field(init=False)
    _by_quantity: dict[str, list[Signal]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.long = (self.lengths >= thresholds().pieces.shortest) & self.ordered
        self.width = int(self.lengths.max())
        if not self.on_grid:
            self._padding = np.arange(self.width) >= self.lengths[:, None]
        labels = self.batch.labels(label_names(self.batch), self.starts)
        self.trial_keys, self.trials, setting = find_trials(labels, len(self))
        self.setting = setting.of(self.trials)

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def stride(self) -> Array:
        """It is gait, and holds both a stance and a swing."""
        limits = thresholds().pieces
        lasting = self.long & (self.lengths * self.step_s >= limits.stride_s)
        swinging = np.zeros(len(self), bool)
        for signal in self.each(HIP, KNEE):
            swinging |= signal.range > limits.swinging
        return np.asarray(self.setting.gait & (self.cycle | (lasting & swinging)))

    @property
    def effort(self) -> Array:
        """How much harder than walking the task may be."""
        walking = self.setting.gait & ~self.setting.flight
        return np.where(walking, 1, thresholds().scale.flight_gain)

    def stored(self, name: str, which: Array | slice = slice(None), dtype: type = float) -> Array:
        """Every sample of the chosen pieces, as it is in the file, padded with NaN."""
        if self.on_grid:
            return np.asarray(self.batch.cycles.values(name)[which], dtype)
        values: Array = np.empty(len(self.batch) + self.width, dtype)
        values[: len(self.batch)] = self.batch.values(name)
        rows = np.lib.stride_tricks.sliding_window_view(values, self.width)[self.starts[which]]
        np.copyto(rows, np.nan, where=self._padding[which])
        return np.asarray(rows)

    def samples(self, signal: Signal, which: Array) -> Array:
        """The same in the units of the signal's curve, mends included."""
        scale = signal.scale[which, None].astype(np.float32)
        return np.asarray(self.stored(signal.name, which, np.float32) * scale)

    def find(self, quantity: str, side: RelativeSide | None) -> Signal | None:
        return next((s for s in self.each(quantity) if s.column.side == side), None)

    def each(self, *quantities: str) -> list[Signal]:
        return [signal for name in quantities for signal in self._by_quantity.get(name, ())]

    def of(self, *dimensions: str) -> list[Signal]:
        return [s for s in self.signals.values() if s.column.dimension in dimensions]

    def opposite(self, signal: Signal) -> Signal | None:
        """The same variable of the other leg."""
        return self.signals.get(signal.column.opposite)

    def related(self, signal: Signal, *measurements: str) -> list[Signal]:
        """Other measurements of the same motion and side, such as an angle's velocity."""
        names = (f"{signal.column.quantity.motion}_{measured}" for measured in measurements)
        return [s for s in self.each(*names) if s.column.side == signal.column.side]

    def spoil(self, signal: Signal, which: Array, *, explains: bool = True) -> None:
        """Keep later checks off an artefact, and off what was derived from it."""
        signal.spoiled |= which
        signal.explained |= which & explains
        for derived in self.related(signal, *DERIVED):
            if derived is not signal:
                derived.spoiled |= which
                derived.explained |= which

    def survey(self, columns: Sequence[Column]) -> None:
        limits = thresholds().pieces
        points = limits.points
        picks: Array | slice = slice(None, None, points_per_cycle() // points)
        if not self.on_grid:
            picks = np.arange(points) * self.lengths[:, None] // points
            picks += np.arange(len(self))[:, None] * self.width
        mass_kg = np.nan_to_num(self.setting.mass_kg, nan=limits.nominal_mass_kg)
        for column in columns:
            samples = self.stored(column.name, dtype=np.float32)
            self.signals[column.name] = survey(column, samples, picks, mass_kg)
            self._by_quantity.setdefault(column.quantity.name, []).append(self.signals[column.name])
        if not self.on_grid and self.cycle.any():
            self.cycle &= self._closes()

    def _closes(self) -> Array:
        """A time table's `step` may number whole trials. A cycle ends as it began."""
        misses = np.full(len(self), np.nan)
        for signal in self.each(HIP, KNEE) or self.each(ANKLE):
            ahead = 2 * signal.curve[:, -1] - signal.curve[:, -2]
            miss = np.abs(ahead - signal.curve[:, 0]) / signal.range
            misses = np.fmax(misses, np.where(signal.kink < signal.range / 2, miss, np.nan))
        return np.asarray(misses < thresholds().pieces.closes)


def cycle_pieces(batch: Batch) -> Pieces:
    cycles = batch.cycles
    duration_s = np.full(len(cycles), np.nan)
    if batch.table.has("time_s"):
        # The slope through all samples, since times are often rounded.
        shares = np.linspace(-0.5, 0.5, cycles.points)
        duration_s = np.einsum("ij,j->i", cycles.values("time_s"), shares / (shares @ shares))
    elif batch.table.has("phase_ipsi_dot"):
        duration_s = (100 / cycles.values("phase_ipsi_dot")).mean(axis=1)
    step_s = np.where(duration_s > 0, duration_s, np.nan) / (cycles.points - 1)
    lengths, whole = np.full(len(cycles), cycles.points), np.ones(len(cycles), bool)
    return Pieces(batch, cycles.starts, lengths, step_s, whole, on_grid=True)


def stretch_pieces(batch: Batch, cuts: Cuts) -> Iterator[Pieces]:
    """The pieces of a time table between these cuts."""
    limits, time_s = thresholds().pieces, batch.values("time_s")
    starts, lengths, stretch = _split(cuts.offsets, _WIDTHS[-1])
    step_s = (time_s[starts + lengths - 1] - time_s[starts]) / (lengths - 1)
    cycle = np.zeros(len(starts), bool)
    if batch.table.has("step"):
        cycle = (cuts.new_key[:-1] & cuts.new_key[1:])[stretch]
        cycle &= (lengths == np.diff(cuts.offsets)[stretch]) & (batch.values("step")[starts] >= 0)
        cycle &= lengths * step_s >= limits.shortest_cycle_s
    short, sizes = lengths < limits.shortest, np.searchsorted(_WIDTHS, lengths)
    for size in np.flatnonzero(np.bincount(sizes[~short])):
        same = (sizes == size) & ~short
        yield Pieces(batch, starts[same], lengths[same], step_s[same], cycle[same])
    if short.any():
        yield pooled_pieces(batch, starts[0] + np.flatnonzero(np.repeat(short, lengths)))


def pooled_pieces(batch: Batch, offsets: Array) -> Pieces:
    """Rows that show no course, gathered by trial so that shuffled ones cost no more."""
    names = label_names(batch)
    if names:
        labels = batch.frame.select(pl.col(names).to_physical())[offsets].with_row_index("place")
        offsets = offsets[labels.sort(names, maintain_order=True)["place"].to_numpy()]
    frame = batch.frame[offsets]
    borders = np.append(np.flatnonzero(changes(frame, tuple(names))), len(offsets))
    starts, lengths, _ = _split(borders, _WIDTHS[0])
    pooled = Batch(batch.table, frame, batch.rows[offsets], frame.clear())
    unknown, never = np.full(len(starts), np.nan), np.zeros(len(starts), bool)
    return Pieces(pooled, starts, lengths, unknown, never, ordered=False)


def _split(borders: Array, longest: int) -> tuple[Array, Array, Array]:
    """Even parts of the spans between borders: their starts, their lengths, and their span."""
    whole = np.diff(borders)
    parts = -(-whole // longest)
    span = np.repeat(np.arange(len(parts)), parts)
    place = np.arange(len(span)) - (np.cumsum(parts) - parts)[span]
    starts = borders[span] + place * whole[span] // parts[span]
    return starts, np.diff(starts, append=borders[-1]), span
