"""An export's model outputs, markers, plates and events."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from locostd.errors import NothingToConvertError, SourceError
from locostd.numeric.arrays import Floats
from locostd.reading.dialect import sniff_dialect
from locostd.reading.options import TextOptions
from locostd.reading.text import read_lines
from locostd.recording import Change

from ..vicon.body import LENGTH_UNITS, unit_vectors
from ..vicon.capture import Capture, ListedEvent, Plate, Point
from ..vicon.units import known_unit
from .devices import read_plates
from .sections import DEVICES, EVENTS, OUTPUTS, TRAJECTORIES, Section, find_sections, is_blank
from .series import EXPORT_AGAIN, Group, Series, read_series

if TYPE_CHECKING:
    from . import ViconCsvOptions


def _events(path: Path, section: Section, options: TextOptions) -> Iterator[ListedEvent]:
    row = section.names_row
    if row is None:
        if sum(not is_blank(line) for line in section.lines) > 1:
            cause = "The section Events lacks the row Subject, Context, Name, Time (s)."
            raise SourceError(path, cause, place=f"line {section.first_line}", fix=EXPORT_AGAIN)
        return
    dialect = sniff_dialect(path, section.lines[row:], options)
    for number, line in enumerate(section.lines[row + 1 :], section.first_line + row + 1):
        if is_blank(line):
            continue
        subject, context, label, time, *_ = [*dialect.split(line), "", "", ""]
        if (time_s := dialect.number(time)) is None:
            cause = "This event has no time in its fourth cell."
            raise SourceError(path, cause, place=f"line {number}", fix=EXPORT_AGAIN)
        yield ListedEvent(subject, context, label, time_s)


def _leftward(rotation_deg: Floats) -> Floats:
    """A segment's y axis, from its rotation vector (Rodrigues's formula)."""
    angle = np.radians(np.linalg.norm(rotation_deg, axis=1, keepdims=True))
    axis, y = np.where(angle == 0, 0, unit_vectors(rotation_deg)), np.array([0.0, 1.0, 0.0])
    along = axis * axis[:, 1:2] * (1 - np.cos(angle))
    return np.asarray(y * np.cos(angle) + np.cross(axis, y) * np.sin(angle) + along)


def _points(group: Group) -> Iterator[Point]:
    if (values := group.vectors()) is not None:
        yield Point(group.name, values, group.units["X"])
    elif (origin := group.vectors("T")) is not None:
        # A segment. A C3D file has it as points: its name and O for origin, L for lateral.
        yield Point(f"{group.name}O", origin, group.units["TX"])
        rotation, size = group.vectors("R"), group.columns.get("SY")
        if rotation is not None and size is not None and known_unit(group.units["RX"]) == "deg":
            yield Point(f"{group.name}L", origin + size[:, None] * _leftward(rotation))


def _on_frames(point: Point, own: Series, frames: Floats) -> Point:
    if np.array_equal(own.frames, frames):
        return point
    rows = np.minimum(np.searchsorted(own.frames, frames), len(own.frames) - 1)
    values = np.where((own.frames[rows] == frames)[:, None], point.values[rows], np.nan)
    return Point(point.label, values, point.unit)


def _plates(
    path: Path, devices: list[Series], rate_hz: float, length_unit: str
) -> tuple[Floats, list[Plate], list[Change]]:
    time_s, plates, changes = np.zeros(0), list[Plate](), list[Change]()
    for series in devices:  # one section for each rate
        found, notes = read_plates(series, length_unit)
        changes += notes
        if found and plates:
            detail = "Force plates in a second Devices section, at another rate, were left out."
            changes.append(Change(kind="note", detail=detail))
        elif found:
            if abs(series.sub_frames.max() + 1 - series.rate_hz / rate_hz) >= 1:
                cause = "The rates of Devices and Model Outputs do not fit the Sub Frame numbers."
                raise SourceError(path, cause, fix=EXPORT_AGAIN)
            time_s = (series.frames - 1) / rate_hz + series.sub_frames / series.rate_hz
            plates = found
    return time_s, plates, changes


def read_capture(path: Path, options: ViconCsvOptions) -> Capture:
    sections = find_sections(read_lines(path, options))
    if not sections:
        cause = "This is not a Nexus export: it has no section such as Model Outputs."
        raise SourceError(path, cause, fix="In Nexus, run the pipeline operation Export ASCII.")

    def read(title: str) -> list[Series]:
        found = (
            read_series(path, s, options, options.rate_hz) for s in sections if s.title == title
        )
        return [series for series in found if series]

    outputs = read(OUTPUTS)
    if not outputs:
        raise NothingToConvertError(
            path,
            "The export has no Model Outputs, and so no joint angles.",
            fix="Run Plug-in Gait or CGM and export its outputs too, or run inverse kinematics in"
            " OpenSim and convert its .mot files.",
        )
    if len(outputs) > 1:
        cause = "The file has more than one Model Outputs section, as if exports were joined."
        raise SourceError(path, cause, fix="Keep one trial in each file.")
    model = outputs[0]
    if model.sub_frames.any():
        raise SourceError(path, "Model Outputs has sub frames other than 0.", fix=EXPORT_AGAIN)
    points = [
        _on_frames(point, series, model.frames)
        for series in (model, *read(TRAJECTORIES))
        for group in series.groups
        for point in _points(group)
    ]
    stated = [known_unit(text) for text in dict.fromkeys(point.unit for point in points)]
    length_unit = next((unit for unit in stated if unit and unit in LENGTH_UNITS), "")
    plate_time_s, plates, changes = _plates(
        path, read(DEVICES), model.rate_hz, options.length_unit or length_unit or "mm"
    )
    return Capture(
        path=path,
        time_s=(model.frames - 1) / model.rate_hz,
        points=tuple(points),
        plate_time_s=plate_time_s,
        plates=tuple(plates),
        events=tuple(e for s in sections if s.title == EVENTS for e in _events(path, s, options)),
        units={"length": length_unit},
        lists_angles="deg" in stated,
        changes=tuple(changes),
    )
