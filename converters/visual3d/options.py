"""The options of the `visual3d` format."""

from __future__ import annotations

from pydantic import Field

from locostd.reading.options import TextOptions

from ..table.options import MappingOptions


class Visual3dOptions(MappingOptions, TextOptions):
    analog_rate_hz: float | None = Field(
        None, gt=0, description="The rate of forces and other analog signals, without ANALOGTIME"
    )
    source: str | None = Field(
        None,
        description="A pattern for the end of the C3D paths in the first row, to choose among "
        "them, such as Walk*.c3d or {participant}/*.c3d",
    )
