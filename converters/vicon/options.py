"""The options that C3D files and Nexus exports share."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import Field, field_validator

from locostd.recording import Options
from locostd.standard.spelling import did_you_mean
from locostd.standard.variables import Quantity, find_quantity, quantities

from .vocabulary import vocabulary

_KINDS = {"assistance_moment": "moment", "biological_moment": "moment"}


@dataclass(frozen=True)
class Output:
    """One component of a model output, and what it is in the standard."""

    name: str
    component: int
    quantity: Quantity
    sign: Literal[1, -1]

    @property
    def kind(self) -> str:
        """Which of the vocabulary's unit rules it follows."""
        measurement = self.quantity.measurement or ""
        return _KINDS.get(measurement, measurement)


def parse_output(source: str, target: str) -> Output:
    """Read `AnkleAngles.Y` and `-ankle_eversion_angle`. Raises ValueError."""
    parts = re.fullmatch(r"([^:]+)\.([XYZxyz])", source.strip())
    if parts is None:
        raise ValueError(f"{source!r} must be a label and X, Y or Z, such as AnkleAngles.Y.")
    target = target.strip()
    name = target.lstrip("+-")
    quantity = find_quantity(name)
    if quantity is None:
        raise ValueError(f"{name!r} is not a standard quantity.{did_you_mean(name, quantities())}")
    output = Output(
        parts[1], "XYZ".index(parts[2].upper()), quantity, -1 if target.startswith("-") else 1
    )
    if output.kind not in vocabulary().units:
        raise ValueError(f"{name} is not an angle, a moment or a power.")
    return output


class ModelOptions(Options):
    outputs: dict[str, str] = Field(
        {},
        description="Further model outputs, such as AnkleAngles.Y:-ankle_eversion_angle",
    )
    label_suffix: str = Field("", description="What ends each output's label, such as _cgm1")
    person: int | None = Field(
        None, ge=1, description="Which of several people in the file to read, counted from 1"
    )
    angle_unit: Literal["deg", "rad"] | None = Field(
        None, description="The unit of the angles, where the file is wrong about it"
    )
    moment_unit: Literal["Nmm_kg", "Nm_kg", "Nmm", "Nm"] | None = Field(
        None, description="The unit of the moments, where the file is wrong about it"
    )
    power_unit: Literal["W_kg", "W"] | None = Field(
        None, description="The unit of the powers, where the file is wrong about it"
    )
    length_unit: Literal["mm", "cm", "m"] | None = Field(
        None, description="The unit of the markers, where the file is wrong about it"
    )

    @field_validator("outputs", mode="before")
    @classmethod
    def _read_pairs(cls, value: Any) -> Any:
        """The command line gives the mapping as `source:target` pairs joined by commas."""
        if not isinstance(value, str):
            return value
        return dict(pair.partition(":")[::2] for pair in value.split(",") if pair.strip())

    @field_validator("outputs")
    @classmethod
    def _check_outputs(cls, value: dict[str, str]) -> dict[str, str]:
        for source, target in value.items():
            parse_output(source, target)
        return value

    def stated_unit(self, kind: str) -> str | None:
        unit: str | None = getattr(self, f"{kind}_unit", None)
        return unit
