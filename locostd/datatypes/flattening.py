"""Tables in memory as one flat polars table for each sensor."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import polars as pl

from locostd.datatypes.tables import eager, is_pandas
from locostd.errors import UsageError
from locostd.standard.frames import inertial_columns
from locostd.standard.tables import wearable_datatype_from_columns

# Long tables name each row's sensor in one of these. More names than this are no sensors.
SENSOR_COLUMNS = ("sensor", "foot")
MOST_SENSORS = 32


def is_wearable(columns: Iterable[Any]) -> bool:
    names = [str(name) for name in columns]
    return "task" not in names and wearable_datatype_from_columns(names) is not None


def row_label_name(labels: pl.Series) -> str:
    """What the unnamed row labels of sensor data are: seconds if any has a fraction."""
    return "time_s" if (labels.cast(pl.Float64).fill_nan(None) % 1 != 0).any() else "sample"


def split_sensors(data: Any) -> dict[str | None, pl.DataFrame] | None:
    """Each sensor's table, from a dict, two column levels, an index or a column of sensors.

    None if `data` is a single table that is of no wearable datatype.
    """
    if is_pandas(data) and data.columns.nlevels == 2:
        data = {sensor: data[[sensor]].droplevel(0, axis=1) for sensor in data.columns.unique(0)}
    if isinstance(data, Mapping):
        if not data:
            raise UsageError("The dict holds no sensor, so there is nothing to check.")
        return {str(sensor): _flat(table) for sensor, table in data.items()}
    if is_pandas(data):
        if data.columns.nlevels > 1 or not is_wearable([*data.index.names, *data.columns]):
            return None
    elif not isinstance(data, pl.DataFrame) or not is_wearable(data.columns):
        return None
    return _by_sensor(_flat(data))


def _by_sensor(table: pl.DataFrame) -> dict[str | None, pl.DataFrame]:
    name = next((name for name in SENSOR_COLUMNS if name in table), None)
    if (
        name is None
        or table[name].dtype.is_nested()
        or not 0 < table[name].n_unique() <= MOST_SENSORS
    ):
        return {None: table}
    parts = table.partition_by(name, as_dict=True, include_key=False)
    return {None if sensor is None else str(sensor): part for (sensor,), part in parts.items()}


def _flat(table: Any) -> pl.DataFrame:
    if isinstance(table, pl.DataFrame | pl.LazyFrame):
        flat: pl.DataFrame = eager(table)
        return flat
    if not is_pandas(table) or table.columns.nlevels > 1:
        raise UsageError("Each sensor needs one pandas or polars table, with one level of columns.")
    names = [str(name) for name in table.columns]
    if repeated := sorted({name for name in names if names.count(name) > 1}):
        raise UsageError(f"More than one column has the same name: {', '.join(repeated)}.")
    columns = [_series(name, table.iloc[:, place]) for place, name in enumerate(names)]
    levels = [series for series in _index_columns(table) if series.name not in names]
    return pl.DataFrame([*{series.name: series for series in levels}.values(), *columns])


def _index_columns(table: Any) -> Iterable[pl.Series]:
    index = table.index
    for level, name in enumerate(index.names):
        labels = index.get_level_values(level)
        is_clock = (
            level == index.nlevels - 1 and name != "time_s" and inertial_columns(table.columns)
        )
        if is_clock and labels.dtype.kind in "mM":
            yield _series("time_s", (labels - labels.min()).total_seconds())
        elif is_clock and labels.dtype.kind in "fiu":
            numbers = _series("", labels)
            yield numbers.alias(row_label_name(numbers))
        elif name is not None:
            yield _series(str(name), labels)
        elif level == 0 and index.nlevels > 1 and labels.dtype.kind == "O":
            yield _series(SENSOR_COLUMNS[0], labels)  # as pandas.concat leaves a dict's keys


def _series(name: str, values: Any) -> pl.Series:
    try:
        return pl.Series(name, values)
    except (TypeError, ValueError, OverflowError):
        # Numbers and text in one column: as text, each odd value is reported for what it is.
        texts = zip(values, values.isna(), strict=True)
        return pl.Series(name, [None if missing else str(v) for v, missing in texts], pl.String)
