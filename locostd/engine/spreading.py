"""Share the work among processes or a cluster: whole files, and row ranges of large ones."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from locostd._version import __version__
from locostd.engine.checking import TableCheck, check_found, failed, open_check
from locostd.engine.discovery import Found
from locostd.engine.plan import Summaries
from locostd.engine.result import Result
from locostd.engine.settings import Settings
from locostd.engine.sources.opening import may_hold_sensors
from locostd.engine.sources.parquet import ParquetSource
from locostd.errors import SourceError, UsageError
from locostd.reading.opening import PARQUET_SUFFIXES
from locostd.workers import Crash, run_each

# Each range parses the footer again and reads a batch past its end, so it must not be short.
_BATCHES_PER_RANGE = 8
_MOST_RANGES = 256
_SMALL_FILE_BYTES = 1 << 24


@dataclass(frozen=True)
class _Work:
    found: Found
    settings: Settings
    rows: tuple[int, int | None] | None = None  # None for the whole file
    version: str = __version__


def check_spread(
    tables: Sequence[Found], settings: Settings, *, jobs: int, scheduler: Any
) -> Iterator[list[Result]]:
    """The results of each table, in order, exactly as `check_found` gives them."""
    settings = replace(settings, threads=1)
    shares = [_share(found, settings) for found in tables]
    work = [item for share in shares for item in share]
    outcomes = run_each(_do, work, jobs=jobs, scheduler=scheduler)
    for found, share in zip(tables, shares, strict=True):
        yield _gather(found, share[0], islice(outcomes, len(share)))
    next(outcomes, None)  # lets the runner close its connection


def _share(found: Found, settings: Settings) -> list[_Work]:
    whole = [_Work(found, settings)]
    try:
        if not found.path.is_dir():
            small = found.path.stat().st_size < _SMALL_FILE_BYTES and not settings.batch_rows
            if small or found.path.suffix.lower() not in PARQUET_SUFFIXES:
                return whole
        check = _open(found, settings)
    except (SourceError, OSError):
        return whole  # the worker will find the same fault, and word it
    if isinstance(check, Result) or may_hold_sensors(check.source):
        return whole
    entries = check.source.header.entry_rows
    size = max(_BATCHES_PER_RANGE * check.batch_rows, entries[-1] // _MOST_RANGES)
    places = {bisect_left(entries, row) for row in range(size, entries[-1] + 1, size)}
    starts = [0, *(entries[place] + 1 for place in sorted(places))]
    if len(starts) == 1:
        return whole
    settings = replace(settings, datatype=check.table.datatype)
    return [_Work(found, settings, rows) for rows in zip(starts, [*starts[1:], None], strict=True)]


def _open(found: Found, settings: Settings) -> TableCheck | Result:
    return open_check(found, ParquetSource(found.path), settings)


def _do(work: _Work) -> list[Result] | Summaries | SourceError | None:
    if work.version != __version__:  # its rules, and so its summaries, may differ
        raise UsageError(f"A worker has locostd {__version__}. Install {work.version} there too.")
    if work.rows is None:
        return check_found(work.found, work.settings)
    try:
        check = _open(work.found, work.settings)
        assert isinstance(check, TableCheck)
        return check.scan(*work.rows)
    except SourceError as error:
        return error


def _gather(found: Found, first: _Work, outcomes: Iterator[Any]) -> list[Result]:
    check = None if first.rows is None else _open(found, first.settings)
    error = None
    merged = None
    for outcome in outcomes:
        if isinstance(outcome, Crash):
            cause = "Reading it ended the worker's process."
            fix = "It may be damaged, or the worker may need more memory."
            outcome = SourceError(found.path, cause, fix=fix)
        if isinstance(outcome, SourceError):
            error = error or outcome
        elif isinstance(check, TableCheck):
            merged = check.plan.merge(merged, outcome)
        else:
            merged = outcome
    if error is not None:
        return [failed(found, error)]
    return [check.finish(merged)] if isinstance(check, TableCheck) else list(merged or ())
