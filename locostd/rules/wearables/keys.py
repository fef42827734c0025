"""Lists of strides, bouts, contacts and turns: their keys, and what other tables need of them.

Such a list has one row for a hundred samples or more, so its keys and borders are kept whole.
"""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from locostd.findings.phrases import listed
from locostd.rules import Batch, Fact, Fault, Outcome, Part, Scan, Table
from locostd.rules.tally import EXAMPLES

ROW = "_row"
_KEPT = ("start", "end", "ic", "wb_id")


def part_of(rows: pl.DataFrame, value: str | pl.Expr) -> tuple[Part]:
    """Offending rows, which have their number in the column `ROW`, as a fault's parts."""
    examples = rows.sort(ROW).head(EXAMPLES).select(pl.col(ROW), value=value).rows()
    return (Part(rows.height, examples=tuple(examples)),)


class Listed(Scan[list[pl.DataFrame]]):
    """Each key stands once. Passes the list on as the fact `rows`."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.columns = list(dict.fromkeys(n for n in (*table.key, *_KEPT) if table.has(n)))

    def summarise(self, batch: Batch) -> list[pl.DataFrame]:
        kept = [batch.frame.get_column(name) for name in self.columns]
        return [pl.DataFrame([pl.Series(ROW, batch.rows.copy()), *kept]).fill_nan(None)]

    def merge(self, earlier: list[pl.DataFrame], later: list[pl.DataFrame]) -> list[pl.DataFrame]:
        earlier += later
        return earlier

    def finish(self, summary: list[pl.DataFrame]) -> Iterator[Outcome]:
        rows = pl.concat(summary)
        yield Fact("rows", rows)
        schema, key = self.table.schema, list(self.table.key)
        if schema.one_of:
            key = key[:1]
        elif len(key) < len(schema.key):
            return
        if not key:
            return
        repeated = rows.drop_nulls(key).filter(~pl.struct(key).is_first_distinct())
        if repeated.is_empty():
            return
        by_bout = [*key, "wb_id"]
        restarts = "wb_id" in rows and "wb_id" not in key and rows.n_unique(by_bout) == rows.height
        yield Fault(
            "key-duplicate",
            variant="restarts" if restarts else "default",
            column=key[-1],
            parts=part_of(repeated, key[-1]),
            details={"columns": key},
            words={"key": listed(key)},
        )
