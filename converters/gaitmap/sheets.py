"""Read a trial's files into one typed table for each file and sensor."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from zlib import crc32

import polars as pl

from locostd.datatypes.sensor_files import open_sensor_tables
from locostd.errors import SourceError
from locostd.reading.faults import excerpt
from locostd.reading.options import TableOptions, TextOptions
from locostd.reading.table import SourceTable
from locostd.recording import Side, Trial
from locostd.standard.spelling import to_snake_case
from locostd.standard.tables import table_schema, wearable_datatype_from_columns

from .files import datatypes
from .options import GaitmapOptions
from .vocabulary import other_words, side_of, vocabulary


@dataclass(frozen=True, eq=False)
class Sheet:
    """One sensor's part of one file. `foot` is None for a sensor that is not known to be on one."""

    path: Path
    datatype: str
    source_name: str | None
    rows: pl.DataFrame
    foot: Side | None = None

    @property
    def sensor(self) -> str:
        if self.foot or self.source_name is None:
            return f"{self.foot}_foot" if self.foot else "imu"
        # A name in another script leaves no letters, and must still differ from the others.
        return to_snake_case(self.source_name) or f"imu_{crc32(self.source_name.encode()):x}"


def has_clock(path: Path) -> bool:
    try:
        return any("time_s" in table.columns for table in (open_sensor_tables(path) or {}).values())
    except SourceError:
        return False


def read_sheets(trial: Trial, options: GaitmapOptions) -> list[Sheet]:
    reading = TableOptions(**options.model_dump(include=set(TextOptions.model_fields)))
    sheets = [sheet for path in trial.files for sheet in _read_file(path, reading)]
    names = sorted({sheet.source_name for sheet in sheets if sheet.source_name})
    for chosen in (options.left_sensor, options.right_sensor):
        if chosen is not None and chosen not in names:
            known = excerpt(", ".join(names), 200) or "none by name"
            raise SourceError(
                trial.files[0], f"There is no sensor {chosen!r}. The files have {known}."
            )
    return _joined([replace(sheet, foot=_foot(sheet, options)) for sheet in sheets])


def _joined(sheets: list[Sheet]) -> list[Sheet]:
    """A list in which one foot is spelt in two ways, such as left and Left, is still one list."""
    joined: dict[object, Sheet] = {}
    for sheet in sheets:
        key = sheet if sheet.datatype == "sensor_data" else (sheet.path, sheet.sensor)
        if earlier := joined.get(key):
            rows = pl.concat([earlier.rows, sheet.rows], how="vertical_relaxed")
            sheet = replace(earlier, rows=rows.sort("start") if "start" in rows else rows)
        joined[key] = sheet
    return list(joined.values())


def _foot(sheet: Sheet, options: GaitmapOptions) -> Side | None:
    name = sheet.source_name
    if name is None:
        return options.side or side_of(sheet.path.stem)
    chosen: dict[Side, str | None] = {"left": options.left_sensor, "right": options.right_sensor}
    if named := [side for side, sensor in chosen.items() if sensor == name]:
        return named[0]
    side = None if other_words(name, vocabulary().foot_words) else side_of(name)
    return None if side and chosen[side] and sheet.datatype == "sensor_data" else side


def _read_file(path: Path, options: TableOptions) -> Iterator[Sheet]:
    tables = open_sensor_tables(path, options) or {}
    found = {name: wearable_datatype_from_columns(t.columns) for name, t in tables.items()}
    if not tables or not set(found.values()) <= set(datatypes()):
        raise SourceError(
            path,
            "Its columns are those of none of gaitmap's tables.",
            fix="Give sensor data (acc_x ... gyr_z), strides (s_id, start, end) or trajectories.",
        )
    if None in tables and len(tables) > 1:
        raise SourceError(path, "Some rows name no sensor or foot.", fix="Fill in those cells.")
    for name, table in tables.items():
        datatype = str(found[name])
        rows = _typed(table, datatype, name)
        if name is None and "lr_label" in rows and set(rows["lr_label"]) == {"left", "right"}:
            for (side,), part in rows.partition_by("lr_label", as_dict=True).items():
                yield Sheet(path, datatype, side, part)
        else:
            yield Sheet(path, datatype, name, rows)


def _typed(table: SourceTable, datatype: str, sensor: str | None) -> pl.DataFrame:
    schema = table_schema(datatype)
    today = {old: name for name, c in schema.columns.items() for old in c.old_names}
    names = {
        c: today[c] if c in today and today[c] not in table.columns else c for c in table.columns
    }
    if missing := schema.missing_columns(names.values()):
        raise SourceError(
            table.path,
            f"The {datatype} table lacks {', '.join(missing)}.",
            place=f"sensor {excerpt(sensor)}" if sensor else None,
            fix="Export it again with all its columns and its index.",
        )
    kinds = {c: schema.columns[name].type for c, name in names.items() if name in schema.columns}
    numbers = [c for c, kind in kinds.items() if kind in ("float", "int")]
    further = [c for c in table.columns if c not in kinds and c in table.numeric]
    rows = table.read(numbers + further).frame.rename(names)
    rows = rows.drop(c for c in rows.columns if c in ("column_1", "Unnamed: 0"))
    whole = [names[c] for c, kind in kinds.items() if kind in ("id", "int")]
    rows = rows.with_columns(_whole_if_possible(rows[name]) for name in whole)
    if datatype != "sensor_data":
        counted = [name for name in schema.sample_columns if name in rows]
        counted += [name for name in further if name.endswith("_id")]
        rows = rows.with_columns(_whole_if_possible(rows[name]) for name in counted)
    return rows.with_columns(pl.selectors.float().fill_null(float("nan")))


def _whole_if_possible(column: pl.Series) -> pl.Series:
    """Integers where nothing is lost: 494.0 is 494, but the ID 007 stays text."""
    if column.dtype == pl.String:
        whole = column.str.strip_suffix(".0").cast(pl.Int64, strict=False)
        same = whole.cast(pl.String).eq_missing(column.str.strip_suffix(".0"))
    else:
        whole = (
            column.fill_nan(None).cast(pl.Int64, strict=False)
            if column.dtype.is_float()
            else column
        )
        same = whole.eq_missing(column) & whole.is_not_null()
    return whole if same.all() else column
