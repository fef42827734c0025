"""Where a finding's fix applies, and what it makes of the curves, so that a reader can judge it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import polars as pl

from locostd.findings import Finding
from locostd.rules.batch import Floats, Integers, Mask
from locostd.rules.causes.wraps import unwrapped
from locostd.rules.sides import opposite

_NAMED_FACTORS = {-1: "× −1", math.pi / 180: "× π/180", 180 / math.pi: "× 180/π"}
_NO_KEYS = ("columns", "factor", "rows")


def _targets(
    finding: Finding, column: str, keys: pl.DataFrame, rows: Integers
) -> Iterator[tuple[Mapping[str, Any], Mask]]:
    """A fix may concern one leg, one recording or some rows of a subject, and no others."""
    if finding.details.get("mend") not in ("multiply", "swap-sides"):
        return
    held = {name: keys[name].cast(pl.String) for name in keys.columns}
    subjects = {None, *held.get("subject", ())}
    for target in finding.details.get("targets", ()):
        if column not in target["columns"] or target["subject"] not in subjects:
            continue
        start, end = target.get("rows", (0, math.inf))
        hit = (rows >= start) & (rows < end)
        for name, value in target.items():
            if name not in _NO_KEYS and value is not None:
                hit &= name in held and held[name].eq_missing(str(value)).to_numpy()
        if hit.any():
            yield target, hit


def factors(finding: Finding, column: str, keys: pl.DataFrame, rows: Integers) -> Floats:
    """For each of these rows, what the fix multiplies by: 1 for a swap, NaN if it does nothing."""
    found = np.full(len(rows), np.nan)
    for target, hit in _targets(finding, column, keys, rows):
        found[hit] = target.get("factor", 1)
    return found


def remedied(
    finding: Finding, column: str, values: Mapping[str, Floats], factor: Floats
) -> tuple[str, Floats] | None:
    """The fix in a few words, and the column after it; None if it changes no curve's shape.

    `factor` is from `factors`, for each value or for all at once.
    """
    details, stored = finding.details, values[column]
    mend, untouched = details.get("mend"), np.isnan(factor)
    if mend == "unwrap" and column in details.get("centres", {}):
        return "unwrapped", unwrapped(stored, details["centres"][column], details["turn"])
    if untouched.all():
        return None
    if mend == "multiply":
        return _in_words(factor[~untouched][0]), np.where(untouched, stored, stored * factor)
    if (partner := opposite(column)) in values:
        return "legs exchanged", np.where(untouched, stored, values[partner])
    return None


def _in_words(factor: float) -> str:
    named = (words for near, words in _NAMED_FACTORS.items() if math.isclose(factor, near))
    return next(named, f"× {factor:.4g}" if abs(factor) >= 1 else f"÷ {1 / factor:.4g}")
