"""Join a trial's tables into one recording."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl

from locostd.errors import MissingOptionError, SourceError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.recording import Change, Recording, Table, TableInfo, Trial
from locostd.standard.spelling import to_snake_case
from locostd.standard.tables import table_schema, trajectory_datatypes

from . import strides
from .clock import ask_for_rate
from .options import GaitmapOptions
from .sensors import Sensor, read_sensor
from .sheets import Sheet, read_sheets


def read_recording(trial: Trial, options: GaitmapOptions) -> Recording:
    sheets = read_sheets(trial, options)
    _require_owners(sheets)
    sheets, changes = strides.with_unique_ids(sheets)
    # A sensor's list with the most events is its main one.
    types = table_schema("stride_list").stride_types.values()
    events = {event for kind in types for event in kind.events}
    lists = sorted(
        (sheet for sheet in sheets if sheet.datatype != "sensor_data"),
        key=lambda sheet: -len(events.intersection(sheet.rows.columns)),
    )
    sensors: dict[str, Sensor] = {}
    tables = []
    for sheet in (sheet for sheet in sheets if sheet.datatype == "sensor_data"):
        if sheet.sensor in sensors:
            cause = f"The recording has more than one table of sensor data for {sheet.sensor}."
            raise SourceError(sheet.path, cause, fix="Convert each recording's files on their own.")
        cycles = _cycles(sheet, lists, changes)
        sensor = sensors[sheet.sensor] = read_sensor(sheet, cycles, options)
        changes += sensor.changes
        tables.append(_table(sheet, sensor.rows, rate_hz=sensor.clock.rate_hz, frame=sensor.frame))
    tables += _list_tables(lists, sensors, options, changes)
    signals = tuple(signal for sensor in sensors.values() for signal in sensor.signals)
    return Recording(
        signals=signals,
        spans=tuple(span for sensor in sensors.values() for span in sensor.spans),
        tables=tuple(tables),
        changes=tuple(dict.fromkeys(changes)),
    )


def _require_owners(sheets: Sequence[Sheet]) -> None:
    """Strides that name no foot cannot be given to one of two."""
    if any(sheet.foot for sheet in sheets):
        for sheet in sheets:
            is_per_foot = sheet.datatype in ("stride_list", *trajectory_datatypes())
            if is_per_foot and sheet.rows.height and not (sheet.foot or sheet.source_name):
                cause = "It has no foot column, and its name does not say which foot it is of."
                raise MissingOptionError(sheet.path, cause, option="side", example="left")


def _cycles(sheet: Sheet, lists: Sequence[Sheet], changes: list[Change]) -> Floats:
    for other in lists:
        is_own = other.datatype == "stride_list" and other.sensor == sheet.sensor
        if is_own and len(cycles := strides.cycles(other.rows)):
            detail = f"Cycles run between the initial contacts in {other.path.name}."
            changes.append(Change(kind="events", detail=detail))
            return cycles
    if sheet.foot:
        detail = "A foot with no stride list of initial contacts (ic) is in no time or phase table."
        changes.append(Change(kind="note", detail=detail))
    return np.empty((0, 2))


def _list_tables(
    lists: Sequence[Sheet],
    sensors: Mapping[str, Sensor],
    options: GaitmapOptions,
    changes: list[Change],
) -> Iterator[Table]:
    taken = set()
    for sheet in lists:
        name = sheet.sensor
        if (name, sheet.datatype) in taken:
            name = f"{name}_{to_snake_case(sheet.path.stem)}"
        taken.add((name, sheet.datatype))
        if sheet.source_name and not sheet.foot and sheet.sensor not in sensors:
            detail = (
                f"{sheet.path.name} has rows for '{excerpt(sheet.source_name)}', which is no foot"
                " and has no sensor data. They are kept in a table of their own."
            )
            changes.append(Change(kind="note", detail=detail))
        rate_hz: float | None = _rate_hz(sheet, sensors, options)
        rows, kind = sheet.rows, None
        if sheet.datatype == "stride_list":
            kind = strides.stride_type(rows)
            rows = rows.with_columns(lr_label=pl.lit(sheet.foot)) if sheet.foot else rows
        elif sheet.datatype in trajectory_datatypes() and options.trajectory_rate_hz:
            rate_hz = options.trajectory_rate_hz
        elif sheet.datatype in trajectory_datatypes() and not _has_sensor_rate(sheet, lists):
            rate_hz = None
            detail = (
                "No stride list shows that the trajectories have a row for each sample, so their"
                " rate is left unknown. To state it, add --set trajectory_rate_hz=RATE"
            )
            changes.append(Change(kind="note", detail=detail))
        yield _table(sheet, rows, name, rate_hz=rate_hz, stride_type=kind)


def _has_sensor_rate(trajectory: Sheet, lists: Sequence[Sheet]) -> bool:
    spans = (
        s
        for s in lists
        if s.sensor == trajectory.sensor and s.datatype not in trajectory_datatypes()
    )
    return any(strides.fills_its_strides(trajectory.rows, sheet.rows) for sheet in spans)


def _rate_hz(sheet: Sheet, sensors: Mapping[str, Sensor], options: GaitmapOptions) -> float:
    if sheet.sensor in sensors:
        return sensors[sheet.sensor].clock.rate_hz
    rates = {sensor.clock.rate_hz for sensor in sensors.values()}
    if rate_hz := options.rate_hz or (rates.pop() if len(rates) == 1 else None):
        return rate_hz
    raise ask_for_rate(sheet.path)


def _table(sheet: Sheet, rows: pl.DataFrame, name: str | None = None, **claims: Any) -> Table:
    known = table_schema(sheet.datatype).columns
    units = {n: unit for n in rows.columns if n in known and (unit := known[n].unit)}
    info = TableInfo(
        datatype=sheet.datatype, sensor=sheet.sensor, side=sheet.foot, units=units, **claims
    )
    return Table(info, rows, name)
