"""The converter for gaitmap's tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from locostd.recording import Converter, Recording, Trial

from .files import datatype_of, group_trials
from .options import GaitmapOptions


class GaitmapConverter(Converter[GaitmapOptions]):
    name = "gaitmap"
    description = "gaitmap's CSV and parquet tables: foot IMUs, strides and trajectories"
    options = GaitmapOptions
    joins_files = True

    def detect(self, path: Path) -> bool:
        return datatype_of(path) is not None

    def trials(self, files: Sequence[Path]) -> list[Trial]:
        return group_trials(files)

    def read(self, trial: Trial, options: GaitmapOptions) -> Iterator[Recording]:
        from .assembly import read_recording

        yield read_recording(trial, options)

    def draft_options(self, trial: Trial) -> dict[str, Any]:
        from .sheets import has_clock

        return {} if has_clock(trial.files[0]) else {"rate_hz": None}
