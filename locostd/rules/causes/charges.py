"""What one subject and task is accused of, with the columns of one cause gathered together."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import polars as pl

from locostd.rules.causes.factors import Factor, kinetic_factor, velocity_factor
from locostd.rules.causes.kinetic_units import ANCHORS
from locostd.rules.causes.marks import NO_CYCLE
from locostd.rules.causes.signals import ANKLE, DEGREE, DERIVED, HIP, KNEE, SUPPORT, Column
from locostd.rules.causes.thresholds import thresholds
from locostd.rules.causes.trials import GROUP, TRIAL
from locostd.rules.causes.verdicts import FURTHEST
from locostd.rules.tally import EXAMPLES

# A finding is told by the first of these that it concerns.
_TELLING = (KNEE, HIP, ANKLE, *ANCHORS)
# These name no cause, so each column has its own finding and none has a mend.
SYMPTOMS = ("angle-out-of-bounds", "value-impossible", "range-unusual")
_SCOPE_KEYS = {"group": (), "leg": ("reference_side",), "trial": TRIAL[len(GROUP) :]}


class Count(NamedTuple):
    """One column's share of a charge."""

    column: str
    variant: str
    pieces: int
    rows: int
    judged: int | None
    measure: float
    peak: float  # the stored value furthest from zero; NaN if it only follows the other leg
    impossible: bool
    example_rows: list[int]
    example_values: list[float]
    first_rows: list[int]
    scope: str | None
    within: tuple[Any, ...]  # the values of the scope's keys, or its first and last row

    @property
    def where(self) -> dict[str, Any]:
        if self.scope == "rows":
            return {"rows": [self.within[0], self.within[1] + 1]}
        keys = zip(_SCOPE_KEYS[self.scope or "group"], self.within, strict=True)
        return {key: value for key, value in keys if value is not None}


@dataclass(frozen=True)
class Charge:
    code: str
    variant: str
    topic: str  # charges of one code and topic make one finding
    subject: str | None
    task: str | None
    counts: list[Count]  # the most telling column first
    factor: Factor | None = None


def telling_order(columns: Mapping[str, Column]) -> list[str]:
    def rank(column: Column) -> tuple[int, bool]:
        name = column.quantity.name
        derived = column.quantity.measurement in DERIVED
        place = _TELLING.index(name) if name in _TELLING else len(_TELLING) + derived
        return place, column.side == "contra"

    return [column.name for column in sorted(columns.values(), key=rank)]


def _counts(accused: pl.DataFrame, columns: Mapping[str, Column]) -> pl.DataFrame:
    scope = pl.col("scope")
    unit = pl.when(scope == "leg").then("leg").when(scope.is_in(["trial", "rows"])).then("trial")
    judged = pl.col("group_judged") if "group_judged" in accused else pl.lit(None)
    seen = pl.col("value").is_not_null()
    ranks = {name: rank for rank, name in enumerate(telling_order(columns))}
    return (
        accused.with_columns(unit=unit, judged=judged)
        .group_by("code", "group", "column", "variant", "scope", "unit", maintain_order=True)
        .agg(
            pl.col(*TRIAL, "mass_kg", "judged", "first", "last").first(),
            pl.col("pieces", "rows").sum(),
            pl.col("impossible").any(),
            FURTHEST,
            measure=pl.col("measure").sum() / pl.col("pieces").sum(),
            example_rows=pl.col("row").filter(seen).head(EXAMPLES),
            example_values=pl.col("value").filter(seen).head(EXAMPLES),
            first_rows=pl.col("cycle").filter(pl.col("cycle") != NO_CYCLE).head(EXAMPLES),
        )
        .sort(
            *GROUP,
            "code",
            pl.col("peak").is_nan(),
            pl.col("column").replace_strict(ranks),
            maintain_order=True,
        )
    )


def charges(accused: pl.DataFrame, columns: Mapping[str, Column]) -> Iterator[Charge]:
    gathered: dict[tuple[str, str | None, str | None], tuple[float | None, list[Count]]] = {}
    leading = ("code", *GROUP, "mass_kg", "first", "last", *_SCOPE_KEYS["trial"])
    for code, subject, task, mass_kg, first, last, *rest in (
        _counts(accused, columns).select(*leading, *Count._fields[:-1]).iter_rows()
    ):
        keys, scope = tuple(rest[: len(_SCOPE_KEYS["trial"])]), rest[-1]
        within = {"rows": (first, last), "leg": keys[-1:], "trial": keys}.get(scope, ())
        count = Count._make((*rest[len(keys) :], within))
        gathered.setdefault((code, subject, task), (mass_kg, []))[1].append(count)
    for (code, subject, task), (mass_kg, counts) in gathered.items():
        for variant, topic, some, factor in _causes(code, counts, columns, mass_kg):
            yield Charge(code, variant, topic, subject, task, some, factor)


