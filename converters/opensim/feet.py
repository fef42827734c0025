"""Which foot each contact of each force belongs to."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from locostd.cycles import Contact
from locostd.cycles.swings import ankle_forward_m
from locostd.errors import MissingOptionError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.recording import Change, Side, Signal
from locostd.standard.tasks import find_task

from .options import OpenSimOptions
from .segments import in_radians
from .vocabulary import SIDES, vocabulary

_SINGLE_SUPPORT = (0.25, 0.75)  # of a contact
_LEAST_SEEN = 0.5  # of that part


@dataclass(frozen=True, eq=False)
class Force:
    """One force of the file: a foot's or a plate's. `claimed` is the foot that is stated for it.

    `vector` is forward, up and right in N, and `point` the same in m.
    """

    name: str
    vector: Floats
    point: Floats | None
    contacts: Sequence[Contact]
    claimed: Side | None


class _Legs:
    """While one foot stands, its ankle moves back under the hip and the other swings past it."""

    def __init__(self, angles: Sequence[Signal], backward: bool) -> None:
        self._time_s = angles[0].time_s
        self._direction = -1 if backward else 1
        self._paths: dict[Side, tuple[Floats, Floats]] = {}
        for side in SIDES.values():
            hip, knee = (in_radians(angles, f"{j}_flexion_angle", side) for j in ("hip", "knee"))
            if hip is not None and knee is not None:
                self._paths[side] = ankle_forward_m(hip, hip - knee), knee

    def standing(self, contact: Contact) -> Side | None:
        limits = vocabulary().limits
        window = contact.start_s + (contact.end_s - contact.start_s) * np.array(_SINGLE_SUPPORT)
        first, last = self._time_s.searchsorted(window)
        seen_s = self._time_s[last - 1] - self._time_s[first] if last > first else 0.0
        if not self._paths or seen_s <= _LEAST_SEEN * np.ptp(window):
            return None
        lead_m = bend_rad = 0.0  # of the left leg over the right
        for side, (forward, knee) in self._paths.items():
            sign = 1 if side == "left" else -1
            lead_m += sign * self._direction * (forward[last - 1] - forward[first])
            bend_rad += sign * knee[first:last].mean() * (len(self._paths) == 2)
        veto_rad = math.radians(limits.knee_veto_deg)
        if lead_m > limits.stance_lead_m and bend_rad > -veto_rad:
            return "right"
        if lead_m < -limits.stance_lead_m and bend_rad < veto_rad:
            return "left"
        return None


def _chosen(path: Path, forces: Sequence[Force], options: OpenSimOptions) -> dict[str, Side]:
    """The forces that the user has given to each foot."""
    names = [force.name for force in forces]
    chosen: dict[str, Side] = {}
    for side, text in zip(SIDES.values(), (options.right_force, options.left_force), strict=True):
        for word in filter(None, (word.strip().lower() for word in (text or "").split(","))):
            name = word if word in names else word.removesuffix("y").removesuffix("_v")
            if name not in names or name in chosen:
                raise MissingOptionError(
                    path,
                    f"'{excerpt(word)}' is not a force of the {side} foot alone. The forces that"
                    f" carry a load are {excerpt(', '.join(names), 200)}.",
                    option=f"{side}_force",
                    example=excerpt(names[0]),
                )
            chosen[name] = side
    return chosen


def _by_position(forces: Sequence[Force]) -> dict[str, Side]:
    """Of two forces that act at the same time, as in a squat, the one further right."""
    if len(forces) != 2 or forces[0].point is None or forces[1].point is None:
        return {}
    loaded = np.zeros((2, forces[0].vector.shape[1]), dtype=bool)
    for row, force in zip(loaded, forces, strict=True):
        for contact in force.contacts:
            row[contact.start : contact.stop] = True
    both = loaded.all(axis=0)
    apart_m = (forces[0].point[2] - forces[1].point[2])[both]
    apart_m = apart_m[np.isfinite(apart_m)]
    if 2 * apart_m.size < loaded.any(axis=0).sum():
        return {}
    if abs(middle_m := np.median(apart_m)) < vocabulary().limits.feet_apart_m:
        return {}
    right, left = forces if middle_m > 0 else reversed(forces)
    return {right.name: "right", left.name: "left"}


def _other_of_two(forces: Sequence[Force], known: Mapping[str, Side]) -> dict[str, Side]:
    if len(forces) != 2 or len(known) != 1:
        return dict(known)
    other: Side = "left" if "right" in known.values() else "right"
    return {force.name: known.get(force.name, other) for force in forces}


def assign_feet(
    path: Path,
    forces: Sequence[Force],
    angles: Sequence[Signal],
    options: OpenSimOptions,
    log: list[Change],
) -> dict[str, list[Side | None]]:
    """For each force, the foot of each contact; None where that cannot be told."""
    if chosen := _other_of_two(forces, _chosen(path, forces, options)):
        return {force.name: [chosen.get(force.name)] * len(force.contacts) for force in forces}
    task = find_task(options.task or "")
    steps = task is None or (task.definition.kind != "cycle" and task.name != "hop")
    legs = _Legs(angles, backward=task is not None and task.name == "walk_backward")
    claims = _other_of_two(forces, {f.name: f.claimed for f in forces if f.claimed})
    claims = _by_position(forces) or claims

    feet: dict[str, list[Side | None]] = {}
    for force in forces:
        seen = [legs.standing(contact) if steps else None for contact in force.contacts]
        sides = {side for side in seen if side}
        claim = claims.get(force.name)
        usual = claim if not sides else next(iter(sides)) if len(sides) == 1 else None
        feet[force.name] = [side or usual for side in seen]
        if usual or sides:
            log.append(_finding(force, usual, bool(sides)))
    if not any(side for sides in feet.values() for side in sides):
        raise MissingOptionError(
            path,
            "Neither the names nor the motion show which foot each force acts on. The forces are"
            f" {excerpt(', '.join(feet), 200)}. Put the ExternalLoads file beside them, or name the"
            " right foot's.",
            option="right_force",
            example=excerpt(forces[0].name),
        )
    return feet


def _finding(force: Force, side: Side | None, from_motion: bool) -> Change:
    name = excerpt(force.name, 60)
    if side is None:
        detail = f"Both feet step on {name}: each contact went to the foot that stood then."
        return Change(kind="foot", detail=detail)
    if force.claimed not in (None, side):
        detail = (
            f"{name} is labelled as the {force.claimed} foot's, but the motion shows the {side}"
            " foot on it, which it was given to. Check the loads used for inverse dynamics."
        )
        return Change(kind="note", detail=detail)
    by = "the kinematics" if from_motion else "its label" if force.claimed else "the other force"
    return Change(kind="foot", detail=f"{name} acts on the {side} foot, by {by}.")
