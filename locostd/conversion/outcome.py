"""What a conversion tells its caller."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from locostd.conversion.agreement import Done
from locostd.conversion.job import Job, Plan, relative_name
from locostd.errors import MissingOptionError, NothingToConvertError, SourceError

if TYPE_CHECKING:
    from locostd.findings import Report

Status = Literal["converted", "unchanged", "skipped", "failed"]

_FLAGS = {"subject": "--subject", "task": "--task"}


@dataclass(frozen=True)
class TrialOutcome:
    """One trial. A `failed` one with `subjects` was written in part; `errors` says what was not."""

    name: str
    format: str | None
    status: Status
    subjects: tuple[str, ...] = ()
    cycles: int = 0
    notes: tuple[str, ...] = ()
    errors: tuple[SourceError, ...] = ()


@dataclass(frozen=True)
class Conversion:
    """The dataset's folder, what became of each trial, and the validation of what was written."""

    path: Path
    trials: tuple[TrialOutcome, ...]
    report: Report
    unused_files: tuple[Path, ...] = ()

    @property
    def ok(self) -> bool:
        """No trial failed, and the dataset has no error."""
        return self.report.ok and all(trial.status != "failed" for trial in self.trials)


class NothingConvertedError(SourceError):
    """None of several trials gave a table, so nothing was written."""

    def __init__(self, trials: tuple[TrialOutcome, ...]) -> None:
        first = next((error for trial in trials for error in trial.errors), "all are skipped.")
        super().__init__(
            None, f"No trial could be converted, so nothing was written. First: {first}"
        )
        self.trials = trials


def _advised(error: SourceError, plan: Plan) -> SourceError:
    """Word a missing option for where the user has to put it."""
    if isinstance(error, MissingOptionError):
        setting = f"`{error.option}: {error.example}`"
        if plan.recipe and error.option in ("weight_kg", "population"):
            error.fix = f"Add {setting} to the subject in {plan.recipe}."
        elif plan.recipe:
            place = "to" if error.option in _FLAGS else "under `options` of"
            error.fix = f"Add {setting} {place} its entry in {plan.recipe}."
        elif error.option in _FLAGS:
            error.fix = f"Add {_FLAGS[error.option]} {error.example}"
            if error.option == "subject" and len(plan.jobs) > 1:
                error.fix += ", or for several people draft a recipe with `locostd init FOLDER`."
    return error


def _outcome(done: Done, plan: Plan) -> TrialOutcome:
    recordings, errors = done.result.recordings, done.result.errors
    status: Status = "converted"
    if not all(isinstance(error, NothingToConvertError) for error in errors):
        status = "failed"
    elif not recordings:
        status = "skipped"
    elif all(recording.stored for recording in recordings):
        status = "unchanged"
    entries = [recording.entry for recording in recordings]
    notes = [change.detail for e in entries for change in e.changes if change.kind == "note"]
    if shared := sum(c.count or 1 for e in entries for c in e.changes if c.kind == "shared-stance"):
        notes.append(f"Stances shared between plates or feet, whose kinetics are NaN: {shared}.")
    dropped = Counter(cycle.reason for entry in entries for cycle in entry.dropped_cycles)
    notes += [
        f"Dropped {n} {'cycles, each' if n > 1 else 'cycle,'} because {reason.rstrip('.')}."
        for reason, n in dropped.items()
    ]
    return TrialOutcome(
        name=done.job.label,
        format=done.job.converter.name,
        status=status,
        subjects=tuple(dict.fromkeys(entry.subject for entry in entries)),
        cycles=sum(entry.cycles for entry in entries),
        notes=tuple(dict.fromkeys(notes)),
        errors=tuple(_advised(error, plan) for error in errors),
    )


def _left_out(job: Job) -> TrialOutcome:
    return TrialOutcome(job.label, job.converter.name, "skipped", notes=("The recipe skips it.",))


def outcomes(plan: Plan, trials: list[Done]) -> tuple[TrialOutcome, ...]:
    refused = (
        TrialOutcome(
            relative_name(Path(error.path or ""), plan.root), None, "failed", errors=(error,)
        )
        for error in plan.refused
    )
    return (*(_outcome(done, plan) for done in trials), *map(_left_out, plan.skipped), *refused)
