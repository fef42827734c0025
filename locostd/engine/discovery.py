"""Find the tables under the paths that a user names."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from locostd.dataset.manifest import MANIFEST_NAME
from locostd.errors import UsageError
from locostd.findings.paths import within
from locostd.reading.files import is_litter
from locostd.reading.opening import PARQUET_SUFFIXES, SHEET_SUFFIXES
from locostd.standard.tables import datatype_from_name

_WALKED_SUFFIXES = (*PARQUET_SUFFIXES, ".csv", ".tsv")
_PACKED_SUFFIXES = (".gz", ".bz2", ".xz", ".zst", ".zip")
_NOT_DATA = ("node_modules", "site-packages", "__pycache__")
# As Spark, Dask, Arrow and DuckDB name the parts of one table.
_PART_NAME = re.compile(r"part[-._]\d+.*|data_\d+\.parquet", re.IGNORECASE)
_PARTITION_NAME = re.compile(r"[A-Za-z_]\w*=.*")
_DEEPEST_TABLE = 4  # folders between a table and its manifest

Exclude = Callable[[Path], bool]


@dataclass(frozen=True)
class Found:
    """A file, or a folder of parts, that may be a table."""

    label: str  # the path as the user would write it
    path: Path  # absolute
    named_by_user: bool
    dataset: Path | None  # the folder of the manifest above it, as the user would write it


@dataclass(frozen=True)
class Discovery:
    tables: list[Found]
    whole_datasets: list[Path]  # folders with a manifest, of which every table was asked for
    closed_folders: list[tuple[str, str]]  # those that could not be listed, and why
    excluded: list[str]


def discover(
    paths: Iterable[Path], exclude: Exclude | None = None, *, changed: bool = False
) -> Discovery:
    """Each table once, in a fixed order. A name is never a pattern.

    What a user names is checked even if it is excluded. `changed` paths were named by git.
    """
    found = Discovery([], [], [], [])
    if changed:
        wanted = (path for path in paths if not (exclude and exclude(path)))
        paths = dict.fromkeys(filter(None, map(_touched_by, wanted)))
    for path in paths:
        if not os.path.lexists(path):
            raise UsageError(f"{path} does not exist.")
        if path.name == MANIFEST_NAME:
            path = path.parent
        if path.is_dir() and not _is_table_folder(path):
            inner = None if exclude and exclude(path) else exclude
            found.tables.extend(_walk(path, _dataset_above(path), found, set(), inner))
        else:
            found.tables.append(_found(path, not changed, _dataset_above(path)))
    once: dict[Path, Found] = {}
    for table in found.tables:
        once.setdefault(table.path, table)
    datasets = {absolute(folder): folder for folder in found.whole_datasets}
    return replace(found, tables=list(once.values()), whole_datasets=list(datasets.values()))


def _touched_by(path: Path) -> Path | None:
    """The dataset or table that a changed or deleted file belongs to, if a walk would meet it."""
    if path.is_dir():
        return path
    names = (within(path, Path()) or Path(path.name)).parts
    if any(name in _NOT_DATA or is_litter(Path(name)) for name in names):
        return None
    if path.name != MANIFEST_NAME and not _may_be_table(path):
        return None
    if dataset := _dataset_above(path):
        return dataset
    while path.parent.name and _is_table_folder(path.parent):
        path = path.parent
    return path if os.path.lexists(path) else None


def absolute(path: Path) -> Path:
    """One spelling for each file. The last name stays, as git-annex links it to a hash."""
    return Path(
        os.path.realpath(path if path.is_dir() else path.parent), "" if path.is_dir() else path.name
    )


def _found(path: Path, named_by_user: bool, dataset: Path | None) -> Found:
    return Found(path.as_posix(), absolute(path), named_by_user, dataset)


def _dataset_above(path: Path) -> Path | None:
    for _ in range(_DEEPEST_TABLE):
        path = path.parent if path.name not in ("", "..") else path / ".."
        if os.path.isfile(path / MANIFEST_NAME):  # noqa: PTH113 (it never raises)
            return path
    return None


def _walk(
    folder: Path, dataset: Path | None, found: Discovery, seen: set[Path], exclude: Exclude | None
) -> Iterator[Found]:
    if absolute(folder) in seen:  # a link back to a folder above
        return
    seen.add(absolute(folder))
    try:
        entries = _entries(folder)
    except OSError as error:
        found.closed_folders.append((folder.as_posix(), str(error.strerror)))
        return
    names = {entry.name for entry in entries}
    if "pyvenv.cfg" in names:
        return
    if MANIFEST_NAME in names:
        dataset = folder
        found.whole_datasets.append(folder)
    for entry in entries:
        is_folder = entry.is_dir()
        if not is_folder and not _may_be_table(entry):
            continue
        if exclude and exclude(entry):
            found.excluded.append(entry.as_posix())
        elif not is_folder or _is_table_folder(entry):
            yield _found(entry, False, dataset)
        elif entry.name not in _NOT_DATA:
            yield from _walk(entry, dataset, found, seen, exclude)


def _may_be_table(file: Path) -> bool:
    """A sheet or a packed table counts if its name claims a datatype, as `dataset_phase.xlsx`."""
    suffixes = [suffix.lower() for suffix in file.suffixes]
    if suffixes and suffixes[-1] in _WALKED_SUFFIXES:
        return True
    if len(suffixes) > 1 and suffixes[-1] in _PACKED_SUFFIXES:
        return suffixes[-2] in _WALKED_SUFFIXES and datatype_from_name(file.stem) is not None
    return file.suffix.lower() in SHEET_SUFFIXES and datatype_from_name(file.name) is not None


def _entries(folder: Path) -> list[Path]:
    return sorted(entry for entry in folder.iterdir() if not is_litter(Path(entry.name)))


def _is_table_folder(folder: Path) -> bool:
    """Whether a folder holds the parts of one table, and nothing else."""
    try:
        entries = [entry for entry in _entries(folder) if not entry.name.startswith("_")]
    except OSError:
        return False
    if folder.suffix.lower() in PARQUET_SUFFIXES:
        return not any(entry.name == MANIFEST_NAME for entry in entries)
    return bool(entries) and all(
        _PARTITION_NAME.fullmatch(entry.name) and next(entry.rglob("*.parquet"), None)
        if entry.is_dir()
        else _PART_NAME.fullmatch(entry.name) and entry.suffix.lower() in PARQUET_SUFFIXES
        for entry in entries
    )
