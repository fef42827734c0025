"""The samples of one sensor position, in the standard's units."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl

from locostd.errors import MissingOptionError
from locostd.numeric.arrays import Floats
from locostd.recording import Change
from locostd.standard.frames import frame, frames
from locostd.standard.units import unit_factor

from . import fields
from .fields import FieldError, Struct
from .vocabulary import vocabulary


@dataclass(frozen=True, eq=False)
class Stream:
    """Channels that share a clock, as `time_s` and the device's x, y and z of each."""

    quantities: tuple[str, ...]
    rate_hz: float
    data: pl.DataFrame

    @property
    def time_s(self) -> Floats:
        return self.data["time_s"].to_numpy()


def _rate_hz(sensor: Struct, channel: str) -> float | None:
    rates = sensor.get("Fs")
    if isinstance(rates, Mapping):
        return fields.rate_hz(rates, channel)
    return fields.rate_hz(sensor, "Fs")


def _vectors(sensor: Struct, channel: str) -> Floats | None:
    values = np.atleast_2d(fields.array(sensor, channel))
    if np.isnan(values).all():
        return None
    if values.ndim != 2 or 3 not in values.shape:
        raise FieldError(f"{channel} has the shape {values.shape}, not three columns.")
    return values if values.shape[1] == 3 else values.T


def _side_channel(sensor: Struct, field: str, name: str, log: list[Change]) -> Floats:
    """A list of numbers that the sensor's table can do without."""
    try:
        return fields.numbers(sensor, field)
    except FieldError:
        log.append(
            Change(kind="note", detail=f"{field} of {name} holds no numbers, and was not used.")
        )
        return np.empty(0)


def _clock_s(stamps_s: Floats, rows: int, rate_hz: float, name: str, log: list[Change]) -> Floats:
    """Even steps at the rate, unless the timestamps show that samples were lost."""
    even_s = np.arange(rows) / rate_hz
    if rows < 2 or stamps_s.size != rows or not np.isfinite(stamps_s).all():
        return even_s
    words = vocabulary()
    steps = np.diff(stamps_s) * rate_hz
    gaps = steps > words.timestamp_gap_steps
    usual = steps[~gaps].mean() if not gaps.all() else np.inf
    if abs(usual - 1) > words.timestamp_rate_tolerance or (gaps.any() and steps.min() <= 0):
        detail = f"The timestamps of {name} do not rise at {rate_hz:g} Hz, and were not used."
        log.append(Change(kind="note", detail=detail))
    elif gaps.any():
        detail = f"The timestamps of {name} have gaps, so time_s follows them and not the rate."
        log.append(Change(kind="note", detail=detail, count=int(gaps.sum())))
        return np.asarray(stamps_s - stamps_s[0]).round(6)
    return even_s


def read_streams(
    sensor: Struct, name: str, fallback_rate_hz: float | None, log: list[Change]
) -> list[Stream]:
    """One stream, or two where the accelerometer and the gyroscope differ in rate or length."""
    clocks: dict[tuple[float, int], dict[str, Floats]] = {}
    for field, channel in vocabulary().channels.items():
        values = _vectors(sensor, field)
        if values is None:
            continue
        rate_hz = _rate_hz(sensor, field) or fallback_rate_hz
        unit = frames().quantities[channel.quantity].unit
        if not (channel.unit and unit):
            # A magnetometer alone makes no table, so it must share another channel's clock.
            if rate_hz and (rate_hz, len(values)) in clocks:
                clocks[rate_hz, len(values)][channel.quantity] = values
            else:
                detail = f"{field} of {name} was left out: it has a rate or length of its own."
                log.append(Change(kind="note", detail=detail))
            continue
        if rate_hz is None:
            cause = f"Fs gives no plausible sampling rate for {field} of {name}."
            raise MissingOptionError(None, cause, option="rate_hz", example="100")
        if (factor := unit_factor(channel.unit, unit)) != 1:
            values = values * factor
            detail = f"{field} of {name} was converted from {channel.unit} to {unit}."
            log.append(Change(kind="unit", detail=detail, variable=channel.quantity, factor=factor))
        clocks.setdefault((rate_hz, len(values)), {})[channel.quantity] = values

    streams = []
    stamps_s, pressure = (_side_channel(sensor, field, name, log) for field in ("Timestamp", "Bar"))
    for (rate_hz, rows), channels in clocks.items():
        columns = {"time_s": _clock_s(stamps_s, rows, rate_hz, name, log)}
        for quantity, values in channels.items():
            columns |= dict(zip(frame("device").columns(quantity), values.T, strict=True))
        if (_rate_hz(sensor, "Bar"), len(pressure)) == (rate_hz, rows):
            columns["barometer"], pressure = pressure, np.empty(0)
        streams.append(Stream(tuple(channels), rate_hz, pl.DataFrame(columns)))
    if not np.isnan(pressure).all():
        detail = f"Bar of {name} was left out: it has a rate or length of its own."
        log.append(Change(kind="note", detail=detail))
    return streams
