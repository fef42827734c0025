"""Give a source's channels the standard's names and units."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from locostd.errors import MissingOptionError, SourceError
from locostd.reading.faults import excerpt
from locostd.standard.frames import frames
from locostd.standard.units import unit_factor, units

from .metadata import Channel
from .options import WatchOptions
from .vocabulary import plain, vocabulary

Kind = Literal["acc", "gyr", "mag", "grav", "ppg", "other"]
INERTIAL: tuple[Kind, ...] = ("acc", "gyr", "mag", "grav")
SIGNALS: tuple[Kind, ...] = ("acc", "gyr", "ppg")  # any one of these makes a table


@dataclass(frozen=True)
class Column:
    """Row `index` of the source's batches, which times `factor` is the column `name`."""

    index: int
    name: str
    kind: Kind
    source: Channel
    unit: str
    factor: float = 1.0


def classify(channel: Channel) -> tuple[Kind, str]:
    """What the channel measures, and its column's name."""
    known, name = vocabulary(), plain(channel.name)
    words = name.split("_")
    rest = "_".join(word for word in words if word != known.gravity_word)
    for kind in INERTIAL[:-1]:
        either = "|".join(known.inertial[kind])
        match = re.fullmatch(rf"(?:{either})_?([xyz])|([xyz])_(?:{either})|([xyz])", rest)
        if match is None:
            continue
        fits = kind != "mag" and _factor(channel.unit, kind, 1.0) is not None
        # A bare axis is known only by its unit, and a rotation in degrees is no gyroscope.
        if fits or not (match[3] or (kind == "gyr" and _is_angle(channel.unit))):
            found: Kind = "grav" if kind == "acc" and rest != name else kind
            return found, f"{found}_{match[1] or match[2] or match[3]}"
    if (light := name.removeprefix("ppg_").removesuffix("_ppg")) in known.optical:
        return "ppg", known.optical[light]
    if re.fullmatch(rf"(ppg_)?({'|'.join(known.optical)})_?\d+", name):
        return "ppg", name
    return "other", name or "unnamed"


def map_channels(
    channels: Sequence[Channel], options: WatchOptions, path: Path, *, paradigma: bool
) -> list[Column]:
    """The inertial columns in the standard's order, then the others in the source's."""
    columns = [
        _column(index, channel, options, path, paradigma) for index, channel in enumerate(channels)
    ]
    names = ["time_s", *(column.name for column in columns)]
    if twice := next((name for name in names if names.count(name) > 1), None):
        cause = f"Two channels would both become the column {excerpt(twice)}."
        raise SourceError(path, cause, fix="Give each channel its own name.")
    for kind in INERTIAL:
        present = [column.source.name for column in columns if column.kind == kind]
        if 0 < len(present) < 3:
            cause = f"A sensor has three axes, but there is only {' and '.join(present)}."
            raise SourceError(path, cause, fix="Export x, y and z together.")
    inertial = sorted(
        (column for column in columns if column.kind in INERTIAL),
        key=lambda column: (INERTIAL.index(column.kind), column.name),
    )
    return inertial + [column for column in columns if column.kind not in INERTIAL]


def _column(
    index: int, channel: Channel, options: WatchOptions, path: Path, paradigma: bool
) -> Column:
    known = vocabulary()
    kind, name = classify(channel)
    if kind not in ("acc", "grav", "gyr"):
        return Column(index, name, kind, channel, channel.stated_unit)
    quantity = "gyr" if kind == "gyr" else "acc"
    label = (options.gyr_unit if kind == "gyr" else options.acc_unit) or channel.unit
    by_paradigma = paradigma or known.paradigma_acc_word in channel.name
    gravity_m_s2 = known.paradigma_gravity_m_s2 if by_paradigma else units().gravity_m_s2
    factor = _factor(label, quantity, gravity_m_s2)
    if factor is None:
        raise MissingOptionError(
            path,
            f"The unit '{excerpt(label)}' of {excerpt(channel.name)} is not known.",
            option=f"{quantity}_unit",
            example=_standard_unit(quantity),
        )
    source = Channel(channel.name, label)
    return Column(index, name, kind, source, _standard_unit(quantity), factor)


def _standard_unit(quantity: str) -> str:
    return str(frames().quantities[quantity].unit)


def _factor(label: str, quantity: str, gravity_m_s2: float) -> float | None:
    in_g = {"g": 1.0, "mg": 0.001}.get(label.strip().lower())
    if quantity == "acc" and in_g:
        return in_g * gravity_m_s2
    with suppress(ValueError):
        return unit_factor(label, _standard_unit(quantity))
    return None


def _is_angle(label: str) -> bool:
    with suppress(ValueError):
        return bool(unit_factor(label, "rad"))
    return False
