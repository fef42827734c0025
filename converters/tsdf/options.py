"""The options of the `tsdf` and `paradigma` converters."""

from __future__ import annotations

from typing import Literal

from pydantic import Field, field_validator

from locostd.recording import Options, Side

from .time_units import parse_time_unit


class WatchOptions(Options):
    watch_side: Side | None = Field(None, description="The wrist that the watch was on")
    preprocess: bool = Field(False, description="Resample and filter as ParaDigMa does")
    resample_hz: float | None = Field(
        None, gt=0, description="The IMU's rate after preprocessing, if not ParaDigMa's"
    )
    antialias: bool = Field(False, description="Low-pass before preprocessing lowers a rate")
    drop_unordered: bool = Field(
        False, description="Drop each sample whose time is not later than all before it"
    )
    time_unit: str | None = Field(
        None, description="What a time channel holds where the dates belie its label, such as s"
    )
    acc_unit: Literal["m_s2", "g", "mg"] | None = Field(
        None, description="The acceleration's unit, where the label is wrong or unknown"
    )
    gyr_unit: Literal["deg_s", "rad_s"] | None = Field(
        None, description="The gyroscope's unit, where the label is wrong or unknown"
    )
    high_passed: bool = Field(False, description="Gravity is already out of the acceleration")
    ignore_stray_bytes: bool = Field(
        False, description="Pass over bytes at a binary's end that do not fill a row"
    )

    @field_validator("time_unit")
    @classmethod
    def _known_time_unit(cls, label: str | None) -> str | None:
        if label is not None and parse_time_unit(label) is None:
            raise ValueError("give s, ms, us or ns, or a label such as relative_s or delta_ms")
        return label
