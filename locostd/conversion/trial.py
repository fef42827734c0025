"""Convert one trial, whatever goes wrong in it. A worker runs this; only summaries go back."""

from __future__ import annotations

import errno
import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from locostd._version import __version__
from locostd.conversion.job import Job, relative_name
from locostd.conversion.parts import Converted, write_parts
from locostd.dataset.manifest import (
    SourceFile,
    file_sha256,
)
from locostd.errors import LocostdError, NothingToConvertError, SourceError
from locostd.recording import Options, Recording

_DISK_TROUBLE = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS}


@dataclass(frozen=True)
class Work:
    job: Job
    scratch: Path
    reusable: frozenset[str] = frozenset()  # fingerprints of results that the dataset still has


@dataclass(frozen=True)
class TrialResult:
    recordings: list[Converted] = field(default_factory=list)
    errors: list[SourceError] = field(default_factory=list)
    fingerprint: str | None = None


def convert_trial(work: Work) -> TrialResult:
    """Never raises for what a source holds. A disk that cannot be written ends the whole run."""
    job = work.job
    recordings: list[Converted] = []
    errors: list[SourceError] = []
    try:
        options = job.options_for(job.participant or job.trial.participant)
        files = dict.fromkeys([*job.trial.files, *job.converter.further_files(job.trial, options)])
        sources = tuple(
            SourceFile(name=relative_name(path, job.root), sha256=file_sha256(path))
            for path in files
            if path.is_file()  # `read` explains a missing one
        )
        fingerprint = _fingerprint(job, options, sources)
        if fingerprint in work.reusable:
            return TrialResult(fingerprint=fingerprint)
        for recording in _of_one_person(job, job.converter.read(job.trial, options)):
            try:
                if isinstance(recording, SourceError):
                    raise recording
                recordings.append(write_parts(job, work.scratch, recording, sources))
            except SourceError as error:
                errors.append(_placed(error, job))
    except BaseException as error:  # a panic in a Rust library is not an Exception
        disk_trouble = isinstance(error, OSError) and error.errno in _DISK_TROUBLE
        if disk_trouble or isinstance(error, KeyboardInterrupt):
            raise
        return TrialResult(errors=[_explained(error, job)])
    if not recordings and not errors:
        errors.append(NothingToConvertError(job.trial.files[0], "It holds no recording."))
    return TrialResult(recordings, errors, None if errors else fingerprint)


def _of_one_person(
    job: Job, recordings: Iterator[Recording | SourceError]
) -> Iterator[Recording | SourceError]:
    """Refuse to pool several people under the one subject that the user named."""
    people = set()
    for recording in recordings:
        if job.participant and isinstance(recording, Recording) and recording.participant:
            people.add(recording.participant)
        if len(people) > 1:
            raise SourceError(
                job.trial.files[0],
                "It holds several participants, so one subject cannot stand for it.",
                fix="Give a dataset code and no subject, and they are numbered.",
            )
        yield recording


def _placed(error: SourceError, job: Job) -> SourceError:
    error.path = error.path or str(job.trial.files[0])
    return error.with_traceback(None)


def _explained(error: BaseException, job: Job) -> SourceError:
    if isinstance(error, SourceError):
        return _placed(error, job)
    path = job.trial.files[0]
    if isinstance(error, LocostdError):
        return SourceError(path, str(error))
    if isinstance(error, OSError):
        return SourceError(error.filename or path, f"It cannot be read: {error.strerror or error}.")
    return SourceError(
        path,
        f"It could not be read as {job.converter.name} ({type(error).__name__}: {error!s:.300}).",
        fix="If the program that made it still opens it, please report this as a fault of locostd.",
    )


def _fingerprint(job: Job, options: Options, sources: tuple[SourceFile, ...]) -> str:
    inputs = [
        __version__,
        job.converter.name,
        job.converter.version,
        job.label,
        [job.participant, job.trial.participant, job.trial.population],
        options.model_dump(mode="json"),
        {code: person.metadata for code, person in job.people.items()},
        [source.model_dump() for source in sources],
    ]
    return hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).hexdigest()
