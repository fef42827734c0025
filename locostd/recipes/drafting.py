"""Propose a recipe for what is in a folder."""

from __future__ import annotations

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from locostd.conversion.discovery import files_in, find_trials
from locostd.conversion.job import OptionError, default_workers
from locostd.conversion.participants import REPETITION, code_in_path
from locostd.conversion.registry import AnyConverter, registry
from locostd.errors import SourceError, UsageError
from locostd.reading.files import natural_order
from locostd.recipes.matching import Matcher
from locostd.recipes.model import Trials
from locostd.recipes.patterns import path_from
from locostd.recipes.probing import Probe, probe
from locostd.recipes.sheets import SheetDraft, draft_sheet
from locostd.recording import Trial
from locostd.workers import Crash, run_each

_Probed = tuple[AnyConverter, Trial, Probe]


@dataclass(frozen=True)
class Seen:
    """A trial, with its main files' paths from the recipe, and whose it seems to be."""

    converter: AnyConverter
    trial: Trial
    names: tuple[str, ...]
    subject: str | None
    probe: Probe


@dataclass(frozen=True)
class Entry:
    files: tuple[str, ...]
    trials: tuple[Seen, ...]


@dataclass(frozen=True)
class Draft:
    entries: list[Entry]
    sheet: SheetDraft | None
    not_read: list[str]


def _template(name: str, seen: Seen, prefix: str, *, narrow: bool) -> str:
    """The path with its subject as a placeholder, and the trial's number as a wildcard.

    A `narrow` one has a ? for each digit, so that `walk??` leaves `walk_fast01` alone.
    """
    path = PurePosixPath(name.removeprefix(prefix))
    folders, stem = list(path.parts[:-1]), path.stem
    if seen.subject in folders:
        folders[folders.index(seen.subject)] = "{subject}"
        stem = stem.replace(seen.subject, "*")
    elif seen.subject:
        stem = stem.replace(seen.subject, "{subject}", 1)
    elif seen.trial.participant:
        folders = ["*" if part in seen.trial.participant.split("/") else part for part in folders]
    stem = re.sub(
        r"[0-9]+$" if narrow else r"(?<=\})[0-9]+$", lambda digits: "?" * len(digits[0]), stem
    )
    stem = re.sub(r"\*?[0-9]+$", "*", stem)
    return prefix + "/".join([*folders, stem + path.suffix.lower()])


def _entries(trials: list[Seen], root: Path, prefix: str) -> Iterator[Entry]:
    """One entry for the trials that a pattern finds exactly, and one each for the others."""

    def templates_of(group: list[Seen], *, narrow: bool) -> tuple[str, ...]:
        found = (_template(n, seen, prefix, narrow=narrow) for seen in group for n in seen.names)
        return tuple({template.casefold(): template for template in found}.values())

    groups: dict[tuple[object, ...], list[Seen]] = defaultdict(list)
    for seen in trials:
        alike = repr(templates_of([seen], narrow=False)).casefold()
        groups[seen.converter.name, alike, repr(seen.probe.options), seen.probe.is_twin].append(
            seen
        )
    matcher = Matcher(root, {"subject": {seen.subject for seen in trials if seen.subject}})

    def finds_just(files: tuple[str, ...], group: list[Seen], *, with_subject: bool) -> bool:
        try:
            matches = matcher.match(Trials(files=list(files), format=group[0].converter.name))
        except OptionError:
            return False
        found = {(match.trial.files, match.fields.get("subject")) for match in matches.trials}
        return found == {
            (seen.trial.files, seen.subject if with_subject else None) for seen in group
        }

    for group in groups.values():
        # Unless its name says so, a file's number may count people and not one person's trials.
        first = group[0]
        together = first.subject or first.trial.participant or REPETITION.search(first.trial.name)
        choices = (templates_of(group, narrow=narrow) for narrow in (False, True))
        exact = (files for files in choices if finds_just(files, group, with_subject=True))
        if len(group) > 1 and together and (templates := next(exact, None)):
            yield Entry(templates, tuple(group))
            continue
        for seen in group:
            folder = (posixpath.commonpath(seen.names) or ".",)
            whole = len(seen.names) > 1 and finds_just(folder, [seen], with_subject=False)
            yield Entry(folder if whole else seen.names, (seen,))


