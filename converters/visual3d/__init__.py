"""Visual3D's ASCII export, by a mapping of its signals."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from locostd.errors import SourceError
from locostd.recording import Converter, Recording, Trial

from ..table.grouping import group_files
from .header import is_export
from .options import Visual3dOptions


class Visual3dConverter(Converter[Visual3dOptions]):
    name = "visual3d"
    description = "Visual3D ASCII exports, as time series or normalised cycles"
    options = Visual3dOptions
    joins_files = True

    def detect(self, path: Path) -> bool:
        return path.suffix.lower() in (".txt", ".tsv", ".csv", ".asc", ".xls") and is_export(path)

    def trials(self, files: Sequence[Path]) -> list[Trial]:
        return group_files(files)

    def read(self, trial: Trial, options: Visual3dOptions) -> Iterator[Recording | SourceError]:
        from .trial import read_trial

        return read_trial(trial, options)

    def draft_options(self, trial: Trial) -> dict[str, Any]:
        from .trial import draft_export

        return draft_export(trial)
