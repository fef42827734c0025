"""A reference system's walking bouts, as four tables in samples of the sensor."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

from locostd.numeric.arrays import Floats

from . import fields
from .fields import FieldError, Struct
from .vocabulary import vocabulary

Row = dict[str, Any]

# A time past this is no sample number, and would overflow the tables' integers.
_MAX_SAMPLE = 2**53


@dataclass(frozen=True, eq=False)
class Reference:
    """The tables as mobgap has them, with keys as columns, and how often each repair was made."""

    bouts: pl.DataFrame
    contacts: pl.DataFrame
    turns: pl.DataFrame
    strides: pl.DataFrame
    repairs: dict[str, int]


def _nearest(times_s: Floats, listed_s: Floats) -> Floats:
    """The listed time that is closest to each time."""
    ordered = np.sort(listed_s)
    return ordered[np.searchsorted((ordered[1:] + ordered[:-1]) / 2, times_s)]


def _stride_times_s(bout: Struct, listed_s: Floats, reference_rate_hz: float) -> Floats:
    """Each stride's two contacts. INDIP gives its own samples and Stereophoto gives seconds."""
    given = fields.array(bout, "Stride_InitialContacts")
    if given.size and (given.ndim not in (1, 2) or given.shape[-1] != 2):
        raise FieldError(f"Stride_InitialContacts has the shape {given.shape}, not two columns.")
    given = given.reshape(-1, 2)
    started = np.isfinite(given[:, 0])
    if not started.any():
        return given
    if listed_s.size:
        half_sample_s = 0.5 / reference_rate_hz * (1 + 1e-6)
        as_samples = given / reference_rate_hz
        nearest = _nearest(as_samples, listed_s)
        samples_land = np.abs(nearest - as_samples) <= half_sample_s
        seconds_land = np.abs(_nearest(given, listed_s) - given) <= half_sample_s
        in_seconds, in_samples = (land[started, 0].mean() for land in (seconds_land, samples_land))
        if in_seconds >= max(in_samples, 0.5):
            return given
        if in_samples >= 0.5:
            # The listed time itself, so that a stride and its contact round to the same sample.
            return np.where(samples_land, nearest, as_samples)
    raise FieldError(
        "Stride_InitialContacts does not land on the contacts in InitialContact_Event, read as"
        f" seconds or as samples at {reference_rate_hz:g} Hz."
    )


