"""The other leg's column."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from locostd.standard.variables import find_variable


@lru_cache(maxsize=1024)
def opposite(column: str) -> str:
    """A column with no side is its own opposite."""
    variable = find_variable(column)
    if variable is None or variable.side is None:
        return column
    return str(replace(variable, side="contra" if variable.side == "ipsi" else "ipsi"))
