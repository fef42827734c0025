"""The structure of stride lists and of lists of regions of interest."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal

from locostd.datatypes.constants import (
    ROI_ID_COLS,
    SL_ADDITIONAL_COLS,
    SL_COLS,
    SL_INDEX,
    SL_MINIMAL_COLS,
)
from locostd.datatypes.tables import (
    ValidationError,
    column,
    column_names,
    index_names,
    is_unique,
    key_column,
    listed,
)
from locostd.datatypes.verdicts import (
    Check,
    lacking,
    not_one_table,
    one_sensor,
    require_choice,
    several_sensors,
    single_or_multi,
)

StrideKind = Literal["any", "segmented", "min_vel", "ic"]
RegionKind = Literal["any", "roi", "gs"]


def _keyed_problem(table: Any, key: str, wanted: Iterable[str]) -> str | None:
    index = [key] if key in index_names(table) else []
    if problem := lacking(column_names(table), [[key, *wanted]], index):
        return problem
    return (
        None if is_unique(key_column(table, key)) else f"Its {key} is repeated or missing in a row."
    )


def _stride_check(stride_type: str, additional: bool | Iterable[str]) -> Check:
    require_choice("stride_type", stride_type, ("any", *SL_ADDITIONAL_COLS))
    if isinstance(additional, bool):
        additional = SL_ADDITIONAL_COLS.get(stride_type, []) if additional else []
    first_events = SL_MINIMAL_COLS.get(stride_type, [])
    wanted = [*SL_COLS, *first_events, *additional]

    def check(table: Any) -> str | None:
        if problem := not_one_table(table) or _keyed_problem(table, SL_INDEX[0], wanted):
            return problem
        for event in first_events:
            if not _equal(column(table, "start"), column(table, event)):
                return (
                    f"In a {stride_type} list each stride's start is its {event}; here it is not."
                )
        return None

    return check


def _equal(first: Any, second: Any) -> bool:
    first, second = first.to_numpy(), second.to_numpy()
    try:
        return bool((first == second).all())
    except TypeError:  # pandas' NA is neither equal nor unequal
        return False


def is_single_sensor_stride_list(
    stride_list: Any,
    stride_type: StrideKind = "any",
    check_additional_cols: bool | tuple[str, ...] = True,
    raise_exception: bool = False,
) -> bool:
    """Whether this is one table with a unique `s_id`, `start`, `end` and its type's events.

    `check_additional_cols` is false to ask only for the event that the type starts at, or names
    the further columns to ask for.
    """
    check = _stride_check(stride_type, check_additional_cols)
    return one_sensor(stride_list, check, "stride list", raise_exception)


def is_multi_sensor_stride_list(
    stride_list: Any,
    stride_type: StrideKind = "any",
    check_additional_cols: bool | tuple[str, ...] = True,
    raise_exception: bool = False,
) -> bool:
    """Whether this is a dict with a stride list for each sensor."""
    check = _stride_check(stride_type, check_additional_cols)
    return several_sensors(stride_list, check, "stride list", raise_exception)


def is_stride_list(
    stride_list: Any,
    stride_type: StrideKind = "any",
    check_additional_cols: bool | tuple[str, ...] = True,
) -> Literal["single", "multi"]:
    """Which of the two forms a stride list has. Raises `ValidationError` if it has neither."""
    check = _stride_check(stride_type, check_additional_cols)
    return single_or_multi(stride_list, check, "stride list")


def kind_of_id(table: Any, id_columns: dict[str, str]) -> Any:
    """The kind of the table's first ID column, looking in the index first."""
    kinds = {name: kind for kind, name in id_columns.items()}
    for name in (*index_names(table), *column_names(table)):
        if name in kinds:
            return kinds[name]
    raise ValidationError(f"It needs one of {listed(kinds)}, as a column or in its index.")


def get_single_sensor_regions_of_interest_types(roi_list: Any) -> Literal["roi", "gs"]:
    """Whether a list holds regions (`roi_id`) or gait sequences (`gs_id`)."""
    kind: Literal["roi", "gs"] = kind_of_id(roi_list, ROI_ID_COLS)
    return kind


def _region_check(region_type: str) -> Check:
    require_choice("region_type", region_type, ("any", *ROI_ID_COLS))

    def check(table: Any) -> str | None:
        if problem := not_one_table(table):
            return problem
        try:
            kind = kind_of_id(table, ROI_ID_COLS)
        except ValidationError as error:
            return str(error)
        if region_type not in ("any", kind):
            return f"Its key is {ROI_ID_COLS[kind]}, and must be {ROI_ID_COLS[region_type]}."
        return _keyed_problem(table, ROI_ID_COLS[kind], SL_COLS)

    return check


def is_single_sensor_regions_of_interest_list(
    roi_list: Any, region_type: RegionKind = "any", raise_exception: bool = False
) -> bool:
    """Whether this is one table with a unique `roi_id` or `gs_id`, `start` and `end`."""
    return one_sensor(roi_list, _region_check(region_type), "list of regions", raise_exception)


def is_multi_sensor_regions_of_interest_list(
    roi_list: Any, region_type: RegionKind = "any", raise_exception: bool = False
) -> bool:
    """Whether this is a dict with a list of regions for each sensor."""
    return several_sensors(roi_list, _region_check(region_type), "list of regions", raise_exception)


def is_regions_of_interest_list(
    roi_list: Any, region_type: RegionKind = "any"
) -> Literal["single", "multi"]:
    """Which of the two forms a list of regions has. Raises `ValidationError` if it has neither."""
    return single_or_multi(roi_list, _region_check(region_type), "list of regions")
