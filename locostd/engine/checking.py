"""Validate one table, whole or a range of its rows at a time."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from locostd.dataset.manifest import NewerFormatError
from locostd.engine.batching import pieces, rows_per_batch
from locostd.engine.detection import detect_datatype
from locostd.engine.discovery import Found
from locostd.engine.header import describe, todays_name, with_claims
from locostd.engine.plan import Plan, Summaries
from locostd.engine.result import Result, unreadable
from locostd.engine.settings import Settings
from locostd.engine.sources import Source
from locostd.engine.sources.opening import BySensor, open_file, open_in_memory
from locostd.errors import MissingOptionError, SourceError
from locostd.findings.phrases import shell_word
from locostd.reading.faults import FileFault
from locostd.reading.opening import PARQUET_SUFFIXES, TABLE_SUFFIXES
from locostd.rules import Fact, Fault, NotAssessed, Outcome
from locostd.standard.tables import datatype_from_name, datatype_names


class TableCheck:
    """An open table with its rules."""

    def __init__(
        self, label: str, source: Source, datatype: str, settings: Settings, sensor: str | None
    ) -> None:
        self.source = source
        self.settings = settings
        table = describe(label, source.header, datatype, settings.policy)
        self.table = with_claims(table, settings.claims, sensor)
        self.plan = Plan(self.table)
        self.batch_rows = settings.batch_rows or rows_per_batch(self.table)

    def scan(self, start: int = 0, stop: int | None = None) -> Summaries | None:
        """A range starts at row 0, or one past an entry row, which serves as its row before."""
        rows = self.batch_rows
        chunks = self.source.chunks(self.table, rows, max(0, start - 1))
        return self.plan.scan(pieces(self.table, chunks, rows, start, stop), self.settings.threads)

    def finish(self, summaries: Summaries | None) -> Result:
        outcomes = [*self._claims(), *self.plan.finish(summaries)]
        facts = {fact.name: fact.value for fact in outcomes if isinstance(fact, Fact)}
        rows = facts["inventory"].rows.total() if "inventory" in facts else 0
        if not rows and self.table.schema.variables:
            outcomes.append(Fault("table-empty"))
        checked = tuple(dict.fromkeys(self.plan.checked))
        return Result(self.table.path, outcomes, self.table, rows, checked, self.source.lines)

    def _claims(self) -> Iterable[Outcome]:
        header = self.source.header
        if header.info_fault:
            yield Fault("metadata-invalid", words={"why": header.info_fault})
        elif header.info and header.info.datatype != self.table.datatype:
            details = {"claimed": header.info.datatype[:80], "datatype": self.table.datatype}
            yield Fault("metadata-invalid", variant="datatype", details=details)


def open_check(
    found: Found, source: Source, settings: Settings, sensor: str | None = None
) -> TableCheck | Result:
    """A table ready to be scanned, or the result for one whose datatype nothing shows."""
    label = found.label if sensor is None else f"{found.label}[{sensor}]"
    datatype = settings.datatype or detect_datatype(
        source, found.path.name, named_by_user=found.named_by_user
    )
    if datatype is not None:
        return TableCheck(label, source, datatype, settings, sensor)
    if not found.named_by_user:
        return _none_of_ours(label, "its columns are those of no datatype")
    return Result(label, [Fault("datatype-unknown", words={"known": ", ".join(datatype_names())})])


def check_found(found: Found, settings: Settings) -> list[Result]:
    """The result of a file; several if it holds several sensors."""
    try:
        sources = open_file(found.path, settings.reading)
    except SourceError as error:
        if _may_be_any_text(found, settings, error):
            return [_none_of_ours(found.label, f"it cannot be read as a table: {error.cause}")]
        return [failed(found, error)]
    try:
        return _check_all(found, sources, settings)
    except SourceError as error:
        return [failed(found, error)]


def check_in_memory(data: Any, settings: Settings) -> list[Result]:
    found = Found("<frame>", Path(), named_by_user=True, dataset=None)
    try:
        return _check_all(found, open_in_memory(data), settings)
    except FileFault as error:
        return [unreadable(found.label, error)]


def _check_all(found: Found, sources: BySensor, settings: Settings) -> list[Result]:
    checks = (open_check(found, source, settings, sensor) for sensor, source in sources.items())
    return [c if isinstance(c, Result) else c.finish(c.scan()) for c in checks]


def failed(found: Found, error: SourceError) -> Result:
    if _is_other_format(found.path, error):
        cause = "This is none of the tables that validation reads: parquet, CSV or a sheet."
        fix = f"If it is a lab's own file, run: locostd convert {shell_word(found.label)} -o DIR"
        error = FileFault(found.path, "unreadable", cause, fix=fix)
    in_part = error.path is not None and found.path in Path(error.path).parents
    part = f"part {Path(error.path or '').relative_to(found.path).as_posix()}" if in_part else None
    return unreadable(found.label, error, part=part)


def _is_other_format(path: Path, error: SourceError) -> bool:
    """Whether the file may well be sound, such as a C3D file, and was only read as text."""
    plain = isinstance(error, FileFault) and error.kind in ("empty", "lfs-pointer")
    suffixes = {suffix.lower() for suffix in path.suffixes}
    return (
        bool(suffixes)
        and suffixes.isdisjoint(TABLE_SUFFIXES)
        and path.is_file()
        and not (plain or isinstance(error, MissingOptionError | NewerFormatError))
        and not isinstance(error.__cause__, OSError)
    )


def _may_be_any_text(found: Found, settings: Settings, error: SourceError) -> bool:
    """Whether nothing says that this unreadable file was meant as one of our tables."""
    telling = isinstance(error, FileFault) and error.kind == "lfs-pointer"
    return not (
        telling
        or found.named_by_user
        or settings.datatype
        or found.path.is_dir()
        or found.path.suffix.lower() in PARQUET_SUFFIXES
        or datatype_from_name(found.path.name)
        or _is_our_column(getattr(error, "column", None))
    )


def _is_our_column(name: str | None) -> bool:
    return name is not None and todays_name(name, "phase") is not None


def _none_of_ours(label: str, why: str) -> Result:
    return Result(label, [NotAssessed("the whole file", why.rstrip("."))], is_table=False)
