"""C3D files that hold the outputs of Plug-in Gait or the Conventional Gait Model."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from locostd.recording import Converter, Recording, Trial

from ..vicon.options import ModelOptions

__all__ = ["C3dConverter"]


class C3dConverter(Converter[ModelOptions]):
    name = "c3d"
    description = "C3D files with Plug-in Gait or CGM outputs, force plates and events"
    options = ModelOptions

    def detect(self, path: Path) -> bool:
        # By name alone, so that a damaged file is explained and not passed over.
        return path.suffix.lower() == ".c3d"

    def read(self, trial: Trial, options: ModelOptions) -> Iterator[Recording]:
        from ..vicon.recording import only_file, to_recording
        from .capture import read_capture

        yield to_recording(read_capture(only_file(trial)), options)
