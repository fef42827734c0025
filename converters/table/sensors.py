"""Inertial sensors: their table of samples, and their signals in the body's axes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import polars as pl

from locostd.frames import rotate_by_mounting, to_body_frame, to_foot_body_frame
from locostd.frames.mounting import mounting_change
from locostd.frames.signals import imu_signals
from locostd.numeric.arrays import Floats
from locostd.numeric.clock import rate_of, usual_step_s
from locostd.recording import Change, Side, Signal, TableInfo
from locostd.standard.frames import body_frame_of, frame, frames
from locostd.standard.table_info import side_of_sensor
from locostd.standard.units import unit_factor

from .sections import SensorMapping
from .sheet import Sheet


@dataclass(frozen=True)
class Sensor:
    name: str
    mapping: SensorMapping

    @property
    def place(self) -> str:
        return self.mapping.place or self.name

    @property
    def side(self) -> Side | None:
        return side_of_sensor(self.place)

    @property
    def segment(self) -> str:
        return "_".join(word for word in self.place.split("_") if word != self.side)

    @property
    def frame(self) -> str:
        """The sensor frame of its segment, where both that and its mounting are known."""
        body = body_frame_of(self.segment)
        if body is None or self.mapping.mounting is None:
            return "device"
        sided = frame(body).mirrored is not None
        return str(frame(body).base) if sided == (self.side is not None) else "device"

    def samples(self, sheet: Sheet) -> pl.DataFrame:
        """Its columns in the standard's names, units and sensor frame."""
        columns = {}
        for quantity, factor in self._factors().items():
            wanted = getattr(self.mapping, quantity)
            for name, source in zip(frame("device").columns(quantity), wanted, strict=True):
                column = sheet.names.require(source, f"sensors.{self.name}.{quantity}")
                columns[name] = sheet.measured(column) * factor
        data = pl.DataFrame(columns)
        if self.frame == "device":
            return data
        return rotate_by_mounting(data, self.mapping.mounting, frame=self.frame)

    def signals(self, samples: pl.DataFrame, time_s: Floats) -> tuple[Signal, ...]:
        if self.frame == "device":
            return ()
        body = to_foot_body_frame(samples, self.side) if self.side else to_body_frame(samples)
        return imu_signals(body, time_s, segment=self.segment, side=self.side)

    def info(self, sheet: Sheet, time_s: Floats, start_time: str | None) -> TableInfo:
        # A rate that the recipe gives may be that of other files, so the times have the last word.
        step_s = usual_step_s(time_s)
        rate_hz = rate_of(step_s) if np.isfinite(step_s) else sheet.layout.rate_hz
        return TableInfo(
            datatype="sensor_data",
            sensor=self.place,
            side=self.side,
            rate_hz=rate_hz,
            frame=self.frame,
            start_time=start_time,
        )

    def changes(self) -> list[Change]:
        log = [
            Change(
                kind="unit",
                detail=f"{self.place}: {quantity} was converted from "
                f"{self._unit(quantity)} to {frames().quantities[quantity].unit}.",
                variable=quantity,
                factor=factor,
            )
            for quantity, factor in self._factors().items()
            if factor != 1
        ]
        if self.frame != "device":
            return [*log, mounting_change(str(self.mapping.mounting), self.frame)]
        why = "no mounting is given"
        if self.mapping.mounting:
            why = "the standard has axes only for places such as lower_back and left_foot"
        detail = f"{self.place} stays in the device's own axes and gives no cycles, as {why}."
        return [*log, Change(kind="note", detail=detail)]

    def _unit(self, quantity: str) -> str:
        return str(getattr(self.mapping, f"{quantity}_unit"))

    def _factors(self) -> dict[str, float]:
        return {
            name: unit_factor(self._unit(name), known.unit) if known.unit else 1.0
            for name, known in frames().quantities.items()
            if getattr(self.mapping, name, None)
        }
