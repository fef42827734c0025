"""How a column is named, scaled and explained on an axis."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from locostd.findings import Finding
from locostd.standard.loading import Model, load_schema
from locostd.standard.units import unit_factor
from locostd.standard.variables import Variable, find_quantity, find_variable

_BODY_AXES = ("is", "si", "ml", "pa")


class CodeSets(Model):
    not_drawn: frozenset[str]
    by_row: frozenset[str]
    local: frozenset[str]
    both_legs: frozenset[str]
    in_stored_unit: frozenset[str]
    may_be_real: frozenset[str]


class PictureWords(Model):
    opposites: dict[str, str]
    moments: dict[str, str]
    shorter: dict[str, str]
    drawn_in: dict[str, str]
    unit_labels: dict[str, str]
    overview: dict[str, tuple[str, ...]]
    products: dict[str, tuple[str, str]]
    codes: CodeSets


@cache
def picture_words() -> PictureWords:
    return load_schema("report.yaml", PictureWords)


@dataclass(frozen=True)
class Scale:
    title: str
    label: str  # the unit, over the meaning of each direction
    factor: float = 1.0  # from the stored unit to the drawn one

    @property
    def remark(self) -> str:
        """For a caption, since a finding's message gives the stored numbers."""
        return " Stored values are read as radians, and drawn in degrees." * (self.factor != 1)


def unit_label(unit: str) -> str:
    return picture_words().unit_labels.get(unit, unit)


def stored_scale(finding: Finding, column: str) -> Scale:
    """For the flagged values. Degrees taken for radians and drawn in degrees would only puzzle."""
    return scale_of(column, convert=finding.code not in picture_words().codes.in_stored_unit)


def scale_of(column: str, *, convert: bool = True) -> Scale:
    """A column outside the vocabulary is drawn as it is stored."""
    variable = find_variable(column)
    quantity = find_quantity(variable.quantity) if variable else None
    if variable is None or quantity is None:
        return Scale(column, "")
    words = picture_words()
    unit = words.drawn_in.get(variable.unit, variable.unit) if convert else variable.unit
    up, down = quantity.positive, words.opposites.get(quantity.positive)
    if down and "moment" in (quantity.measurement or ""):
        up, down = words.moments.get(up, up), words.moments.get(down, down)
    up = words.shorter.get(up, up)
    directions = f"\n← {down}    {up} →" if down else ""
    return Scale(_title(variable), unit_label(unit) + directions, unit_factor(variable.unit, unit))


def _title(variable: Variable) -> str:
    first, *rest = variable.quantity.split("_")
    names = {"grf": "Ground force,", "cop": "Centre of pressure,", "emg": "EMG,"}
    rest = [word.upper() if word in _BODY_AXES else word for word in rest]
    title = " ".join([names.get(first, first.capitalize()), *rest])
    return f"{title} (contra)" if variable.side == "contra" else title
