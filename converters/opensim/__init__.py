"""OpenSim and OpenCap: inverse kinematics, inverse dynamics and ground forces."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from locostd.errors import SourceError
from locostd.reading.text import head
from locostd.recording import Converter, Recording, Trial

from .companions import is_external_loads, is_model, is_session_metadata
from .grouping import group_trials
from .options import OpenSimOptions
from .storage import END_OF_HEADER, peek_header

__all__ = ["OpenSimConverter"]


class OpenSimConverter(Converter[OpenSimOptions]):
    name = "opensim"
    description = "OpenSim and OpenCap kinematics, inverse dynamics and forces (.mot, .sto)"
    options = OpenSimOptions
    joins_files = True

    def detect(self, path: Path) -> bool:
        suffix = path.suffix.lower()
        if suffix in (".csv", ".tsv", ".txt"):
            return END_OF_HEADER.search(head(path)) is not None
        if suffix in (".mot", ".sto"):
            return True
        return is_model(path) or is_session_metadata(path) or is_external_loads(path)

    def knows_table(self, path: Path) -> bool:
        header = peek_header(path)
        return header is not None and bool(header.roles(path))

    def trials(self, files: Sequence[Path]) -> list[Trial]:
        return group_trials(files)

    def read(self, trial: Trial, options: OpenSimOptions) -> Iterator[Recording | SourceError]:
        from .trial import read_trial

        return read_trial(trial, options)

    def draft_options(self, trial: Trial) -> dict[str, Any]:
        from .trial import open_questions

        return dict.fromkeys(open_questions(trial))
