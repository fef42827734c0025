"""Force plates of types 1 to 4, from their channels to forces and centres of pressure in the lab.

ezc3d has a module for this, but it loops over the samples in Python, keeps each channel's offset
in the centre of pressure, and fails the whole file over one plate.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from locostd.numeric.arrays import Floats
from locostd.recording import Change
from locostd.standard.units import unit_factor, units

from ..vicon.body import LENGTH_UNITS, unit_vectors
from ..vicon.capture import Plate
from ..vicon.ground import without_offset
from ..vicon.units import known_unit
from ..vicon.vocabulary import vocabulary
from .native import NativeFile

_CHANNELS = {1: 6, 2: 6, 3: 8, 4: 6}
_PRESSURE_CENTRE, _KISTLER, _CALIBRATED = 1, 3, 4


class _UnusablePlateError(Exception):
    """Its text completes the sentence "the plate was left out, because"."""


def _entry(file: NativeFile, name: str, index: int, size: int, stride: int = 0) -> Floats:
    values = file.numbers(f"FORCE_PLATFORM:{name}")[index * (stride or size) :][:size]
    if len(values) < size or not np.isfinite(values).all():
        raise _UnusablePlateError(f"FORCE_PLATFORM:{name} is incomplete")
    return values


def _channel_numbers(file: NativeFile, index: int, kind: int) -> list[int]:
    shape = file.shape("FORCE_PLATFORM:CHANNEL")
    stride = shape[0] if len(shape) > 1 else 0
    numbers = [int(n) - 1 for n in _entry(file, "CHANNEL", index, _CHANNELS[kind], stride)]
    if not all(0 <= number < len(file.analogs) for number in numbers):
        raise _UnusablePlateError("FORCE_PLATFORM:CHANNEL names a channel that the file lacks")
    return numbers


def _calibration(file: NativeFile, index: int) -> Floats:
    """The matrix that takes rows of channels to rows of forces and moments."""
    shape = file.shape("FORCE_PLATFORM:CAL_MATRIX")
    rows, columns = shape[:2] if len(shape) > 1 and min(shape[:2]) >= 6 else (6, 6)
    matrix = _entry(file, "CAL_MATRIX", index, rows * columns).reshape(columns, rows)[:6, :6]
    if not matrix.any():
        raise _UnusablePlateError("its FORCE_PLATFORM:CAL_MATRIX is all zeros")
    return matrix.T if file.text("FORCE_PLATFORM:MATRIX_STORE").upper() == "BYROW" else matrix


def _kistler(channels: Floats, origin: Floats) -> Floats:
    """Forces and moments about the centre of the four sensors, which stand at (±a, ±b)."""
    x12, x34, y14, y23, z1, z2, z3, z4 = channels.T
    a, b = np.abs(origin[:2])
    moments = [
        b * (z1 + z2 - z3 - z4),
        a * (-z1 + z2 + z3 - z4),
        b * (x34 - x12) + a * (y14 - y23),
    ]
    return np.column_stack([x12 + x34, y14 + y23, z1 + z2 + z3 + z4, *moments])


def _kistler_corrected(file: NativeFile, index: int, cop: Floats) -> Floats:
    """Kistler gives a polynomial for the bending of each model's top plate."""
    terms = file.numbers("FORCE_PLATFORM:FPCOPPOLY")[12 * index : 12 * index + 12]
    if len(terms) < 12 or not np.isfinite(terms).all():
        return cop
    x, y, z = cop.T
    dx = np.polyval(terms[:3], y**2) * x**3 + np.polyval(terms[3:6], y**2) * x
    dy = np.polyval(terms[6:9], x**2) * y**3 + np.polyval(terms[9:], x**2) * y
    return np.column_stack([x - dx, y - dy, z])


def _axes(corners: Floats) -> Floats:
    """The plate's x, y and z in the lab, as rows. Its first corner lies at +x, +y."""
    x = corners[0] - corners[1] + corners[3] - corners[2]
    z = np.cross(x, corners[0] - corners[3] + corners[1] - corners[2])
    axes = unit_vectors(np.array([x, np.cross(z, x), z]))
    if not np.isfinite(axes).all():
        raise _UnusablePlateError("FORCE_PLATFORM:CORNERS does not place it in the lab")
    return axes


