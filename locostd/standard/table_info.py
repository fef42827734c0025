"""What a parquet file says about itself, as JSON under one key of its metadata."""

from __future__ import annotations

from typing import Literal, get_args

from pydantic import Field

from locostd.standard.loading import Model

METADATA_KEY = "locostd"
FORMAT_VERSION = 1

Side = Literal["left", "right"]


def side_of_sensor(name: str) -> Side | None:
    """The side in a sensor's name, such as `left_foot`."""
    return next((side for side in get_args(Side) if side in name.split("_")), None)


class Change(Model):
    """One thing done to the data on its way into a table, or in mending one."""

    kind: str = Field(description="Such as unit, sign, filter, resample, events, repair or note")
    detail: str = Field(description="What was done and why, as a sentence")
    variable: str | None = None
    factor: float | None = None
    count: int | None = None
    subjects: tuple[str, ...] = ()


class TableInfo(Model):
    """A table's claims about itself. Validation checks them, and never skips a check for them."""

    format_version: int = FORMAT_VERSION
    datatype: str
    sensor: str | None = Field(None, description="Such as lower_back or left_foot")
    side: Side | None = Field(None, description="The limb that the sensor was on")
    rate_hz: float | None = Field(None, gt=0, description="The rate of its rows or sample numbers")
    frame: str | None = Field(None, description="The coordinate frame of its columns")
    stride_type: str | None = None
    start_time: str | None = Field(None, description="The recording's start, in ISO 8601")
    window_s: float | None = Field(None, gt=0)
    high_passed: tuple[str, ...] = Field((), description="Columns from which gravity is removed")
    units: dict[str, str] = Field({}, description="The unit of each column that has one")
    mends: tuple[Change, ...] = Field((), description="What `locostd fix` changed")