def _holds_signals(converter: AnyConverter, trial: Trial) -> bool:
    """A generic table may be the lab's notes. One that cannot be read is kept, to be explained."""
    try:
        return bool(converter.draft_options(trial))
    except SourceError:
        return True


def _probed(trials: list[tuple[AnyConverter, Trial]]) -> list[_Probed]:
    probes = run_each(probe, trials, jobs=default_workers(len(trials)))
    crashed = Probe(trouble="The reader crashed on it.")
    return [
        (converter, trial, crashed if isinstance(result, Crash) else result)
        for result, (converter, trial) in zip(probes, trials, strict=True)
    ]


def _in_easiest_format(trials: list[tuple[AnyConverter, Trial]]) -> list[_Probed]:
    """A format that knows a table's columns spares the mapping, and some files need one."""
    converters = registry().converters.values()
    tables = [path for converter, trial in trials if converter.fallback for path in trial.files]
    known = [
        (one, trial)
        for one in converters
        if (files := list(filter(one.knows_table, tables)))
        for trial in one.trials(files)
    ]
    probed = [one for one in _probed(known) if not one[2].trouble]
    taken = {path for _, trial, _ in probed for path in trial.files}
    probed += _probed(
        [(one, trial) for one, trial in trials if not (one.fallback and taken & set(trial.files))]
    )
    mapped = [
        (one, replace(trial, files=trial.files[:1]))
        for _, trial, result in probed
        if result.needs_mapping
        for one in converters
        if one.fallback
    ]
    return [one for one in probed if not one[2].needs_mapping] + _probed(mapped)


def _with_twins_marked(probed: list[_Probed]) -> Iterator[_Probed]:
    """Nexus saves its export beside the C3D file, and both would give the same cycles."""
    kept: dict[Path, Path] = {}
    for converter, trial, result in sorted(probed, key=lambda one: one[2].needs_mass):
        path = trial.files[0]
        sound = result.needs_task and not (result.trouble or converter.fallback or result.options)
        if sound and (first := kept.setdefault(path.with_suffix(""), path)) != path:
            trouble = f"By its name this is the same trial as {first.name}."
            result = Probe(nothing_to_convert=True, is_twin=True, trouble=trouble)
        yield converter, trial, result


def draft_recipe(folder: Path, root: Path) -> Draft:
    """`root` is the folder that the recipe will lie in. Both paths are absolute."""
    files = files_in(folder)
    found = find_trials([], files, all_tables=True)
    sheet, trials = None, []
    for converter, trial in found.trials:
        if converter.fallback and sheet is None and (sheet := draft_sheet(trial.files[0])):
            sheet = replace(sheet, file=path_from(root, trial.files[0]))
        elif not converter.fallback or _holds_signals(converter, trial):
            trials.append((converter, trial))
    if not trials:
        raise UsageError(
            f"No file in {folder} is of a known format, or a table whose columns look like joint"
            " angles, kinetics or inertial sensors. `locostd formats` lists the formats."
        )

    seen = []
    probed = _with_twins_marked(_in_easiest_format(trials))
    for converter, trial, result in sorted(probed, key=lambda one: natural_order(one[1].files[0])):
        # Companions are found again from the others, whether or not those are detected.
        detected = converter.detect(trial.files[0])
        main = [path for path in trial.files if converter.detect(path) == detected]
        inner = PurePosixPath(path_from(folder, main[0]))
        named = trial.participant or result.names_participants
        subject = None if named else code_in_path(inner, sheet.codes if sheet else ())
        names = tuple(path_from(root, path) for path in main)
        seen.append(Seen(converter, trial, names, subject, result))

    prefix = "" if folder == root else f"{path_from(root, folder)}/"
    used = {path for one in seen for path in one.trial.files}
    not_read = [name for path in files if path not in used if (name := path_from(root, path))]
    not_read = [name for name in not_read if not sheet or name != sheet.file]
    return Draft(list(_entries(seen, root, prefix)), sheet, not_read)
