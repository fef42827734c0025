"""What can be settled only once all trials are read: subject IDs, and one unit per quantity."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from locostd.conversion.job import Job, Plan
from locostd.conversion.numbering import is_subject_id, number_participants
from locostd.conversion.parts import Converted
from locostd.conversion.trial import TrialResult
from locostd.dataset.manifest import Participant, RecordingEntry
from locostd.errors import MissingOptionError, SourceError
from locostd.recording.model import needs_mass
from locostd.standard.metadata import parse_subject_metadata
from locostd.standard.subjects import parse_subject_id
from locostd.standard.variables import Variable, find_quantity, find_variable


@dataclass(frozen=True)
class Done:
    job: Job
    result: TrialResult

    def failing(self, errors: Sequence[SourceError | None]) -> Done:
        """Without the recordings that have an error, given in their order."""
        if not any(errors):
            return self
        kept = [r for r, error in zip(self.result.recordings, errors, strict=True) if not error]
        new = {str(error): error for error in errors if error}
        return Done(self.job, TrialResult(kept, [*self.result.errors, *new.values()]))


def _named(job: Job, entry: RecordingEntry) -> str | None:
    """The ID that the user or the source gave."""
    code = entry.participant or ""
    return job.person(code).subject or (code if is_subject_id(code) else None)


def _population(plan: Plan, job: Job, entry: RecordingEntry) -> str | None:
    person = job.person(entry.participant)
    return person.population or job.population or entry.population or plan.population


def _subject_unknown(plan: Plan, job: Job, entry: RecordingEntry) -> SourceError | None:
    path = job.trial.files[0]
    if _named(job, entry):
        return None
    if entry.participant is None:
        cause = "Nothing says whose trial this is."
        return MissingOptionError(path, cause, option="subject", example="UM21_AB01")
    if _population(plan, job, entry) is None:
        cause = f"Nothing says which population {entry.participant} belongs to."
        return MissingOptionError(path, cause, option="population", example="AB")
    return None


def assign_subjects(
    plan: Plan, trials: Sequence[Done], earlier: Sequence[Participant]
) -> tuple[list[Done], list[Participant]]:
    """Give each recording its subject ID, and list which participant became which subject."""
    trials = [
        done.failing([_subject_unknown(plan, done.job, r.entry) for r in done.result.recordings])
        for done in trials
    ]
    entries = [(done.job, r.entry) for done in trials for r in done.result.recordings]

    def key(job: Job, entry: RecordingEntry) -> tuple[str, str]:
        return _population(plan, job, entry) or "", entry.participant or ""

    named = {entry.participant: name for job, entry in entries if (name := _named(job, entry))}
    listed = {person.subject for job in plan.jobs for person in job.people.values()}
    taken = {str(parse_subject_id(name)) for name in (*named.values(), *listed) if name}
    unnamed = [key(job, entry) for job, entry in entries if not _named(job, entry)]
    earlier = [one for one in earlier if one.code not in named]
    participants = number_participants(plan.dataset or "", unnamed, taken, earlier)
    numbered = {(one.population, one.code): one.subject for one in participants}
    participants += [
        Participant(code=code, population=parse_subject_id(name).population, subject=name)
        for code, name in named.items()
        if code and code != name
    ]

    def with_subject(job: Job, recording: Converted) -> Converted:
        subject = _named(job, recording.entry) or numbered[key(job, recording.entry)]
        return replace(recording, entry=recording.entry.model_copy(update={"subject": subject}))

    assigned = [
        Done(
            d.job,
            replace(d.result, recordings=[with_subject(d.job, r) for r in d.result.recordings]),
        )
        for d in trials
    ]
    return assigned, participants


def _variables(entry: RecordingEntry) -> Iterator[tuple[Variable, bool]]:
    """Each variable, and whether it is in its quantity's first unit."""
    for name in {name for rows in entry.rows.values() for name in rows.columns}:
        if (variable := find_variable(name)) and (quantity := find_quantity(variable.quantity)):
            yield variable, variable.unit == quantity.units[0]


def require_masses(trials: Sequence[Done]) -> list[Done]:
    """Fail the recordings still in N, Nm or W, unless nobody's mass is known."""
    entries = [r.entry for done in trials for r in done.result.recordings]
    any_mass = any("weight_kg" in parse_subject_metadata(e.subject_metadata) for e in entries)
    per_mass = {v.quantity for entry in entries for v, first in _variables(entry) if first}

    def lacking(job: Job, entry: RecordingEntry) -> SourceError | None:
        absolute = {v.quantity for v, _ in _variables(entry) if needs_mass(v.quantity, v.unit)}
        if absolute & per_mass or (absolute and any_mass):
            return MissingOptionError(
                job.trial.files[0],
                "Its body mass is not known, so its kinetics cannot be per kilogram like the "
                "rest of the dataset.",
                option="weight_kg",
                example="KILOGRAMS",
            )
        return None

    return [d.failing([lacking(d.job, r.entry) for r in d.result.recordings]) for d in trials]