_Cause = tuple[str, str, list[Count], Factor | None]


def _split(counts: list[Count], keys: list[Any]) -> dict[Any, list[Count]]:
    parts: dict[Any, list[Count]] = {}
    for key, count in zip(keys, counts, strict=True):
        parts.setdefault(key, []).append(count)
    return parts


def _causes(
    code: str, counts: list[Count], columns: Mapping[str, Column], mass_kg: float | None
) -> Iterator[_Cause]:
    if code in SYMPTOMS:
        for column, some in _split(counts, [count.column for count in counts]).items():
            yield "default", column, some, None
    elif code in ("moment-scale", "force-scale"):
        yield from _scales(code, counts, columns, mass_kg)
    elif code == "sign-flipped":
        yield from _signs(counts, columns)
    elif code == "velocity-mismatch":
        named = [velocity_factor(count.variant, count.measure) for count in counts]
        keys = [(variant, factor.exact and factor.times) for variant, factor in named]
        for (variant, times), some in _split(counts, keys).items():
            yield variant, str(times), some, named[keys.index((variant, times))][1]
    elif code == "angle-in-degrees":
        # Beside one column that is beyond doubt, the doubtful ones are in degrees too.
        variants = {count.variant for count in counts}
        variant = "default" if variants & {"default", "scattered"} else counts[0].variant
        yield variant, "", counts, Factor(1 / DEGREE)
    elif code in ("sides-swapped", "cycle-misaligned", "sides-identical"):
        yield counts[0].variant, "", counts, None
    else:
        for variant, some in _split(counts, [count.variant for count in counts]).items():
            times = {"angle-scale": DEGREE, "segment-chain-broken reversed": -1.0}
            factor = times.get(code) or times.get(f"{code} {variant}")
            yield variant, "", some, Factor(factor) if factor else None


def _signs(counts: list[Count], columns: Mapping[str, Column]) -> Iterator[_Cause]:
    """One cause for each motion, but one for all where only moments are reversed."""
    motions = [columns[count.column].quantity.motion for count in counts]
    kinetic = [columns[count.column].dimension in ("moment", "power") for count in counts]
    angled = {motion for motion, alone in zip(motions, kinetic, strict=True) if not alone}
    only_moments = set(motions) - angled
    topics = ["moments" if m in only_moments and len(only_moments) > 1 else m for m in motions]
    for topic, some in _split(counts, topics).items():
        variant = "moments" if topic == "moments" else some[0].variant
        if variant == "lateral":
            legs = sum(column.quantity.motion == topic for column in columns.values())
            everywhere = len(some) == legs and all(count.scope == "group" for count in some)
            variant = variant if everywhere else "unmirrored"
        yield variant, topic, some, Factor(-1.0)


def _scales(
    code: str, counts: list[Count], columns: Mapping[str, Column], mass_kg: float | None
) -> Iterator[_Cause]:
    """Columns that are off by about as much share one factor, which the anchors decide."""
    if heavy := [count for count in counts if count.variant == "weight"]:
        yield "weight", "", heavy, Factor(math.exp(heavy[0].measure), exact=False)
    counts = [count for count in counts if count.variant != "weight"]
    while counts:
        lead = counts[0]
        near = [
            abs(c.measure - lead.measure) < thresholds().scale.same_factor or c is lead
            for c in counts
        ]
        parts = _split(counts, near)
        names = [columns[count.column].quantity.name for count in parts[True]]
        deciding = [SUPPORT] if SUPPORT in names else [n for n in names if n in ANCHORS] or names
        votes = [count for count, name in zip(parts[True], names, strict=True) if name in deciding]
        measure = sum(c.measure * c.pieces for c in votes) / sum(c.pieces for c in votes)
        ratio = math.exp(max(-600, min(measure, 600)))  # or it would overflow
        factor = kinetic_factor(code, ratio, mass_kg, absolute=bool(columns[lead.column].per_kg))
        yield lead.variant, factor.mistake, parts[True], factor
        counts = parts.get(False, [])
