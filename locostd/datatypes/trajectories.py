"""The structure of orientation, position and velocity lists.

A list's type names its ID column: `stride`, `roi`, `gs`, `any_roi` for either of the last two,
or None to ask for no ID.
"""

from __future__ import annotations

from typing import Any, Literal

from locostd.datatypes.constants import (
    GF_INDEX,
    GF_ORI,
    GF_POS,
    GF_VEL,
    ROI_ID_COLS,
    TRAJ_TYPE_COLS,
)
from locostd.datatypes.span_lists import kind_of_id
from locostd.datatypes.tables import column_names, index_names
from locostd.datatypes.verdicts import (
    Check,
    lacking,
    not_one_table,
    one_sensor,
    require_choice,
    several_sensors,
    single_or_multi,
)

ListKind = Literal["stride", "roi", "gs", "any_roi"] | None

_ID_COLUMNS: dict[str | None, list[list[str]]] = {
    None: [[]],
    **{kind: [[name]] for kind, name in TRAJ_TYPE_COLS.items()},
    "any_roi": [[name] for name in ROI_ID_COLS.values()],
}


def _check(values: list[str], list_type: ListKind) -> Check:
    require_choice("The list's type", list_type, _ID_COLUMNS)
    wanted = [[*ids, GF_INDEX[-1], *values] for ids in _ID_COLUMNS[list_type]]

    def check(table: Any) -> str | None:
        return not_one_table(table) or lacking(column_names(table), wanted, index_names(table))

    return check


def get_single_sensor_trajectory_list_types(traj_list: Any) -> Literal["roi", "gs", "stride"]:
    """Whether a list runs through regions, gait sequences or strides."""
    kind: Literal["roi", "gs", "stride"] = kind_of_id(traj_list, TRAJ_TYPE_COLS)
    return kind


def is_single_sensor_orientation_list(
    orientation_list: Any, orientation_list_type: ListKind = None, raise_exception: bool = False
) -> bool:
    """Whether this is one table with `sample`, `q_x`, `q_y`, `q_z` and `q_w`."""
    check = _check(GF_ORI, orientation_list_type)
    return one_sensor(orientation_list, check, "orientation list", raise_exception)


def is_multi_sensor_orientation_list(
    orientation_list: Any, orientation_list_type: ListKind = None, raise_exception: bool = False
) -> bool:
    """Whether this is a dict with an orientation list for each sensor."""
    check = _check(GF_ORI, orientation_list_type)
    return several_sensors(orientation_list, check, "orientation list", raise_exception)


def is_orientation_list(
    orientation_list: Any, orientation_list_type: ListKind = None
) -> Literal["single", "multi"]:
    """Which of the two forms the list has. Raises `ValidationError` if it has neither."""
    check = _check(GF_ORI, orientation_list_type)
    return single_or_multi(orientation_list, check, "orientation list")


def is_single_sensor_position_list(
    position_list: Any, position_list_type: ListKind = None, raise_exception: bool = False
) -> bool:
    """Whether this is one table with `sample`, `pos_x`, `pos_y` and `pos_z`."""
    check = _check(GF_POS, position_list_type)
    return one_sensor(position_list, check, "position list", raise_exception)


def is_multi_sensor_position_list(
    position_list: Any, position_list_type: ListKind = None, raise_exception: bool = False
) -> bool:
    """Whether this is a dict with a position list for each sensor."""
    check = _check(GF_POS, position_list_type)
    return several_sensors(position_list, check, "position list", raise_exception)


def is_position_list(
    position_list: Any, position_list_type: ListKind = None
) -> Literal["single", "multi"]:
    """Which of the two forms the list has. Raises `ValidationError` if it has neither."""
    check = _check(GF_POS, position_list_type)
    return single_or_multi(position_list, check, "position list")


def is_single_sensor_velocity_list(
    velocity_list: Any, velocity_list_type: ListKind = None, raise_exception: bool = False
) -> bool:
    """Whether this is one table with `sample`, `vel_x`, `vel_y` and `vel_z`."""
    check = _check(GF_VEL, velocity_list_type)
    return one_sensor(velocity_list, check, "velocity list", raise_exception)


def is_multi_sensor_velocity_list(
    velocity_list: Any, velocity_list_type: ListKind = None, raise_exception: bool = False
) -> bool:
    """Whether this is a dict with a velocity list for each sensor."""
    check = _check(GF_VEL, velocity_list_type)
    return several_sensors(velocity_list, check, "velocity list", raise_exception)


def is_velocity_list(
    velocity_list: Any, velocity_list_type: ListKind = None
) -> Literal["single", "multi"]:
    """Which of the two forms the list has. Raises `ValidationError` if it has neither."""
    check = _check(GF_VEL, velocity_list_type)
    return single_or_multi(velocity_list, check, "velocity list")