def _stated_factor(file: NativeFile, channel: int) -> float:
    """From a moment's or position's stated unit to the markers' unit of length."""
    stated = file.texts("ANALOG:UNITS")[channel : channel + 1]
    unit, length = known_unit("".join(stated)), known_unit(file.text("POINT:UNITS"))
    if unit is None or length not in LENGTH_UNITS:
        return 1.0
    return units().units[unit].factor / unit_factor(length, "m")


def _pressure_centre(
    readings: Floats, kind: int, surface: Floats, factors: Sequence[float], reach: float
) -> Floats | None:
    """From the middle of the surface, in the plate's axes, by the first factor that stays on it."""
    force = readings[:, :3]
    loaded = force[:, 2] < -vocabulary().limits.stray_load_n
    if not np.nan_to_num(readings[loaded, 3:5]).any():
        return None
    load = np.where(force[:, 2] < 0, force[:, 2], np.nan)
    for factor in factors:
        if kind == _PRESSURE_CENTRE:
            x, y = readings[:, 3] * factor, readings[:, 4] * factor
        else:
            x = (surface[2] * force[:, 0] - readings[:, 4] * factor) / load
            y = (surface[2] * force[:, 1] + readings[:, 3] * factor) / load
        cop = np.column_stack([x - surface[0], y - surface[1], np.zeros(len(x))])
        if np.median(np.nan_to_num(np.linalg.norm(cop[loaded], axis=1))) < reach:
            return cop
    return None


def _read_plate(file: NativeFile, index: int, analogs: Floats) -> Plate:
    kind = int(_entry(file, "TYPE", index, 1)[0])
    if kind not in _CHANNELS:
        raise _UnusablePlateError(f"it is of type {kind}, and only types 1 to 4 are read")
    numbers = _channel_numbers(file, index, kind)
    corners = _entry(file, "CORNERS", index, 12).reshape(4, 3)
    axes = _axes(corners)
    # From the sensors to the middle of the surface, which lies above them, along -z. Many writers
    # store the opposite vector.
    surface = _entry(file, "ORIGIN", index, 3)
    readings = analogs[numbers].T
    if kind == _KISTLER:
        readings, surface = _kistler(readings, surface), np.array([0, 0, -abs(surface[2])])
    elif surface[2] > 0:
        surface = -surface
    if kind == _CALIBRATED:
        readings = readings @ _calibration(file, index)
    readings = np.where(np.isfinite(readings), readings, np.nan)

    # The ground pushes the body along -z. Some systems store the body's push on the ground.
    signed = slice(0, 3 if kind == _PRESSURE_CENTRE else 6)
    if np.nansum(readings[:, 2] ** 3) > 0:
        readings[:, signed] *= -1
    readings[:, signed] = without_offset(readings[:, signed], -readings[:, 2])

    middle = corners.mean(axis=0)
    factors = [_stated_factor(file, numbers[3])] if kind < _KISTLER else []
    reach = float(np.linalg.norm(corners[0] - middle))
    cop = _pressure_centre(readings, kind, surface, [*factors, 1.0], reach)
    if kind == _KISTLER and cop is not None:
        cop = _kistler_corrected(file, index, cop)
    return Plate(
        index + 1, readings[:, :3] @ axes, None if cop is None else cop @ axes + middle, corners
    )


def read_plates(file: NativeFile, analogs: Floats) -> tuple[list[Plate], list[Change]]:
    plates, changes = [], []
    used = int(file.number("FORCE_PLATFORM:USED") or 0)
    for index in range(min(used, len(file.numbers("FORCE_PLATFORM:TYPE")))):
        try:
            plates.append(_read_plate(file, index, analogs))
        except _UnusablePlateError as reason:
            detail = f"Force plate {index + 1} was left out, because {reason}."
            changes.append(Change(kind="note", detail=detail))
    return plates, changes
