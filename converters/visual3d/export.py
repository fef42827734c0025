"""Read an export into its columns."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from locostd.errors import SourceError
from locostd.reading.blocks import check_last_row, read_block
from locostd.reading.dialect import sniff_dialect
from locostd.reading.faults import cut_off
from locostd.reading.options import TextOptions
from locostd.reading.text import read_lines

from ..table.vocabulary import vocabulary as table_vocabulary
from .header import HEADER_ROWS, components_row, not_an_export
from .vocabulary import vocabulary


@dataclass(frozen=True, eq=False)
class Export:
    path: Path
    items: NDArray[np.float64]
    lines: NDArray[np.int64]

    @property
    def may_be_normalised(self) -> bool:
        return self.items.size in table_vocabulary().limits.usual_points


@dataclass(frozen=True, eq=False)
class Column:
    """`source` is the path of the C3D file that it came from, with forward slashes."""

    export: Export
    source: str
    signal: str
    type: str
    folder: str
    component: str
    values: NDArray[np.float64]

    @property
    def length(self) -> int:
        """Its rows up to the last value. Shorter columns are padded to the longest."""
        filled = np.flatnonzero(~np.isnan(self.values))
        return int(filled[-1]) + 1 if filled.size else 0

    @property
    def is_summary(self) -> bool:
        cells = (self.source, self.folder, self.component)
        return any(cell.upper() in vocabulary().summaries for cell in cells)


def read_export(path: Path, options: TextOptions) -> list[Column]:
    lines = read_lines(path, options)
    last = components_row(lines)
    if last is None:
        raise not_an_export(path)
    dialect = sniff_dialect(path, lines[last:], options)
    rows = [row for row in map(dialect.cells, lines[: last + 1]) if row][-HEADER_ROWS:]
    if len(rows) < HEADER_ROWS:
        raise not_an_export(path)
    width = max(map(len, rows[1:]))
    sources, signals, types, folders, components = (row + [""] * (width - len(row)) for row in rows)
    names = [f"{signal} {part}".strip() for signal, part in zip(signals, components, strict=True)]
    block = read_block(path, lines[last + 1 :], dialect, names, first_line=last + 2, pad=True)
    if not block.lines.size:
        raise cut_off(path, "no data follows its header")
    check_last_row(path, lines, dialect, width, last_line=len(lines))
    items = block.values[:, 0]
    if (odd := np.flatnonzero(np.diff(items, prepend=items[0] - 1) != 1)).size:
        raise SourceError(
            path,
            "The ITEM numbers do not count up by one, so rows are missing or out of order.",
            place=f"line {block.lines[odd[0]]}",
            fix="Export the file again.",
        )
    export = Export(path, items, block.lines)
    return [
        Column(
            export,
            sources[i].replace("\\", "/"),
            signals[i],
            types[i].upper(),
            folders[i],
            components[i],
            block.values[:, i],
        )
        for i in range(1, width)
        if signals[i]
    ]
