"""Clocks, windows and strides are in the standard's units of time, and at the declared rate."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

from locostd.rules import Checked, Fault, NotAssessed, Part
from locostd.rules.wearables.channels import rate_hz
from locostd.rules.wearables.pairing import in_recording


def _near(value: float, target: float, tolerance: float) -> bool:
    return abs(math.log(value / target)) < tolerance


def _wrong_unit(checked: Checked, step: float, factor: float, reason: str, variant: str) -> Fault:
    return Fault(
        "time-unit-mismatch",
        variant=variant,
        column="time_s",
        parts=(Part(checked.rows),),
        details={"columns": ["time_s"], "factor": factor, "step": step},
        words={"reason": reason, "rate_hz": rate_hz(checked.table)},
        path=checked.table.path,
    )


def _step_s(checked: Checked) -> float | None:
    clock = checked.facts.get("clock")
    step: float | None = clock.step_s if clock else None
    return step if step and 0 < step < math.inf else None


def rates(
    tables: Sequence[Checked],
    *,
    rate_tolerance: float,
    unit_tolerance: float,
    plausible_hz: Sequence[float],
    usual_hz: Sequence[float],
    units: Mapping[str, float],
) -> Iterator[Fault | NotAssessed]:
    """The clock steps at the declared rate, or else at one that sensors have."""
    for checked in tables:
        rate, step, path = rate_hz(checked.table), _step_s(checked), checked.table.path
        if step is None:
            continue
        if rate is None:
            yield NotAssessed("the rate against the declared one", "none is declared", path)
            fitting = [u for u, f in units.items() if usual_hz[0] <= 1 / (step * f) <= usual_hz[1]]
            if fitting and not plausible_hz[0] <= 1 / step <= plausible_hz[1]:
                yield _wrong_unit(checked, step, units[fitting[0]], fitting[0], "undeclared")
        elif not _near(step * rate, 1, rate_tolerance):
            # At 1000 Hz, milliseconds and sample numbers are the same thing.
            reasons = {**units, "sample numbers": 1 / rate}
            named = [u for u, f in reasons.items() if _near(step * f * rate, 1, unit_tolerance)]
            if named and not _near(reasons[named[0]], 1, 2 * unit_tolerance):
                yield _wrong_unit(checked, step, reasons[named[0]], named[0], "default")
            else:
                details = {"rate_hz": rate, "found_rate_hz": 1 / step}
                parts = (Part(checked.rows),)
                yield Fault(
                    "rate-mismatch", column="time_s", parts=parts, details=details, path=path
                )


def windows_in_time(
    tables: Sequence[Checked],
    *,
    steps_per_window: Sequence[float],
    longest_mended_step: float,
    slack_s: float,
    units: Mapping[str, float],
) -> Iterator[Fault | NotAssessed]:
    """Windows step by about their length, and lie inside the recording."""
    signals = [
        (clock.first_s, clock.last_s + (_step_s(checked) or 0))
        for checked in in_recording(tables, "sensor_data", "ppg_data")
        if (clock := checked.facts.get("clock"))
    ]
    first_s = min((first for first, _ in signals), default=-math.inf) - slack_s
    last_s = max((last for _, last in signals), default=math.inf) + slack_s
    for checked in (c for c in tables if c.table.datatype == "windows" and "clock" in c.facts):
        clock, step, path = checked.facts["clock"], _step_s(checked), checked.table.path
        window_s = checked.table.info.window_s if checked.table.info else None
        compared = bool(signals) and bool(in_recording([checked], "windows"))
        end_s = clock.last_s + (window_s or 0)
        inside = clock.first_s >= first_s and end_s <= last_s
        low, high = steps_per_window
        if (
            step
            and window_s
            and not low <= step / window_s <= high
            and not (compared and inside and step > window_s)
        ):
            named = [
                u for u, f in units.items() if low <= step * f / window_s <= longest_mended_step
            ]
            if named:
                yield _wrong_unit(checked, step, units[named[0]], named[0], "windows")
                continue
        if not compared:
            yield NotAssessed(
                "whether the windows lie in the recording", "its signals are not beside them", path
            )
        elif not inside:
            details = {"first_s": clock.first_s, "last_s": end_s}
            words = {"from_s": first_s + slack_s, "to_s": last_s - slack_s}
            yield Fault(
                "span-bounds",
                variant="windows",
                column="time_s",
                details=details,
                words=words,
                path=path,
            )


def strides_in_samples(tables: Sequence[Checked], *, fewest_samples: float) -> Iterator[Fault]:
    """Strides that are a few samples long, and start between samples, are in seconds."""
    for checked in tables:
        rows = checked.facts.get("rows")
        if rows is None or not checked.table.has("start", "end"):
            continue
        length = (rows["end"] - rows["start"]).median()
        if length and 0 < length < fewest_samples and (rows["start"] % 1 != 0).any():
            table = checked.table
            columns = [name for name in table.schema.sample_columns if table.has(name)]
            factor = {"factor": rate} if (rate := rate_hz(table)) else {}
            yield Fault(
                "time-unit-mismatch",
                variant="strides",
                parts=(Part(checked.rows),),
                details={"columns": columns, "typical_length": length, **factor},
                path=table.path,
            )
