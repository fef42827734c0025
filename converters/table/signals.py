"""A mapped column as a `Signal`."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from locostd.errors import MissingOptionError, SourceError
from locostd.numeric.arrays import Floats
from locostd.reading.faults import excerpt
from locostd.recording import Change, Side, Signal
from locostd.standard.units import units

from .meaning import Meaning


def to_signal(
    path: Path, name: str, meaning: Meaning, side: Side | None, time_s: Floats, values: Floats
) -> Signal:
    if meaning.unit is None:
        kind = meaning.dimensions[0]
        choices = [unit for unit, known in units().units.items() if known.dimension == kind]
        raise MissingOptionError(
            path,
            f"The unit of {excerpt(name, 80)} is not given. It may be {', '.join(choices)}.",
            option=f"units.{kind}",
            example="UNIT",
        )
    if side is None and meaning.standard.sided:
        raise SourceError(
            path,
            f"The mapping does not say whether {excerpt(name, 80)} is left or right.",
            fix=f"Write it as 'left {meaning.quantity}' or 'right {meaning.quantity}'.",
        )
    values = values - meaning.offset if meaning.offset else values
    return Signal(meaning.quantity, side, meaning.unit, time_s, values, name, meaning.sign)


def offset_changes(mapped: Iterable[tuple[str, Meaning]]) -> list[Change]:
    return [
        Change(
            kind="offset",
            detail=f"Subtracted the offset of {meaning.offset:g} {meaning.unit} from {name}.",
            variable=meaning.quantity,
        )
        for name, meaning in dict(mapped).items()
        if meaning.offset
    ]
