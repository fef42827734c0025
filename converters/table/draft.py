"""Draft the mapping of a trial's tables, with None for what only the user can know."""

from __future__ import annotations

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import polars as pl

from locostd.errors import MissingOptionError, SourceError
from locostd.reading.faults import WhichSheetError
from locostd.reading.header import unnumbered
from locostd.reading.opening import open_table
from locostd.reading.options import TableOptions
from locostd.reading.table import SourceTable
from locostd.recording import Trial

from .grouping import holds_events
from .loading import point_columns
from .proposals import propose_columns, propose_events, propose_sensors, stated_unit
from .sheet import Names
from .vocabulary import vocabulary, words_of

_MOST_LABELS = 500
_MOST_SHEETS = 12

# How the drafts of a trial's tables combine.
_HOW_TO_READ = ("sheet", "time", "time_unit", "variable_column", "value_column")
_ADDED_UP = ("columns", "units", "sensors")
_SHARED = ("curves", "events", "negate")

_Place = tuple[Path, str | None]


@dataclass(frozen=True, eq=False)
class _Look:
    """A table and its first rows."""

    table: SourceTable
    start: pl.DataFrame

    def named(self, known: Collection[str]) -> str | None:
        """The first column whose name starts or ends with one of these words, and has few more."""
        for name in self.table.columns:
            words = words_of(re.sub(r"[(\[](?!%).*[)\]]", "", name))
            if words and len(words) <= 3 and (words[0] in known or words[-1] in known):
                return name
        return None

    def labels(self, columns: list[str]) -> list[str]:
        rows = pl.DataFrame([self.start[name] for name in columns]).unique(maintain_order=True)
        return [" ".join(filter(None, row)) for row in rows.head(_MOST_LABELS).iter_rows()]

    def texts(self, *, without: Collection[str | None] = ()) -> list[str]:
        return [c for c in self.table.columns if c not in self.table.numeric and c not in without]


def draft_table(trial: Trial) -> dict[str, Any]:
    """Empty where no file looks like signals, as with a lab's notes or list of participants."""
    drafts: dict[_Place, dict[str, Any]] = {}
    events = {}
    for path in trial.files:
        try:
            looks = _looks(path)
        except MissingOptionError as error:
            return {error.option: None, "columns": None}
        except SourceError:
            continue
        for sheet, look in looks.items():
            if len(trial.files) > 1 and holds_events(path):
                pattern = re.sub(re.escape(trial.name), "{trial}", path.name, count=1)
                events = {"events": {"file": pattern, **(_events(look) or {"right_strike": None})}}
            elif draft := _draft(look, sheet or path.stem):
                drafts[path, sheet] = ({"sheet": sheet} if sheet else {}) | draft
    return _merged(trial, drafts) | events if drafts else {}


def _looks(path: Path) -> dict[str | None, _Look]:
    """The file's one table, or those of its sheets that can be read."""
    try:
        return {None: _look(path, None)}
    except WhichSheetError as error:
        looks: dict[str | None, _Look] = {}
        for sheet in error.sheets[:_MOST_SHEETS]:
            with suppress(SourceError):
                looks[sheet] = _look(path, sheet)
        return looks


def _look(path: Path, sheet: str | None) -> _Look:
    table = open_table(path, TableOptions(sheet=sheet), number_repeats=True)
    first = next(table.batches(table.numeric), None)
    return _Look(table, (first or table.read(table.numeric)).frame)


