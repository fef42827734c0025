"""The mapping: what a recipe says about a table's columns, clock, events and cycles."""

from __future__ import annotations

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, field_validator, model_validator

from locostd.reading.options import TableOptions
from locostd.recording import Options
from locostd.standard.loading import Model
from locostd.standard.spelling import SNAKE_CASE, did_you_mean
from locostd.standard.units import units
from locostd.standard.variables import find_quantity, quantities

from .meaning import Column, Meaning, dimension


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float) else value


def _from_commas(value: Any) -> Any:
    if isinstance(value, str):
        return [] if value == "none" else [word.strip() for word in value.split(",")]
    return _as_list(value)


def _as_text(value: Any) -> Any:
    """A name or label that YAML took for a number or a truth value."""
    return str(value).lower() if isinstance(value, bool | int | float) else value


def _times_from_text(value: Any) -> Any:
    """`--set` gives a list of times as one text."""
    try:
        return [float(word) for word in value.split(",")] if "," in value else value
    except (TypeError, ValueError, AttributeError):
        return value


Name = Annotated[str, BeforeValidator(_as_text, json_schema_input_type=str | float | bool)]
Names = Annotated[
    tuple[Name, ...], BeforeValidator(_as_list, json_schema_input_type=Name | tuple[Name, ...])
]
Words = Annotated[
    tuple[str, ...], BeforeValidator(_from_commas, json_schema_input_type=str | tuple[str, ...])
]
Axes = Annotated[
    tuple[Name, Name, Name],
    BeforeValidator(_from_commas, json_schema_input_type=str | tuple[Name, Name, Name]),
]
Moments = Annotated[
    tuple[float, ...] | Name | None,
    BeforeValidator(_times_from_text),
    Field(description="A list of times, a column, or with `label` the label of such events"),
]
TimeUnit = Literal["s", "ms", "us", "ns", "min", "frames", "samples", "datetime"]
_TIME_UNITS = "frames count from 1 and samples from 0, and both need rate_hz"


class EventMapping(TableOptions):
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
        None, description=f"The unit of the events' times (s for a list); {_TIME_UNITS}"
    )
    file: str | None = Field(
        None,
        description="The file of events, as a pattern among the trial's files or a path from its "
        "folder. {trial} stands for the trial's name",
    )

    @property
    def sources(self) -> dict[str, tuple[float, ...] | str]:
        kinds = (f"{side}_{k}" for k in ("strike", "off", "contact") for side in ("right", "left"))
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


class CurveMapping(Model):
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


class SensorMapping(Model):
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
    mounting: str | None = Field(
        None,
        description="Where two of the device's axes point on a person standing upright, such as "
        "x:up,y:right. Without it, or with unknown, the data stays in the device's own axes",
    )

    @field_validator("mounting", mode="before")
    @classmethod
    def _possible_mounting(cls, value: Any) -> Any:
        from pydantic import TypeAdapter

        from locostd.frames.mounting import MountingText  # loads NumPy and polars

        return (
            None if value in (None, "unknown") else TypeAdapter(MountingText).validate_python(value)
        )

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


