"""Make `windows` of features and predictions, and `measures` of outcomes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from locostd.errors import SourceError
from locostd.reading.documents import read_json
from locostd.recording import Change, Table, TableInfo

from .vocabulary import content_name, domain_of, known_unit, vocabulary, window_kind

MEASURES = pl.Schema(
    {
        "domain": pl.String(),
        "scope": pl.String(),
        "name": pl.String(),
        "value": pl.Float64(),
        "unit": pl.String(),
        "time_s": pl.Float64(),
    }
)


def windows_table(
    frames: Callable[[], Iterator[pl.DataFrame]],
    units: Mapping[str, str],
    base: TableInfo,
    path: Path,
    changes: list[Change],
) -> Table:
    """`units` has each column of the frames but `time_s`, with its unit where the file says it."""
    name = content_name(units) or path.stem
    length_s = None
    if kind := vocabulary().windows.get(window_kind(units) or ""):
        # Windows may be left out between bouts, but never come closer than one step.
        steps = np.diff(next(frames())["time_s"].to_numpy())
        step_s = steps[steps > 0].min(initial=np.inf)
        if math.isclose(step_s, kind.step_s, rel_tol=vocabulary().step_tolerance):
            length_s = kind.length_s
            detail = f"The windows of {name} come at ParaDigMa's default step, and so are taken to"
            changes.append(Change(kind="windows", detail=f"{detail} last its {length_s:g} s."))
        elif steps.size:
            detail = f"The windows of {name} do not come at ParaDigMa's default step, so their"
            changes.append(Change(kind="note", detail=f"{detail} length is unknown."))
    stated = {column: unit or known_unit(column) for column, unit in units.items()}
    update = {
        "datatype": "windows",
        "window_s": length_s,
        "units": {"time_s": "s"} | {column: unit for column, unit in stated.items() if unit},
    }
    return Table(base.model_copy(update=update), frames, name=f"{base.sensor}_{name}")


def measures_table(parts: Sequence[pl.DataFrame], base: TableInfo) -> Table:
    info = base.model_copy(update={"datatype": "measures", "units": {"time_s": "s"}})
    return Table(info, pl.concat([MEASURES.to_frame(), *parts]))


def quantification(frame: pl.DataFrame, units: Mapping[str, str], stem: str) -> pl.DataFrame:
    """One row for each outcome of each swing or window. `stem` is the file's name."""
    known = vocabulary()
    segment = next((name for name in known.segment_columns if name in frame.columns), None)
    keys = ("time_s", *known.segment_columns)
    names = [
        name for name, dtype in frame.schema.items() if name not in keys and dtype.is_numeric()
    ]
    number = pl.int_range(1, pl.len() + 1)
    if segment is None:
        scope = pl.format("window_{}" if "time_s" in frame.columns else "row_{}", number)
    else:
        label = pl.col(segment).cast(pl.Int64, strict=False).cast(pl.String).fill_null("unknown")
        scope = pl.format("segment_{}/swing_{}", label, number.over(segment))
    # Arm swing is quantified twice: over all gait, and without other arm activity.
    if variant := next((word for word in ("unfiltered", "filtered") if word in stem), None):
        scope = pl.lit(f"{variant}/") + scope
    time_s = pl.col("time_s") if "time_s" in frame.columns else pl.lit(math.nan)
    rows = frame.select(*names, scope.alias("/scope"), time_s.alias("/time"))
    parts = (
        rows.select(
            domain=pl.lit(domain_of(name, *names, stem)),
            scope="/scope",
            name=pl.lit(name),
            value=pl.col(name).cast(pl.Float64).fill_null(math.nan),
            unit=pl.lit(units.get(name) or known_unit(name)),
            time_s="/time",
        )
        for name in names
    )
    return pl.concat([MEASURES.to_frame(), *parts])


def aggregates(path: Path, changes: list[Change]) -> pl.DataFrame:
    """Each number in the file. The keys above it are its scope, or `all` if there are none."""
    content = read_json(path)
    if not isinstance(content, dict):
        cause = "This is not a file of ParaDigMa's aggregates, which holds names with values."
        raise SourceError(path, cause)
    rows, left_out = [], []
    for (*above, name), value in _leaves(content, ()):
        if value is None or (isinstance(value, int | float) and not abs(value) > 1e308):
            scope = "/".join(key for key in above if key not in vocabulary().wrappers) or "all"
            number = math.nan if value is None else float(value)
            rows.append(
                (domain_of(name, path.stem), scope, name, number, known_unit(name), math.nan)
            )
        else:
            left_out.append(name)
    if left_out:
        detail = f"Left out of {path.name}, as they are not numbers: {', '.join(left_out[:20])}."
        changes.append(Change(kind="note", detail=detail, count=len(left_out)))
    return pl.DataFrame(rows, schema=MEASURES, orient="row")


def _leaves(node: dict[str, Any], above: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
    for key, value in node.items():
        if isinstance(value, dict):
            yield from _leaves(value, (*above, key))
        else:
            yield (*above, key), value
