"""The fields of a MATLAB struct, in whichever shape a loader leaves them.

A single value may be bare or in an array, and a missing one is absent or an empty array.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from locostd.errors import UsageError
from locostd.numeric.arrays import Floats

from .vocabulary import vocabulary

Struct = Mapping[str, Any]


class FieldError(UsageError):
    """A field does not hold what the format says. The converter adds the file and recording."""


def is_missing(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.size == 0
    return value is None or (isinstance(value, str | list | tuple | Mapping) and not value)


def struct(parent: Struct, field: str) -> Struct:
    value: Any = parent.get(field)
    if is_missing(value):
        return {}
    if not isinstance(value, Mapping):
        raise FieldError(f"{field} should be one struct, but is not.")
    return value


def structs(value: Any, name: str) -> list[Struct]:
    """One bare struct, or an array of them, as a list."""
    if is_missing(value):
        return []
    items = list(value.ravel()) if isinstance(value, np.ndarray) else value
    items = items if isinstance(items, list | tuple) else [items]
    if not all(isinstance(item, Mapping) for item in items):
        raise FieldError(f"{name} should hold one struct for each walking bout, but does not.")
    return list(items)


def array(parent: Struct, field: str) -> Floats:
    value: Any = parent.get(field)
    if is_missing(value):
        return np.empty(0)
    try:
        if isinstance(value, str) or np.iscomplexobj(value):
            raise TypeError
        return np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError):
        raise FieldError(f"{field} should hold numbers, but does not.") from None


def numbers(parent: Struct, field: str, count: int | None = None) -> Floats:
    """A list of numbers. With `count`, it has that many, all NaN if the field is missing."""
    values = array(parent, field).ravel()
    if count is not None and not values.size:
        return np.full(count, np.nan)
    if count is not None and values.size != count:
        raise FieldError(f"{field} has {values.size} values, where {count} should be.")
    return values


def number(parent: Struct, field: str) -> float:
    return float(numbers(parent, field, 1)[0])


def rate_hz(parent: Struct, field: str) -> float | None:
    rate = number(parent, field)
    low, high = vocabulary().plausible_rate_hz
    return rate if low <= rate <= high else None


def texts(parent: Struct, field: str) -> list[str | None]:
    """A list of texts, with None for an entry that is empty or no text."""
    value: Any = parent.get(field)
    if is_missing(value):
        return []
    items = value.ravel().tolist() if isinstance(value, np.ndarray) else value
    items = items if isinstance(items, list | tuple) else [items]
    return [item.strip() or None if isinstance(item, str) else None for item in items]


def text(parent: Struct, field: str) -> str | None:
    return next(iter(texts(parent, field)), None)
