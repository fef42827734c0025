"""Orientation, position and velocity lists: their sample numbers and their quaternions."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from locostd.findings.phrases import listed
from locostd.rules import Batch, Fact, Fault, Outcome, RowCheck, Scan, Table
from locostd.rules.wearables.keys import ROW, part_of

SAMPLE = pl.col("sample")


def id_columns(table: Table) -> list[str]:
    return [name for name in table.schema.one_of if table.has(name)]


def numbering(table: Table) -> Iterator[RowCheck | Lengths]:
    """Samples count 0, 1, 2 ... in each stride or sequence, and each of those stands once."""
    ids = id_columns(table)
    if not ids or not table.has("sample"):
        return
    goes_on = pl.all_horizontal(pl.col(name).eq_missing(pl.col(name).shift(1)) for name in ids)
    known = pl.all_horizontal(pl.col(name).is_not_null() for name in ids)
    words = {"key": listed(ids)}
    first = known & ~goes_on & (SAMPLE != 0)
    yield RowCheck("sample-numbering", first, column="sample", words=words)
    step = SAMPLE.diff()
    # A fresh 0 under the same ID is that ID used twice, which `Lengths` reports.
    skips = goes_on & (step != 1) & (step != 0) & (SAMPLE != 0)
    yield RowCheck("sample-numbering", skips, column="sample", variant="skips", words=words)
    repeats = goes_on & (step == 0) & (SAMPLE != 0)
    words = {"key": listed([*ids, "sample"])}
    yield RowCheck("key-duplicate", repeats, column="sample", words=words)
    yield Lengths(ids)


class Lengths(Scan[list[pl.DataFrame]]):
    """Passes on, as the fact `lengths`, the first row and the sample count of each ID."""

    def __init__(self, ids: list[str]) -> None:
        self.ids = ids

    def summarise(self, batch: Batch) -> list[pl.DataFrame]:
        rows = batch.frame.select(*self.ids, "sample").with_columns(pl.Series(ROW, batch.rows))
        return [
            rows.group_by(self.ids).agg(
                pl.col(ROW).min(),
                first=SAMPLE.min(),
                last=SAMPLE.max(),
                zeros=(SAMPLE == 0).sum(),
                last_zero=pl.col(ROW).filter(SAMPLE == 0).max(),
            )
        ]

    def merge(self, earlier: list[pl.DataFrame], later: list[pl.DataFrame]) -> list[pl.DataFrame]:
        earlier += later
        return earlier

    def finish(self, summary: list[pl.DataFrame]) -> Iterator[Outcome]:
        lengths = (
            pl.concat(summary)
            .drop_nulls(self.ids)
            .group_by(self.ids)
            .agg(
                pl.col(ROW).min(),
                pl.col("zeros").sum(),
                pl.col("last_zero").max(),
                samples=pl.col("last").max() - pl.col("first").min() + 1,
            )
        )
        yield Fact("lengths", lengths.select(ROW, *self.ids, "samples"))
        twice = lengths.filter(pl.col("zeros") > 1).with_columns(pl.col("last_zero").alias(ROW))
        if twice.height:
            yield Fault(
                "key-duplicate",
                variant="trajectory",
                column=self.ids[0],
                parts=part_of(twice, self.ids[0]),
                details={"columns": [*self.ids, "sample"]},
            )


def unit_quaternions(table: Table, *, tolerance: float) -> Iterator[RowCheck]:
    """A quaternion describes a rotation only if its norm is 1."""
    parts = table.schema.value_columns
    if table.has(*parts):
        norm = sum((pl.col(name) ** 2 for name in parts), start=pl.lit(0.0)).sqrt()
        breach = (norm - 1).abs() > tolerance
        yield RowCheck("quaternion-norm", breach, value=norm, details={"columns": parts})
