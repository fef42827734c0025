"""What the rules for sensor data read from a table's header."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import polars as pl

from locostd.findings.phrases import listed
from locostd.rules import Fault, RowCheck, Table
from locostd.standard.frames import frames, frames_of_columns, inertial_columns


def frame_name(table: Table) -> str | None:
    """The declared frame if the columns fit it, else the first that they fit."""
    fitting = frames_of_columns(table.stored_names)
    declared = table.info.frame if table.info else None
    return declared if declared in fitting else next(iter(fitting), None)


def axes(table: Table, channel: str) -> list[str]:
    """A channel's three columns, or none unless all three can be read."""
    name = frame_name(table)
    columns = frames().frames[name].columns(channel) if name else []
    return columns if table.has(*columns) else []


def rate_hz(table: Table) -> float | None:
    return table.info.rate_hz if table.info else None


def is_high_passed(table: Table, columns: list[str]) -> bool:
    return table.info is not None and not set(columns).isdisjoint(table.info.high_passed)


def one_frame(table: Table) -> Iterator[Fault]:
    """The columns are all in one frame, and it is the declared one."""
    columns = inertial_columns(table.stored_names)
    fitting = frames_of_columns(columns)
    declared = table.info.frame if table.info else None
    words = {"names": listed(columns, most=12), "frames": listed(frames().frames, most=12)}
    if columns and not fitting:
        yield Fault("frame-mismatch", words=words)
    elif declared is not None and declared not in frames().frames:
        yield Fault("frame-mismatch", variant="unknown", details={"frame": declared}, words=words)
    elif columns and declared is not None and declared not in fitting:
        yield Fault("frame-mismatch", variant="declared", details={"frame": declared}, words=words)


def measurable(table: Table, *, limits: Mapping[str, float]) -> Iterator[RowCheck]:
    """No sample is beyond what any body-worn sensor reads."""
    for channel, limit in limits.items():
        for name in axes(table, channel):
            yield RowCheck(
                "value-impossible",
                pl.col(name).abs() > limit,
                column=name,
                variant="wearable",
                words={"allowed": f"within ±{limit:g}"},
            )
