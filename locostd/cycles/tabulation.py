"""Build a recording's time and phase tables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from locostd.cycles import columns
from locostd.cycles.banks import Bank
from locostd.cycles.conditioning import add_joint_velocities, fill_short_gaps, lowpass
from locostd.cycles.coverage import checked, main_bank
from locostd.cycles.cutting import cut
from locostd.cycles.intervals import Intervals
from locostd.cycles.kinetics import Support
from locostd.cycles.plates import blank_unloaded
from locostd.cycles.standardising import make_banks
from locostd.numeric import lowpass_for_thinning
from locostd.numeric.arrays import Floats
from locostd.numeric.clock import rate_of
from locostd.numeric.filtering import THINNING_CUTOFF, thinning_design
from locostd.recording import Change, Curves, Recording, Side, Span
from locostd.recording.sides import OTHER_SIDE
from locostd.standard.tables import points_per_cycle

_INSIDE_S = 1e-6


@dataclass(frozen=True)
class DroppedCycle:
    side: Side
    start_s: float
    end_s: float
    reason: str


@dataclass(frozen=True, eq=False)
class LabTables:
    """The tables without their identity columns. `step` counts both legs' cycles from 0."""

    time: pl.DataFrame | None
    phase: pl.DataFrame | None
    changes: tuple[Change, ...] = ()
    dropped: tuple[DroppedCycle, ...] = ()


def tabulate(
    recording: Recording,
    *,
    task: str,
    mass_kg: float | None,
    reference_side: Side = "right",
    lowpass_hz: float | None = None,
    fill_gaps_s: float | None = None,
) -> LabTables:
    """Bring the signals to the standard's units and signs, and cut them into cycles.

    Raises `SourceError`, without a path, for a wrong unit or a clock that runs backward.
    """
    log: list[Change] = []
    time, phases, spans = None, [], []
    if banks := make_banks(recording.signals, mass_kg, log):
        filled = fill_short_gaps(banks, fill_gaps_s, log) if fill_gaps_s else None
        plan = cut(recording, banks, task, mass_kg, log)
        spans = checked(plan.spans, banks)
        cycles = [span for span in spans if not span.drop_reason]
        blank_unloaded(banks, plan.support)
        if lowpass_hz:
            lowpass(banks, lowpass_hz, log)
        add_joint_velocities(banks, log)
        _log_masks_and_mirrors(banks, plan.support, cycles, reference_side, log)
        time = _time_table(banks, cycles, plan.support, filled, reference_side, log)
        if cycles:
            phases.append(_phase_table(banks, cycles, plan.support, filled))
        elif not recording.curves:
            why = _why_all_dropped(spans) if spans else plan.why_none
            log.append(Change(kind="note", detail=f"No complete cycle, so no phase table. {why}"))
    if curves := [curve for curve in recording.curves if curve.signals]:
        first_step = sum(not span.drop_reason for span in spans)
        phases.append(_curves_table(curves, first_step, mass_kg, log))
    return LabTables(
        time,
        pl.concat(phases, how="diagonal") if len(phases) > 1 else next(iter(phases), None),
        tuple(log),
        tuple(
            DroppedCycle(s.side, s.start_s, s.end_s, s.drop_reason) for s in spans if s.drop_reason
        ),
    )


def _why_all_dropped(spans: Sequence[Span]) -> str:
    reasons = Counter(span.drop_reason for span in spans)
    return " ".join(f"{count} dropped: {reason}." for reason, count in reasons.most_common())


def _log_masks_and_mirrors(
    banks: Sequence[Bank],
    support: Mapping[Side, Support],
    cycles: Sequence[Span],
    reference_side: Side,
    log: list[Change],
) -> None:
    unmeasured = sum(
        known is not None and not known.touch(span.start_s + _INSIDE_S, span.end_s - _INSIDE_S)
        for span in cycles
        for known in [support[span.side].forces or support[span.side].moments]
    )
    if unmeasured:
        detail = "Forces and moments are NaN in cycles whose stance no plate recorded."
        log.append(Change(kind="mask", detail=detail, count=unmeasured))
    if reference_side == "left" or any(span.side == "left" for span in cycles):
        _log_mirrors(banks, log)


def _log_mirrors(banks: Sequence[Bank], log: list[Change]) -> None:
    channels = (channel for bank in banks for channel in bank.channels)
    if names := [c.quantity.name for c in channels if c.quantity.mirrored and c.side is None]:
        detail = f"Negated where the left leg is ipsi: {', '.join(names)}."
        log.append(Change(kind="mirror", detail=detail, factor=-1))


def _frame(named: Mapping[str, pl.Series | np.ndarray]) -> pl.DataFrame:
    # A third faster than from the mapping itself, which counts over a thousand short trials.
    return pl.DataFrame([pl.Series(name, values) for name, values in named.items()])


