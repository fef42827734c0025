"""Units, and the factors between them."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from locostd.standard.loading import Model, load_schema


class Unit(Model):
    dimension: str
    factor: float
    per_mass: bool = False
    spellings: tuple[str, ...] = ()


class Units(Model):
    gravity_m_s2: float
    units: dict[str, Unit]


@cache
def units() -> Units:
    return load_schema("units.yaml", Units)


def _plain(text: str) -> str:
    return re.sub(r"[\s.·*^()\[\]]", "", text.replace("²", "2").replace("/", "_"))


@cache
def _names() -> dict[str, str]:
    return {
        _plain(spelling).lower(): name
        for name, unit in units().units.items()
        for spelling in (name, *unit.spellings)
    }


@lru_cache(maxsize=256)
def unit_name(text: str) -> str:
    """The standard's name for a unit as people write it: `N.m/kg` gives `Nm_kg`."""
    name = _names().get(_plain(text).lower())
    if name is None:
        raise ValueError(f"{text!r} is not a known unit. Known: {', '.join(units().units)}.")
    return name


def unit_factor(source: str, target: str, mass_kg: float | None = None) -> float:
    """What to multiply a value in `source` by to have it in `target`."""
    old, new = (units().units[unit_name(text)] for text in (source, target))
    if old.dimension != new.dimension:
        raise ValueError(f"{source} cannot be converted to {target}.")
    factor = old.factor / new.factor
    if old.per_mass == new.per_mass:
        return factor
    if mass_kg is None:
        raise ValueError(f"Converting {source} to {target} needs the body mass.")
    return factor * mass_kg if old.per_mass else factor / mass_kg
