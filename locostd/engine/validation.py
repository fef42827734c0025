"""Check tables against the standard, before a repository's configuration has its say."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from locostd.engine.assembly import assemble
from locostd.engine.blas import one_blas_thread
from locostd.engine.checking import check_found, check_in_memory
from locostd.engine.discovery import Discovery, Exclude, Found, absolute, discover
from locostd.engine.result import Result, unreadable
from locostd.engine.settings import Settings, split_options
from locostd.errors import SourceError, UsageError
from locostd.findings import Report
from locostd.findings.phrases import counted, listed
from locostd.rules import NotAssessed, Policy
from locostd.standard.tables import table_schema
from locostd.workers import usable_cores

_MOST_THREADS = 2  # more would mostly wait for the interpreter; `jobs` uses further cores


@one_blas_thread()
def validate(
    source: Any,
    datatype: str | None = None,
    *,
    ranges: str | os.PathLike[str] | None = None,
    policy: Policy | None = None,
    exclude: Exclude | None = None,
    changed: bool = False,
    jobs: int = 0,
    scheduler: Any = None,
    batch_rows: int | None = None,
    **options: Any,
) -> Report:
    """Check every row of some tables against the standard.

    Args:
        source: A file, a folder, or a list of these; or a table in memory (polars, eager or lazy,
            pandas or Arrow), or a dict of such tables by sensor.
        datatype: What every table is. By default its metadata, name or columns tell.
        ranges: A range profile, in place of the built-in envelopes.
        policy: What a repository adds to the standard.
        exclude: Which files and folders to pass over when a folder is searched.
        changed: The paths are a commit's files. Each stands for its dataset, and one that is no
            table of ours is passed over.
        jobs: How many processes share the files and their row ranges; 0 works in this one.
        scheduler: A Dask scheduler's address, or a `Client`, whose workers see the same files.
        batch_rows: How many rows are held at a time. It changes no finding.
        options: How to read a text file or sheet that leaves it open (`encoding`, `delimiter`,
            `decimal`, `header_row`, `sheet`), and what a wearable table with no metadata cannot
            say itself (`rate_hz`, `frame`, `stride_type`, `window_s`, `side`).

    Raises:
        UsageError: A path does not exist, or there is no table to check. Whatever is wrong with a
            table, even that it cannot be read, is a finding and raises nothing.
    """
    if datatype is not None:
        table_schema(datatype)
    if batch_rows is not None and batch_rows < 1:
        raise UsageError(f"A batch cannot have {batch_rows} rows.")
    settings = Settings(
        datatype,
        _with_ranges(policy or Policy(), ranges),
        *split_options(options),
        batch_rows,
        threads=min(usable_cores(), _MOST_THREADS),
    )
    paths = _as_paths(source)
    if paths is None:
        return assemble(check_in_memory(source, settings), settings.as_options())
    discovery = discover(paths, exclude, changed=changed)
    results = _check_paths(discovery, settings, jobs, scheduler)
    if not changed:
        _require_something(paths, results, discovery.excluded)
    left_out = NotAssessed("its contents", "the configuration excludes it")
    results += (Result(label, [left_out], is_table=False) for label in discovery.excluded)
    return assemble(results, settings.as_options())


def _with_ranges(policy: Policy, ranges: str | os.PathLike[str] | None) -> Policy:
    ranges = policy.ranges if ranges is None else ranges
    if ranges is None:
        return policy
    if not Path(ranges).is_file():
        raise UsageError(f"The range profile {ranges} does not exist.")
    from locostd.rules.ranges import read_profile

    read_profile(Path(ranges))  # so that a faulty one is refused before any table is read
    return replace(policy, ranges=Path(ranges).absolute())


def _as_paths(source: Any) -> list[Path] | None:
    items = source if isinstance(source, list | tuple) else [source]
    if not all(isinstance(item, str | os.PathLike) for item in items):
        return None
    if not items or "" in items:  # an unset shell variable must not mean the current folder
        raise UsageError("No path was given to check.")
    return [Path(item) for item in items]


def _check_paths(
    discovery: Discovery, settings: Settings, jobs: int, scheduler: Any
) -> list[Result]:
    if discovery.whole_datasets or any(found.dataset for found in discovery.tables):
        from concurrent.futures import ThreadPoolExecutor

        from locostd.engine.manifests import check_manifests

        # Hashing a table takes as long as reading it, and needs nothing from the rules. So a
        # thread does it meanwhile, or else the cluster, which the tables then never leave.
        with ThreadPoolExecutor(1) as pool:
            here = pool.submit(check_manifests, discovery) if scheduler is None else None
            results = _check_tables(discovery.tables, settings, jobs, scheduler)
            results += here.result() if here else check_manifests(discovery, scheduler)
    else:
        results = _check_tables(discovery.tables, settings, jobs, scheduler)
    for label, why in discovery.closed_folders:
        error = SourceError(label, f"The folder cannot be read: {why}.", fix="Check its rights.")
        results.append(replace(unreadable(label, error), is_table=False))
    return results


def _check_tables(
    tables: list[Found], settings: Settings, jobs: int, scheduler: Any
) -> list[Result]:
    checked: Iterable[list[Result]]
    if jobs or scheduler is not None:
        from locostd.engine.spreading import check_spread

        checked = check_spread(tables, settings, jobs=jobs, scheduler=scheduler)
    else:
        checked = (check_found(found, settings) for found in tables)
    results = []
    for found, of_file in zip(tables, checked, strict=True):
        for result in of_file:
            result.folder = str(found.path.parent)
            result.dataset = str(absolute(found.dataset)) if found.dataset else result.folder
            results.append(result)
    return results


def _require_something(paths: list[Path], results: list[Result], excluded: list[str]) -> None:
    """CI must not pass because a folder was empty."""
    skipped = [r for r in results if any(isinstance(o, NotAssessed) for o in r.outcomes)]
    if any(r.is_table or (r.outcomes and r not in skipped) for r in results):
        return
    message = f"There is no table to check in {listed(map(str, paths))}."
    if excluded:
        message += f" The configuration excludes {listed(excluded)}."
    elif skipped:
        message += (
            f" It holds {counted(len(skipped), 'file')} with other columns than the standard's, "
            f"such as {skipped[0].label}. Name one to see what it lacks, or use `locostd convert`."
        )
    else:
        message += " Tables are .parquet, .csv or .tsv files; `locostd convert` makes them."
    raise UsageError(message)
