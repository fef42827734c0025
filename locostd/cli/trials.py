"""The table of trials that ends a conversion."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import get_args

from locostd.conversion.job import relative_name
from locostd.conversion.outcome import Status, TrialOutcome
from locostd.errors import SourceError
from locostd.report.terminal import printable

_WIDTH = 100
_MOST_ROWS = 30  # past this, only the trials that need attention are listed
_MOST_NOTES = 6
_MOST_UNUSED = 5
_ORDER: tuple[Status, ...] = get_args(Status)


def _shown(path: Path, root: Path) -> str:
    return str(path.relative_to(root) if path.is_relative_to(root) else path)


def _reason(error: SourceError, root: Path) -> str:
    name = error.path and _shown(Path(error.path), root)
    return str(SourceError(name, error.cause, place=error.place, fix=error.fix))


def _row(trial: TrialOutcome) -> tuple[str, ...]:
    several = len(trial.subjects) > 1
    subject = f"{len(trial.subjects)} subjects" if several else "".join(trial.subjects)
    status = "failed in part" if trial.status == "failed" and trial.subjects else trial.status
    cycles = str(trial.cycles) if trial.subjects else ""
    return printable(trial.name), trial.format or "", subject, cycles, status


def _details(trial: TrialOutcome, root: Path) -> Iterator[str]:
    notes = list(trial.notes[:_MOST_NOTES]) if trial.status != "unchanged" else []
    if notes and len(trial.notes) > _MOST_NOTES:
        notes.append(f"{len(trial.notes) - _MOST_NOTES} more notes are in locostd.json.")
    for text in (*(_reason(error, root) for error in trial.errors), *notes):
        yield from textwrap.wrap(
            printable(text),
            _WIDTH,
            initial_indent="    - ",
            subsequent_indent="      ",
            break_long_words=False,
            break_on_hyphens=False,
        )


def trial_table(trials: Sequence[TrialOutcome], unused: Sequence[Path], root: Path) -> str:
    """Failures come last, where they are still on the screen."""
    listed = sorted(trials, key=lambda trial: _ORDER.index(trial.status))
    if len(listed) > _MOST_ROWS:
        listed = [trial for trial in listed if trial.status in ("skipped", "failed")]
    rows = [("Trial", "Format", "Subject", "Cycles", "Result"), *map(_row, listed)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    header, *body = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
    lines = [header] if listed else []
    for trial, row in zip(listed, body, strict=True):
        lines += [row, *_details(trial, root)]

    counts = Counter(trial.status for trial in trials)
    tally = ", ".join(f"{counts[status]} {status}" for status in _ORDER if counts[status])
    lines.append(f"Trials: {tally}. Cycles: {sum(trial.cycles for trial in trials)}.")
    if unlisted := sum(1 for trial in trials if trial.notes and len(listed) < len(trials)):
        lines.append(f"Notes or dropped cycles for {unlisted} trials are in locostd.json.")
    if unused:
        names = [printable(relative_name(path, root)) for path in unused[:_MOST_UNUSED]]
        more = f" and {len(unused) - _MOST_UNUSED} more" if len(unused) > _MOST_UNUSED else ""
        lines.append(f"Files not read: {', '.join(names)}{more}.")
    return "\n".join(lines)