class Signals(Model):
    """The part of the mapping that `table` and `visual3d` share."""

    columns: dict[str, Column] = Field(
        {},
        description="For each column to convert, its side, quantity and unit, such as "
        "'right knee_flexion_angle in deg, negated'. Other columns are left out",
    )
    units: dict[str, str] = Field(
        {}, description="The unit of all columns of a kind, such as angle: deg or moment: Nm/kg"
    )
    negate: Words = Field(
        (), description="The quantities whose sign is opposite to the standard's, or none"
    )
    missing_values: Annotated[
        tuple[float, ...],
        BeforeValidator(_from_commas, json_schema_input_type=float | tuple[float, ...]),
    ] = Field((), description="Numbers that stand for no value, such as -999")

    @field_validator("units")
    @classmethod
    def _units_fit_their_kinds(cls, given: dict[str, str]) -> dict[str, str]:
        kinds = {unit.dimension for unit in units().units.values()}
        for kind, unit in given.items():
            if kind not in kinds:
                raise ValueError(f"{kind} is not a kind of quantity.{did_you_mean(kind, kinds)}")
            if dimension(unit) != kind:
                raise ValueError(f"{unit} is not a unit of {kind}")
        return given

    @field_validator("negate")
    @classmethod
    def _known_quantities(cls, names: tuple[str, ...]) -> tuple[str, ...]:
        for name in names:
            if find_quantity(name) is None:
                raise ValueError(f"{name} is not a quantity.{did_you_mean(name, quantities())}")
        return names

    def meanings(self) -> dict[str, Meaning]:
        """`columns`, with what `units` and `negate` add. A unit that neither gives stays None."""
        return {
            name: meaning.model_copy(
                update={
                    "unit": meaning.unit
                    or next((self.units[d] for d in meaning.dimensions if d in self.units), None),
                    "sign": -1 if meaning.quantity in self.negate else meaning.sign,
                }
            )
            for name, meaning in self.columns.items()
        }


class Layout(Signals, TableOptions):
    """How to read one file or sheet."""

    time: Name | None = Field(None, description="The column of times. Without it, give rate_hz")
    time_unit: TimeUnit | None = Field(None, description=f"The unit of `time`; {_TIME_UNITS}")
    rate_hz: float | None = Field(None, gt=0, description="The rate, where the files lack it")
    sensors: dict[str, SensorMapping] = Field(
        {}, description="Inertial sensors by place, such as lower_back, left_foot or right_wrist"
    )
    variable_column: Names = Field(
        (),
        description="In a long or wide table, the column or columns that say what each row holds. "
        "The keys of `columns` are then its cells, joined with spaces",
    )
    value_column: Name | None = Field(None, description="In a long table, the column of values")
    participant_column: Name | None = Field(None, description="The column that tells people apart")
    trial_column: Names = Field((), description="The column, or columns, that tell trials apart")
    task_column: Name | None = Field(None, description="The column with each row's standard task")
    where: dict[str, Names] = Field({}, description="Keep only the rows that have these cells")

    @field_validator("sensors")
    @classmethod
    def _plain_names(cls, sensors: dict[str, SensorMapping]) -> dict[str, SensorMapping]:
        if odd := [name for name in sensors if not SNAKE_CASE.fullmatch(name)]:
            raise ValueError(f"write the sensor {odd[0]!r} in snake_case, such as left_foot")
        if len({sensor.place or name for name, sensor in sensors.items()}) < len(sensors):
            raise ValueError("two sensors have the same place")
        return sensors


class Part(Layout):
    """A file or sheet that differs from the rest. It inherits all but `columns` and `sensors`."""

    file: str = Field("*", description="A pattern for the file's name, such as *_forces.csv")


class MappingOptions(Signals, Options):
    events: EventMapping | None = Field(None, description="The events that cut the cycles")
    curves: (
        Annotated[
            CurveMapping,
            BeforeValidator(_as_text, json_schema_input_type=Literal["cycle"] | CurveMapping),
        ]
        | None
    ) = Field(None, description="Says that the columns are normalised cycles, and not time series")

    @model_validator(mode="after")
    def _curves_or_events(self) -> Self:
        if self.curves and self.events:
            raise ValueError("Normalised curves have no clock, so leave out `events` or `curves`")
        return self


class TableMapping(Layout, MappingOptions):
    """The options of the `table` format."""

    parts: tuple[Part, ...] = Field(
        (), description="Files or sheets of the trial that have their own columns or clock"
    )

    def layout_of(self, part: Part) -> Layout:
        inherited = set(Layout.model_fields) - {"columns", "sensors"}
        # A part that names its own rate and no time column does not have the others' column.
        if part.rate_hz and not part.time:
            inherited -= {"time", "time_unit"}
        values = {name: getattr(self, name) for name in inherited}
        values |= {name: getattr(part, name) for name in part.model_fields_set - {"file"}}
        return Layout.model_construct(**values | {"units": self.units | part.units})
