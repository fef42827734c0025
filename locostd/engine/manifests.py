"""Hold the tables of a dataset against its manifest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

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


def check_manifests(discovery: Discovery) -> list[Result]:
    """A result for each manifest. A fault that concerns one table has that table's path."""
    datasets = {absolute(folder): folder for folder in discovery.whole_datasets}
    whole = set(datasets)
    tables: dict[Path, list[Found]] = {place: [] for place in datasets}
    for found in discovery.tables:
        if found.dataset is not None:
            place = absolute(found.dataset)
            datasets.setdefault(place, found.dataset)
            tables.setdefault(place, []).append(found)
    return [_check(datasets[place], tables[place], whole=place in whole) for place in tables]


def _check(folder: Path, tables: Sequence[Found], *, whole: bool) -> Result:
    label = (folder / MANIFEST_NAME).as_posix()
    if was_interrupted(folder):
        return Result(label, [Fault("manifest-mismatch", variant="interrupted")], is_table=False)
    try:
        entries = read_manifest(folder).tables
    except SourceError as error:
        return Result(label, unreadable(label, error).outcomes, is_table=False)
    return Result(label, list(_mismatches(folder, entries, tables, whole)), is_table=False)


def _mismatches(
    folder: Path, entries: Sequence[TableEntry], tables: Sequence[Found], whole: bool
) -> Iterator[Fault]:
    by_path = {found.path: found for found in tables}
    listed: dict[Found, set[Path]] = {}
    reported: set[Found] = set()
    for entry in entries:
        path = absolute(folder / entry.path)
        found = by_path.get(path) or by_path.get(path.parent)
        if found is not None:
            listed.setdefault(found, set()).add(path)
        if (found is None and not whole) or found in reported:
            continue
        try:
            why = table_mismatch(folder, entry)
        except OSError as error:
            why = f"it cannot be read ({error.strerror})"
        if why:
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
