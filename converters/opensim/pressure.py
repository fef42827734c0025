"""Centres of pressure: in metres, and on the surface that the foot stands on, as a belt moves."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from locostd.recording import Change
from locostd.standard.metadata import read_pairs
from locostd.standard.tasks import find_task

from .feet import Force
from .legs import Legs
from .options import OpenSimOptions
from .storage import Storage
from .vocabulary import vocabulary


def _stated_speed_m_s(options: OpenSimOptions) -> float | None:
    speed = read_pairs(options.task_info or "", "task_info").values.get("speed_m_s")
    return abs(speed) if isinstance(speed, int | float) else None


def _pressure_travel_m(force: Force) -> float:
    """How far forward the centre of pressure moves in the middle half of the usual contact."""
    if force.point is None:
        return math.nan
    quarters = [(contact, (contact.stop - contact.start) // 4) for contact in force.contacts]
    travels = [force.point[0, c.stop - 1 - q] - force.point[0, c.start + q] for c, q in quarters]
    return median([float(travel) for travel in travels if np.isfinite(travel)] or [math.nan])


def _under_the_foot(force: Force, log: list[Change]) -> Force:
    """A filter that ran over the zeros between contacts drags the points toward the origin."""
    if force.point is None:
        return force
    limits, point, spoilt = vocabulary().limits, force.point.copy(), 0
    for contact in force.contacts:
        part = point[:, contact.start : contact.stop]
        if (known := np.isfinite(part[0])).any():
            astray = np.abs(part[0] - np.median(part[0, known])) > limits.pressure_reach_m
            load_n = force.vector[1, contact.start : contact.stop]
            if (load_n[astray] > limits.steady_pressure * contact.peak_n).any():
                astray[:], spoilt = True, spoilt + 1
            part[:, astray] = np.nan
    if spoilt:
        detail = (
            "The centre of pressure is NaN in stances where it travels further than a foot is long,"
            " as when it was filtered together with the zeros between contacts."
        )
        log.append(Change(kind="note", detail=detail, count=spoilt))
    return replace(force, point=point)


def with_sound_pressure(
    file: Storage, forces: Sequence[Force], legs: Legs, options: OpenSimOptions, log: list[Change]
) -> Sequence[Force]:
    limits = vocabulary().limits
    travels_m = [travel for force in forces if np.isfinite(travel := _pressure_travel_m(force))]
    if any(abs(travel) > limits.longest_pressure_path_m for travel in travels_m):
        detail = f"The centres of pressure in {file.path.name} cannot be in metres: left out."
        log.append(Change(kind="note", detail=detail))
        return [replace(force, point=None) for force in forces]
    task = find_task(options.task or "")
    is_gait = task is not None and task.definition.kind == "gait"
    if not (is_gait and travels_m):
        return forces
    if legs.direction * median(travels_m) >= -limits.belt_travel_m:
        return [_under_the_foot(force, log) for force in forces]

    if speed_m_s := _stated_speed_m_s(options):
        detail = f"The centre of pressure is measured on the belt, at {speed_m_s:g} m/s."
        log.append(Change(kind="frame", detail=detail))
    elif speed_m_s := legs.belt_speed_m_s([c for force in forces for c in force.contacts]):
        detail = (
            "cop_anterior is measured on the treadmill's belt, whose speed was estimated from a leg"
            " of usual length. For exact values, give speed_m_s in task_info."
        )
        log.append(Change(kind="note", detail=detail))
        log.append(
            Change(kind="frame", detail=f"The belt was taken to move at {speed_m_s:.2f} m/s.")
        )
    else:
        detail = "The centre of pressure moves with a belt and was left out: give speed_m_s."
        log.append(Change(kind="note", detail=detail))
        return [replace(force, point=None) for force in forces]
    belt_m = np.outer([legs.direction * speed_m_s, 0, 0], file.time_s - file.time_s[0])
    moved = (f if f.point is None else replace(f, point=f.point + belt_m) for f in forces)
    return [_under_the_foot(force, log) for force in moved]
