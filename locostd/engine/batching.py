"""Cut a stream of rows into batches that split no cycle, and into ranges that split no key."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from locostd.engine.coercion import typed_columns
from locostd.rules import Table
from locostd.rules.batch import Mask, changes
from locostd.standard.tables import points_per_cycle

# About 50 MB. Each batch costs the rules some 20 ms of Python, whatever its size.
_VALUES_PER_BATCH = 6_000_000
_MOST_ROWS = 300_000


@dataclass(frozen=True)
class Piece:
    """Rows as stored, ready to become a batch."""

    stored: pl.DataFrame
    first_row: int
    previous: pl.DataFrame


def rows_per_batch(table: Table) -> int:
    rows = min(_MOST_ROWS, _VALUES_PER_BATCH // max(1, len(table.columns)))
    return max(1, rows // points_per_cycle()) * points_per_cycle()


def pieces(
    table: Table, chunks: Iterable[pl.DataFrame], batch_rows: int, start: int, stop: int | None
) -> Iterator[Piece]:
    """The batches of one range of rows. `chunks` begin one row before `start`, or at row 0.

    In a phase table each end of the range moves on to the next change of key, so that adjoining
    ranges still meet and no cycle is shared between them.
    """
    row = max(0, start - 1)
    previous = None
    begun = start == 0
    for stored in _cut(table, chunks, batch_rows):
        before = stored.clear() if previous is None else previous
        first = 0 if begun else _boundary(table, before, stored, start - row)
        last = None if stop is None else _boundary(table, before, stored, stop - row)
        if first is not None:
            begun = True
            if owned := stored[first:last].height:
                last_unowned = stored[first - 1 : first] if first else before
                yield Piece(stored.slice(first, owned), row + first, last_unowned)
        if last is not None:
            return
        row += stored.height
        previous = stored[[stored.height - 1]]  # a copy, which lets the rest go
        del stored  # or it would live on while the next is read


def _boundary(table: Table, before: pl.DataFrame, stored: pl.DataFrame, offset: int) -> int | None:
    """The first place at or after `offset` where a range may begin; None if it is not here."""
    offset = max(0, offset)
    if offset >= stored.height:
        return None
    if table.schema.points_per_cycle is None:
        return offset
    both = _join([before, stored])
    later = np.flatnonzero(_key_changes(table, both)[before.height + offset :])
    return offset + int(later[0]) if len(later) else None


def _key_changes(table: Table, stored: pl.DataFrame) -> Mask:
    if not table.key:
        return changes(stored, ())
    return changes(typed_columns(table, stored, table.key), table.key)


def _cut(table: Table, chunks: Iterable[pl.DataFrame], batch_rows: int) -> Iterator[pl.DataFrame]:
    """Join small chunks and split large ones. Nothing is copied."""
    points = table.schema.points_per_cycle
    size = max(batch_rows, points or 1)
    held: list[pl.DataFrame] = []
    count = 0
    for chunk in chunks:
        held.append(chunk)
        count += chunk.height
        del chunk
        while count >= size:
            rows = _join(held)
            # A little more than asked for saves a copy of the rest into the next batch.
            end = count if count < size * 3 // 2 else size
            if points:
                end -= _open_cycle_rows(table, rows[:end], points)
            count -= end
            # A slice of a few rows would keep the whole batch alive for as long as the next.
            rest = rows[np.arange(end, rows.height)] if count < size // 2 else rows[end:]
            held = [rest] if count else []
            yield rows[:end]
            del rows, rest
    if count:
        yield _join(held)


def _open_cycle_rows(table: Table, rows: pl.DataFrame, points: int) -> int:
    """How many of the last rows may be the start of a cycle that the next batch ends."""
    for tail in (rows.tail(points + 1), rows):
        last_change = int(np.flatnonzero(_key_changes(table, tail))[-1])
        if last_change:
            break
    return (tail.height - last_change) % points


def _join(frames: list[pl.DataFrame]) -> pl.DataFrame:
    # One part of a table may store a column in another type than the next.
    return (
        frames[0] if len(frames) == 1 else pl.concat(frames, how="vertical_relaxed", rechunk=False)
    )
