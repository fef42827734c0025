"""Bring a recording's signals to the standard's units and signs, on clocks that rise."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from locostd.cycles.banks import Bank, Channel, Kind, cached_factor, channel_of
from locostd.cycles.clocks import step_and_gap_s, unrounded
from locostd.cycles.settings import settings
from locostd.errors import SourceError
from locostd.numeric import clock_faults
from locostd.numeric.arrays import Floats
from locostd.recording import Change, Side, Signal
from locostd.recording.model import needs_mass
from locostd.standard.units import unit_name, units
from locostd.standard.variables import find_quantity


@lru_cache(maxsize=4096)
def _target_unit(name: str, unit: str, mass_known: bool) -> str:
    """The first of the quantity's units that `unit` can be converted to."""
    quantity, table = find_quantity(name), units().units
    assert quantity is not None
    source = table[unit_name(unit)]
    for target in quantity.units:
        if table[target].dimension == source.dimension and (
            mass_known or table[target].per_mass == source.per_mass
        ):
            return target
    raise ValueError(f"{unit} is not a unit of {name}, which is written in {quantity.units[0]}.")


def _label(signal: Signal) -> str:
    return signal.source_name or " ".join(filter(None, (signal.side, signal.quantity)))


def _by_clock(signals: Sequence[Signal]) -> Iterator[list[Signal]]:
    groups: list[list[Signal]] = []
    known: dict[int, list[Signal]] = {}
    for signal in signals:
        if id(signal.time_s) not in known:
            same = (group for group in groups if np.array_equal(group[0].time_s, signal.time_s))
            known[id(signal.time_s)] = next(same, [])
        group = known[id(signal.time_s)]
        if not group:
            groups.append(group)
        group.append(signal)
    return iter(groups)


def _refuse_interleaved(signal: Signal, repeats: int) -> None:
    """Rows that share their times may be several curves, such as the two legs of a long table."""
    size = signal.time_s.size
    turns = round(size / (size - repeats))
    if turns < 2:
        return
    next_row, next_time = (
        np.nansum(np.abs(signal.values[lag:] - signal.values[:-lag])) for lag in (1, turns)
    )
    if next_row > settings().clock.interleaved_ratio * next_time > 0:
        raise SourceError(
            None,
            f"Each time has {turns} rows, whose values are those of different curves.",
            place=_label(signal),
            fix="Keep one curve in each column. In a `table`, tell the rows apart with `where`,"
            " `variable_column` or `trial_column`.",
        )


def _rising_clock(group: Sequence[Signal], log: list[Change]) -> tuple[Floats, slice | np.ndarray]:
    """The signals' common clock without repeats, and the samples that stay."""
    signal = group[0]
    time_s = np.asarray(signal.time_s, dtype=np.float64)
    faults = clock_faults(time_s)
    if not faults:
        return time_s, slice(None)
    if faults.missing.size or faults.backward.size:
        raise SourceError(
            None,
            faults.describe(time_s, first_row=1),
            place=_label(signal),
            fix="Export the trial again, or split the file where its clock restarts.",
        )
    count = faults.repeated.size
    for member in group:
        _refuse_interleaved(member, count)
    if count > 1 and (even := unrounded(time_s)) is not time_s:
        detail = f"The times of {_label(signal)} were rounded until they repeat: spaced evenly."
        log.append(Change(kind="repair", detail=detail, count=count))
        return even, slice(None)
    detail = f"Rows of {_label(signal)} that repeat the time before them were left out."
    log.append(Change(kind="repair", detail=detail, count=count))
    kept = np.delete(np.arange(time_s.size), faults.repeated)
    return time_s[kept], kept


def _channel(signal: Signal, mass_kg: float | None) -> Channel:
    try:
        unit = _target_unit(signal.quantity, signal.unit, mass_kg is not None)
    except ValueError as error:
        raise SourceError(None, str(error), place=_label(signal), fix="Correct its unit.") from None
    return channel_of(signal.quantity, signal.side, unit)


def make_banks(signals: Sequence[Signal], mass_kg: float | None, log: list[Change]) -> list[Bank]:
    signals = [signal for signal in signals if signal.time_s.size]
    _refuse_repeats(signals)
    banks = []
    converted: Counter[tuple[str, str, float]] = Counter()
    for group in _by_clock(signals):
        time_s, kept = _rising_clock(group, log)
        step_s, gap_s = step_and_gap_s(time_s)
        by_kind: dict[Kind, list[tuple[Signal, Channel]]] = {}
        for signal in group:
            channel = _channel(signal, mass_kg)
            by_kind.setdefault(channel.kind, []).append((signal, channel))
        for kind, members in by_kind.items():
            values = np.empty((len(members), time_s.size))
            for row, (signal, channel) in zip(values, members, strict=True):
                factor = cached_factor(signal.unit, channel.unit, mass_kg)
                np.multiply(signal.values[kept], factor * signal.sign, out=row, dtype=np.float64)
                converted[signal.unit, channel.unit, factor] += 1
            _blank_infinities(values, log)
            channels = [channel for _, channel in members]
            banks.append(Bank(kind, channels, time_s, values, step_s, gap_s))
    _log_conversions(signals, converted, log)
    if mass_kg is None:
        _log_missing_mass(banks, log)
    return banks


def _refuse_repeats(signals: Sequence[Signal]) -> None:
    seen: dict[tuple[str, Side | None], Signal] = {}
    for signal in signals:
        first = seen.setdefault((signal.quantity, signal.side), signal)
        if first is not signal:
            raise SourceError(
                None,
                f"{_label(first)} and {_label(signal)} are both given as {signal.quantity}.",
                fix="Keep one of them.",
            )


def _blank_infinities(values: Floats, log: list[Change]) -> None:
    infinite = np.isinf(values)
    if count := int(np.count_nonzero(infinite)):
        values[infinite] = np.nan
        log.append(Change(kind="repair", detail="Infinite values became NaN.", count=count))


def _log_missing_mass(banks: Sequence[Bank], log: list[Change]) -> None:
    channels = (channel for bank in banks for channel in bank.channels)
    if kept := {c.unit for c in channels if needs_mass(c.quantity.name, c.unit)}:
        detail = (
            f"The body mass is not known, so kinetics stay in {' and '.join(sorted(kept))}."
            " To have them per kilogram and in body weights, give weight_kg."
        )
        log.append(Change(kind="note", detail=detail))


def _log_conversions(
    signals: Sequence[Signal], converted: Counter[tuple[str, str, float]], log: list[Change]
) -> None:
    for (source, target, factor), count in converted.items():
        if factor != 1:
            detail = f"Signals in {source} were converted to {target}."
            log.append(Change(kind="unit", detail=detail, factor=factor, count=count))
    negated: dict[str, list[str]] = {}
    for signal in signals:
        if signal.sign < 0:
            negated.setdefault(signal.quantity, []).append(_label(signal))
    for quantity, labels in negated.items():
        detail = f"Negated to have the standard's sign: {', '.join(labels)}."
        log.append(Change(kind="sign", detail=detail, variable=quantity, factor=-1))
