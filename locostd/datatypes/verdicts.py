"""From a check of one sensor's table to the single, multi and either forms of it.

A check returns what is wrong as a sentence, or None. No exception is raised unless one is asked
for, which keeps the checks cheap in loops.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import Any, Literal

import polars as pl

from locostd.datatypes.tables import ValidationError, is_pandas, listed

Check = Callable[[Any], str | None]


def require_choice(argument: str, value: object, choices: Collection[object]) -> None:
    if value not in choices:
        raise ValueError(
            f"{argument} is {value!r}, and must be one of {listed(map(repr, choices))}."
        )


def not_one_table(data: Any) -> str | None:
    if is_pandas(data):
        levels = data.columns.nlevels
        return None if levels == 1 else f"It has {levels} levels of columns, and must have one."
    if isinstance(data, pl.DataFrame | pl.LazyFrame):
        return None
    return f"It is a {type(data).__name__}, not a pandas or polars table."


def has_a_set(
    columns: Any, alternatives: Sequence[Sequence[str]], index: Sequence[Any] = ()
) -> bool:
    for names in alternatives:
        for name in names:
            if name not in index and name not in columns:
                break
        else:
            return True
    return False


def lacking(
    columns: Any, alternatives: Sequence[Sequence[str]], index: Sequence[Any] = ()
) -> str | None:
    """What is missing from the nearest set of names, unless one of the sets is complete."""
    if has_a_set(columns, alternatives, index):
        return None
    # A pandas index is quick to find a name, but slow to miss one.
    present = {*index, *(columns.tolist() if hasattr(columns, "tolist") else columns)}
    nearest = min([[n for n in names if n not in present] for names in alternatives], key=len)
    return f"It lacks {', '.join(dict.fromkeys(map(str, nearest)))}."


def in_any_sensor(sensors: object, check: Check) -> str | None:
    if not isinstance(sensors, dict):
        return f"It is a {type(sensors).__name__}, not a dict with a table for each sensor."
    if not sensors:
        return "It holds no sensor."
    for name, table in sensors.items():
        if problem := check(table):
            return f"The table of the sensor {name!r} does not fit. {problem}"
    return None


def verdict(problem: str | None, expected: str, raise_exception: bool) -> bool:
    if problem and raise_exception:
        raise ValidationError(f"This is not {expected}. {problem}")
    return problem is None


def one_sensor(data: object, check: Check, noun: str, raise_exception: bool) -> bool:
    return verdict(check(data), f"one sensor's {noun}", raise_exception)


def several_sensors(data: object, check: Check, noun: str, raise_exception: bool) -> bool:
    return verdict(in_any_sensor(data, check), f"the {noun} of several sensors", raise_exception)


def single_or_multi(data: object, check: Check, noun: str) -> Literal["single", "multi"]:
    if isinstance(data, dict):
        several_sensors(data, check, noun, raise_exception=True)
        return "multi"
    one_sensor(data, check, noun, raise_exception=True)
    return "single"
