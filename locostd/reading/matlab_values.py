"""The shapes in which MATLAB values come back, whichever version stored them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Opaque:
    """An object that only MATLAB can open. `kind` is its class, such as `table` or `datetime`."""

    kind: str


def simplest(array: NDArray[Any]) -> Any:
    if array.size == 1:
        return array.item()
    native = array.astype(array.dtype.newbyteorder("="), copy=False)
    return np.squeeze(native) if array.size else np.empty(0)


def simplest_list(items: list[Any], shape: tuple[int, ...]) -> list[Any]:
    """`items`, given row by row, as one list or as a list of rows."""
    axes = [length for length in shape if length != 1]
    if len(axes) < 2:
        return items
    step = len(items) // axes[0]
    return [simplest_list(items[i : i + step], tuple(axes[1:])) for i in range(0, len(items), step)]
