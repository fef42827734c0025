"""What one column holds, from a line such as `right knee_flexion_angle in deg, negated`."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from locostd.standard.loading import Model
from locostd.standard.spelling import did_you_mean
from locostd.standard.units import unit_name, units
from locostd.standard.variables import Quantity, find_quantity, quantities

_SIDES = ("left", "right", "ipsi", "contra")
_NEGATED = ("negated", "negate")
_EXAMPLE = "right knee_flexion_angle in deg, negated"


class Meaning(Model):
    """The standard's quantity that a column holds, and how the column differs from it."""

    quantity: str = Field(description="A variable without side and unit: knee_flexion_angle")
    side: Literal["left", "right", "ipsi", "contra"] | None = Field(
        None,
        description="The leg; ipsi and contra are for normalised curves. The pelvis and trunk need "
        "none, unless the column is already mirrored for one leg",
    )
    unit: str | None = Field(None, description="The column's unit, unless `units` gives it")
    sign: Literal[1, -1] = Field(1, description="-1 if positive means the opposite of the name")
    offset: float = Field(
        0, allow_inf_nan=False, description="What the column reads where the standard has zero"
    )

    @field_validator("quantity")
    @classmethod
    def _known_quantity(cls, name: str) -> str:
        if find_quantity(name) is None:
            raise ValueError(
                f"{name} is not a standard quantity.{did_you_mean(name, quantities())}"
            )
        return name

    @model_validator(mode="after")
    def _unit_fits(self) -> Self:
        if self.unit is not None and dimension(self.unit) not in self.dimensions:
            raise ValueError(f"{self.unit} is not a unit of {self.quantity}")
        return self

    @property
    def standard(self) -> Quantity:
        quantity = find_quantity(self.quantity)
        assert quantity is not None
        return quantity

    @property
    def dimensions(self) -> list[str]:
        return [dimension(unit) for unit in self.standard.units]


def dimension(unit: str) -> str:
    return units().units[unit_name(unit)].dimension


def _from_words(value: Any) -> Any:
    if value is None:
        raise ValueError(f"say what the column holds, such as '{_EXAMPLE}', or remove it")
    if not isinstance(value, str):
        return value
    words = [word for word in re.split(r"[,\s]+", value) if word and word.lower() != "in"]
    fields: dict[str, Any] = {}
    rest = []
    for word in words:
        if word.lower() in _SIDES and "side" not in fields:
            fields["side"] = word.lower()
        elif word.lower() in _NEGATED:
            fields["sign"] = -1
        else:
            rest.append(word)
    if rest and rest[0].startswith("-"):
        fields["sign"], rest[0] = -1, rest[0][1:]
    # The longest run of words that names a quantity, so that `knee flexion angle` is read too.
    runs = (n for n in range(len(rest), 0, -1) if "_".join(rest[:n]).lower() in quantities())
    length = next(runs, 1)
    if len(rest) > length + 1:
        with suppress(ValueError):
            rest[length:] = [unit_name(" ".join(rest[length:]))]
    if not rest or len(rest) > length + 1:
        hint = did_you_mean("_".join(rest), quantities()) if length == 1 else ""
        raise ValueError(f"write the side, the quantity and the unit, such as '{_EXAMPLE}'.{hint}")
    unit = {"unit": rest[length]} if len(rest) > length else {}
    return {"quantity": "_".join(rest[:length]).lower(), **fields, **unit}


Column = Annotated[Meaning, BeforeValidator(_from_words, json_schema_input_type=str | Meaning)]
