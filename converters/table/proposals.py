"""Propose what a column holds from its name. A unit is taken only where the table states it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from locostd.recording import Side
from locostd.standard.frames import body_frame_of
from locostd.standard.units import unit_name
from locostd.standard.variables import find_quantity

from .meaning import Meaning, dimension
from .vocabulary import vocabulary, words_of

_MOST_WORDS = 10  # more are a sentence


def stated_unit(name: str, unit_cell: str = "") -> str | None:
    """The unit in a row under the names, in brackets, or at the end of the name."""
    last_words = re.split(r"[_\s]", name)[1:]
    endings = ["_".join(last_words[-n:]) for n in (2, 1) if len(last_words) >= n]
    for text in (unit_cell, *re.findall(r"[(\[]([^()\[\]]+)[)\]]", name), *endings):
        with suppress(ValueError):
            return unit_name(text)
    return None


def side_in(name: str) -> Side | None:
    words = words_of(re.sub(r"^([LR])(?=[A-Z]{2,3}(?![a-z]))", r"\1_", name))
    sides = {side for word in words if (side := vocabulary().side_of(word))}
    return sides.pop() if len(sides) == 1 else None


def propose_columns(
    names: Iterable[str],
    units: Mapping[str, str],
    *,
    axes: tuple[str, ...] = (),
    sided: bool = True,
    context: str = "",
) -> dict[str, Any]:
    """`columns`, `units` and `negate` for the names that look like signals; empty if none does.

    `axes` are a format's usual components for the three planes. Without `sided`, the table says
    elsewhere which leg a row is of. `context`, such as the sheet's name, may say what is measured.
    """
    columns: dict[str, Any] = {}
    unknown: dict[str, None] = {}
    for name in names:
        quantity = _quantity(name, axes, context)
        if quantity is None:
            continue
        if not quantity:
            columns[name] = None
            continue
        meaning, side = Meaning(quantity=quantity), side_in(name)
        unit = stated_unit(name, units.get(name, ""))
        if unit is None or dimension(unit) not in meaning.dimensions:
            unit, unknown[meaning.dimensions[0]] = None, None
        # About a lab's fixed axes, adduction and rotation have opposite signs in the two legs.
        own_sign = bool(set(axes[1:]) & set(words_of(name)))
        lacks_side = side is None and meaning.standard.sided and sided
        if own_sign or lacks_side:
            fields = {"quantity": quantity, "side": side, "unit": unit, "sign": None}
            asked = {"side": lacks_side, "sign": own_sign}
            columns[name] = {key: value for key, value in fields.items() if value or asked.get(key)}
            continue
        text = " ".join(filter(None, (side, quantity, unit and f"in {unit}")))
        text += ", negated" * (name.lower() in vocabulary().negated)
        # Of two columns that look alike, only the user knows which is meant.
        columns[name] = None if text in columns.values() else text
    if not columns:
        return {}
    return {"columns": columns, **({"units": unknown} if unknown else {}), "negate": None}


def propose_sensors(names: Iterable[str], units: Mapping[str, str]) -> dict[str, Any]:
    """Triples such as acc_x, acc_y, acc_z, by what the rest of their names says of the place."""
    found: dict[str, dict[str, dict[str, str]]] = {}
    for name in names:
        words = words_of(re.sub(r"[(\[].*[)\]]|(?<=^[ag])(?=[xyz]$)", " ", name))
        kinds = [(k, w) for k, known in vocabulary().sensors.items() for w in words if w in known]
        axes = [word for word in words if word in ("x", "y", "z")]
        if kinds and len(axes) == 1:
            kind, word = kinds[0]
            place = "_".join(
                w for w in words[: max(words.index(word), words.index(axes[0]))] if w != word
            )
            found.setdefault(place, {}).setdefault(kind, {})[axes[0]] = name
    sensors = {}
    for place, kinds_found in found.items():
        sensor: dict[str, Any] = {}
        for kind, axis_names in kinds_found.items():
            if len(axis_names) == 3:
                sensor[kind] = [axis_names[axis] for axis in "xyz"]
                if kind != "mag":
                    sensor[f"{kind}_unit"] = stated_unit(
                        axis_names["x"], units.get(axis_names["x"], "")
                    )
        if "acc" in sensor or "gyr" in sensor:
            segment = re.sub(r"^(left|right)_|_(left|right)$", "", place)
            where = {} if body_frame_of(segment) else {"place": None}
            sensors[place or "sensor"] = where | sensor | {"mounting": None}
    return sensors


def propose_events(names: Iterable[str]) -> dict[str, str]:
    """Names such as RHS or `Left Foot Off`, by the kind of event."""
    events: dict[str, str] = {}
    for name in names:
        words = set(words_of(re.sub(r"^([LR])(?=[A-Z]{2,3}$)", r"\1_", name)))
        for kind, known in vocabulary().events.items():
            if words & known and (side := side_in(name)):
                events.setdefault(f"{side}_{kind}", name)
    return events


def _measurement(words: set[str]) -> str | None:
    return next((name for name, known in vocabulary().measurements.items() if known & words), None)


def _quantity(name: str, axes: tuple[str, ...], context: str) -> str | None:
    """The quantity; empty for a signal whose direction only the user knows; None for no signal."""
    known = vocabulary()
    words = set(words_of(re.sub(r"^([LRlr])(?=hip|knee|ankle|HIP|KNEE|ANKLE|GRF)", r"\1_", name)))
    if words & known.other or len(words) > _MOST_WORDS:
        return None
    parts = [part for part in known.parts.values() if part.words & words]
    if words & known.force and not parts:
        named = (q for q, directions in known.force_directions.items() if directions & words)
        return next(named, "" if words & known.axes else None)
    if len(parts) != 1 or words & known.force:
        return None
    measurement = _measurement(words)
    planes = [i for i, spellings in enumerate(known.planes) if spellings & words]
    if not planes and words & known.axes:
        # The components of a power are not those of the planes in every lab's software.
        if measurement is None:
            return None
        planes = [i for i, axis in enumerate(axes) if axis in words]
        if not planes or measurement == "power":
            return ""
    # In `Int/Ext rotation`, ext is not extension.
    plane = planes[-1] if planes else 0
    # A bare `R Knee` is taken for its flexion, and a `Knee width` for no signal.
    bare = words <= parts[0].words | known.sides["left"] | known.sides["right"]
    if plane >= len(parts[0].planes) or not (planes or measurement or bare):
        return None
    quantity = (
        f"{parts[0].planes[plane]}_{measurement or _measurement(set(words_of(context))) or 'angle'}"
    )
    return quantity if find_quantity(quantity) else None
