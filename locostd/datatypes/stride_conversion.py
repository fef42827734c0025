"""Make one stride list from another: of another type, without faulty strides, or by region."""

from __future__ import annotations

import warnings
from functools import reduce
from itertools import pairwise
from operator import and_
from typing import Any, Literal

import polars as pl

from locostd.datatypes import tables
from locostd.datatypes.constants import SL_EVENT_ORDER, SL_INDEX, SL_MINIMAL_COLS
from locostd.datatypes.span_lists import (
    is_single_sensor_regions_of_interest_list,
    is_single_sensor_stride_list,
    is_stride_list,
)
from locostd.datatypes.tables import column, holds, listed, set_correct_index
from locostd.datatypes.verdicts import require_choice
from locostd.standard.tables import table_schema


def convert_stride_list(
    stride_list: Any,
    target_stride_type: Literal["min_vel", "ic"],
    source_stride_type: Literal["segmented", "ic"] = "segmented",
) -> Any:
    """Let each stride run from its `min_vel` or `ic` to that of the next row.

    Takes one list or a dict of them. The last stride of each unbroken run has no next one and is
    left out, as is any stride with a missing value in any column.
    """
    require_choice("target_stride_type", target_stride_type, SL_MINIMAL_COLS)
    require_choice("source_stride_type", source_stride_type, ("segmented", "ic"))
    if source_stride_type == target_stride_type:
        warnings.warn(
            "This is an ic list already. Converting it again gives each stride the next one's tc.",
            stacklevel=2,
        )
    if is_stride_list(stride_list, stride_type="segmented") == "single":
        return _convert(stride_list, target_stride_type, source_stride_type)
    return {
        sensor: _convert(strides, target_stride_type, source_stride_type)
        for sensor, strides in stride_list.items()
    }


def convert_segmented_stride_list(
    stride_list: Any, target_stride_type: Literal["min_vel", "ic"]
) -> Any:
    """The older name of `convert_stride_list`, for a segmented list."""
    return convert_stride_list(stride_list, target_stride_type)


def _convert(original: Any, target: str, source: str) -> Any:
    strides = set_correct_index(tables.eager(original), SL_INDEX)
    events = {"start": strides[target], "end": strides[target].shift(-1)}
    if target == "min_vel":
        events |= {"pre_ic": strides["ic"], "ic": strides["ic"].shift(-1)}
    if source == "segmented" or target == "ic":
        events["tc"] = strides["tc"].shift(-1)
    end, next_start = column(strides, "end"), column(strides, "start").shift(-1)
    unbroken = holds(end == next_start) | tables.is_missing(end) | tables.is_missing(next_start)
    converted = tables.rows(tables.with_columns(strides, events), unbroken)
    return tables.like(original, tables.complete_rows(converted))


def enforce_stride_list_consistency(
    stride_list: Any,
    input_stride_type: Literal["segmented", "min_vel", "ic"],
    check_stride_list: bool = True,
) -> tuple[Any, Any]:
    """Split a list into the strides whose events are all there and in order, and the others.

    With `check_stride_list` false the list may lack columns, and only those it has are compared.
    """
    require_choice("input_stride_type", input_stride_type, SL_EVENT_ORDER)
    if check_stride_list:
        is_single_sensor_stride_list(stride_list, input_stride_type, raise_exception=True)
    order = SL_EVENT_ORDER[input_stride_type]
    events = [name for name in order if name in tables.column_names(stride_list)]
    if not events:
        raise ValueError(f"The stride list has none of the events {listed(order)}.")
    if len(events) == 1:
        return stride_list, stride_list.head(0)
    strides = tables.eager(stride_list)
    in_order = reduce(
        and_, (holds(column(strides, a) < column(strides, b)) for a, b in pairwise(events))
    )
    good, bad = (tables.rows(strides, mask) for mask in (in_order, ~in_order))
    return tables.like(stride_list, good), tables.like(stride_list, bad)


def intersect_stride_list(stride_event_list: Any, regions_of_interest: Any) -> list[Any]:
    """For each region, the strides that lie wholly in it, in samples from the region's start.

    Every numeric column counts as an event, except those that the standard knows to be none,
    such as `wb_id` and `length_m`.
    """
    is_single_sensor_stride_list(stride_event_list, raise_exception=True)
    is_single_sensor_regions_of_interest_list(regions_of_interest, raise_exception=True)
    strides = set_correct_index(tables.eager(stride_event_list), SL_INDEX)
    starts, ends = column(strides, "start"), column(strides, "end")
    events = _event_columns(strides)
    parts = []
    for first, last in _borders(regions_of_interest):
        part = tables.rows(strides, holds(starts >= first) & holds(ends <= last))
        parts.append(tables.like(stride_event_list, _moved_back(part, events, first)))
    return parts


def _borders(regions: Any) -> list[tuple[Any, Any]]:
    if tables.is_pandas(regions):
        # By rows, because a float in any column then makes the result's types what gaitmap's are.
        return [(region["start"], region["end"]) for _, region in regions.iterrows()]
    nowhere = float("inf")
    borders = zip(column(regions, "start"), column(regions, "end"), strict=True)
    return [(nowhere, 0) if None in border else border for border in borders]


def _event_columns(strides: Any) -> list[Any]:
    if tables.is_pandas(strides):
        numeric = strides.infer_objects().select_dtypes("number").columns
    else:
        numeric = strides.select(pl.selectors.numeric()).columns
    schema = table_schema("stride_list")
    return [name for name in numeric if name not in schema.columns or name in schema.sample_columns]


def _moved_back(strides: Any, events: list[Any], samples: Any) -> Any:
    if not tables.is_pandas(strides):
        # An unsigned pre_ic before the region would wrap around.
        signed = strides.cast(
            {pl.selectors.unsigned_integer() & pl.selectors.by_name(events): pl.Int64}
        )
        return signed.with_columns(pl.selectors.by_name(events) - samples)
    moved = strides.copy()
    for name in events:
        values = moved[name]
        moved[name] = (values.astype("int64") if values.dtype.kind == "u" else values) - samples
    return moved