@dataclass
class _Parser:
    reference_rate_hz: float
    data_rate_hz: float
    bouts: list[Row] = field(default_factory=list)
    contacts: list[Row] = field(default_factory=list)
    turns: list[Row] = field(default_factory=list)
    strides: list[Row] = field(default_factory=list)
    repairs: Counter[str] = field(default_factory=Counter)

    def sample(self, time_s: float) -> int:
        """The sample at a time. MATLAB counts from 1."""
        position = float(time_s) * self.data_rate_hz
        if not abs(position) < _MAX_SAMPLE:
            raise FieldError(f"{time_s:g} s is no time in a recording.")
        return round(position) - 1

    def span(self, start_s: float, end_s: float) -> Row:
        return {"start": self.sample(start_s), "end": self.sample(end_s) + 1}

    def add_bout(self, wb_id: int, bout: Struct) -> None:
        start_s, end_s = fields.number(bout, "Start"), fields.number(bout, "End")
        if math.isnan(start_s) or math.isnan(end_s):
            raise FieldError("Start or End is missing.")
        row = {"wb_id": wb_id, **self.span(start_s, end_s)}
        row |= {c: fields.number(bout, name) for c, name in vocabulary().bout_columns.items()}
        row["n_strides"] = round(row["n_strides"]) if abs(row["n_strides"]) < _MAX_SAMPLE else None
        row["termination_reason"] = fields.text(bout, "TerminationReason")
        self.bouts.append(row)

        listed_s = fields.numbers(bout, "InitialContact_Event")
        sides = self.add_contacts(wb_id, bout, listed_s, row["end"])
        self.add_turns(wb_id, bout)
        self.add_strides(wb_id, bout, listed_s[np.isfinite(listed_s)], sides)

    def add_contacts(
        self, wb_id: int, bout: Struct, listed_s: Floats, end: int
    ) -> dict[int, str | None]:
        """Returns the side of each contact that is kept, by its sample."""
        labels = fields.texts(bout, "InitialContact_LeftRight")
        if not any(labels):
            labels = [None] * len(listed_s)
        if len(labels) != len(listed_s):
            raise FieldError(
                f"InitialContact_LeftRight has {len(labels)} sides for {len(listed_s)} contacts."
            )
        kept: dict[int, Row] = {}
        for step_id, (time_s, label) in enumerate(zip(listed_s, labels, strict=True)):
            side = label.lower() if label and label.lower() in ("left", "right") else None
            if math.isnan(time_s):
                self.repairs["Dropped contacts that have no time."] += 1
            elif (ic := self.sample(time_s)) >= end:
                self.repairs["Dropped contacts after the end of their bout."] += 1
            elif ic not in kept:
                kept[ic] = {"wb_id": wb_id, "step_id": step_id, "ic": ic, "lr_label": side}
                self.repairs["Left contacts without a side, as none is given."] += side is None
            else:
                self.repairs["Dropped contacts that repeat an earlier one."] += 1
                if kept[ic]["lr_label"] not in (side, None):
                    kept[ic]["lr_label"] = None
                    self.repairs["Removed the side of contacts listed for both feet."] += 1
        self.contacts += [kept[ic] for ic in sorted(kept)]
        return {ic: row["lr_label"] for ic, row in kept.items()}

    def add_turns(self, wb_id: int, bout: Struct) -> None:
        starts_s = fields.numbers(bout, "Turn_Start")
        count = len(starts_s)
        ends_s = fields.numbers(bout, "Turn_End", count)
        columns = {c: fields.numbers(bout, f, count) for c, f in vocabulary().turn_columns.items()}
        for turn_id, (start_s, end_s) in enumerate(zip(starts_s, ends_s, strict=True)):
            if math.isnan(start_s) or math.isnan(end_s):
                self.repairs["Dropped turns that have no start or end."] += 1
                continue
            row = {"wb_id": wb_id, "turn_id": turn_id, **self.span(start_s, end_s)}
            row |= {column: values[turn_id] for column, values in columns.items()}
            angle = row["angle_deg"]
            row["direction"] = "left" if angle > 0 else "right" if angle < 0 else None
            self.turns.append(row)

    def add_strides(
        self, wb_id: int, bout: Struct, listed_s: Floats, sides: dict[int, str | None]
    ) -> None:
        times_s = _stride_times_s(bout, listed_s, self.reference_rate_hz)
        count = len(times_s)
        columns = {
            column: fields.numbers(bout, name, count) if count else np.empty(0)
            for column, name in vocabulary().stride_columns.items()
        }
        seen = set()
        for s_id, (start_s, end_s) in enumerate(times_s):
            if math.isnan(start_s) or math.isnan(end_s):
                self.repairs["Dropped strides that lack one of their contacts."] += 1
                continue
            row = {"wb_id": wb_id, "s_id": s_id, **self.span(start_s, end_s)}
            if (row["start"], row["end"]) in seen:
                self.repairs["Dropped strides that repeat an earlier one."] += 1
                continue
            seen.add((row["start"], row["end"]))
            row |= {column: values[s_id] for column, values in columns.items()}
            row["lr_label"] = sides.get(row["start"])
            self.repairs["Left strides without a side, as their first contact has none."] += (
                row["lr_label"] is None
            )
            self.strides.append(row)


def _table(rows: list[Row], integers: list[str], floats: list[str], label: str) -> pl.DataFrame:
    schema = dict.fromkeys(integers, pl.Int64) | dict.fromkeys(floats, pl.Float64)
    return pl.DataFrame(rows, schema=schema | {label: pl.String})


def parse_reference(bouts: Any, reference_rate_hz: float, data_rate_hz: float) -> Reference:
    """Parse one level's bouts. Raises FieldError, naming the bout, for what cannot be repaired."""
    parser = _Parser(reference_rate_hz, data_rate_hz)
    for wb_id, bout in enumerate(fields.structs(bouts, "The reference")):
        # "No bouts" is sometimes saved as one struct whose fields are all empty.
        if all(fields.is_missing(value) for value in bout.values()):
            parser.repairs["Dropped bouts whose fields are all empty."] += 1
            continue
        try:
            parser.add_bout(wb_id, bout)
        except FieldError as error:
            raise FieldError(f"In walking bout {wb_id + 1} of the reference: {error}") from None
    words = vocabulary()
    span = ["start", "end"]
    measures = [column for column in words.bout_columns if column != "n_strides"]
    return Reference(
        _table(parser.bouts, ["wb_id", *span, "n_strides"], measures, "termination_reason"),
        _table(parser.contacts, ["wb_id", "step_id", "ic"], [], "lr_label"),
        _table(parser.turns, ["wb_id", "turn_id", *span], [*words.turn_columns], "direction"),
        _table(parser.strides, ["wb_id", "s_id", *span], [*words.stride_columns], "lr_label"),
        dict(+parser.repairs),
    )
