"""One cause, one finding: drop what only follows from a cause in the same subject and task."""

from __future__ import annotations

from collections.abc import Mapping

import polars as pl

from locostd.rules.causes.signals import DERIVED, Column
from locostd.rules.causes.thresholds import thresholds

_ERRORS = ("value-impossible", "angle-out-of-bounds")
# These compare several columns, so a fault of any column of these dimensions can bring them on.
_COMPARISONS = {"segment-chain-broken": ("angle",), "force-dropout": ("moment", "force")}


def _reaches(cause: Column, reach: str, code: str, effect: Column) -> bool:
    if reach == "all" or cause == effect:
        return True
    if code in _COMPARISONS:
        return cause.dimension in _COMPARISONS[code]
    same_motion = (cause.quantity.motion, cause.side) == (effect.quantity.motion, effect.side)
    return reach == "derived" and same_motion and effect.quantity.measurement in DERIVED


def without_follow_ons(accused: pl.DataFrame, columns: Mapping[str, Column]) -> pl.DataFrame:
    """`impossible` is added, and tells a cause that its column held impossible values."""
    impossible = pl.col("code").is_in(_ERRORS).any().over("group", "column")
    accused = accused.with_columns(impossible=impossible)
    kinds = accused.select("code", "variant", "column").unique().rows()
    for code, weighing in thresholds().verdicts.codes.items():
        causes = {column for kind, _, column in kinds if kind == code}
        links = [
            (cause, kind, variant, column)
            for kind, variant, column in kinds
            if kind in weighing.silences or f"{kind}.{variant}" in weighing.silences
            for cause in causes
            if _reaches(columns[cause], weighing.reach, kind, columns[column])
        ]
        if not links:
            continue
        # Most subjects have the same columns at fault, so each distinct set is followed up once.
        at_fault = accused.filter(pl.col("code") == code).group_by("group")
        sets = at_fault.agg(cause=pl.col("column").unique().sort())
        sets = sets.group_by("cause").agg("group").with_row_index("set")
        reach = pl.DataFrame(links, schema=["cause", "code", "variant", "column"], orient="row")
        reach = sets.select("set", "cause").explode("cause").join(reach, "cause").drop("cause")
        explained = reach.unique().join(sets.select("set", "group").explode("group"), "set")
        accused = accused.join(explained, ["group", "code", "variant", "column"], how="anti")
    return accused
