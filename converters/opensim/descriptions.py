"""What a model, an ExternalLoads file and OpenCap's metadata say about a trial."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from locostd.reading.documents import read_xml, read_yaml
from locostd.recording import Change, Side
from locostd.standard.metadata import Value

from .vocabulary import joint_columns, side_in_name, vocabulary

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element


@dataclass(frozen=True)
class BodyModel:
    """`mass_kg` is None unless the model is a whole body, scaled to a person."""

    path: Path
    mass_kg: float | None
    knee_signs: dict[Side, int]


@dataclass(frozen=True)
class Load:
    """One ExternalForce. `side` is None if it does not act on a foot."""

    prefix: str
    side: Side | None
    force_in_lab: bool
    point_in_lab: bool


def _numbers(text: str | None) -> list[float]:
    try:
        return [float(word) for word in (text or "").replace(",", " ").split()]
    except ValueError:
        return []


def _knee_signs(model: Element) -> dict[Side, int]:
    """A knee flexes toward the far end of its range."""
    ranges = {
        coordinate.get("name", "").lower(): _numbers(coordinate.findtext("range"))
        for coordinate in model.iter("Coordinate")
    }
    signs: dict[Side, int] = {}
    for column in joint_columns(list(ranges)):
        lopsided_deg = math.degrees(sum(ranges[column.name]))
        decisive = abs(lopsided_deg) > vocabulary().limits.backward_knee_deg
        if column.motion == "knee_flexion" and decisive:
            signs[column.side] = 1 if lopsided_deg > 0 else -1
    return signs


def _scaled_mass_kg(path: Path, model: Element) -> float | None:
    words = vocabulary()
    bodies = [body for group in model.iter("BodySet") for body in group.iter("Body")]
    mass_kg = sum(sum(_numbers(body.findtext("mass"))) for body in bodies)
    scales = [
        scale
        for body in bodies
        for tag in ("Mesh", "VisibleObject")
        for shape in body.iter(tag)
        for scale in _numbers(shape.findtext("scale_factors"))
    ]
    is_generic = (
        words.naming.generic_model.search(path.stem.lower())
        or any(
            abs(mass_kg - generic) < words.limits.generic_mass_kg
            for generic in words.generic_masses_kg
        )
        or (scales and all(scale == 1 for scale in scales))
    )
    sides = {side_in_name(body.get("name", "")) for body in bodies} - {None}
    usable = not is_generic and len(sides) != 1 and 0 < mass_kg < math.inf
    return round(mass_kg, 2) if usable else None


def read_model(path: Path) -> BodyModel:
    root = read_xml(path)
    # The `defaults` of old files hold a dummy body and coordinate.
    for parent in list(root.iter()):
        for defaults in parent.findall("defaults"):
            parent.remove(defaults)
    return BodyModel(path, _scaled_mass_kg(path, root), _knee_signs(root))


def read_loads(path: Path) -> list[Load]:
    loads = []
    for force in read_xml(path).iter("ExternalForce"):
        said = {child.tag: (child.text or "").strip().lower() for child in force}
        if said.get("isDisabled") == "true" or said.get("appliesForce") == "false":
            continue
        body = said.get("applied_to_body", "").rpartition("/")[2]
        on_foot = vocabulary().forces.foot_bodies.match(body)
        force_in_lab, point_in_lab = (
            said.get(f"{part}_expressed_in_body", "ground").rpartition("/")[2] == "ground"
            for part in ("force", "point")
        )
        if prefix := said.get("force_identifier"):
            side = side_in_name(body) if on_foot else None
            loads.append(Load(prefix, side, force_in_lab, point_in_lab))
    return loads


def body_measures(
    session: Path | None, models: Sequence[BodyModel], mass_given: bool, log: list[Change]
) -> dict[str, Value]:
    """Mass and height as the session records them, or else the mass of the scaled model."""
    measures: dict[str, Value] = {}
    if session is not None and isinstance(data := read_yaml(session).data, dict):
        for key, name in (("mass_kg", "weight_kg"), ("height_m", "height_m")):
            if len(numbers := _numbers(str(data.get(key)))) == 1 and 0 < numbers[0] < math.inf:
                measures[name] = numbers[0]
    masses = {model.path.name: model.mass_kg for model in models if model.mass_kg}
    if mass_given:
        return measures
    if session is not None and "weight_kg" in measures:
        log.append(Change(kind="metadata", detail=f"The body mass is from {session.name}."))
    elif masses and max(masses.values()) <= min(masses.values()) * (
        1 + vocabulary().limits.same_mass
    ):
        name = min(masses, key=lambda name: ("scale" not in name.lower(), name))
        measures["weight_kg"] = masses[name]
        detail = f"The body mass, {masses[name]:g} kg, is the sum of the bodies in {name}."
        log.append(Change(kind="note", detail=detail))
    elif models:
        why = "they differ in mass" if masses else "it is not a whole body scaled to a person"
        names = ", ".join(model.path.name for model in models)
        log.append(Change(kind="note", detail=f"No body mass was taken from {names}: {why}."))
    return measures
