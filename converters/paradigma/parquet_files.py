"""Read the parquet files of a run, in batches."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from locostd.errors import SourceError
from locostd.reading.parquet import ParquetTable, parquet_faults
from locostd.recording import Change

from ..tsdf.channels import classify
from ..tsdf.metadata import Channel
from ..tsdf.signals import Samples
from ..tsdf.survey import Batches, survey
from .vocabulary import column_name, vocabulary


class ResultFile:
    """The numbers in one file, under the standard's names. ParaDigMa's `time` is in seconds."""

    def __init__(self, path: Path, changes: list[Change]) -> None:
        self.path = path
        self._table = table = ParquetTable(path)
        with parquet_faults(path):
            flags = {field.name for field in pq.read_schema(path) if field.type == pa.bool_()}
        self._flags = [name for name in table.columns if name in flags]
        self._numbers = [name for name in table.columns if name in table.numeric]
        kept = [name for name in table.columns if name in (*self._numbers, *self._flags)]
        self._names = {name: "time_s" if name == "time" else column_name(name) for name in kept}
        if len(set(self._names.values()) - {""}) < len(kept):
            cause = "Two columns have the same name, or one has none."
            raise SourceError(path, cause, fix="Give each column its own name.")
        self._key = [name for name in table.columns if name == vocabulary().file_key]
        if left_out := [name for name in table.columns if name not in (*kept, *self._key)]:
            detail = f"Left out of {path.name}, as they are not numbers: {', '.join(left_out)}."
            changes.append(Change(kind="note", detail=detail))

    @property
    def columns(self) -> list[str]:
        return [name for name in self._names.values() if name not in ("time_s", *self._key)]

    def require_time(self) -> None:
        if "time_s" not in self._names.values():
            cause = "It has no column `time` that holds seconds."
            raise SourceError(self.path, cause, fix="Give the file as ParaDigMa wrote it.")

    def frames(self, *, with_key: bool = False) -> Iterator[pl.DataFrame]:
        """At least one frame, of floats with NaN for null."""
        floats = {
            new: pl.col(old).cast(pl.Float64).fill_null(math.nan)
            for old, new in self._names.items()
            if old not in self._key
        }
        keys = [pl.col(name).cast(pl.String) for name in self._key if with_key]
        frame = None
        for batch in self._table.checked_batches(self._numbers, self._flags):
            yield (frame := batch.frame.select(*keys, **floats))
        if frame is None:
            yield self._table.read(self._numbers, self._flags).frame.select(*keys, **floats)

    def samples(self, *, filtered: bool) -> Samples:
        self.require_time()
        units = vocabulary().signal_units
        channels = [
            Channel(name, units.get(classify(Channel(name, ""))[0], "")) for name in self.columns
        ]

        def batches() -> Batches:
            for frame in self.frames():
                yield frame["time_s"].to_numpy(), frame.select(self.columns).to_numpy().T

        surveyed = survey((frame["time_s"].to_numpy() for frame in self.frames()), self.path)
        label = self.path.name
        return Samples(self.path, label, channels, batches, surveyed, True, filtered=filtered)
