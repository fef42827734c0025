"""Each foot's ground force and centre of pressure, from forces listed by foot or by plate."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from locostd.cycles import find_contacts, unloaded_level_n
from locostd.errors import SourceError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.recording import Change, Side, Signal
from locostd.recording.sides import SIDES

from .descriptions import Load
from .feet import Force, assign_feet
from .heading import Heading
from .legs import Legs
from .options import OpenSimOptions
from .pressure import with_sound_pressure
from .storage import Storage
from .vocabulary import force_columns, side_in_name, vocabulary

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
            if np.allclose(total[1, run], vector[1], rtol=vocabulary().limits.same_force):
                continue  # the file lists this force twice, by plate and by foot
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


def _signals(
    side: Side, time_s: Floats, vector: Floats, point: Floats | None, source: str
) -> Iterator[Signal]:
    for family, unit, rows in (("grf", "N", vector), ("cop", "m", point)):
        for direction, values in zip(_DIRECTIONS, () if rows is None else rows, strict=False):
            quantity = f"{family}_{direction}"
            loaded = values[np.isfinite(values) & (vector[1] > np.fmax.reduce(vector[1]) / 2)]
            # A planar model writes zeros, and so does a level floor for the pressure's height.
            if quantity == "grf_vertical" or (loaded.size and np.ptp(loaded) > 1e-9):
                inward = direction == "lateral" and side == "left"
                yield Signal(quantity, side, unit, time_s, values, source, -1 if inward else 1)


def force_signals(
    file: Storage,
    legs: Legs,
    heading: Heading,
    loads: Sequence[Load],
    mass_kg: float | None,
    options: OpenSimOptions,
    log: list[Change],
) -> list[Signal]:
    forces: Sequence[Force] = _read_forces(file, heading, loads, mass_kg)
    if not forces:
        detail = f"{file.path.name} shows no foot contact, in newtons, so it was not used."
        log.append(Change(kind="note", detail=detail))
        return []
    forces = with_sound_pressure(file, forces, legs, options, log)
    feet = assign_feet(file.path, forces, legs, options, log)
    # Part of one foot's force is missing wherever a contact could be given to neither.
    unowned = np.zeros(file.time_s.size, dtype=bool)
    for force in () if options.right_force or options.left_force else forces:
        for contact, foot in zip(force.contacts, feet[force.name], strict=True):
            unowned[contact.start : contact.stop] |= foot is None and contact.is_complete
    if unowned.any():
        detail = "Forces are NaN during contacts that could be given to neither foot."
        log.append(Change(kind="shared-stance", detail=detail))
    signals: list[Signal] = []
    for side in SIDES:
        parts = [
            (f, [foot == side for foot in feet[f.name]]) for f in forces if side in feet[f.name]
        ]
        if parts:
            source = excerpt(" + ".join(force.name for force, _ in parts), 80)
            vector, point = _of_one_foot(parts, side, log)
            signals += _signals(side, file.time_s, np.where(unowned, np.nan, vector), point, source)
        else:  # no plate was under this foot, so its moments are no measurement either
            signals.append(Signal("grf_vertical", side, "N", file.time_s, file.time_s * np.nan))
    return signals
