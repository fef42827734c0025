"""Any CSV, TSV, Excel, parquet or MATLAB table, by a mapping of its columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from locostd.errors import SourceError
from locostd.reading import opening
from locostd.reading.text import head
from locostd.recording import Converter, Recording, Trial

from .grouping import event_file, group_files
from .options import TableMapping


class TableConverter(Converter[TableMapping]):
    name = "table"
    description = "Any CSV, TSV, Excel, parquet or MATLAB table, by a mapping of its columns"
    options = TableMapping
    fallback = True
    joins_files = True

    def detect(self, path: Path) -> bool:
        suffix = path.suffix.lower()
        if suffix in (".txt", ".dat"):  # far more often notes or another program's own data
            lines = head(path).split("\n")[:-1][-5:]
            digits = sum(character.isdigit() for line in lines for character in line)
            return len(lines) > 2 and 3 * digits > sum(len(line.replace(" ", "")) for line in lines)
        return suffix in opening.TABLE_SUFFIXES

    def trials(self, files: Sequence[Path]) -> list[Trial]:
        return group_files(files)

    def further_files(self, trial: Trial, options: TableMapping) -> Sequence[Path]:
        events = options.events
        return (event_file(trial, events.file),) if events and events.file else ()

    def read(self, trial: Trial, options: TableMapping) -> Iterator[Recording | SourceError]:
        from .trial import read_trial

        return read_trial(trial, options)

    def draft_options(self, trial: Trial) -> dict[str, Any]:
        from .draft import draft_table

        return draft_table(trial)
