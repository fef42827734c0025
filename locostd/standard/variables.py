"""The variable vocabulary: what a signal column may be called, and what its name means."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Literal, Self, get_args

from pydantic import model_validator

from locostd.standard.loading import Model, load_schema
from locostd.standard.spelling import SNAKE_CASE, did_you_mean
from locostd.standard.units import units

RelativeSide = Literal["ipsi", "contra"]
RELATIVE_SIDES: tuple[RelativeSide, ...] = get_args(RelativeSide)


class Family(Model):
    description: str
    units: tuple[str, ...]
    motions: str | None = None
    prefix: str | None = None
    measurement: str | None = None
    positive: str | None = None
    sided: bool = True
    mirrored: tuple[str, ...] = ()


class OldSpelling(Model):
    old: re.Pattern[str]
    new: str


class Vocabulary(Model):
    motions: dict[str, dict[str, str]]
    families: dict[str, Family]
    old_spellings: tuple[OldSpelling, ...]
    old_sign_differs: tuple[str, ...]

    @model_validator(mode="after")
    def _references_exist(self) -> Self:
        for name, family in self.families.items():
            if (family.motions is None) == (family.prefix is None):
                raise ValueError(f"{name} needs either motions or a prefix")
            if family.motions is not None and family.motions not in self.motions:
                raise ValueError(f"{name} names the unknown motions {family.motions}")
            unknown = set(family.mirrored) - set(self.motions.get(family.motions or "", ()))
            if unknown := unknown | (set(family.units) - set(units().units)):
                raise ValueError(f"{name} names the unknown {sorted(unknown)}")
        return self


@dataclass(frozen=True)
class Quantity:
    """A signal before it has a side and a unit, such as `knee_flexion_angle`."""

    name: str
    family: str
    motion: str
    measurement: str | None
    units: tuple[str, ...]
    sided: bool
    mirrored: bool
    positive: str


@dataclass(frozen=True)
class Variable:
    """The parts of a signal column's name. `str()` gives the name back."""

    quantity: str
    side: RelativeSide | None
    unit: str

    def __str__(self) -> str:
        return "_".join(part for part in (self.quantity, self.side, self.unit) if part)


@cache
def vocabulary() -> Vocabulary:
    return load_schema("variables.yaml", Vocabulary)


def _quantity(family_name: str, motion: str, positive: str) -> Quantity:
    family = vocabulary().families[family_name]
    return Quantity(
        name=f"{motion}_{family.measurement}" if family.measurement else motion,
        family=family_name,
        motion=motion,
        measurement=family.measurement,
        units=family.units,
        sided=family.sided,
        mirrored=motion in family.mirrored,
        positive=family.positive or positive,
    )


@cache
def quantities() -> dict[str, Quantity]:
    """Every quantity with a fixed name, in the standard's order. EMG names are open."""
    listed = (
        _quantity(name, motion, positive)
        for name, family in vocabulary().families.items()
        if family.motions
        for motion, positive in vocabulary().motions[family.motions].items()
    )
    return {quantity.name: quantity for quantity in listed}


def find_quantity(name: str) -> Quantity | None:
    if name in quantities():
        return quantities()[name]
    for family_name, family in vocabulary().families.items():
        if family.prefix and name.startswith(f"{family.prefix}_") and SNAKE_CASE.fullmatch(name):
            return _quantity(family_name, name, "")
    return None


def _variables_of(quantity: Quantity) -> Iterator[Variable]:
    for side in RELATIVE_SIDES if quantity.sided else (None,):
        for unit in quantity.units:
            yield Variable(quantity.name, side, unit)


@cache
def variables() -> dict[str, Variable]:
    """Every column name of `quantities()`."""
    return {str(v): v for quantity in quantities().values() for v in _variables_of(quantity)}


def find_variable(name: str) -> Variable | None:
    """The parts of a column name in today's spelling, or None."""
    if name in variables():
        return variables()[name]
    quantity = find_quantity(name.rsplit("_", 2)[0])
    candidates = _variables_of(quantity) if quantity else ()
    return next((variable for variable in candidates if str(variable) == name), None)


def current_name(name: str) -> str | None:
    """Today's name for a column in an older spelling; None for any other name."""
    renamed = name
    for spelling in vocabulary().old_spellings:
        renamed = spelling.old.sub(spelling.new, renamed)
    return renamed if renamed != name and find_variable(renamed) else None


def parse_variable(name: str) -> Variable:
    """Split a column name, in today's or an older spelling. Raises ValueError if it is neither."""
    variable = find_variable(current_name(name) or name)
    if variable is None:
        raise ValueError(f"{name!r} is not a standard variable.{did_you_mean(name, variables())}")
    return variable


def format_variable(quantity: str, side: RelativeSide | None, unit: str) -> str:
    """The column name for these parts. Raises ValueError if the standard has no such column."""
    return str(parse_variable(str(Variable(quantity, side, unit))))
