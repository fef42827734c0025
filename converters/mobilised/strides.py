"""The reference's strides as the dataset has them: a stride list, and cycles to cut."""

from __future__ import annotations

import numpy as np
import polars as pl

from locostd.numeric.arrays import Floats
from locostd.recording import Change, Span

from .reference import Reference


def stride_list(reference: Reference, log: list[Change]) -> pl.DataFrame:
    """Strides numbered through the recording, each ending on its second contact."""
    strides = reference.strides
    if strides.height:
        detail = "Strides end on their second contact, one sample before mobgap's end."
        log.append(Change(kind="events", detail=detail, count=strides.height))
    first = ("start", "end", "lr_label", "wb_id", "s_id")
    return strides.select(
        pl.int_range(pl.len(), dtype=pl.Int64).alias("s_id"),
        "start",
        pl.col("end") - 1,
        pl.col("start").alias("ic"),
        "lr_label",
        "wb_id",
        pl.col("s_id").alias("source_s_id"),
        pl.exclude(first),
    )


def cycle_spans(
    strides: pl.DataFrame, contacts: pl.DataFrame, time_s: Floats, rate_hz: float, log: list[Change]
) -> tuple[Span, ...]:
    """A span for each stride with a side. One that is not a single gait cycle says why."""
    listed = {
        side: np.unique(contacts.filter(pl.col("lr_label") == side)["ic"].to_numpy())
        for side in ("left", "right")
    }

    def at(sample: int) -> float:
        nearest = min(max(sample, 0), len(time_s) - 1)
        return float(time_s[nearest]) + (sample - nearest) / rate_hz

    spans: dict[tuple[str, int, int], Span] = {}
    for start, end, side in strides.select("start", "end", "lr_label").drop_nulls().iter_rows():
        inside = {
            foot: int(np.searchsorted(samples, end) - np.searchsorted(samples, start, "right"))
            for foot, samples in listed.items()
        }
        reason = None
        if end <= start:
            reason = "the reference stride does not end after it starts"
        elif start < 0 or end >= len(time_s):
            reason = "the reference stride runs outside the sensor's recording"
        elif inside.pop(side):
            reason = "the same foot lands again within the reference stride"
        elif max(inside.values()) > 1:
            reason = "the other foot lands more than once within the reference stride"
        spans[side, start, end] = Span(side, at(start), at(end), reason)
    if unsided := strides["lr_label"].null_count():
        detail = "Strides without a side are in the stride list, but give no cycle."
        log.append(Change(kind="note", detail=detail, count=unsided))
    return tuple(sorted(spans.values(), key=lambda span: span.start_s))
