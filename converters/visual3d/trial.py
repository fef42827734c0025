"""Read a trial's exports into one recording for each C3D file that they came from."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

from locostd.errors import MissingOptionError, NothingToConvertError, SourceError
from locostd.reading.faults import excerpt
from locostd.reading.header import unnumbered
from locostd.recording import Change, Recording, Trial

from ..table.proposals import propose_columns
from ..table.recordings import to_recording
from ..table.sections import EventMapping
from ..table.sheet import Names, Sheet
from .export import Column, read_export
from .options import Visual3dOptions
from .sheets import event_sheets, named, signal_sheets
from .vocabulary import vocabulary


def read_trial(trial: Trial, options: Visual3dOptions) -> Iterator[Recording | SourceError]:
    path = trial.files[0]
    sources, summaries = _by_source(trial, options)
    names = Names(path, dict.fromkeys(name for own in sources.values() for name in named(own)))
    if not names.all:
        raise NothingToConvertError(path, "The export holds only events, metrics or means.")
    if not options.columns:
        raise SourceError(
            path,
            "A Visual3D export does not say what its signals are, nor their units and signs.",
            fix="Run `locostd init` on its folder to draft a recipe that maps them.",
        )
    if options.events and (options.events.file or options.events.label):
        cause = "In a Visual3D export, events are EVENT_LABEL columns, without `file` or `label`."
        raise SourceError(path, cause, fix="Name each one's label, as in right_strike: RHS.")
    for key in options.columns:
        if not names.matching(key):
            raise names.absent(key, "columns")

    notes = []
    if summaries:
        notes.append(
            Change(kind="reading", detail="Means and deviations were left out.", count=summaries)
        )
    participants = {source: _participant(source, options.source) for source in sources}
    if len({PurePosixPath(s).parent for s in sources}) > 1 and not any(participants.values()):
        detail = "The trials come from several folders and were taken for one person's. If they "
        notes.append(Change(kind="note", detail=detail + "are not, set `source`."))
    seen: Counter[str] = Counter()
    for source, columns in sources.items():
        name = "_".join(filter(None, (participants[source], PurePosixPath(source).stem)))
        seen[name] += 1
        name += f"_{seen[name]}" * (seen[name] > 1)
        try:
            recording = _recording(columns, options)
        except MissingOptionError:
            raise
        except SourceError as error:
            error.place = ", ".join(filter(None, (f"trial {excerpt(name)}", error.place)))
            yield error
            continue
        yield replace(
            recording,
            name=name if len(sources) > 1 else "",
            participant=participants[source],
            changes=(*notes, *recording.changes),
        )


def draft_export(trial: Trial) -> dict[str, Any]:
    try:
        sources, _ = _by_source(trial, Visual3dOptions.model_construct())
    except SourceError:
        return {"columns": None}
    columns = [column for own in sources.values() for column in own]
    signals = {unnumbered(n): c for own in sources.values() for n, c in named(own).items()}
    draft = propose_columns(signals, {}, axes=vocabulary().planes) or {"columns": None}
    if any(column.type == vocabulary().clock_type for column in columns):
        return draft
    if signals and all(column.export.may_be_normalised for column in signals.values()):
        return {"curves": {"span": None, "leg": None}, **draft}
    return {"rate_hz": None, **draft}


def _by_source(trial: Trial, options: Visual3dOptions) -> tuple[dict[str, list[Column]], int]:
    """The columns of each chosen C3D file, and the number of summary columns left out."""
    columns = [column for path in trial.files for column in read_export(path, options)]
    sources: dict[str, list[Column]] = {}
    for column in columns:
        if not column.is_summary and _pattern(options.source).search(column.source):
            sources.setdefault(column.source, []).append(column)
    if options.source and columns and not sources:
        raise SourceError(
            trial.files[0],
            f"No C3D path in its first row ends like {options.source}.",
            fix=f"Correct `source`. One path is {excerpt(columns[0].source, 200)}.",
        )
    # The workspace's own metrics stand under a file name of their own.
    trials = {source: own for source, own in sources.items() if named(own)}
    return trials, sum(column.is_summary for column in columns)


def _pattern(source: str | None) -> re.Pattern[str]:
    if source is None:
        return re.compile("")
    text = re.sub(r"(\\\*)+", "[^/]*", re.escape(source.replace("\\", "/")))
    text = text.replace(re.escape("{participant}"), "(?P<participant>[^/]+?)", 1)
    return re.compile(f"(?:^|/){text}$", re.IGNORECASE)


def _participant(path: str, source: str | None) -> str | None:
    match = _pattern(source).search(path)
    return match.groupdict().get("participant") if match else None


def _recording(columns: Sequence[Column], options: Visual3dOptions) -> Recording:
    sheets = signal_sheets(columns, options)
    if not any(
        sheet.frame[name].is_finite().any() for sheet in sheets for name in sheet.frame.columns
    ):
        raise NothingToConvertError(columns[0].export.path, "It has none of the mapped signals.")
    listed = event_sheets(columns)
    events = None if options.curves else _events(options.events, listed)
    recording = to_recording(sheets, options.model_copy(update={"events": events}), listed)
    notes = []
    if absent := [key for key in options.columns if not any(key in s.mapped for s in sheets)]:
        notes.append(f"This trial lacks {', '.join(absent)}.")
    if events and not any(column.type == vocabulary().clock_type for column in columns):
        notes.append("With no TIME column, ITEM 1 was taken as time 0 on the events' clock.")
    changes = (*recording.changes, *(Change(kind="note", detail=note) for note in notes))
    return replace(recording, changes=changes)


def _events(given: EventMapping | None, listed: Sequence[Sheet]) -> EventMapping | None:
    """The events that the recipe names, or else Visual3D's own. Its times are in seconds."""
    if given:
        return given.model_copy(update={"unit": given.unit or "s"})
    labels = {
        s.names.all[0].upper(): s.names.all[0] for s in listed if s.frame[:, 0].is_finite().any()
    }
    found = {
        kind: labels[next(label for label in known if label in labels)]
        for kind, known in vocabulary().events.items()
        if labels.keys() & known
    }
    return EventMapping.model_validate(found | {"unit": "s"}) if found else None
