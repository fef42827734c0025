"""The structure of sensor data: one table, a dict of tables, or two levels of columns."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cache
from typing import Any, Literal

from locostd.datatypes import constants
from locostd.datatypes.tables import column_levels, column_names, is_pandas
from locostd.datatypes.verdicts import (
    has_a_set,
    in_any_sensor,
    lacking,
    not_one_table,
    require_choice,
    verdict,
)

FrameKind = Literal["any", "body", "sensor"]
_Alternatives = tuple[tuple[str, ...], ...]
_ONE, _SEVERAL = "one sensor's data", "the data of several sensors"


@cache
def _wanted(acc: bool, gyr: bool, mag: bool, frame: str) -> _Alternatives:
    require_choice("frame", frame, ("any", "body", "sensor"))
    channels = {
        "sensor": (constants.SF_ACC, constants.SF_GYR, constants.SF_MAG),
        "body": (constants.BF_ACC, constants.BF_GYR, constants.BF_MAG),
    }
    return tuple(
        tuple(n for on, names in zip((acc, gyr, mag), groups, strict=True) if on for n in names)
        for kind, groups in channels.items()
        if frame in ("any", kind)
    )


def _is_flat_pandas(data: Any) -> bool:
    return is_pandas(data) and data.columns.nlevels == 1


def _single_problem(data: Any, wanted: _Alternatives) -> str | None:
    if _is_flat_pandas(data):
        return lacking(data.columns, wanted)
    return not_one_table(data) or lacking(column_names(data), wanted)


def _multi_problem(data: Any, wanted: _Alternatives) -> str | None:
    if not is_pandas(data):
        return in_any_sensor(data, lambda table: _single_problem(table, wanted))
    if (levels := column_levels(data)) != 2:
        return f"Its columns need two levels, the sensor and the axis, and have {levels}."
    # Only names are grouped: taking each sensor's table out would copy its samples.
    names: dict[Hashable, list[Hashable]] = {}
    for sensor, name in data.columns.tolist():
        names.setdefault(sensor, []).append(name)
    return in_any_sensor(
        names, lambda own: "It is a lone column." if own == [""] else lacking(own, wanted)
    )


def is_single_sensor_data(
    data: Any,
    check_acc: bool = True,
    check_gyr: bool = True,
    check_mag: bool = False,
    frame: FrameKind = "any",
    raise_exception: bool = False,
) -> bool:
    """Whether `data` is one table with the chosen channels, in the sensor or foot body frame."""
    wanted = _wanted(check_acc, check_gyr, check_mag, frame)
    # This is the check that loops call most, and wording the problem would take most of its time.
    if not raise_exception and _is_flat_pandas(data):
        return has_a_set(data.columns, wanted)
    return verdict(_single_problem(data, wanted), _ONE, raise_exception)


def is_multi_sensor_data(
    data: Any,
    check_acc: bool = True,
    check_gyr: bool = True,
    check_mag: bool = False,
    frame: FrameKind = "any",
    raise_exception: bool = False,
) -> bool:
    """Whether `data` is a dict of such tables, or has the sensors as a first column level."""
    problem = _multi_problem(data, _wanted(check_acc, check_gyr, check_mag, frame))
    return verdict(problem, _SEVERAL, raise_exception)


def is_sensor_data(
    data: Any,
    check_acc: bool = True,
    check_gyr: bool = True,
    check_mag: bool = False,
    frame: FrameKind = "any",
) -> Literal["single", "multi"]:
    """Which of the two forms `data` has. Raises `ValidationError` if it has neither."""
    wanted = _wanted(check_acc, check_gyr, check_mag, frame)
    if isinstance(data, dict) or column_levels(data) > 1:
        verdict(_multi_problem(data, wanted), _SEVERAL, raise_exception=True)
        return "multi"
    verdict(_single_problem(data, wanted), _ONE, raise_exception=True)
    return "single"


def get_multi_sensor_names(dataset: Any) -> Any:
    """The sensors' names, from a dict of any datatype or from two column levels."""
    return dataset.columns.unique(level=0) if is_pandas(dataset) else dataset.keys()


def to_dict_multi_sensor_data(sensordata: Any) -> dict[Hashable, Any]:
    """The data of several sensors as a dict. A dict comes back as it is."""
    is_multi_sensor_data(sensordata, check_acc=False, check_gyr=False, raise_exception=True)
    if isinstance(sensordata, dict):
        return sensordata
    return {name: sensordata[name] for name in sensordata.columns.levels[0] if name in sensordata}
