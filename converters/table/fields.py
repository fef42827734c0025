"""Types of the mapping's fields, which take a value as a recipe or `--set` would write it."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from locostd.standard.loading import Model
from locostd.standard.spelling import did_you_mean


class Section(Model):
    """A nested part of the mapping, which suggests the key that a mistyped one was meant to be."""

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if key not in cls.model_fields:
                raise ValueError(f"there is no option {key}.{did_you_mean(key, cls.model_fields)}")
        return given


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float) else value


def from_commas(value: Any) -> Any:
    if isinstance(value, str):
        return [] if value == "none" else [word.strip() for word in value.split(",")]
    return _as_list(value)


def as_text(value: Any) -> Any:
    """A name or label that YAML took for a number or a truth value."""
    return str(value).lower() if isinstance(value, bool | int | float) else value


def _times_from_text(value: Any) -> Any:
    """`--set` gives a list of times as one text."""
    try:
        return [float(word) for word in value.split(",")] if "," in value else value
    except (TypeError, ValueError, AttributeError):
        return value


Name = Annotated[str, BeforeValidator(as_text, json_schema_input_type=str | float | bool)]
Names = Annotated[
    tuple[Name, ...], BeforeValidator(_as_list, json_schema_input_type=Name | tuple[Name, ...])
]
Words = Annotated[
    tuple[str, ...], BeforeValidator(from_commas, json_schema_input_type=str | tuple[str, ...])
]
Axes = Annotated[
    tuple[Name, Name, Name],
    BeforeValidator(from_commas, json_schema_input_type=str | tuple[Name, Name, Name]),
]
Moments = Annotated[
    tuple[float, ...] | Name | None,
    BeforeValidator(_times_from_text),
    Field(description="A list of times, a column, or with `label` the label of such events"),
]
TimeUnit = Literal["s", "ms", "us", "ns", "min", "frames", "samples", "datetime"]
TIME_UNITS = "frames count from 1 and samples from 0, and both need rate_hz"
