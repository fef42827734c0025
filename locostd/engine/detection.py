"""Tell a table's datatype from its metadata, its name or its columns."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import polars as pl

from locostd.engine.coercion import to_batch
from locostd.engine.header import describe, todays_names
from locostd.engine.sources import Source
from locostd.rules import Batch, Policy
from locostd.rules.grids import phase_grids
from locostd.standard.tables import (
    datatype_from_name,
    datatype_names,
    points_per_cycle,
    table_schema,
    wearable_datatype_from_columns,
)
from locostd.standard.variables import find_variable

_LAB = ("time", "phase")
_CYCLES_LOOKED_AT = 20


def detect_datatype(source: Source, file_name: str, *, named_by_user: bool) -> str | None:
    """None if nothing shows it. A file met in a folder must show more than one that was named."""
    header = source.header
    stored = header.info.datatype if header.info else None
    claimed = stored if stored in datatype_names() else datatype_from_name(file_name)
    names = todays_names(header.dtypes, "phase")
    keys = sum(name in names for name in table_schema("phase").key)
    signals = any(find_variable(name) for name in names)
    axes = [axis for axis in ("time_s", "phase_ipsi") if axis in names]
    is_lab = (signals and keys > 0) or (bool(axes) and keys > 2)
    if claimed not in (*_LAB, None) and not (is_lab and keys > 2):
        return claimed
    if claimed not in _LAB and not is_lab:
        plain = ["_".join(name.lower().split()) for name in header.dtypes]
        if wearable := wearable_datatype_from_columns(plain):
            return wearable
        if not (named_by_user and (signals or keys > 1 or "phase_ipsi" in names)):
            return None
    return _time_or_phase(source, claimed, axes, file_name)


def _time_or_phase(source: Source, claimed: str | None, axes: Collection[str], name: str) -> str:
    if len(axes) == 1:
        return "time" if "time_s" in axes else "phase"
    if not axes:
        return claimed if claimed in _LAB else "time" if "time" in name.lower() else "phase"
    if claimed == "phase":
        return claimed
    batch = _first_rows(source)
    if batch is None:
        return "time"
    # A claim to be a time table must not spare real cycles their checks.
    shows_cycles = _on_standard_grid(batch) or (claimed != "time" and _is_normalised(batch))
    return "phase" if shows_cycles else "time"


def _first_rows(source: Source) -> Batch | None:
    table = describe("", source.header, "phase", Policy())
    placing = (*table.key, "time_s", "phase_ipsi")
    table = replace(table, columns={n: kind for n, kind in table.columns.items() if n in placing})
    rows = _CYCLES_LOOKED_AT * points_per_cycle()
    held: list[pl.DataFrame] = []
    for chunk in source.chunks(table, rows):
        held.append(chunk)
        if sum(frame.height for frame in held) >= rows:
            break
    if not table.has("time_s", "phase_ipsi") or not any(frame.height for frame in held):
        return None
    stored = pl.concat(held, how="vertical_relaxed").head(rows)
    return to_batch(table, stored, 0, stored.clear())


def _on_standard_grid(batch: Batch) -> bool:
    """Whether the phases are the grid's, in any order. By chance, about one in seven would be."""
    grid = phase_grids()[0]
    phase = batch.values("phase_ipsi")
    on_grid = np.abs(phase - np.rint(phase / grid.spacing) * grid.spacing) <= grid.tolerance
    return bool(on_grid.mean() > 0.9 and len(set(phase[on_grid].tolist())) > 2)


def _is_normalised(batch: Batch) -> bool:
    """Whether most rows are in cycles of 150, or in cycles of one length but several rates."""
    if 2 * len(batch.cycles) * points_per_cycle() > len(batch):
        return True
    starts, lengths = batch.runs.starts[:-1], batch.runs.lengths[:-1]
    if len(starts) < 2 or np.ptp(lengths) or lengths[0] < 2:
        return False
    time = batch.values("time_s")
    durations = time[starts + lengths - 1] - time[starts]
    rounding = np.abs(durations).max() / lengths[0]
    return bool(np.ptp(durations) > rounding)
