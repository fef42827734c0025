"""Convert one trial into parts on disk. This is what a worker runs; only summaries go back."""

from __future__ import annotations

import errno
import hashlib
import json
import math
import uuid
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from locostd._version import __version__
from locostd.conversion.job import Job, body_measures, relative_name
from locostd.conversion.names import safe_name
from locostd.dataset.manifest import (
    Dropped,
    RecordingEntry,
    Rows,
    SourceFile,
    TableEntry,
    file_sha256,
)
from locostd.errors import LocostdError, MissingOptionError, NothingToConvertError, SourceError
from locostd.recording import Change, Options, Recording
from locostd.standard.metadata import (
    MetadataColumn,
    Value,
    format_metadata,
    known_keys,
    parse_task_info,
    value_fault,
)

_DISK_TROUBLE = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS}


@dataclass(frozen=True)
class Work:
    job: Job
    scratch: Path
    reusable: frozenset[str] = frozenset()  # fingerprints of results that the dataset still has


@dataclass(frozen=True)
class Converted:
    """One recording, before it has a subject ID and a place in the dataset."""

    entry: RecordingEntry
    folder: Path  # holds `tables` and, unless the rows are `stored` in the old dataset, the rows
    tables: tuple[TableEntry, ...] = ()
    stored: bool = False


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
                recordings.append(_write_recording(work, recording, sources))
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


def _stored_options(options: Options) -> dict[str, Any]:
    def without_paths(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: without_paths(inner) for key, inner in value.items()}
        if isinstance(value, list):
            return [without_paths(inner) for inner in value]
        is_path = isinstance(value, str) and Path(value).is_absolute() and Path(value).suffix
        return Path(value).name if is_path else value

    return dict(without_paths(options.model_dump(mode="json", exclude_defaults=True)))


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


def _pairs(
    column: MetadataColumn,
    from_source: Mapping[str, Value],
    from_user: Mapping[str, Value],
    changes: list[Change],
) -> dict[str, Value]:
    """The user's values over the source's, without what cannot be true, in a fixed order."""
    known = known_keys(column)
    pairs = {}
    for key, value in {**from_source, **from_user}.items():
        if fault := value_fault(key, value, known.get(key)):
            changes.append(Change(kind="note", detail=f"Left out of {column}: {fault}."))
        else:
            pairs[key] = int(value) if isinstance(value, float) and value.is_integer() else value
    return {key: pairs[key] for key in (*known, *sorted(pairs)) if key in pairs}


def _write_recording(
    work: Work, recording: Recording, sources: tuple[SourceFile, ...]
) -> Converted:
    job = work.job
    participant = job.participant or recording.participant or job.trial.participant
    options = job.options_for(participant)
    changes: list[Change] = []
    said = {**job.person(participant).metadata, **body_measures(options)}
    metadata = _pairs("subject_metadata", recording.subject_metadata, said, changes)
    given = parse_task_info(options.task_info or "")
    task = options.task or recording.task
    task_id = options.task_id or (recording.task_id if task == recording.task else None) or task
    task_info = _pairs("task_info", recording.task_info, given, changes)

    # A new folder for each attempt, as a cluster may run a trial again after losing a worker.
    folder = work.scratch / uuid.uuid4().hex[:12]
    folder.mkdir()
    lab: dict[str, Any] = {}
    if recording.signals or recording.curves:
        if task is None:
            raise MissingOptionError(
                None,
                "The files do not say what the task was.",
                option="task",
                example="level_walking",
            )
        mass_kg = float(metadata["weight_kg"]) if "weight_kg" in metadata else None
        lab = _write_lab_rows(folder, recording, options, task, mass_kg)
    tables = tuple(_write_tables(folder, recording))
    entry = RecordingEntry(
        id="",
        subject="",
        name=recording.name,
        participant=participant,
        population=recording.population or job.trial.population,
        subject_metadata=format_metadata(metadata),
        task=task,
        task_id=task_id,
        task_info=format_metadata(task_info),
        trial=job.label,
        converter=job.converter.name,
        converter_version=job.converter.version,
        sources=sources,
        options=_stored_options(options),
        changes=(*recording.changes, *changes, *lab.pop("changes", ())),
        **lab,
    )
    if not entry.rows and not tables:
        notes = " ".join(change.detail for change in entry.changes if change.kind == "note")
        raise NothingToConvertError(None, f"It gives no table. {notes}".strip())
    return Converted(entry, folder, tables)


def _write_lab_rows(
    folder: Path, recording: Recording, options: Options, task: str, mass_kg: float | None
) -> dict[str, Any]:
    """Cut the signals into cycles, and give the manifest's fields for the result."""
    import pyarrow as pa

    from locostd.cycles import tabulate
    from locostd.dataset.parquet import to_arrow
    from locostd.standard.tables import points_per_cycle

    lab = tabulate(
        recording,
        task=task,
        mass_kg=mass_kg,
        reference_side=options.reference_side,
        lowpass_hz=options.lowpass_hz,
        fill_gaps_s=options.fill_gaps_s,
    )
    rows = {}
    for datatype, frame in (("time", lab.time), ("phase", lab.phase)):
        if frame is not None and frame.height:
            table = to_arrow(frame)
            with (folder / datatype).open("wb") as file, pa.ipc.new_file(file, table.schema) as out:
                out.write_table(table)
            rows[datatype] = Rows(first=0, count=frame.height, columns=tuple(frame.columns))
    dropped = (
        {key: None if isinstance(v, float) and not math.isfinite(v) else v for key, v in fields}
        for fields in (asdict(cycle).items() for cycle in lab.dropped)
    )
    return {
        "rows": rows,
        "cycles": rows["phase"].count // points_per_cycle() if "phase" in rows else 0,
        "changes": lab.changes,
        "dropped_cycles": tuple(map(Dropped.model_validate, dropped)),
    }


def _write_tables(folder: Path, recording: Recording) -> Iterator[TableEntry]:
    from locostd.dataset.parquet import row_groups, to_arrow, write_parquet

    names = set()
    for table in recording.tables:
        stem = safe_name(table.name or table.info.sensor or "", otherwise="sensor")
        name = f"{stem}.{safe_name(table.info.datatype)}.parquet"
        if name.casefold() in names:
            raise SourceError(None, f"Two of its tables would both be named {name}.")
        names.add(name.casefold())
        yield write_parquet(folder, name, table.info, row_groups(map(to_arrow, table.batches())))
