"""The mapping: what a recipe says about a table's columns, clock, events and cycles."""

from __future__ import annotations

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from locostd.reading.options import TableOptions
from locostd.recording import Options
from locostd.standard.loading import Model
from locostd.standard.spelling import SNAKE_CASE, did_you_mean
from locostd.standard.units import units
from locostd.standard.variables import find_quantity, quantities

from .fields import TIME_UNITS, Name, Names, Section, TimeUnit, Words, as_text, from_commas
from .meaning import Column, Meaning, dimension
from .sections import CurveMapping, EventMapping, SensorMapping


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
        (),
        description="The quantities whose sign is opposite to the standard's, such as "
        "[knee_flexion_angle], or none. In the standard the named motion is positive, rotation is "
        "internal, moments are internal, and the pelvis tilts backward and lifts its right side",
    )
    missing_values: Annotated[
        tuple[float, ...],
        BeforeValidator(from_commas, json_schema_input_type=float | tuple[float, ...]),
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

    def _sign(self, meaning: Meaning) -> int:
        return -1 if meaning.quantity in self.negate else 1

    def meanings(self) -> dict[str, Meaning]:
        """`columns`, with what `units` and `negate` add. A unit that neither gives stays None."""
        return {
            name: meaning.model_copy(
                update={
                    "unit": meaning.unit
                    or next((self.units[d] for d in meaning.dimensions if d in self.units), None),
                    "sign": meaning.sign
                    if "sign" in meaning.model_fields_set
                    else self._sign(meaning),
                }
            )
            for name, meaning in self.columns.items()
        }


class Layout(Signals, TableOptions):
    """How to read one file or sheet."""

    time: Name | None = Field(None, description="The column of times. Without it, give rate_hz")
    time_unit: TimeUnit | None = Field(None, description=f"The unit of `time`; {TIME_UNITS}")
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


class Part(Layout, Section):
    """A file or sheet that differs from the rest. It inherits all but `columns` and `sensors`."""

    file: str = Field("*", description="A pattern for the file's name, such as *_forces.csv")


class MappingOptions(Signals, Options):
    events: EventMapping | None = Field(None, description="The events that cut the cycles")
    curves: (
        Annotated[
            CurveMapping,
            BeforeValidator(as_text, json_schema_input_type=Literal["cycle"] | CurveMapping),
        ]
        | None
    ) = Field(
        None,
        description="Says that the columns are normalised cycles, and not time series: "
        "`span: cycle` if they run "
        "from strike to strike, and `leg` for whose strikes: right, left or each",
    )

    @model_validator(mode="before")
    @classmethod
    def _nest_dotted_keys(cls, given: Any) -> Any:
        """`units.angle` as `angle` within `units`, which is how `--set` reaches them."""
        if not isinstance(given, dict):
            return given
        values = {key: value for key, value in given.items() if "." not in str(key)}
        for key in [key for key in given if key not in values]:
            *outer, last = key.split(".", 2 if key.startswith("sensors.") else 1)
            section = values
            for name in outer:
                inner = section.get(name) or {}
                section[name] = dict(inner) if isinstance(inner, dict) else {"span": inner}
                section = section[name]
            section[last] = given[key]
        return values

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
        values["units"] = self.units | part.units
        return Layout.model_construct(**values)
