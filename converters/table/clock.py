"""Each row's time, from a column or from the rate."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

import numpy as np
import polars as pl

from locostd.errors import MissingOptionError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt

from .fields import TimeUnit
from .sheet import Sheet

_PER_SECOND = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9, "min": 1 / 60}
_FIRST_NUMBER = {"frames": 1, "samples": 0}
_ZONE = r"(?:Z|[+-]\d\d:?\d\d)$"


@dataclass
class Clock:
    """The one clock of a recording's files. With dates, its zero is the first that it meets."""

    _zero_us: int | None = None
    _zoned: bool = False

    def date_at(self, time_s: float) -> str | None:
        """A time on this clock in ISO 8601, if the clock has dates."""
        if self._zero_us is None:
            return None
        epoch = datetime(1970, 1, 1, tzinfo=UTC if self._zoned else None)
        return (epoch + timedelta(microseconds=self._zero_us + round(time_s * 1e6))).isoformat()

    def of(self, sheet: Sheet, first_row: int = 0) -> Floats:
        """The time of each row, NaN where the time column is empty."""
        layout = sheet.layout
        if sheet.time_s is not None:
            return sheet.time_s
        if layout.time is not None:
            column = sheet.names.require(layout.time, "time")
            if layout.time_unit is None:
                cause = f"The unit of the times in {excerpt(column)} is not given."
                raise MissingOptionError(sheet.path, cause, option="time_unit", example="s")
            return self.column(sheet, column, layout.time_unit, layout.rate_hz)
        if layout.rate_hz is None:
            raise MissingOptionError(
                sheet.path,
                "The rows have no time. Name the column of times with `time`, give the rate, or "
                "say with `curves` that they are normalised cycles.",
                option="rate_hz",
                example="100",
            )
        if not (layout.variable_column or layout.where):
            _refuse_blank_rows(sheet)
        return np.arange(first_row, first_row + sheet.lines.size) / layout.rate_hz

    def column(self, sheet: Sheet, column: str, unit: TimeUnit, rate_hz: float | None) -> Floats:
        if unit == "datetime":
            return self._dates(sheet, column)
        return seconds(sheet, sheet.floats(column), unit, rate_hz)

    def _dates(self, sheet: Sheet, column: str) -> Floats:
        text = sheet.frame[column].str.replace("T", " ").str.replace("Z$", "+00:00")
        zoned = bool(text.str.contains(_ZONE).any())
        form = "%Y-%m-%d %H:%M:%S%.f" + "%#z" * zoned
        micros = text.str.to_datetime(form, time_unit="us", strict=False).dt.epoch("us")
        if (wrong := (micros.is_null() & text.is_not_null()).arg_true()).len():
            cause = f"'{excerpt(text[wrong[0]])}' is not a date and time with the year first."
            raise sheet.fault(wrong[0], column, cause, "Write it as 2024-03-01 14:05:00.250.")
        if self._zero_us is None and (known := micros.drop_nulls()).len():
            self._zero_us, self._zoned = int(known[0]), zoned
        if zoned != self._zoned and micros.drop_nulls().len():
            cause = "Some of this trial's times have a time zone and others do not."
            raise sheet.fault(0, column, cause, "Write them all in the same way.")
        return ((micros - (self._zero_us or 0)).cast(pl.Float64) / 1e6).to_numpy()


def seconds(sheet: Sheet, values: Floats, unit: TimeUnit, rate_hz: float | None) -> Floats:
    if unit in _PER_SECOND:
        return values / _PER_SECOND[unit]
    if rate_hz is None or unit not in _FIRST_NUMBER:
        cause = f"Numbers of {unit} need the rate to become times."
        raise MissingOptionError(sheet.path, cause, option="rate_hz", example="100")
    return (values - _FIRST_NUMBER[unit]) / rate_hz


def timed(sheet: Sheet, time_s: Floats, columns: list[str]) -> Sheet:
    """The sheet with its clock, less the rows that have neither a time nor a value."""
    sheet = replace(sheet, time_s=time_s)
    untimed = ~np.isfinite(time_s)
    if untimed.any():
        for column in columns:
            if (rows := np.flatnonzero(untimed & ~np.isnan(sheet.measured(column)))).size:
                raise sheet.fault(rows[0], column, "This row has a value and no time.", "Add it.")
        sheet = sheet.rows(np.flatnonzero(~untimed))
        time_s = time_s[~untimed]
    if (rows := np.flatnonzero(np.diff(time_s) < 0)).size:
        raise sheet.fault(
            rows[0] + 1,
            None,
            f"The time goes back from {time_s[rows[0]]:.10g} to {time_s[rows[0] + 1]:.10g} s.",
            "If the table holds several trials or people, name `trial_column` or "
            "`participant_column`; if it holds normalised cycles, add `curves`; else sort it.",
        )
    return sheet


def _refuse_blank_rows(sheet: Sheet) -> None:
    """With no time column, a blank row may be a lost sample or mere spacing."""
    if sheet.lines.size < 2:
        return
    steps = np.diff(sheet.lines, prepend=(sheet.first_line or sheet.lines[0]) - 1)
    if (rows := np.flatnonzero(steps > steps[1:].min())).size:
        raise sheet.fault(
            rows[0],
            None,
            "The rows before this one are blank or belong elsewhere, and with no time column it is "
            "not clear whether they count as samples.",
            "Name a column of times or frames with `time`, remove them, or write NaN in them.",
        )
