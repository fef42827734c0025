"""Spans lie in the recording, and contacts, strides and turns in their bouts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import polars as pl

from locostd.rules import Checked, Fault, NotAssessed
from locostd.rules.wearables.keys import part_of
from locostd.rules.wearables.pairing import (
    best_fit,
    file_name,
    in_recording,
    partners,
    rate_ratio,
    with_borders,
    with_text_id,
)
from locostd.rules.wearables.spans import END, START, bounds_code

_SPANS = ("stride_list", "walking_bouts", "turns", "regions_of_interest", "initial_contacts")


def _spans(checked: Checked) -> pl.DataFrame | None:
    """A list's sound spans. A contact is the one sample that it falls on."""
    rows: pl.DataFrame | None = checked.facts.get("rows")
    if rows is not None and checked.table.datatype == "initial_contacts" and "ic" in rows:
        rows = rows.with_columns(start=pl.col("ic"), end=pl.col("ic") + 1)
    if rows is None or "start" not in rows or "end" not in rows:
        return None
    return rows.filter(START < END)


def spans_in_recording(tables: Sequence[Checked]) -> Iterator[Fault | NotAssessed]:
    """Strides, bouts, turns, regions and contacts end before the sensor data does."""
    sensors = in_recording(tables, "sensor_data")
    for checked in in_recording(tables, *_SPANS):
        if (spans := _spans(checked)) is None:
            continue
        if not sensors:
            why = "its sensor data is not beside it"
            yield NotAssessed("whether it lies in the recording", why, checked.table.path)
            continue
        lengths = {
            file_name(s): s.rows * (rate_ratio(checked, s) or 1) for s in partners(checked, sensors)
        }
        name = max(lengths, key=lambda name: lengths[name])
        late = spans.filter(lengths[name] <= END - 1)
        if late.height:
            column = "end" if checked.table.has("end") else "ic"
            yield Fault(
                bounds_code(checked.table),
                variant="past_end",
                column=column,
                parts=part_of(late, column),
                details={"samples": round(lengths[name]), "other": name},
                path=checked.table.path,
            )


def in_bouts(tables: Sequence[Checked], *, slack_samples: float) -> Iterator[Fault]:
    """Each contact, stride and turn names a listed bout, and lies in it."""
    lists = [
        b for b in in_recording(tables, "walking_bouts") if b.table.has("wb_id", "start", "end")
    ]
    for checked in in_recording(tables, "stride_list", "initial_contacts", "turns"):
        spans = _spans(checked)
        if spans is not None and "wb_id" in spans and lists:
            spans = with_text_id(spans.drop_nulls("wb_id"), "wb_id")
            yield from best_fit(
                _in_bouts(checked, spans, bouts, slack_samples)
                for bouts in partners(checked, lists)
            )


def _in_bouts(
    checked: Checked, spans: pl.DataFrame, bouts: Checked, slack: float
) -> Iterator[Fault]:
    path, details = checked.table.path, {"other": file_name(bouts)}
    joined = with_borders(spans, bouts, "wb_id")
    if (unknown := joined.filter(pl.col("listed").is_null())).height:
        parts = part_of(unknown, "wb_id")
        yield Fault("bout-unknown", column="wb_id", parts=parts, details=details, path=path)
    scale = rate_ratio(checked, bouts) or 1
    first, last = pl.col("first") * scale, pl.col("last") * scale
    slack *= max(1, scale)
    outside = joined.filter((first - START > slack) | (END - last > slack))
    if outside.height:
        early = joined.filter(first > slack).select(early=first > START, fits=last - first > START)
        relative = (
            early.height > 1 and early["fits"].all() and early["early"].sum() > early.height / 2
        )
        column = "start" if checked.table.has("start") else "ic"
        yield Fault(
            "outside-bout",
            variant="relative" if relative else "default",
            column=column,
            parts=part_of(outside, column),
            details=details,
            path=path,
        )
