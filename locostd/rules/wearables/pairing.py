"""Which tables of a folder belong together, and how their rows meet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePath

import polars as pl

from locostd.rules import Checked, Fault, NotAssessed
from locostd.rules.wearables.channels import rate_hz
from locostd.rules.wearables.spans import END, START
from locostd.standard.tables import datatype_from_name


def file_name(checked: Checked) -> str:
    return PurePath(checked.table.path).name


def in_recording(tables: Sequence[Checked], *datatypes: str) -> list[Checked]:
    """The tables that are named as a recording's are. Other files may only share a folder."""
    return [
        checked
        for checked in tables
        if checked.table.datatype in datatypes and datatype_from_name(file_name(checked))
    ]


def _sensor(checked: Checked) -> str:
    info = checked.table.info
    return info.sensor if info and info.sensor else file_name(checked).partition(".")[0]


def partners(checked: Checked, others: list[Checked]) -> list[Checked]:
    """Those of the same sensor; failing that all, since one list can serve several sensors."""
    return [other for other in others if _sensor(other) == _sensor(checked)] or others


def rate_ratio(checked: Checked, other: Checked) -> float | None:
    """Samples of `checked` for each of `other`."""
    own, theirs = rate_hz(checked.table), rate_hz(other.table)
    return own / theirs if own and theirs else None


def with_text_id(rows: pl.DataFrame, column: str) -> pl.DataFrame:
    """IDs as text under one name, since a CSV has as text what parquet has as numbers."""
    return rows.with_columns(id=pl.col(column).cast(pl.String).str.strip_suffix(".0"))


def loose_files(tables: Sequence[Checked]) -> Iterator[NotAssessed]:
    if len({checked.table.datatype for checked in tables}) > 1:
        for checked in tables:
            if not in_recording([checked], checked.table.datatype):
                why = "only files named <sensor>.<datatype> are taken for one recording"
                yield NotAssessed("this table against the others", why, checked.table.path)


def best_fit(verdicts: Iterable[Iterable[Fault]]) -> list[Fault]:
    """A table need fit only one of the lists that it could belong to."""
    return min(
        map(list, verdicts), key=lambda faults: sum(p.count for f in faults for p in f.parts)
    )


def with_borders(rows: pl.DataFrame, owner: Checked, column: str) -> pl.DataFrame:
    """`rows` with the `first` and `last` border of their owner, and whether it is `listed`."""
    empty = pl.DataFrame(schema={column: pl.String, "start": pl.Float64, "end": pl.Float64})
    owners = with_text_id(owner.facts.get("rows", empty), column)
    # An ID that stands twice, or a span that is reversed, is reported in its own table.
    sound = (START < END) & pl.col("id").is_unique()
    borders = owners.select(
        "id", first=pl.when(sound).then(START), last=pl.when(sound).then(END), listed=True
    )
    return rows.join(borders.unique("id"), on="id", how="left")
