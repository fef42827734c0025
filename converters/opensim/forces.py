"""Each foot's ground force and centre of pressure, from forces listed by foot or by plate."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from locostd.cycles import find_contacts, unloaded_level_n
from locostd.errors import SourceError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.recording import Change, Side, Signal

from .descriptions import Load
from .feet import Force, assign_feet
from .options import OpenSimOptions
from .segments import Heading
from .storage import Storage
from .vocabulary import SIDES, force_columns, side_in_name, vocabulary

_DIRECTIONS = ("anterior", "vertical", "lateral")


def _turned(file: Storage, parts: dict[str, str], letter: str, heading: Heading) -> Floats:
    """The vector or the point as forward, up and right. A part that the file lacks is NaN."""
    x, y, z = (
        file.columns.get(parts.get(letter + axis, "?"), np.full(file.time_s.size, np.nan))
        for axis in "xyz"
    )
    if not heading.angle_rad.any():
        return np.array([x, y, z])
    forward, right = heading.forward_and_right(file.time_s, x, z)
    return np.array([forward, y, right])


def _check_upward(file: Storage, vectors: Sequence[Floats]) -> None:
    forward, up, right = np.sum([np.nansum(vector, axis=1) for vector in vectors], axis=0)
    if up < max(abs(forward), abs(right)):
        raise SourceError(
            file.path,
            "The forces do not point up along y, as OpenSim's ground forces do. They are in the"
            " axes of the lab or the plate, or act on the plate and not on the body.",
            fix="Export them in the model's axes, or leave this file out.",
        )


def _read_forces(
    file: Storage, heading: Heading, loads: Sequence[Load], mass_kg: float | None
) -> list[Force]:
    forces, vectors = [], []
    for name, parts in force_columns(file.header.names).items():
        # OpenSim takes the first three columns that begin with a load's identifier.
        load = next((load for load in loads if parts["vy"].startswith(load.prefix)), None)
        if load is not None and load.side is None:
            continue
        if load is not None and not load.force_in_lab:
            raise SourceError(
                file.path,
                f"The ExternalLoads file says that {excerpt(name)} is in a body's own axes.",
                fix="Export the force in the ground's axes, or leave this file out.",
            )
        vector = _turned(file, parts, "v", heading)
        vectors.append(vector)
        has_point = "px" in parts and (load is None or load.point_in_lab)
        if contacts := find_contacts(file.time_s, vector[1], mass_kg):
            point = _turned(file, parts, "p", heading) if has_point else None
            claimed = load.side if load else side_in_name(name)
            forces.append(Force(name, vector, point, contacts, claimed))
    if vectors:
        _check_upward(file, vectors)
    return forces


def _of_one_foot(
    parts: Sequence[tuple[Force, list[bool]]], side: Side, log: list[Change]
) -> tuple[Floats, Floats | None]:
    """The sum of the marked contacts, and their common centre of pressure."""
    if len(parts) == 1 and all(parts[0][1]):
        return parts[0][0].vector, parts[0][0].point
    total, moment = np.zeros((2, *parts[0][0].vector.shape))
    plates = np.zeros(total.shape[1], dtype=np.intp)
    for force, marked in parts:
        level_n = unloaded_level_n(force.vector[1])
        for contact in (
            contact for contact, own in zip(force.contacts, marked, strict=True) if own
        ):
            run = slice(contact.start, contact.stop)
            vector = force.vector[:, run] - [[0], [level_n], [0]]
            total[:, run] += vector
            moment[:, run] += np.nan if force.point is None else force.point[:, run] * vector[1]
            plates[run] += 1
            # A contact that missing samples cut must not look whole.
            for edge, whole in ((run.start - 1, contact.has_onset), (run.stop, contact.has_end)):
                if not whole and 0 <= edge < plates.size:
                    total[:, edge] = np.nan
    if (plates > 1).any():
        detail = f"The {side} foot stands on two plates at once: their forces were added."
        log.append(Change(kind="shared-stance", detail=detail))
    return total, moment / np.where(total[1] > 0, total[1], np.nan)


def _pressure_path_m(force: Force) -> float:
    """How far the centre of pressure travels in the middle half of the first contact."""
    first = force.contacts[0]
    quarter = (first.stop - first.start) // 4
    if force.point is None:
        return 0.0
    path = force.point[0, first.start + quarter : first.stop - quarter]
    return float(np.fmax.reduce(path) - np.fmin.reduce(path))


def force_signals(
    file: Storage,
    angles: Sequence[Signal],
    heading: Heading,
    loads: Sequence[Load],
    mass_kg: float | None,
    options: OpenSimOptions,
    log: list[Change],
) -> list[Signal]:
    forces = _read_forces(file, heading, loads, mass_kg)
    if not forces:
        detail = f"{file.path.name} shows no foot contact, in newtons, so it was not used."
        log.append(Change(kind="note", detail=detail))
        return []
    feet = assign_feet(file.path, forces, angles, options, log)
    in_metres = not any(
        _pressure_path_m(force) > vocabulary().limits.longest_pressure_path_m for force in forces
    )
    if not in_metres:
        detail = f"The centres of pressure in {file.path.name} cannot be in metres: left out."
        log.append(Change(kind="note", detail=detail))

    signals = []
    for side in SIDES.values():
        parts = [
            (f, [foot == side for foot in feet[f.name]]) for f in forces if side in feet[f.name]
        ]
        if not parts:
            # No plate under this foot: the core then blanks the moments computed without one.
            signals.append(Signal("grf_vertical", side, "N", file.time_s, file.time_s * np.nan))
            continue
        vector, point = _of_one_foot(parts, side, log)
        source = excerpt(" + ".join(force.name for force, _ in parts), 80)
        for family, unit, rows in (
            ("grf", "N", vector),
            ("cop", "m", point if in_metres else None),
        ):
            for direction, values in zip(_DIRECTIONS, () if rows is None else rows, strict=False):
                known = values[np.isfinite(values) & (vector[1] > 0)]
                # A planar model writes zeros, and so does a level floor for the pressure's height.
                if (family, direction) == ("grf", "vertical") or (
                    known.size and np.ptp(known) > 1e-9
                ):
                    inward = direction == "lateral" and side == "left"
                    signals.append(
                        Signal(
                            f"{family}_{direction}", side, unit, file.time_s, values, source,
                            -1 if inward else 1,
                        )
                    )  # fmt: skip
    return signals
