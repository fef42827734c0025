"""What is done to signals on their own clock: filling gaps, filtering and differentiating."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from locostd.cycles.banks import Bank, channel_of
from locostd.cycles.clocks import unrounded
from locostd.cycles.intervals import Intervals
from locostd.cycles.settings import settings
from locostd.numeric import butterworth, derivative, fill_gaps, runs
from locostd.numeric.clock import rate_of
from locostd.recording import Change, Side
from locostd.recording.sides import SIDES

_INSIDE_S = 1e-7  # the samples on either side of a filled gap are measured


def _add_lost_rows(bank: Bank, longest_s: float) -> None:
    """Turn short gaps in the clock into rows of NaN, which can then be filled."""
    steps = np.diff(bank.time_s)
    gaps = np.flatnonzero((steps > bank.gap_s) & (steps <= longest_s + _INSIDE_S))
    if gaps.size == 0:
        return
    lost = [
        bank.time_s[gap] + np.linspace(0, steps[gap], round(steps[gap] / bank.step_s) + 1)[1:-1]
        for gap in gaps
    ]
    places = np.repeat(gaps + 1, [times.size for times in lost])
    bank.time_s = np.insert(bank.time_s, places, np.concatenate(lost))
    bank.values = np.insert(bank.values, places, np.nan, axis=1)


def fill_short_gaps(
    banks: Sequence[Bank], longest_s: float, log: list[Change]
) -> dict[Side, Intervals]:
    """Interpolate across short gaps, and say where for each leg. Midline signals count for both."""
    spans: dict[Side, list[tuple[float, float]]] = {side: [] for side in SIDES}
    count = 0
    # A missing force means that no plate measured it, which interpolation cannot mend.
    for bank in (bank for bank in banks if bank.kind in ("motion", "kinetics")):
        _add_lost_rows(bank, longest_s)
        values, filled = fill_gaps(bank.time_s, bank.values.T, max_gap_s=longest_s)
        bank.values = np.ascontiguousarray(values.T)
        count += int(np.count_nonzero(filled))
        for side in SIDES:
            spans[side] += [
                (bank.time_s[run.start - 1] + _INSIDE_S, bank.time_s[run.stop] - _INSIDE_S)
                for run in runs(np.logical_or.reduce(filled.T[bank.rows(side) + bank.rows(None)]))
            ]
    if count:
        detail = f"Gaps of up to {longest_s:g} s were filled by a cubic spline, and flagged."
        log.append(Change(kind="fill", detail=detail, count=count))
    return {side: Intervals(spans[side]) for side in SIDES}


def lowpass(banks: Sequence[Bank], cutoff_hz: float, log: list[Change]) -> None:
    order = settings().lowpass_order
    details = {}
    # The centre of pressure is a ratio of forces, and undefined beyond each contact's ends.
    for bank in (bank for bank in banks if bank.kind != "pressure"):
        rate_hz = rate_of(bank.step_s)
        if cutoff_hz >= rate_hz / 2:
            details[f"Signals at {rate_hz:g} Hz hold nothing above {cutoff_hz:g} Hz."] = "note"
            continue
        filtered = butterworth(
            bank.values.T,
            rate_hz=rate_hz,
            cutoff_hz=cutoff_hz,
            order=order,
            time_s=bank.time_s,
            max_step_s=bank.gap_s,
            keep_short=True,
        )
        bank.values = np.ascontiguousarray(filtered.values.T)
        details[
            f"Signals at {rate_hz:g} Hz were low-passed at {cutoff_hz:g} Hz"
            f" (Butterworth, order {order}, forward and back)."
        ] = "filter"
    log.extend(Change(kind=kind, detail=detail) for detail, kind in details.items())


def add_joint_velocities(banks: Sequence[Bank], log: list[Change]) -> None:
    """Differentiate each joint angle whose velocity the source does not give."""
    given = {channel.key for bank in banks for channel in bank.channels}
    count = 0
    for bank in banks:
        wanted = {
            row: channel_of(f"{channel.quantity.motion}_velocity", channel.side, "rad_s")
            for row, channel in enumerate(bank.channels)
            if channel.quantity.family == "joint_angle"
        }
        rows = [row for row, channel in wanted.items() if channel.key not in given]
        if not rows:
            continue
        # 60 Hz printed to the millisecond would put a ripple of 3% on the slopes.
        slopes = derivative(unrounded(bank.time_s), bank.values[rows].T, max_step_s=bank.gap_s)
        bank.values = np.vstack([bank.values, slopes.T])
        bank.channels += [wanted[row] for row in rows]
        count += len(rows)
    if count:
        detail = "Joint velocities are central differences of the angles, at their own rate."
        log.append(Change(kind="derive", detail=detail, count=count))