def _thinned(bank: Bank, main: Bank, log: list[Change]) -> Bank:
    """The bank, without what would alias at the rate of the time table."""
    rate_hz, new_rate_hz = rate_of(bank.step_s), rate_of(main.step_s)
    if bank.kind == "pressure" or not new_rate_hz or not thinning_design(rate_hz, new_rate_hz):
        return bank
    filtered = lowpass_for_thinning(
        bank.time_s, bank.values.T, new_rate_hz=new_rate_hz, max_step_s=bank.gap_s
    )
    detail = (
        f"For the time table, {'forces' if bank.kind == 'force' else 'signals'} at {rate_hz:g} Hz"
        f" were low-passed at {THINNING_CUTOFF * new_rate_hz:g} Hz and thinned to"
        f" {new_rate_hz:g} Hz."
    )
    log.append(Change(kind="filter", detail=detail))
    return replace(bank, values=filtered.values.T)


def _time_table(
    banks: Sequence[Bank],
    cycles: Sequence[Span],
    support: Mapping[Side, Support],
    filled: Mapping[Side, Intervals] | None,
    ipsi: Side,
    log: list[Change],
) -> pl.DataFrame:
    main = main_bank(banks)
    assert main is not None
    time_s = main.time_s
    step = np.full(time_s.size, -1, dtype=np.int64)
    for number, span in enumerate(cycles):
        if span.side == ipsi:
            first, last = time_s.searchsorted([span.start_s - _INSIDE_S, span.end_s - _INSIDE_S])
            step[first:last] = number
    # A sample at the very time of a strike belongs to the cycle that it starts.
    inside_s = time_s.copy()
    starts_s = np.array([span.start_s for span in cycles])
    rows = time_s.searchsorted(starts_s - _INSIDE_S).clip(max=time_s.size - 1)
    inside_s[rows] = np.maximum(time_s[rows], starts_s + _INSIDE_S)
    thinned = [_thinned(bank, main, log) for bank in banks]
    samples = columns.sample(thinned, time_s, support, inside_s)
    named: dict[str, pl.Series | np.ndarray] = {"step": step}
    named["reference_side"] = pl.Series([ipsi]).new_from_index(0, time_s.size)
    named["time_s"] = time_s
    if filled is not None:
        named["is_reconstructed_ipsi"] = filled[ipsi].contain(time_s)
        named["is_reconstructed_contra"] = filled[OTHER_SIDE[ipsi]].contain(time_s)
    return _frame(named | columns.in_standard_order(columns.columns_for(samples, ipsi)))


def _cycle_columns(sides: Sequence[Side], first_step: int) -> dict[str, pl.Series | np.ndarray]:
    points = points_per_cycle()
    return {
        "step": np.arange(first_step, first_step + len(sides), dtype=np.int64).repeat(points),
        "reference_side": pl.Series([side for side in sides for _ in range(points)]),
        "phase_ipsi": np.tile(np.arange(points) / (points - 1) * 100, len(sides)),
    }


def _phase_table(
    banks: Sequence[Bank],
    cycles: Sequence[Span],
    support: Mapping[Side, Support],
    filled: Mapping[Side, Intervals] | None,
) -> pl.DataFrame:
    points = points_per_cycle()
    starts_s, ends_s = np.array([(span.start_s, span.end_s) for span in cycles]).T
    time_s = np.linspace(starts_s, ends_s, points, axis=1).ravel()
    inside_s = time_s.copy()
    inside_s[::points] += _INSIDE_S
    inside_s[points - 1 :: points] -= _INSIDE_S
    is_left = np.repeat([span.side == "left" for span in cycles], points)
    flags = {}
    if filled is not None:
        left, right = filled["left"].contain(time_s), filled["right"].contain(time_s)
        flags["is_reconstructed_ipsi"] = np.where(is_left, left, right)
        flags["is_reconstructed_contra"] = np.where(is_left, right, left)
    samples = columns.sample(banks, time_s, support, inside_s)
    return _frame(
        _cycle_columns([span.side for span in cycles], 0)
        | {"time_s": time_s}
        | flags
        | columns.in_standard_order(columns.columns_by_row(samples, is_left))
    )


def _curves_table(
    curves: Sequence[Curves], first_step: int, mass_kg: float | None, log: list[Change]
) -> pl.DataFrame:
    """Cycles that are already normalised. They have no clock, so no velocity can be derived."""
    points = points_per_cycle()
    fractions = np.arange(points) / (points - 1)
    merged: dict[str, Floats] = {}
    changes: dict[Change, None] = {}
    for number, curve in enumerate(curves):
        own: list[Change] = []
        banks = make_banks(curve.signals, mass_kg, own)
        if curve.side == "left":
            _log_mirrors(banks, own)
        changes |= dict.fromkeys(own)
        samples = columns.sample(banks, fractions, {})
        for name, values in columns.columns_for(samples, curve.side).items():
            if name not in merged:
                merged[name] = np.full(len(curves) * points, np.nan)
            merged[name][number * points : (number + 1) * points] = values
    detail = f"Cycles that the source had normalised were interpolated to {points} points."
    log += [*changes, Change(kind="resample", detail=detail, count=len(curves))]
    return _frame(
        _cycle_columns([curve.side for curve in curves], first_step)
        | columns.in_standard_order(merged)
    )
