"""Write one recording as parts on disk, and describe it for the manifest."""

from __future__ import annotations

import math
import uuid
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from locostd.conversion.job import Job, body_measures
from locostd.conversion.names import safe_name, storable
from locostd.dataset.manifest import (
    Dropped,
    RecordingEntry,
    Rows,
    SourceFile,
    TableEntry,
)
from locostd.errors import MissingOptionError, NothingToConvertError, SourceError
from locostd.recording import Change, Options, Recording
from locostd.standard.metadata import (
    MetadataColumn,
    Value,
    format_metadata,
    known_keys,
    parse_task_info,
    value_fault,
)


@dataclass(frozen=True)
class Converted:
    """One recording, before it has a subject ID and a place in the dataset."""

    entry: RecordingEntry
    folder: Path  # holds `tables` and, unless the rows are `stored` in the old dataset, the rows
    tables: tuple[TableEntry, ...] = ()
    stored: bool = False


def _stored_options(options: Options) -> dict[str, Any]:
    def without_paths(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: without_paths(inner) for key, inner in value.items()}
        if isinstance(value, list):
            return [without_paths(inner) for inner in value]
        is_path = isinstance(value, str) and Path(value).is_absolute() and Path(value).suffix
        return Path(value).name if is_path else value

    return dict(without_paths(options.model_dump(mode="json", exclude_defaults=True)))


def _storable(change: Change) -> Change:
    detail = storable(change.detail)  # it may quote a file's name
    return change if detail == change.detail else change.model_copy(update={"detail": detail})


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


def write_parts(
    job: Job, scratch: Path, recording: Recording, sources: tuple[SourceFile, ...]
) -> Converted:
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
    folder = scratch / uuid.uuid4().hex[:12]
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
        participant=participant and storable(participant),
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
        changes=tuple(map(_storable, (*recording.changes, *changes, *lab.pop("changes", ())))),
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
