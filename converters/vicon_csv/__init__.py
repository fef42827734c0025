"""The ASCII export of Vicon Nexus, with Plug-in Gait or CGM outputs."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from locostd.reading.options import TextOptions
from locostd.reading.text import head
from locostd.recording import Converter, Recording, Trial

from ..vicon.options import ModelOptions
from .sections import looks_like_export

__all__ = ["ViconCsvConverter"]


class ViconCsvOptions(TextOptions, ModelOptions):
    pass


class ViconCsvConverter(Converter[ViconCsvOptions]):
    name = "vicon-csv"
    description = "Vicon Nexus text exports: Model Outputs, Events, Devices and Trajectories"
    options = ViconCsvOptions

    def detect(self, path: Path) -> bool:
        return path.suffix.lower() in (".csv", ".txt", ".tsv") and looks_like_export(
            head(path, 65536)
        )

    def read(self, trial: Trial, options: ViconCsvOptions) -> Iterator[Recording]:
        from ..vicon.recording import only_file, to_recording
        from .capture import read_capture

        yield to_recording(read_capture(only_file(trial), options), options)
