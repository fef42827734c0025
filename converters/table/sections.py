"""The sections of the mapping for events, normalised curves and sensors."""

from __future__ import annotations

from typing import Any, Literal, Self

from pydantic import ConfigDict, Field, field_validator, model_validator

from locostd.reading.options import TableOptions
from locostd.recording.sides import SIDES
from locostd.standard.mounting import MountingText
from locostd.standard.spelling import SNAKE_CASE

from .fields import TIME_UNITS, Axes, Moments, Name, Names, Section, TimeUnit
from .meaning import dimension


class EventMapping(Section, TableOptions):
    """Where the events are. A column holds their times, or without `unit` a 1 on their rows."""

    model_config = ConfigDict(allow_inf_nan=False)

    right_strike: Moments = None
    left_strike: Moments = None
    right_off: Moments = None
    left_off: Moments = None
    start: Moments = Field(None, description="Likewise, where each non-gait cycle starts")
    end: Moments = Field(None, description="Likewise, where it ends, if not at the next start")
    right_contact: Name | None = Field(None, description="A column that is 1 throughout stance")
    left_contact: Name | None = Field(None, description="A column that is 1 throughout stance")
    label: Names = Field((), description="The column, or columns, that name each row's event")
    time: Name | None = Field(None, description="The column with the times of labelled events")
    unit: TimeUnit | None = Field(
        None, description=f"The unit of the events' times (s for a list); {TIME_UNITS}"
    )
    file: str | None = Field(
        None,
        description="The file of events, as a pattern among the trial's files or a path from its "
        "folder. {trial} stands for the trial's name",
    )

    @property
    def sources(self) -> dict[str, tuple[float, ...] | str]:
        kinds = (f"{side}_{k}" for k in ("strike", "off", "contact") for side in SIDES)
        given = {kind: getattr(self, kind) for kind in (*kinds, "start", "end")}
        return {kind: source for kind, source in given.items() if source is not None}

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not self.sources:
            raise ValueError("say which events there are, such as right_strike or start")
        if self.end is not None and self.start is None:
            raise ValueError("`end` needs `start`")
        if self.start is not None and len(self.sources) > 1 + (self.end is not None):
            raise ValueError("give either `start` and `end`, or foot events")
        if self.time and not (self.label and self.unit):
            raise ValueError("`time` needs `label`, the column that names the events, and `unit`")
        return self


class CurveMapping(Section):
    """For curves that are already normalised to the cycle."""

    span: Literal["cycle"] = Field(
        description="Says that each curve spans a whole cycle, for gait from one strike to the next"
    )
    leg: Literal["left", "right", "each"] | None = Field(
        None,
        description="Whose strikes the curves run between; each if every leg has its own cycles",
    )
    side_column: Name | None = Field(None, description="The column that names each cycle's leg")
    cycle_column: Names = Field((), description="The column, or columns, that tell cycles apart")
    percent_column: Name | None = Field(
        None, description="The place in the cycle: 0 to 100, 0 to 1, or the point's number"
    )
    points: int | None = Field(
        None, ge=5, description="Points in a cycle, both ends included, if not 51 or 101"
    )
    wide: bool = Field(False, description="Each row is a whole curve, with a column for each point")

    @model_validator(mode="before")
    @classmethod
    def _whole_cycles_only(cls, value: Any) -> Any:
        value = {"span": value} if isinstance(value, str) else value
        if isinstance(value, dict) and value.get("span") != "cycle":
            raise ValueError(
                "add `span: cycle` if each curve runs from a strike to the same foot's next one. "
                "Curves of the stance alone cannot be converted"
            )
        return value


class SensorMapping(Section):
    """One inertial sensor."""

    place: str | None = Field(
        None,
        pattern=f"^{SNAKE_CASE.pattern}$",
        description="Where it was worn, such as lower_back or left_foot, if its name does not say",
    )
    acc: Axes | None = Field(None, description="The accelerometer's x, y and z columns")
    acc_unit: str | None = Field(None, description="g or m/s2")
    gyr: Axes | None = Field(None, description="The gyroscope's x, y and z columns")
    gyr_unit: str | None = Field(None, description="deg/s or rad/s")
    mag: Axes | None = Field(None, description="The magnetometer's x, y and z columns")
    mounting: MountingText | None = Field(
        None,
        description="Where two of the device's axes point on a person standing upright, such as "
        "x:up,y:right. Without it, or with unknown, the data stays in the device's own axes",
    )

    @field_validator("mounting", mode="before")
    @classmethod
    def _unknown_is_none(cls, value: Any) -> Any:
        return None if value == "unknown" else value

    @model_validator(mode="after")
    def _units_given(self) -> Self:
        if not (self.acc or self.gyr):
            raise ValueError("name the columns of acc or gyr")
        for name, columns, unit, examples in (
            ("acc", self.acc, self.acc_unit, ("g", "m/s2")),
            ("gyr", self.gyr, self.gyr_unit, ("deg/s", "rad/s")),
        ):
            if columns and (unit is None or dimension(unit) != dimension(examples[0])):
                raise ValueError(f"{name}_unit must be {' or '.join(examples)}")
        if len(set(self.columns)) < len(self.columns):
            raise ValueError("a column stands for two axes")
        return self

    @property
    def columns(self) -> tuple[str, ...]:
        return (*(self.acc or ()), *(self.gyr or ()), *(self.mag or ()))
