"""Tables with a row for each sample or window: their counters and probabilities."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import polars as pl

from locostd.rules import RowCheck, Table


def counter(table: Table) -> Iterator[RowCheck]:
    """Strides and bouts address rows, so a counter that stands in for a clock must skip none."""
    if table.has("sample") and not table.has("time_s"):
        breach = pl.col("sample").diff() != 1
        yield RowCheck("sample-numbering", breach, column="sample", variant="counter")


def probabilities(
    table: Table, *, unit: str, endings: Sequence[str], slack: float
) -> Iterator[RowCheck]:
    """A probability lies from 0 to 1."""

    def outside(name: str) -> pl.Expr:
        return ~pl.col(name).is_between(-slack, 1 + slack)

    if table.datatype == "measures":
        if table.has("unit", "value"):
            yield RowCheck(
                "probability-range", (pl.col("unit") == unit) & outside("value"), column="value"
            )
        return
    units = table.info.units if table.info else {}
    for name, kind in table.columns.items():
        if kind == "float" and (units.get(name) == unit or name.lower().endswith(tuple(endings))):
            yield RowCheck("probability-range", outside(name), column=name)
