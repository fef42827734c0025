"""Hold the tables of a dataset against its manifest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from locostd.dataset.manifest import (
    MANIFEST_NAME,
    TableEntry,
    read_manifest,
    table_mismatch,
    was_interrupted,
)
from locostd.engine.discovery import Discovery, Found, absolute
from locostd.engine.result import Result, unreadable
from locostd.errors import SourceError
from locostd.reading.opening import PARQUET_SUFFIXES
from locostd.rules import Fault
from locostd.workers import Crash, run_each


def check_manifests(discovery: Discovery, scheduler: Any = None) -> list[Result]:
    """A result for each manifest. A fault that concerns one table has that table's path."""
    datasets = {absolute(folder): folder for folder in discovery.whole_datasets}
    whole = set(datasets)
    tables: dict[Path, list[Found]] = {place: [] for place in datasets}
    for found in discovery.tables:
        if found.dataset is not None:
            place = absolute(found.dataset)
            datasets.setdefault(place, found.dataset)
            tables.setdefault(place, []).append(found)
    return [_check(datasets[at], tables[at], scheduler, whole=at in whole) for at in tables]


def _check(folder: Path, tables: Sequence[Found], scheduler: Any, *, whole: bool) -> Result:
    label = (folder / MANIFEST_NAME).as_posix()
    if was_interrupted(folder):
        return Result(label, [Fault("manifest-mismatch", variant="interrupted")], is_table=False)
    try:
        entries = read_manifest(folder).tables
    except SourceError as error:
        return Result(label, unreadable(label, error).outcomes, is_table=False)
    faults = _mismatches(folder, entries, tables, whole, scheduler)
    return Result(label, list(faults), is_table=False)


def _difference(folder: Path, entry: TableEntry) -> str | None:
    try:
        return table_mismatch(folder, entry)
    except OSError as error:
        return f"it cannot be read ({error.strerror})"


def _mismatches(
    folder: Path,
    entries: Sequence[TableEntry],
    tables: Sequence[Found],
    whole: bool,
    scheduler: Any,
) -> Iterator[Fault]:
    by_path = {found.path: found for found in tables}
    listed: dict[Found, set[Path]] = {}
    compared = []
    for entry in entries:
        path = absolute(folder / entry.path)
        found = by_path.get(path) or by_path.get(path.parent)
        if found is not None:
            listed.setdefault(found, set()).add(path)
        if found is not None or whole:
            compared.append((entry, found))
    hashed = [entry for entry, _ in compared]
    differences = run_each(partial(_difference, absolute(folder)), hashed, scheduler=scheduler)
    reported: set[Found] = set()
    for (entry, found), difference in zip(compared, differences, strict=True):
        why = "it cannot be read" if isinstance(difference, Crash) else difference
        if why and found not in reported:
            reported.update([found] if found else [])
            words = {"table": entry.path, "why": why}
            yield Fault("manifest-mismatch", words=words, path=found.label if found else None)
    for found in tables:
        if found in listed and found.path.is_dir() and found not in reported:
            if added := sorted(set(found.path.glob("[!._]*.parquet")) - listed[found]):
                words = {"table": added[0].name, "why": "this part is not listed there"}
                yield Fault("manifest-mismatch", words=words, path=found.label)
        elif found not in listed and whole and found.path.suffix.lower() in PARQUET_SUFFIXES:
            yield Fault("manifest-mismatch", variant="unlisted", path=found.label)
