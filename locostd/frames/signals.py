"""From body-frame sensor data to the IMU variables of the time and phase tables."""

from __future__ import annotations

import polars as pl

from locostd.errors import UsageError
from locostd.frames.columns import read_inertial
from locostd.numeric.arrays import Floats
from locostd.recording import Side, Signal
from locostd.standard.frames import body_frame_of, frame, frames
from locostd.standard.variables import quantities


def imu_signals(
    data: pl.DataFrame, time_s: Floats, *, segment: str, side: Side | None = None
) -> tuple[Signal, ...]:
    """The signals of a sensor on `segment`, from data in that segment's body frame.

    `data` is in m/s² and deg/s. A limb needs its `side`; the lower back has none.
    """
    body = body_frame_of(segment)
    if body is None:
        known = ", ".join(name for f in frames().frames.values() for name in f.segments)
        raise UsageError(f"The standard has no IMU variables for {segment!r}, only for {known}.")
    source = read_inertial(data, f"A sensor on the {segment}", [body])
    signals = []
    for name in source.quantities:
        quantity = frames().quantities[name]
        if not (quantity.measurement and quantity.unit):
            continue
        for suffix, values in zip(frame(body).suffixes, source.axes(name), strict=True):
            variable = quantities()[f"{segment}_{suffix}_{quantity.measurement}"]
            own_side = side if variable.sided else None
            signals.append(
                Signal(variable.name, own_side, quantity.unit, time_s, values, f"{name}_{suffix}")
            )
    return tuple(signals)