def _draft(look: _Look, title: str) -> dict[str, Any]:
    known, table = vocabulary(), look.table
    if max(look.start.height, len(table.numeric)) < known.limits.fewest_samples:
        return {}
    side, percent = look.named(known.side), look.named(known.percent)
    percent = percent if percent in table.numeric else None  # `Phase` may hold stance and swing
    participant, trial = look.named(known.participant), look.named(known.trial)
    cycle = look.named(known.cycle)
    points = point_columns(Names(table.path, table.columns), "*", bare=True)
    wide = len(points) in known.limits.usual_points
    is_curves = wide or percent is not None or _looks_normalised(look)

    names = [unnumbered(name) for name in table.columns if name in table.numeric]
    if wide and (family := re.sub(r"\d+(?:[.,]\d+)?", "*", next(iter(points)))) != "*":
        names = [re.sub(r"\d+(?:[.,]\d+)?", "*", name) for name in names] or [family]
    draft = propose_columns(dict.fromkeys(names), table.units, sided=not is_curves, context=title)
    labels = look.texts(without=(side, participant, trial, cycle))
    # A table of curves or samples has few labels, each on many rows or beside many numbers.
    repeats = wide or (0 < len(labels) <= 4 and look.start.height > 20 * len(look.labels(labels)))
    if not draft and labels and repeats:
        context = " ".join((title, *labels))
        draft = propose_columns(look.labels(labels), {}, sided=not is_curves, context=context)
        value = {} if wide else {"value_column": look.named({"value"})}
        draft = draft and {"variable_column": labels, **value, **draft}
    if not is_curves and (sensors := propose_sensors(names, table.units)):
        draft["sensors"] = sensors
    if not draft:
        return {}
    keys = {"participant_column": participant, "trial_column": trial}
    draft |= {option: column for option, column in keys.items() if column}
    if not is_curves:
        return _clock(look) | draft | ({"events": found} if (found := _events(look)) else {})
    if not wide and percent is None and _runs_over_a_cycle(look):
        percent = table.columns[0]
    curves = {"side_column": side, "percent_column": None if wide else percent, "wide": wide}
    curves |= {"cycle_column": cycle if cycle != percent else None}
    leg = {} if side else {"leg": None}
    return {"curves": {"span": None, **leg, **{k: v for k, v in curves.items() if v}}} | draft


def _runs_over_a_cycle(look: _Look) -> bool:
    first = look.start[:, 0]
    enough = first.len() >= vocabulary().limits.fewest_points
    return first.dtype.is_float() and enough and first[0] == 0 and first[-1] in (1, 100)


def _looks_normalised(look: _Look) -> bool:
    clocked, limits = look.named(vocabulary().time), vocabulary().limits
    return (_runs_over_a_cycle(look) and look.start.height <= limits.most_points) or (
        not clocked and look.start.height in limits.usual_points
    )


def _clock(look: _Look) -> dict[str, Any]:
    if time := look.named(vocabulary().time):
        unit = stated_unit(time, look.table.units.get(time, ""))
        if time not in look.table.numeric:
            return {"time": time, "time_unit": "datetime"}
        return {"time": time, "time_unit": unit if unit in ("s", "ms") else None}
    if (frames := look.named(vocabulary().frames)) in look.table.numeric and look.start.height:
        unit = "samples" if look.start[frames][0] == 0 else "frames"
        return {"time": frames, "time_unit": unit, "rate_hz": None}
    return {"rate_hz": None}


def _events(look: _Look) -> dict[str, Any]:
    if found := propose_events(look.table.columns):
        cells = {cell for name in found.values() for cell in look.start[name].drop_nulls()}
        return (
            found
            if cells <= {0, 1} or not look.table.numeric & set(found.values())
            else {**found, "unit": None}
        )
    texts = look.texts(
        without=[look.named(vocabulary().participant), look.named(vocabulary().trial)]
    )
    for columns in (*([name] for name in texts), *map(list, pairwise(texts))):
        if found := propose_events(look.labels(columns)):
            clock = _clock(look)
            listed = holds_events(look.table.path)
            time = {"time": clock.get("time"), "unit": clock.get("time_unit")} if listed else {}
            return {"label": columns, **time, **found}
    return {}


def _merged(trial: Trial, drafts: dict[_Place, dict[str, Any]]) -> dict[str, Any]:
    """One mapping where the tables differ only in their columns, else a part for each."""
    first, *others = drafts.values()
    if not others:
        return first
    if "sheet" in first and all(d.get("columns") == first.get("columns") for d in others):
        return first | {"sheet": None}  # each sheet is a trial or a person of its own
    clocks = {repr([draft.get(key) for key in _HOW_TO_READ]) for draft in drafts.values()}
    names = [
        name for d in drafts.values() for key in ("columns", "sensors") for name in d.get(key, ())
    ]
    if len(clocks) == 1 and len(set(names)) == len(names) and "rate_hz" not in first:
        merged: dict[str, Any] = {}
        for draft in drafts.values():
            merged |= {k: merged.get(k, {}) | v if k in _ADDED_UP else v for k, v in draft.items()}
        return merged
    shared: dict[str, Any] = {k: d.pop(k) for d in drafts.values() for k in _SHARED if k in d}
    parts = [
        {"file": re.sub(re.escape(trial.name), "*", path.name, count=1), **draft}
        for (path, _), draft in drafts.items()
    ]
    return {"parts": parts, **shared}
