"""Put one recording together from its sensors and its reference.

A part that is missing or broken costs only what depends on it.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

import polars as pl

from locostd.frames import to_body_frame
from locostd.frames.signals import imu_signals
from locostd.recording import Change, Recording, Table, TableInfo
from locostd.standard.table_info import side_of_sensor

from . import fields, lower_back
from .fields import FieldError, Struct
from .layout import snake_case
from .options import MobilisedOptions
from .reference import Reference, parse_reference
from .sensors import Stream, read_streams
from .strides import cycle_spans, stride_list
from .vocabulary import vocabulary

_SEGMENT = "lower_back"


def _start_time(source: Struct) -> str | None:
    text = fields.text(source, "StartDateTime")
    try:
        datetime.fromisoformat(text or "")
    except ValueError:
        return None
    return text


@dataclass
class Assembly:
    """`faults` are sentences on what could not be converted, and what was done without it."""

    source: Struct
    options: MobilisedOptions
    faults: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    log: list[Change] = field(default_factory=list)

    def recording(self) -> Recording:
        sensors = self._sensors()
        back = sensors.pop(vocabulary().main_position, [])
        for position, streams in sensors.items():
            self._add_sensor(snake_case(position), streams, "device")
        reference, strides = self._add_reference(back[0].rate_hz if back else None)
        if not back:
            return self._finished()
        try:
            back = lower_back.in_sensor_frame(back, self.options, self.log)
        except FieldError as error:
            self._add_sensor(_SEGMENT, back, "device")
            said = f"The sensor was not aligned, and stays in its own axes with no cycles. {error}"
            if strides.height:
                self.faults.append(f"{said} If you know how it was worn, give the option mounting.")
            else:
                self._note(said)
            return self._finished()

        self._add_sensor(_SEGMENT, back, lower_back.FRAME)
        signals = tuple(
            signal
            for stream in back
            for signal in imu_signals(to_body_frame(stream.data), stream.time_s, segment=_SEGMENT)
        )
        if reference is None:
            return self._finished(signals=signals, spans=())
        if self.options.orientation:
            orientations = lower_back.orientation_list(back[0], reference.bouts, self.log)
            if orientations is not None:
                self._add(orientations, "orientation_list", _SEGMENT, rate_hz=back[0].rate_hz)
        spans = cycle_spans(strides, reference.contacts, back[0].time_s, back[0].rate_hz, self.log)
        return self._finished(signals=signals, spans=spans)

    def _finished(self, **parts: Any) -> Recording:
        return Recording(tables=tuple(self.tables), changes=tuple(self.log), **parts)

    def _note(self, detail: str) -> None:
        self.log.append(Change(kind="note", detail=detail))

    def _add(self, data: pl.DataFrame, datatype: str, name: str, **info: Any) -> None:
        info = {"sensor": name, "start_time": _start_time(self.source)} | info
        self.tables.append(Table(TableInfo(datatype=datatype, **info), data, name))

    def _sensors(self) -> dict[str, list[Stream]]:
        positions = fields.struct(self.source, "SU")
        main = vocabulary().main_position
        sensors = {}
        for position in dict.fromkeys([main, *positions]):
            try:
                sensor = fields.struct(positions, position)
                sensors[position] = read_streams(sensor, position, self.options.rate_hz, self.log)
            except FieldError as error:
                self.faults.append(f"The sensor SU.{position} was left out. {error}")
        if sensors.get(main) == []:
            self.faults.append(
                f"The lower-back sensor's data is missing: SU.{main} has no Acc or Gyr samples."
                " So this recording has no rows in the time and phase tables."
            )
        if others := [name for name in self.source if name.startswith("SU_")]:
            self._note(f"The reference system's own sensors were not read: {', '.join(others)}.")
        return sensors

    def _add_sensor(self, sensor: str, streams: list[Stream], frame: str) -> None:
        side = side_of_sensor(sensor)
        for stream in streams:
            name = sensor if stream is streams[0] else f"{sensor}_{stream.quantities[0]}"
            info = {"sensor": sensor, "side": side, "rate_hz": stream.rate_hz, "frame": frame}
            self._add(stream.data, "sensor_data", name, **info)

    def _add_reference(self, sensor_rate_hz: float | None) -> tuple[Reference | None, pl.DataFrame]:
        """Returns the reference and the stride list, which is empty where there is none."""
        name, level = self.options.reference, vocabulary().levels[self.options.level]
        try:
            systems = fields.struct(self.source, "Standards")
            system = fields.struct(systems, name)
            if level not in system:
                there = (
                    f" The recording has {', '.join(systems)}." if systems and not system else ""
                )
                self._note(f"There is no {name} reference with {level}, so no strides.{there}")
                return None, pl.DataFrame()
            # A wrong rate cannot pass: strides in samples would not land on their contacts.
            own_rate_hz = fields.rate_hz(system, "Fs") or sensor_rate_hz or self.options.rate_hz
            if own_rate_hz is None:
                raise FieldError("Fs gives no sampling rate.")
            rate_hz = sensor_rate_hz or own_rate_hz
            reference = parse_reference(system[level], own_rate_hz, rate_hz)
        except FieldError as error:
            self.faults.append(
                f"The {name} reference was left out, so there are no cycles. {error}"
            )
            return None, pl.DataFrame()

        detail = f"Bouts, contacts, turns and strides are those of {name}.{level}."
        self.log.append(Change(kind="events", detail=detail))
        self.log += [Change(kind="repair", detail=d, count=n) for d, n in reference.repairs.items()]
        strides = stride_list(reference, self.log)
        # Without the sensor, the positions are the reference system's own samples.
        owner = _SEGMENT if sensor_rate_hz else snake_case(name)
        self._add(reference.bouts, "walking_bouts", owner, rate_hz=rate_hz)
        self._add(reference.contacts, "initial_contacts", owner, rate_hz=rate_hz)
        self._add(reference.turns, "turns", owner, rate_hz=rate_hz)
        self._add(strides, "stride_list", owner, rate_hz=rate_hz, stride_type="ic")
        return reference, strides
