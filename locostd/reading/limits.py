"""The limits past which a file is refused."""

from __future__ import annotations

from functools import cache
from os import PathLike

from locostd.reading.faults import FileFault
from locostd.standard.loading import Model, load_schema


class Limit(Model):
    most: int
    what: str
    why: str

    def check(self, amount: int, path: str | PathLike[str], *, line: int | None = None) -> None:
        if amount > self.most:
            raise self.fault(path, line=line)

    def fault(self, path: str | PathLike[str], *, line: int | None = None) -> FileFault:
        return FileFault(
            path,
            "over-limit",
            f"The file is past the limit of {self.most:,} {self.what}.",
            fix="Check that it is the right file and not damaged; if it is sound, split it.",
            lines=() if line is None else (line,),
        )


class Limits(Model):
    line_bytes: Limit
    columns: Limit
    text_bytes: Limit
    document_bytes: Limit
    document_depth: Limit
    document_values: Limit
    unpacked_bytes: Limit
    sheet_cells: Limit
    parquet_footer_bytes: Limit


@cache
def limits() -> Limits:
    return load_schema("limits.yaml", Limits)
