"""Each trajectory belongs to a listed stride or sequence, and lasts as long as that does."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import polars as pl

from locostd.rules import Checked, Fault, NotAssessed
from locostd.rules.wearables.channels import rate_hz
from locostd.rules.wearables.keys import ROW, part_of
from locostd.rules.wearables.pairing import (
    best_fit,
    file_name,
    in_recording,
    partners,
    rate_ratio,
    with_borders,
    with_text_id,
)
from locostd.standard.tables import trajectory_datatypes

# Where a trajectory's ID is listed: the datatype, and the column there.
_OWNERS = {
    "s_id": {"stride_list": "s_id"},
    "gs_id": {"regions_of_interest": "gs_id", "walking_bouts": "wb_id"},
    "roi_id": {"regions_of_interest": "roi_id"},
}


def trajectories_of_strides(
    tables: Sequence[Checked], *, slack_samples: float
) -> Iterator[Fault | NotAssessed]:
    for checked in in_recording(tables, *trajectory_datatypes()):
        if (lengths := checked.facts.get("lengths")) is None:
            continue
        column = next(name for name in _OWNERS if name in lengths)
        keys = _OWNERS[column]
        owners = [
            o
            for o in in_recording(tables, *keys)
            if o.table.has(keys[o.table.datatype], "start", "end")
        ]
        if not owners:
            why = f"no list of its {column} is beside it"
            yield NotAssessed("the trajectories' IDs and durations", why, checked.table.path)
            continue
        lengths = with_text_id(lengths, column)
        yield from best_fit(
            _of_owner(checked, lengths, column, owner, slack_samples)
            for owner in partners(checked, owners)
        )


def _of_owner(
    checked: Checked, lengths: pl.DataFrame, column: str, owner: Checked, slack: float
) -> Iterator[Fault]:
    path, details = checked.table.path, {"other": file_name(owner)}
    joined = with_borders(lengths, owner, _OWNERS[column][owner.table.datatype])
    if (unknown := joined.filter(pl.col("listed").is_null())).height:
        parts = part_of(unknown, column)
        yield Fault("trajectory-unknown", column=column, parts=parts, details=details, path=path)
    timed = joined.select(
        ROW, column, "samples", span=pl.col("last") - pl.col("first")
    ).drop_nulls()
    if timed.is_empty():
        return
    declared = rate_ratio(checked, owner)
    # A span of n samples has n rows, or n + 1 with the state at its end.
    steps, span = pl.col("samples") - 0.5, pl.col("span")
    found = float(timed.select((steps / span).median()).item())
    scale = declared or found
    wrong = timed.filter((steps - span * scale).abs() > 0.5 + slack * max(1, scale))
    if wrong.height:
        words = {"rate_hz": rate_hz(checked.table), "found_hz": found * (rate_hz(owner.table) or 0)}
        same_ratio = (steps - span * found).abs() <= 0.5 + slack * max(1, found)
        all_alike = timed.height > 1 and timed.select(same_ratio.all()).item()
        yield Fault(
            "trajectory-duration",
            variant="rate" if all_alike else "default",
            column=column,
            parts=part_of(wrong, column),
            details=details,
            words=words,
            path=path,
        )
