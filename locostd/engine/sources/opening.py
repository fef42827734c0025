"""Open a file or a table in memory as one source, or as one for each sensor in it."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from locostd.engine.sources.source import Source
from locostd.errors import SourceError, UsageError
from locostd.reading.files import check_file
from locostd.reading.opening import PARQUET_SUFFIXES
from locostd.reading.options import TableOptions

BySensor = dict[str | None, Source]  # None for a table that names no sensor


def open_file(path: Path, reading: Mapping[str, Any]) -> BySensor:
    """Each reader is imported only for its own files, to start fast."""
    if _is_parquet(path):
        from locostd.engine.sources.parquet import ParquetSource

        source = ParquetSource(path)
        return (_sensors_in(path, reading) if may_hold_sensors(source) else None) or {None: source}
    from locostd.engine.sources.text import open_text

    try:
        text = open_text(path, TableOptions(**reading))
    except SourceError:
        # Under a header row of sensors, the names of the axes repeat.
        if by_sensor := _sensors_in(path, reading):
            return by_sensor
        raise
    return (None if "task" in text.header.dtypes else _sensors_in(path, reading)) or {None: text}


def open_in_memory(data: Any) -> BySensor:
    from locostd.engine.sources.memory import FrameSource, is_table

    if not is_table(data):
        raise UsageError(
            f"A {type(data).__name__} cannot be validated. Give a path, a list of paths, a polars, "
            "pandas or Arrow table, or a dict of tables by sensor."
        )
    from locostd.datatypes.flattening import split_sensors

    frames = split_sensors(data) or {None: data}
    return {sensor: FrameSource(frame) for sensor, frame in frames.items()}


def may_hold_sensors(parquet: Source) -> bool:
    """Whether a parquet file has pandas' two levels of columns, or a column of sensors."""
    names = parquet.header.dtypes
    if parquet.header.info is not None or "task" in names:
        return False
    return any(name in ("foot", "sensor") or name.startswith("('") for name in names)


def _is_parquet(path: Path) -> bool:
    if path.is_dir() or path.suffix.lower() in PARQUET_SUFFIXES:
        return True
    return check_file(path).startswith(b"PAR1\x15")


def _sensors_in(path: Path, reading: Mapping[str, Any]) -> BySensor | None:
    from locostd.datatypes.sensor_files import open_sensor_tables
    from locostd.engine.sources.text import TextSource

    tables = open_sensor_tables(path, TableOptions(**reading))
    return {sensor: TextSource(table) for sensor, table in tables.items()} if tables else None
