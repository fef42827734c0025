"""Evaluate all of a table's row checks in one polars query for each batch."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import polars as pl

from locostd.rules import Batch, Fault, RowCheck, Scan, Tally
from locostd.rules.tally import merge_tallies


def columns_read(check: RowCheck) -> list[str]:
    names = check.breach.meta.root_names()
    if check.value is not None:
        names += check.value.meta.root_names()
    return list(dict.fromkeys(names))


class RowChecks(Scan[dict[int, Tally]]):
    def __init__(self, checks: Sequence[RowCheck]) -> None:
        self.checks = checks
        self.columns = list({name: None for check in checks for name in columns_read(check)})
        self.breaches = [
            check.breach.fill_null(False).alias(str(number)) for number, check in enumerate(checks)
        ]

    def summarise(self, batch: Batch) -> dict[int, Tally]:
        frame = pl.concat([batch.previous[self.columns], batch.frame[self.columns]], rechunk=False)
        if pl.Float64 in frame.dtypes:
            frame = frame.with_columns(pl.col(pl.Float64).fill_nan(None))
        skip = batch.previous.height
        tallies = {}
        for number, breach in enumerate(frame.select(self.breaches)[skip:]):
            if not breach.any():
                continue
            check = self.checks[number]
            values = None
            if check.value is not None:
                values = frame.select(check.value).to_series()[skip:]
            elif check.column is not None and check.column in batch.frame:
                values = batch.frame.get_column(check.column)
            tallies[number] = batch.tally(breach.to_numpy(), values)
        return tallies

    def merge(self, earlier: dict[int, Tally], later: dict[int, Tally]) -> dict[int, Tally]:
        return merge_tallies(earlier, later)

    def finish(self, summary: dict[int, Tally]) -> Iterator[Fault]:
        for number, tally in sorted(summary.items()):
            check = self.checks[number]
            yield Fault(
                check.code,
                variant=check.variant,
                column=check.column,
                parts=tally.parts,
                details=check.details,
                words=check.words,
                depends_on=tuple(columns_read(check)),
            )
