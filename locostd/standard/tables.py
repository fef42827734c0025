"""The datatypes: one YAML file each under `tables/`. A name with a leading `_` is only a base."""

from __future__ import annotations

from collections.abc import Collection
from functools import cache
from typing import Literal

from locostd.errors import UsageError
from locostd.standard.frames import frames, inertial_columns
from locostd.standard.loading import Model, load_schema, schema_files
from locostd.standard.spelling import did_you_mean
from locostd.standard.table_info import TableInfo


class Column(Model):
    type: Literal["text", "int", "float", "bool", "id"]  # an id is whole numbers or text
    description: str
    required: bool = False
    unit: str | None = None
    values: tuple[str, ...] = ()
    old_names: tuple[str, ...] = ()


class StrideType(Model):
    description: str
    events: tuple[str, ...]
    required: tuple[str, ...]
    order: tuple[str, ...]
    starts_at: str | None = None


class TableSchema(Model):
    description: str
    columns: dict[str, Column]
    name: str = ""
    extends: str | None = None
    file_name: str | None = None
    key: tuple[str, ...] = ()  # an optional column is part of the key where it is present
    variables: bool = False  # whether the variable vocabulary names further columns
    points_per_cycle: int | None = None
    open_columns: bool = False  # whether further columns are the user's own business
    one_of: tuple[str, ...] = ()  # columns or channels of which at least one is required
    channels: dict[str, Column] = {}
    stride_types: dict[str, StrideType] = {}
    recognised_by: tuple[tuple[str, ...], ...] = ()  # any one of these sets of columns

    @property
    def value_columns(self) -> list[str]:
        """The required columns beside the key, such as the four parts of a quaternion."""
        return [n for n, column in self.columns.items() if column.required and n not in self.key]

    @property
    def sample_columns(self) -> list[str]:
        """The columns that count samples: borders and events."""
        return [name for name, column in self.columns.items() if column.unit == "samples"]

    def missing_columns(self, names: Collection[str], info: TableInfo | None = None) -> list[str]:
        """What a table with these columns lacks. Alternatives read as `s_id or gs_id`."""
        wanted = [name for name, column in self.columns.items() if column.required]
        if info and info.stride_type in self.stride_types:
            wanted += self.stride_types[info.stride_type].required
        if self.channels:
            wanted += self._channel_columns(names, info.frame if info else None)
        elif self.one_of and not any(name in names for name in self.one_of):
            wanted.append(" or ".join(self.one_of))
        return [name for name in wanted if name not in names]

    def _channel_columns(self, names: Collection[str], declared: str | None) -> list[str]:
        """All three axes of each channel that is there, in the frame that most columns fit."""
        frame = max(
            frames().frames.items(),
            key=lambda item: (
                sum(c in names for channel in self.channels for c in item[1].columns(channel)),
                item[0] == declared,
            ),
        )[1]
        present = {name.split("_")[0] for name in names if name in self.columns}
        wanted = [
            c for channel in self.channels if channel in present for c in frame.columns(channel)
        ]
        if present.isdisjoint(self.one_of):
            wanted.append(" or ".join("/".join(frame.columns(c)) for c in self.one_of))
        return wanted


@cache
def datatype_names() -> tuple[str, ...]:
    return tuple(path.stem for path in schema_files("tables") if not path.stem.startswith("_"))


@cache
def _load(name: str) -> TableSchema:
    own = load_schema(f"tables/{name}.yaml", TableSchema)
    base = _load(own.extends) if own.extends else own
    fields = {field: getattr(own, field) for field in own.model_fields_set}
    columns = base.columns | own.columns | _in_every_frame(own.channels)
    return base.model_copy(update=fields | {"name": name, "columns": columns})


def _in_every_frame(channels: dict[str, Column]) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for channel, column in channels.items():
        with_unit = column.model_copy(update={"unit": frames().quantities[channel].unit})
        for frame in frames().frames.values():
            columns |= dict.fromkeys(frame.columns(channel), with_unit)
    return columns


def table_schema(datatype: str) -> TableSchema:
    if datatype not in datatype_names():
        raise UsageError(
            f"{datatype!r} is not a datatype.{did_you_mean(datatype, datatype_names())}"
            f" The datatypes are {', '.join(datatype_names())}."
        )
    return _load(datatype)


@cache
def trajectory_datatypes() -> tuple[str, ...]:
    return tuple(name for name in datatype_names() if _load(name).extends == "_trajectory")


def points_per_cycle() -> int:
    points = table_schema("phase").points_per_cycle
    assert points is not None
    return points


def datatype_from_name(file_name: str) -> str | None:
    """The datatype of `dataset_time.csv`, `turns.csv` or `left_foot.stride_list.parquet`."""
    parts = file_name.lower().split(".")
    for part in reversed(parts[:-1] or parts):
        if part in datatype_names() and table_schema(part).file_name is None:
            return part
    by_file_name = {table_schema(name).file_name: name for name in datatype_names()}
    return by_file_name.get(f"{parts[0]}.parquet")


def wearable_datatype_from_columns(columns: Collection[str]) -> str | None:
    """The wearable datatype that these columns show. Nothing tells `windows` from the others."""
    if inertial_columns(columns):
        return "sensor_data"
    found = [
        schema
        for schema in map(table_schema, datatype_names())
        if any(all(name in columns for name in names) for names in schema.recognised_by)
    ]
    # Strides and turns also name their bout or sequence, so the table of those comes last.
    found.sort(key=lambda schema: schema.name in ("walking_bouts", "regions_of_interest"))
    return found[0].name if found else None
