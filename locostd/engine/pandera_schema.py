"""The standard as a pandera schema, made of the engine's own types and expressions.

Each check is named by its finding code.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandera.polars as pa
import polars as pl
from pandera.config import ValidationDepth, config_context, get_config_context, get_config_global

from locostd.datatypes.flattening import SENSOR_COLUMNS
from locostd.engine.coercion import to_batch
from locostd.engine.header import describe
from locostd.engine.plan import Plan
from locostd.engine.row_checks import columns_read
from locostd.engine.sources import Header
from locostd.engine.sources.memory import FrameSource
from locostd.reading.parquet import plain_types
from locostd.rules import Batch, Policy, RowCheck, Table
from locostd.rules.columns import Values
from locostd.rules.string_flaws import is_error_in
from locostd.standard.codes import codes
from locostd.standard.tables import Column

_HALF_TURN = float(np.float32(np.pi))  # single precision rounds it up
_KEPT_OPTIONS = ("name", "coerce", "strict", "unique", "add_missing_columns", "drop_invalid_rows")
_STRING_CODES = {
    "subject": "subject-id-invalid",
    "task_info": "task-info-invalid",
    "subject_metadata": "subject-metadata-invalid",
}


class StandardSchema(pa.DataFrameSchema):
    """Adds, at each validation, the checks that the frame's own columns call for."""

    def validate(self, check_obj: Any, *args: Any, **kwargs: Any) -> Any:
        source = FrameSource(check_obj)
        frame: Any = source.frame
        fitted = _fitted(self, source.header)
        # Unless told otherwise, pandera looks only at the names and types of a lazy frame.
        depth = (
            get_config_context(validation_depth_default=None).validation_depth
            or get_config_global().validation_depth
            or ValidationDepth.SCHEMA_AND_DATA
        )
        with config_context(validation_depth=depth):
            validated = fitted.validate(frame, *args, **kwargs)
        return validated if frame is check_obj else check_obj


def build_pandera_schema(
    datatype: str, description: str, columns: Mapping[str, Column]
) -> StandardSchema:
    # No column has a dtype, since the standard takes any width of number and any kind of text.
    described = {
        name: pa.Column(nullable=True, required=column.required, description=column.description)
        for name, column in columns.items()
    }
    metadata = {"datatype": datatype}
    return StandardSchema(described, name=datatype, description=description, metadata=metadata)


def _fitted(schema: StandardSchema, header: Header) -> pa.DataFrameSchema:
    """A plain pandera schema for a frame with this header, with all that the user has added."""
    table = describe("", header, (schema.metadata or {})["datatype"], Policy())
    plan = Plan(table)
    values = next(scan for scan in plan.scans if isinstance(scan, Values))
    columns = {
        name: column
        for name, column in schema.columns.items()
        if (column.required or column.regex) and name not in table.stored_names
    }
    for name, stored in table.stored_names.items():
        if name in schema.columns or name in table.variables or not schema.strict:
            column = copy.deepcopy(schema.columns.get(name)) or pa.Column(nullable=True)
            column.checks = [*column.checks, *_column_checks(table, name, values)]
            columns[stored] = column.set_name(stored)
    lacking = table.schema.missing_columns(table.stored_names, table.info)
    checks = [
        *schema.checks,
        *(_failure("column-missing", name) for name in lacking if name not in columns),
        *(_row_check(table, check) for check in plan.row_checks if _is_error(check)),
    ]
    if table.key and not table.schema.variables and not lacking:
        checks.append(_unique_key(table))
    options = {option: getattr(schema, option) for option in _KEPT_OPTIONS}
    return pa.DataFrameSchema(columns, checks, **options)


def _column_checks(table: Table, name: str, values: Values) -> Iterator[pa.Check]:
    def check(code: str, breach: Callable[[Batch], Any]) -> pa.Check:
        return _check(code, name, table, [name], breach)

    if name in table.mistyped:
        yield _failure("column-type", f"{name} is stored as {table.mistyped[name]}")
    if not table.has(name):
        return
    yield check("column-type", lambda batch: batch.unreadable.get(name, [None])[0])
    if table.columns[name] == "float":
        yield check("value-infinite", lambda batch: batch.infinite.get(name, [None])[0])
    if name in values.needed:
        yield check("value-missing", lambda batch: values.empty_rows(batch, name))
    if name in _STRING_CODES and table.schema.variables:
        yield check(_STRING_CODES[name], partial(_invalid_strings, name))
    if name in table.variables and table.variables[name].unit == "rad":
        yield check("angle-out-of-bounds", lambda batch: abs(batch.values(name)) > _HALF_TURN)


def _invalid_strings(name: str, batch: Batch) -> pl.Series:
    texts = batch.frame.get_column(name)
    invalid = [text for text in texts.unique() if text and is_error_in(name, text)]
    return texts.is_in(invalid).fill_null(False)


def _is_error(check: RowCheck) -> bool:
    code = codes()[check.code]
    return (code.wordings[check.variant].severity or code.severity) == "error"


def _row_check(table: Table, check: RowCheck) -> pa.Check:
    def breach(batch: Batch) -> pl.Series:
        frame = batch.frame.with_columns(pl.col(pl.Float64).fill_nan(None))
        return frame.select(check.breach.fill_null(False)).to_series()

    return _check(check.code, check.column, table, columns_read(check), breach)


def _unique_key(table: Table) -> pa.Check:
    """A table may hold several sensors, each with its own IDs."""
    sensors = [name for name in SENSOR_COLUMNS if name in table.stored_names]
    key = [table.stored_names[name] for name in table.key]
    known = pl.all_horizontal(pl.col(key).is_not_null())
    passes = pl.struct(*key, *sensors).is_first_distinct() | ~known
    code = "key-duplicate"
    return pa.Check(lambda data: data.lazyframe.select(passes.alias(code)), name=code, error=code)


def _check(
    code: str, column: str | None, table: Table, names: list[str], breach: Callable[[Batch], Any]
) -> pa.Check:
    """`breach` gets these columns as the engine types them, and marks the rows, or gives None."""
    narrow = replace(table, columns={name: table.columns[name] for name in names})

    def passes(data: Any) -> pl.LazyFrame | bool:
        stored = [table.stored_names[name] for name in names]
        rows = plain_types(data.lazyframe.select(stored).collect())
        marked = breach(to_batch(narrow, rows, 0, rows.clear())) if rows.height else None
        return marked is None or pl.DataFrame({code: ~pl.Series(marked)}).lazy()

    return pa.Check(passes, name=code, error=f"{code}: {column}" if column else code)


def _failure(code: str, what: str) -> pa.Check:
    return pa.Check(lambda data: False, name=code, error=f"{code}: {what}")
