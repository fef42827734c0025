"""What is computed from the lower-back sensor: its rotation, and its orientation in each bout."""

from __future__ import annotations

import math
from dataclasses import replace

import polars as pl

from locostd.frames import align_to_body, madgwick, rotate_by_mounting
from locostd.frames.mounting import mounting_change
from locostd.recording import Change

from .fields import FieldError
from .options import MobilisedOptions
from .sensors import Stream
from .vocabulary import vocabulary

FRAME = "lower_back_sensor"


def in_sensor_frame(
    streams: list[Stream], options: MobilisedOptions, log: list[Change]
) -> list[Stream]:
    """The streams with x up, y right and z forward. Raises FieldError if aligning is declined."""
    mounting = options.mounting
    if mounting:
        log.append(mounting_change(mounting, FRAME))
    elif options.align:
        if "acc" not in streams[0].quantities:
            raise FieldError("There is no acceleration to align by.")
        found = align_to_body(streams[0].data, sampling_rate_hz=streams[0].rate_hz)
        if found.reason:
            raise FieldError(found.reason)
        mounting = found.rotation
        quaternion = ", ".join(f"{part:.6f}" for part in mounting.as_quat(canonical=True))
        detail = (
            f"Aligned to the body from {found.steps} steps, with confidence {found.confidence:.2f}:"
            f" turned by {math.degrees(mounting.magnitude()):.0f}° (quaternion {quaternion}, scalar"
            f" last). The nearest mounting is {found.mounting}."
        )
        log.append(Change(kind="rotation", detail=detail))
    else:
        return streams
    return [replace(s, data=rotate_by_mounting(s.data, mounting, frame=FRAME)) for s in streams]


def orientation_list(stream: Stream, bouts: pl.DataFrame, log: list[Change]) -> pl.DataFrame | None:
    """The n + 1 orientations of each bout of n samples, each bout starting upright."""
    if not {"acc", "gyr"} <= set(stream.quantities):
        detail = "No orientation list: it needs acceleration and angular velocity at one rate."
        log.append(Change(kind="note", detail=detail))
        return None
    lists = []
    for wb_id, start, end in bouts.select("wb_id", "start", "end").iter_rows():
        if not 0 <= start < end <= stream.data.height:
            continue
        samples = stream.data[start:end]
        if (samples["time_s"].diff() * stream.rate_hz > vocabulary().timestamp_gap_steps).any():
            continue
        found = madgwick(samples, sampling_rate_hz=stream.rate_hz)
        if found["q_w"].is_finite().all():
            lists.append(found.select(pl.lit(wb_id, pl.Int64).alias("gs_id"), pl.all()))
    if skipped := bouts.height - len(lists):
        detail = "Bouts with missing samples have no orientations."
        log.append(Change(kind="note", detail=detail, count=skipped))
    if not lists:
        return None
    detail = "Orientations were estimated by Madgwick's filter, from upright at each bout's start."
    log.append(Change(kind="orientation", detail=detail, count=len(lists)))
    return pl.concat(lists)
