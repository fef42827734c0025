"""Which foot each contact of each force belongs to."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import numpy as np

from locostd.cycles import Contact
from locostd.cycles.settings import strike_rule
from locostd.errors import MissingOptionError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.recording import Change, Side
from locostd.recording.sides import OTHER_SIDE, SIDES
from locostd.standard.tasks import find_task

from .legs import Legs
from .options import OpenSimOptions
from .vocabulary import vocabulary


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


def _chosen(path: Path, forces: Sequence[Force], options: OpenSimOptions) -> dict[str, Side]:
    """The forces that the user has given to each foot."""
    names = [force.name for force in forces]
    chosen: dict[str, Side] = {}
    for side, text in zip(SIDES, (options.right_force, options.left_force), strict=True):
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
    (other,) = (OTHER_SIDE[side] for side in known.values())
    return {force.name: known.get(force.name, other) for force in forces}


def _brevity_test(forces: Sequence[Force]) -> Callable[[Contact], bool]:
    """A part of a stance may lie in double support, where the legs' motion points the wrong way."""
    contacts = [contact for force in forces for contact in force.contacts]
    typical = [contact for contact in contacts if contact.is_complete] or contacts
    least_s = vocabulary().limits.brief_contact * median(c.end_s - c.start_s for c in typical)
    # A running step among walking ones is brief too, but heavier.
    most_n = vocabulary().limits.running_contact * median(c.peak_n for c in typical)
    return lambda contact: contact.end_s - contact.start_s < least_s and contact.peak_n < most_n


def assign_feet(
    path: Path,
    forces: Sequence[Force],
    legs: Legs,
    options: OpenSimOptions,
    log: list[Change],
) -> dict[str, list[Side | None]]:
    """For each force, the foot of each contact; None where that cannot be told."""
    if chosen := _other_of_two(forces, _chosen(path, forces, options)):
        return {force.name: [chosen.get(force.name)] * len(force.contacts) for force in forces}
    task = find_task(options.task or "")
    steps = task is None or task.definition.kind == "episode" or bool(strike_rule(task.name))
    is_brief = _brevity_test(forces)
    claims = _other_of_two(forces, {f.name: f.claimed for f in forces if f.claimed})
    claims = _by_position(forces) or claims

    feet: dict[str, list[Side | None]] = {}
    for force in forces:
        brief = [steps and is_brief(contact) for contact in force.contacts]
        seen = [
            legs.standing(contact) if steps and not short else None
            for contact, short in zip(force.contacts, brief, strict=True)
        ]
        sides = {side for side in seen if side}
        claim = claims.get(force.name)
        usual = claim if not sides else next(iter(sides)) if len(sides) == 1 else None
        # A contact that the file's edge cuts is the usual foot's; a mere touch may be either's.
        feet[force.name] = [
            None if short and contact.is_complete else side or usual
            for contact, short, side in zip(force.contacts, brief, seen, strict=True)
        ]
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
