"""The five header rows of an export: file, signal, type, folder and component."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from locostd.errors import SourceError
from locostd.reading.text import head

from .vocabulary import vocabulary

HEADER_ROWS = 5
# Each column repeats its file's whole path, so the first row can be very long.
_HEAD_BYTES = (1 << 13, 1 << 22)


def components_row(lines: Sequence[str]) -> int | None:
    """The index of the row that starts with ITEM, the last of the header."""
    start = re.compile(rf'\s*"?{vocabulary().first_cell}"?\s*[\t,;|]', re.IGNORECASE)
    return next((i for i, line in enumerate(lines[:40]) if start.match(line)), None)


def is_export(path: Path) -> bool:
    for size in _HEAD_BYTES:
        lines = head(path, size).split("\n")
        row = components_row(lines)
        if row is not None:
            above = [line for line in lines[:row] if line.strip("\t,;| ")][1 - HEADER_ROWS :]
            # Only the last of the five rows has anything in its first cell.
            return len(above) == HEADER_ROWS - 1 and all(
                re.match(r'(""| *)[\t,;|]', line) for line in above[1:]
            )
        if len(lines) > HEADER_ROWS + 5 or not lines[0].lstrip('" ').startswith(tuple("\t,;")):
            break
    return False


def not_an_export(path: Path) -> SourceError:
    return SourceError(
        path,
        "It lacks the five header rows of a Visual3D export: file, signal, type, folder, and ITEM "
        "with the components.",
        fix="Export it in Visual3D's default ASCII format, or read it as `table`.",
    )
