"""The rows of a list of strides, bouts, turns, regions or contacts, each on its own."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import combinations

import polars as pl

from locostd.findings.phrases import listed
from locostd.rules import Fault, RowCheck, Table
from locostd.rules.wearables.channels import rate_hz
from locostd.standard.tables import StrideType

START, END = pl.col("start"), pl.col("end")


def bounds_code(table: Table) -> str:
    return "stride-bounds" if table.datatype == "stride_list" else "span-bounds"


def bounds(table: Table) -> Iterator[RowCheck]:
    """A span starts in the recording, and before it ends."""
    if table.has("start", "end"):
        yield RowCheck(bounds_code(table), START >= END, column="start")
        early = (START < 0) & (START < END)
        yield RowCheck(bounds_code(table), early, column="start", variant="negative")
    elif table.datatype == "initial_contacts" and table.has("ic"):
        yield RowCheck(bounds_code(table), pl.col("ic") < 0, column="ic", variant="negative")


def _rows_by_type(table: Table) -> dict[str, pl.Expr]:
    """Which rows are of which type: all of the declared one, else as each row's start shows."""
    types = table.schema.stride_types
    if table.info and table.info.stride_type in types:
        return {table.info.stride_type: pl.lit(True)}
    for name, kind in types.items():
        others = {event for other in types.values() if other is not kind for event in other.events}
        if any(table.has(event) for event in set(kind.events) - others):
            return {name: pl.lit(True)}
    found: dict[str, pl.Expr] = {}
    rest = pl.lit(True)
    for name, kind in sorted(types.items(), key=lambda item: item[1].starts_at is None):
        if kind.starts_at is None:
            found[name] = rest
        elif table.has(kind.starts_at):
            fits = START.eq_missing(pl.col(kind.starts_at))
            # With its first event missing, a stride shows no type and is not judged.
            found[name], rest = rest & fits, rest & ~fits & pl.col(kind.starts_at).is_not_null()
    return found


def events(table: Table) -> Iterator[RowCheck | Fault]:
    """A stride starts at its type's event, and holds the others in their order."""
    types = table.schema.stride_types
    if table.info and table.info.stride_type not in (None, "any", *types):
        words = {"types": listed(types), "declared": table.info.stride_type}
        yield Fault("stride-event-order", variant="unknown_type", words=words)
    if table.has("start", "end"):
        for name, rows in _rows_by_type(table).items():
            yield from _events_of_type(table, name, types[name], rows & (START < END))


def _events_of_type(table: Table, name: str, kind: StrideType, rows: pl.Expr) -> Iterator[RowCheck]:
    order = [event for event in kind.order if table.has(event)]
    if not order:
        return

    def check(variant: str, breach: pl.Expr, **words: str) -> RowCheck:
        details = {"columns": order, "stride_type": name}
        return RowCheck(
            "stride-event-order", breach, value=START, variant=variant, details=details, words=words
        )

    disorder = pl.any_horizontal(
        False, *(pl.col(a) >= pl.col(b) for a, b in combinations(order, 2))
    ).fill_null(False)
    if len(order) > 1:
        yield check("default", rows & disorder, order=" < ".join(order))
    rows = rows & ~disorder
    if kind.starts_at in order:
        assert kind.starts_at is not None
        elsewhere = pl.col(kind.starts_at) != START
        yield check("start", rows & elsewhere, event=kind.starts_at)
        rows = rows & ~elsewhere.fill_null(False)
    before_start = kind.order[: kind.order.index(kind.starts_at)] if kind.starts_at else ()
    if inside := [pl.col(event) for event in order if event not in before_start]:
        outside = pl.any_horizontal((event < START) | (event > END) for event in inside)
        yield check("outside", rows & outside)


def contact_order(table: Table) -> Iterator[RowCheck]:
    """In a bout, each contact is later than the one before it."""
    if table.has("wb_id", "step_id", "ic"):
        bout, step, contact = pl.col("wb_id"), pl.col("step_id"), pl.col("ic")
        follows = bout == bout.shift(1)
        follows &= step > step.shift(1) if table.columns["step_id"] == "int" else True
        yield RowCheck("contact-order", follows & (contact.diff() <= 0), column="ic")


def turn_direction(table: Table) -> Iterator[RowCheck]:
    """A positive angle is a turn to the left."""
    if table.has("angle_deg", "direction"):
        angle, direction = pl.col("angle_deg"), pl.col("direction")
        opposed = ((angle > 0) & (direction == "right")) | ((angle < 0) & (direction == "left"))
        yield RowCheck("turn-direction", opposed, column="angle_deg")


def durations(table: Table, *, slack_samples: float, slack_s: float) -> Iterator[RowCheck]:
    """The stated duration is that from start to end, at the declared rate."""
    if (rate := rate_hz(table)) and table.has("start", "end", "duration_s"):
        miss_s = ((END - START) / rate - pl.col("duration_s")).abs()
        breach = (START < END) & (miss_s > slack_s + slack_samples / rate)
        yield RowCheck("duration-mismatch", breach, column="duration_s", details={"rate_hz": rate})


def parameters(
    table: Table, *, limits: Mapping[str, Mapping[str, list[float]]]
) -> Iterator[RowCheck]:
    """Lengths, speeds and times are ones that a person can have."""
    for name, (low, high) in limits.get(table.datatype, {}).items():
        if table.has(name):
            yield RowCheck(
                "value-impossible",
                ~pl.col(name).is_between(low, high),
                column=name,
                variant="wearable",
                words={
                    "allowed": f"{low:g} or more"
                    if high == float("inf")
                    else f"from {low:g} to {high:g}"
                },
            )
