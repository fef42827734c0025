"""TSDF, the Time Series Data Format: a JSON file that describes raw binaries."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from locostd.errors import SourceError
from locostd.recording import Converter, Recording, Trial

from .grouping import described, group_trials, metadata_files
from .metadata import sniff
from .options import WatchOptions


class TsdfConverter(Converter[WatchOptions]):
    name = "tsdf"
    description = "TSDF metadata and binaries of IMU and PPG sensors"
    options = WatchOptions
    joins_files = True

    def detect(self, path: Path) -> bool:
        return sniff(path) == "tsdf"

    def trials(self, files: Sequence[Path]) -> list[Trial]:
        return group_trials(files)

    def further_files(self, trial: Trial, options: WatchOptions) -> Sequence[Path]:
        return [binary.path for path in metadata_files(trial) for binary in described(path)]

    def read(self, trial: Trial, options: WatchOptions) -> Iterator[Recording | SourceError]:
        from .recordings import read_recordings

        return read_recordings(metadata_files(trial), options)
