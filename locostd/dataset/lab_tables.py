"""Join the rows of many recordings into a dataset's time or phase table, in bounded memory."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, chain, islice
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from locostd.dataset.manifest import Manifest, RecordingEntry, TableEntry
from locostd.dataset.parquet import row_groups, write_parquet
from locostd.standard.table_info import TableInfo
from locostd.standard.tables import table_schema
from locostd.standard.variables import find_variable, variables

LAB_DATATYPES = ("time", "phase")
ROW_GROUPS_PER_FILE = 200  # 12 M rows; a longer table becomes a folder of parts

_ARROW_TYPES = {"text": pa.string(), "int": pa.int64(), "float": pa.float64(), "bool": pa.bool_()}


@dataclass(frozen=True)
class Block:
    """One recording's rows in one table. `load` gives its own columns, with `step` from 0."""

    recording: RecordingEntry
    load: Callable[[], pa.Table]


def lab_file_name(datatype: str) -> str:
    name = table_schema(datatype).file_name
    assert name is not None
    return name


def _identity(recording: RecordingEntry) -> dict[str, str | None]:
    return {
        "subject": recording.subject,
        "subject_metadata": recording.subject_metadata,
        "task": recording.task,
        "task_id": recording.task_id,
        "task_info": recording.task_info,
        "source_recording_id": recording.id,
    }


def _layout(datatype: str, blocks: Sequence[Block]) -> tuple[pa.Schema, dict[str, str]]:
    """All columns that any recording has, in the standard's order, and the signals' units."""
    present = {name for block in blocks for name in block.recording.rows[datatype].columns}
    present |= set(_identity(blocks[0].recording))
    fixed = {n: c for n, c in table_schema(datatype).columns.items() if n in present}
    signals = [name for name in variables() if name in present]
    signals += sorted(present - {*fixed, *signals})
    schema = pa.schema(
        [(name, _ARROW_TYPES[column.type]) for name, column in fixed.items()]
        + [(name, pa.float64()) for name in signals]
    )
    return schema, {name: v.unit for name in signals if (v := find_variable(name))}


def shift_steps(table: pa.Table, by: int) -> pa.Table:
    """Renumber the cycles. Rows outside any cycle keep their -1."""
    step = table["step"].cast(pa.int64())
    shifted = pc.if_else(pc.less(step, 0), step, pc.add(step, by))
    return table.set_column(table.schema.get_field_index("step"), "step", shifted)


def _completed(own: pa.Table, recording: RecordingEntry, schema: pa.Schema) -> pa.Table:
    own = shift_steps(own, recording.first_step)
    columns = dict(zip(own.column_names, own.columns, strict=True))
    for name, text in _identity(recording).items():
        columns[name] = pa.repeat(pa.scalar(text, pa.string()), own.num_rows)
    absent = {
        pa.float64(): pa.repeat(float("nan"), own.num_rows),
        pa.bool_(): pa.repeat(False, own.num_rows),
    }
    arrays = [columns[f.name] if f.name in columns else absent[f.type] for f in schema]
    return pa.Table.from_arrays(arrays, schema=schema)


def write_lab_table(folder: Path, datatype: str, blocks: Sequence[Block]) -> list[TableEntry]:
    """Write the blocks in order, as one file or as a folder of parts."""
    schema, units = _layout(datatype, blocks)
    info = TableInfo(datatype=datatype, units=units)
    # Piece by piece, because the repeated texts of a day-long recording would take gigabytes.
    groups = row_groups(
        _completed(piece, block.recording, schema)
        for block in blocks
        for piece in row_groups([block.load()])
    )
    all_rows = sum(block.recording.rows[datatype].count for block in blocks)
    name = lab_file_name(datatype)
    parts: list[TableEntry] = []
    for first in groups:
        if parts or all_rows > first.num_rows * ROW_GROUPS_PER_FILE:
            name = f"{lab_file_name(datatype)}/part-{len(parts):05d}.parquet"
        rest = islice(groups, ROW_GROUPS_PER_FILE - 1)
        parts.append(write_parquet(folder, name, info, chain([first], rest)))
    return parts


class StoredRows:
    """Reads single recordings back from a written time or phase table."""

    def __init__(self, folder: Path, manifest: Manifest, datatype: str) -> None:
        self._datatype = datatype
        self._groups: list[tuple[Path, int]] = []
        sizes = []
        for path in (folder / t.path for t in manifest.tables if t.datatype == datatype):
            with path.open("rb") as file:
                footer = pq.read_metadata(file)
            for index in range(footer.num_row_groups):
                self._groups.append((path, index))
                sizes.append(footer.row_group(index).num_rows)
        self._starts = [0, *accumulate(sizes)]
        self._group = lru_cache(maxsize=1)(self._read_group)  # neighbours share a row group

    def _read_group(self, number: int) -> pa.Table:
        path, index = self._groups[number]
        with path.open("rb") as file:
            return pq.ParquetFile(file).read_row_group(index)

    def _slices(self, first: int, end: int) -> Iterator[pa.Table]:
        while first < end:
            number = bisect_right(self._starts, first) - 1
            piece = self._group(number).slice(first - self._starts[number], end - first)
            first += piece.num_rows
            yield piece

    def load(self, recording: RecordingEntry) -> pa.Table:
        rows = recording.rows[self._datatype]
        table = pa.concat_tables(self._slices(rows.first, rows.first + rows.count))
        return shift_steps(table.select(list(rows.columns)), -recording.first_step)
