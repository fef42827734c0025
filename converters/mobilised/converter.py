"""The converter for Mobilise-D's MATLAB files."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from locostd.errors import SourceError
from locostd.recording import Converter, Recording, Trial

from .layout import is_data_file, trial_of
from .options import MobilisedOptions


class MobilisedConverter(Converter[MobilisedOptions]):
    name = "mobilised"
    description = "Mobilise-D data.mat: a lower-back IMU with INDIP or Stereophoto references"
    options = MobilisedOptions

    def detect(self, path: Path) -> bool:
        return is_data_file(path)

    def trials(self, files: Sequence[Path]) -> list[Trial]:
        return [trial_of(path) for path in files]

    def read(self, trial: Trial, options: MobilisedOptions) -> Iterator[Recording | SourceError]:
        from .recordings import read_recordings

        return read_recordings(trial, options)
