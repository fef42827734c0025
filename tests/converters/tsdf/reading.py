"""Run a converter on a folder, as `locostd convert` would, and keep the tables in memory."""

from dataclasses import dataclass, field

import polars as pl

from locostd.errors import SourceError
from locostd_converters.tsdf import TsdfConverter


@dataclass
class Outcome:
    recordings: list = field(default_factory=list)
    tables: list = field(default_factory=list)  # (Table, its rows)
    errors: list = field(default_factory=list)

    def one(self, datatype="sensor_data", name=None):
        assert not self.errors
        (found,) = (
            (table.info, frame)
            for table, frame in self.tables
            if table.info.datatype == datatype and name in (None, table.name)
        )
        return found

    @property
    def error(self):
        (error,) = self.errors
        return error

    @property
    def log(self):
        return "\n".join(change.detail for one in self.recordings for change in one.changes)


def read(path, converter=TsdfConverter, **options):
    converter, outcome = converter(), Outcome()
    files = sorted(path.rglob("*")) if path.is_dir() else [path]
    for trial in converter.trials([file for file in files if converter.detect(file)]):
        for item in converter.read(trial, converter.options(**options)):
            if isinstance(item, SourceError):
                outcome.errors.append(item)
            else:
                outcome.recordings.append(item)
                outcome.tables += [(table, pl.concat(table.batches())) for table in item.tables]
    return outcome
