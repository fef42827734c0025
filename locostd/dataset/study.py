"""`locostd.open`: a dataset's tables, read lazily."""

from __future__ import annotations

from os import PathLike
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Any

import polars as pl

from locostd.dataset.manifest import MANIFEST_NAME, read_manifest, was_interrupted
from locostd.errors import SourceError, UsageError
from locostd.standard.spelling import did_you_mean
from locostd.standard.tables import points_per_cycle, table_schema

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Study:
    """A dataset that `locostd convert` wrote. Nothing is read until it is asked for."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)
        if was_interrupted(self.path):
            raise SourceError(
                self.path,
                "A conversion into this folder is running or was killed.",
                fix="Run it again: that first puts the old dataset back.",
            )
        if not (self.path / MANIFEST_NAME).is_file():
            raise UsageError(
                f"{self.path} is not a folder with a {MANIFEST_NAME}. "
                "Read a lone table with polars or pandas: it is plain parquet."
            )
        self._manifest = read_manifest(self.path)

    def __repr__(self) -> str:
        return f"Study({str(self.path)!r}, {len(self.subjects)} subjects)"

    @property
    def manifest(self) -> dict[str, Any]:
        """The contents of `locostd.json`."""
        return self._manifest.model_dump(mode="json")

    @property
    def subjects(self) -> list[str]:
        return sorted({recording.subject for recording in self._manifest.recordings})

    @property
    def time(self) -> pl.LazyFrame | None:
        """The time table, if the dataset has one."""
        return self._lab_table("time")

    @property
    def phase(self) -> pl.LazyFrame | None:
        """The phase table, if the dataset has one."""
        return self._lab_table("phase")

    @property
    def recordings(self) -> dict[tuple[str, str], dict[str, pl.LazyFrame]]:
        """The wearable tables, by (subject, recording) and then by `<sensor>.<datatype>`."""
        return {
            (recording.subject, recording.id): {
                PurePosixPath(table.path).stem: self._scan([table.path])
                for table in self._manifest.tables
                if table.path in recording.tables
            }
            for recording in self._manifest.recordings
            if recording.tables
        }

    def cycles(
        self, variable: str, *, subject: str | None = None, task: str | None = None
    ) -> NDArray[np.float64]:
        """One variable as a (cycles, 150) array, in the order of `cycle_keys`."""
        rows = self._cycle_rows(subject, task)
        numeric = [name for name, kind in rows.collect_schema().items() if kind.is_float()]
        if variable not in numeric:
            raise UsageError(f"The phase table has no {variable}.{did_you_mean(variable, numeric)}")
        values = rows.select(variable).collect().to_series().to_numpy(writable=True)
        return values.reshape(-1, points_per_cycle())

    def cycle_keys(self, *, subject: str | None = None, task: str | None = None) -> pl.DataFrame:
        """Whose cycle each row of `cycles` is."""
        rows = self._cycle_rows(subject, task).select(table_schema("phase").key)
        return rows.gather_every(points_per_cycle()).collect()

    def _cycle_rows(self, subject: str | None, task: str | None) -> pl.LazyFrame:
        rows = self.phase
        if rows is None:
            raise UsageError(f"{self.path} has no phase table: no complete cycle was found.")
        for column, wanted in (("subject", subject), ("task", task)):
            if wanted is not None:
                known = {getattr(r, column) for r in self._manifest.recordings} - {None}
                if wanted not in known:
                    raise UsageError(f"There is no {column} {wanted}.{did_you_mean(wanted, known)}")
                rows = rows.filter(pl.col(column) == wanted)
        return rows

    def _lab_table(self, datatype: str) -> pl.LazyFrame | None:
        names = [table.path for table in self._manifest.tables if table.datatype == datatype]
        return self._scan(names) if names else None

    def _scan(self, names: list[str]) -> pl.LazyFrame:
        paths = [(self.path / name).absolute() for name in names]
        for path in paths:
            if not path.is_file():
                raise SourceError(path, "The manifest lists this table, but it is missing.")
        return pl.scan_parquet(paths, glob=False, hive_partitioning=False)


def open(path: str | PathLike[str]) -> Study:
    """Open the dataset in a folder."""
    return Study(path)
