"""The other leg's column."""

from __future__ import annotations


def opposite(column: str) -> str:
    """A column with no side is its own opposite."""
    if "_ipsi_" in column:
        return column.replace("_ipsi_", "_contra_")
    return column.replace("_contra_", "_ipsi_")
