"""One sensor's samples as a table of the standard, and as the signals and cycles of its foot."""

from __future__ import annotations

from dataclasses import dataclass, field

import polars as pl

from locostd.errors import MissingOptionError, SourceError
from locostd.frames import rotate_by_mounting, to_foot_body_frame
from locostd.frames.mounting import mounting_change
from locostd.frames.signals import imu_signals
from locostd.numeric.arrays import Floats
from locostd.recording import Change, Side, Signal, Span
from locostd.standard.frames import frame, frames, frames_of_columns, inertial_columns
from locostd.standard.tasks import find_task
from locostd.standard.units import unit_factor

from . import foot
from .clock import Clock, read_clock
from .files import FRAMES
from .options import GaitmapOptions
from .sheets import Sheet
from .vocabulary import vocabulary


@dataclass
class Sensor:
    rows: pl.DataFrame
    clock: Clock
    frame: str
    changes: list[Change]
    signals: tuple[Signal, ...] = ()
    spans: list[Span] = field(default_factory=list)

    def note(self, detail: str) -> None:
        self.changes.append(Change(kind="note", detail=detail))


def read_sensor(sheet: Sheet, cycles: Floats, options: GaitmapOptions) -> Sensor:
    fitting = [name for name in frames_of_columns(sheet.rows.columns) if name in FRAMES]
    if not fitting:
        raise SourceError(
            sheet.path,
            f"The columns {', '.join(inertial_columns(sheet.rows.columns))} are not all in"
            " gaitmap's sensor frame (x, y, z) or all in its body frame (pa, ml, si).",
            fix="Export one frame.",
        )
    clock = read_clock(sheet, options.rate_hz)
    rows = sheet.rows.drop("time_s", "sample", strict=False)
    sensor = Sensor(pl.DataFrame({"time_s": clock.time_s}).hstack(rows), clock, fitting[0], [])
    for detail in clock.notes:
        sensor.note(detail)
    _apply_units(
        sensor, {"acc": options.acc_unit, "grav": options.acc_unit, "gyr": options.gyr_unit}
    )
    if sheet.foot is None:
        _without_foot(sensor, sheet, options)
        return sensor
    _align(sensor, sheet, sheet.foot, cycles, options)
    if sensor.frame != "device" and len(cycles):
        _cut(sensor, sheet.foot, cycles, options)
    return sensor


def _apply_units(sensor: Sensor, units: dict[str, str]) -> None:
    for channel, unit in units.items():
        columns = [name for name in frame(sensor.frame).columns(channel) if name in sensor.rows]
        target = str(frames().quantities[channel].unit)
        if columns and unit != target:
            factor = unit_factor(unit, target)
            sensor.rows = sensor.rows.with_columns(pl.col(columns) * factor)
            detail = f"Converted {channel} from {unit} to {target}."
            sensor.changes.append(
                Change(kind="unit", detail=detail, variable=channel, factor=factor)
            )


def _without_foot(sensor: Sensor, sheet: Sheet, options: GaitmapOptions) -> None:
    option, example = ("left_sensor", "NAME") if sheet.source_name else ("side", "left")
    if options.mounting and not sheet.source_name:
        cause = "A mounting is given, but nothing says which foot the sensor was on."
        raise MissingOptionError(sheet.path, cause, option=option, example=example)
    if sensor.frame == "foot_sensor":
        sensor.frame = "device"
    sensor.note(
        f"Nothing says that {sheet.sensor} was on a foot, so it is kept in its own axes and gives"
        f" no time or phase table. If it was, add --set {option}={example}, or right."
    )


def _align(
    sensor: Sensor, sheet: Sheet, side: Side, cycles: Floats, options: GaitmapOptions
) -> None:
    """Rotate by the stated mounting, or else see whether the readings bear gaitmap's frame out."""
    mounting = options.mounting_of(side)
    if mounting and sensor.frame == "foot_body":
        cause = "It is in the body frame already, so a mounting does not apply."
        raise SourceError(sheet.path, cause, fix="Leave out the mounting.")
    if mounting:
        sensor.rows = rotate_by_mounting(sensor.rows, mounting, frame="foot_sensor")
        change = mounting_change(mounting, "foot_sensor")
        sensor.changes.append(change.model_copy(update={"variable": sheet.sensor}))
    task = find_task(options.task or "")
    swings_forward = task is None or (
        task.definition.kind == "gait" and task.name not in vocabulary().alignment.other_swings
    )
    acc, gyr = (foot.vectors(sensor.rows, channel, side) for channel in ("acc", "gyr"))
    why = foot.misalignment(acc, gyr, cycles, swings_forward)
    if why is None:
        return
    if mounting or sensor.frame == "foot_body":
        sensor.note(f"{sheet.sensor} is taken as aligned, as stated, although {why}. Check this.")
    else:
        sensor.frame = "device"
        sensor.note(
            f"{sheet.sensor} is not in gaitmap's foot frame: {why}. It is kept in the device's own"
            " axes, and gives no time or phase table. To rotate it, say where its axes point, such"
            f" as --set {side}_mounting=x:up,y:forward"
        )


def _cut(sensor: Sensor, side: Side, cycles: Floats, options: GaitmapOptions) -> None:
    body = sensor.rows
    if sensor.frame != "foot_body":
        body = to_foot_body_frame(body, side)
        detail = (
            f"Mirrored the {side} foot into the foot body frame, for the time and phase tables."
        )
        sensor.changes.append(Change(kind="sign", detail=detail))
    sensor.signals = imu_signals(body, sensor.clock.time_s, segment="foot", side=side)
    acc, gyr = (foot.vectors(sensor.rows, channel, side) for channel in ("acc", "gyr"))
    if gyr is None:
        sensor.note(f"The {side} foot has no gyroscope, so cycles that span a turn are not found.")
    sensor.spans = list(foot.spans(cycles, side, sensor.clock, acc, gyr, options.max_turn_deg))
