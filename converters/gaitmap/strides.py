"""A stride list's type, its contact-to-contact cycles, and IDs that are unique in a recording."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from locostd.numeric.arrays import Floats
from locostd.recording import Change
from locostd.standard.tables import table_schema

from .sheets import Sheet


def stride_type(strides: pl.DataFrame) -> str | None:
    """The type whose events the list has, and at whose event its strides start."""
    types = table_schema("stride_list").stride_types
    for name, kind in sorted(types.items(), key=lambda item: item[1].starts_at is None):
        if not all(event in strides for event in kind.required):
            continue
        if kind.starts_at is None:
            return None if "pre_ic" in strides else name
        same = _samples(strides, "start") == _samples(strides, kind.starts_at)
        # A few faulty rows do not change the type: validation reports them.
        if 2 * same.sum() >= len(same):
            return name
    return None


def _samples(strides: pl.DataFrame, name: str) -> Floats:
    return strides[name].cast(pl.Float64).to_numpy()


def cycles(strides: pl.DataFrame) -> Floats:
    """Each pair of one foot's consecutive contacts, in samples: an array of (cycles, 2)."""
    if "ic" not in strides:
        return np.empty((0, 2))
    strides = strides.sort("start")
    start, end, contact = (_samples(strides, name) for name in ("start", "end", "ic"))
    if "pre_ic" in strides:
        pairs = np.column_stack([_samples(strides, "pre_ic"), contact])
    elif 2 * (start == contact).sum() >= len(start):
        pairs = np.column_stack([contact, end])
    else:
        # Across a break in the list, contacts may have been missed.
        pairs = np.column_stack([contact[:-1], contact[1:]])[end[:-1] == start[1:]]
    return pairs[np.isfinite(pairs).all(axis=1)]


def with_unique_ids(sheets: Sequence[Sheet]) -> tuple[list[Sheet], list[Change]]:
    """gaitmap counts each sensor's strides from 0. Later sensors' go on from the one before."""
    result = list(sheets)
    changes: list[Change] = []
    numbered = [sheet for sheet in sheets if "s_id" in sheet.rows and sheet.rows.height]
    sensors = sorted({sheet.sensor for sheet in numbered})
    if not _share_ids(numbered):
        return result, changes
    are_numbers = all(sheet.rows["s_id"].dtype == pl.Int64 for sheet in numbered)
    first_free = None
    for sensor in sensors:
        own = [sheet for sheet in numbered if sheet.sensor == sensor]
        if are_numbers:
            ids = pl.concat([sheet.rows["s_id"] for sheet in own]).drop_nulls().to_list() or [0]
            offset = 0 if first_free is None else first_free - min(ids)
            first_free = max(ids) + offset + 1
            new_id, how = pl.col("s_id") + offset, f"raised by {offset}" if offset else ""
        else:
            new_id, how = f"{sensor}_" + pl.col("s_id").cast(pl.String), "given its name"
        for sheet in own:
            kept = {"source_s_id": pl.col("s_id")} if sheet.datatype == "stride_list" else {}
            result[result.index(sheet)] = replace(
                sheet, rows=sheet.rows.with_columns(s_id=new_id, **kept)
            )
        if how:
            detail = f"The sensors share stride IDs, so those of {sensor} were {how}."
            changes.append(Change(kind="repair", detail=detail, variable="s_id"))
    return result, changes


def _share_ids(sheets: Sequence[Sheet]) -> bool:
    """Whether two sensors use one ID in the same file, or in files of one sensor each."""
    seen: dict[tuple[object, str], str] = {}
    for sheet in sheets:
        scope = sheet.path if sheet.source_name else sheet.datatype
        for s_id in sheet.rows["s_id"].drop_nulls().unique().cast(pl.String):
            if seen.setdefault((scope, s_id), sheet.sensor) != sheet.sensor:
                return True
    return False


def fills_its_strides(trajectory: pl.DataFrame, strides: pl.DataFrame) -> bool:
    """Whether each stride has a row for each sample, with or without one for its end."""
    ids = table_schema("position_list").one_of
    key = next((name for name in ids if name in trajectory and name in strides), None)
    if key is None or trajectory[key].dtype != strides[key].dtype:
        return False
    lengths = trajectory.group_by(key).len().join(strides.select(key, "start", "end"), on=key)
    extra = lengths["len"].cast(pl.Float64) - (lengths["end"] - lengths["start"])
    return lengths.height > 0 and extra.is_between(0, 1).all()
