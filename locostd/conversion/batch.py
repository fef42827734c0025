"""Carry out a plan: convert its trials, and put the dataset in place."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from locostd._version import __version__
from locostd.conversion.agreement import Done, assign_subjects, require_masses
from locostd.conversion.assembly import place, stage_tables, with_fingerprint
from locostd.conversion.job import Plan, default_workers, relative_name
from locostd.conversion.outcome import NothingConvertedError, TrialOutcome, outcomes
from locostd.conversion.parts import Converted
from locostd.conversion.reuse import reusable_trials
from locostd.conversion.trial import TrialResult, Work, convert_trial
from locostd.dataset.lab_tables import LAB_DATATYPES, lab_file_name
from locostd.dataset.manifest import LeftOut, Manifest
from locostd.dataset.transaction import Transaction, transaction
from locostd.errors import SourceError, UsageError
from locostd.workers import Crash, run_each

Progress = Callable[[int, int], None]


def _made_by(plan: Plan, manifest: Manifest) -> bool:
    """Whether this recipe made the dataset. Most are named study.yaml, so that is not enough."""
    if plan.recipe is None or (manifest.recipe, manifest.dataset) != (plan.recipe, plan.dataset):
        return False
    planned = {relative_name(path, job.root) for job in plan.jobs for path in job.trial.files}
    return any(s.name in planned for entry in manifest.recordings for s in entry.sources)


def _check_target(hold: Transaction, plan: Plan, overwrite: bool) -> Manifest | None:
    """Refuse to replace what must stay. Gives the manifest of the dataset to update, if any."""
    updating = hold.previous if hold.previous and _made_by(plan, hold.previous) else None
    if hold.previous and not (overwrite or updating):
        raise UsageError(
            f"{hold.folder} already holds a dataset. Add --overwrite to replace it, or give "
            "another folder with -o."
        )
    hold.refuse_foreign([lab_file_name(datatype) for datatype in LAB_DATATYPES])
    replaced = {hold.folder / name for name in hold.old_names()}
    for path in (path for job in plan.jobs for path in job.trial.files if replaced):
        if path.resolve() in replaced:
            raise UsageError(
                f"{path} is a source, and would be replaced. Give another folder with -o."
            )
    return updating


def _convert_all(
    hold: Transaction, plan: Plan, reusable: dict[str, list[Converted]], jobs: int, scheduler: Any
) -> Iterator[Done]:
    by_label = defaultdict(set)
    for fingerprint, recordings in reusable.items():
        by_label[recordings[0].entry.trial].add(fingerprint)
    work = [Work(job, hold.scratch, frozenset(by_label[job.label])) for job in plan.jobs]
    results = run_each(convert_trial, work, jobs=jobs, scheduler=scheduler)
    for result, job in zip(results, plan.jobs, strict=True):
        if isinstance(result, Crash):
            cause = (
                "The reader crashed on it: the file is damaged, or needs more memory than there is."
            )
            yield Done(job, TrialResult(errors=[SourceError(job.trial.files[0], cause)]))
        elif result.fingerprint in reusable:
            yield Done(job, TrialResult(reusable[result.fingerprint], [], result.fingerprint))
        else:
            yield Done(job, result)


def carry_out(
    plan: Plan,
    out: Path,
    *,
    overwrite: bool,
    jobs: int | None,
    scheduler: Any,
    progress: Progress | None,
) -> tuple[TrialOutcome, ...]:
    if jobs is None:
        jobs = default_workers(len(plan.jobs))
    with transaction(out) as hold:
        updating = _check_target(hold, plan, overwrite)
        reusable = reusable_trials(hold.folder, updating) if updating and not overwrite else {}
        trials = []
        for done in _convert_all(hold, plan, reusable, jobs, scheduler):
            trials.append(done)
            if progress:
                progress(len(trials), len(plan.jobs))
        earlier = updating.participants if updating else ()
        trials, participants = assign_subjects(plan, trials, earlier)
        trials = require_masses(trials)
        told = outcomes(plan, trials)
        placed = place(
            [with_fingerprint(r, d.result.fingerprint) for d in trials for r in d.result.recordings]
        )
        if not placed:
            errors = [error for trial in told for error in trial.errors]
            raise errors[0] if len(told) == len(errors) == 1 else NothingConvertedError(told)

        manifest = Manifest(
            locostd_version=__version__,
            dataset=plan.dataset,
            recipe=plan.recipe,
            tables=updating.tables if updating else (),
            participants=tuple(participants),
            recordings=tuple(entry for entry, _ in placed),
            left_out=tuple(
                LeftOut(trial=trial.name, status=trial.status)
                for trial in told
                if trial.status == "skipped" or trial.status == "failed"
            ),
        )
        if manifest != updating or not all(source.stored for _, source in placed):
            tables = tuple(stage_tables(hold, placed))
            hold.commit(manifest.model_copy(update={"tables": tables}))
    return told
