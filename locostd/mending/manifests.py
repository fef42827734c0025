"""Keep the manifest of a mended dataset true."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeVar

import pyarrow.parquet as pq

from locostd.dataset.manifest import (
    MANIFEST_NAME,
    Manifest,
    Participant,
    RecordingEntry,
    TableEntry,
    file_sha256,
    read_manifest,
    table_mismatch,
)
from locostd.errors import SourceError
from locostd.mending.outcome import Mend
from locostd.mending.places import Place
from locostd.standard.table_info import Change

_Entry = TypeVar("_Entry", RecordingEntry, Participant)
_EDITED = "{} had changed since the manifest was written, before it was mended."


def dataset_of(table: Path, root: Path) -> tuple[Path, Manifest] | None:
    """The nearest sound manifest above a table and within `root`, with its folder."""
    for folder in table.parents:
        if folder.is_relative_to(root) and (folder / MANIFEST_NAME).is_file():
            with contextlib.suppress(SourceError):  # validation reports it
                return folder, read_manifest(folder)
            break
    return None


def listed_recordings(table: Path, root: Path) -> list[tuple[str, str]]:
    dataset = dataset_of(table, root)
    return [(entry.subject, entry.id) for entry in dataset[1].recordings] if dataset else []


def renew(
    folder: Path, source: Path, mends: Sequence[tuple[Path, Mend]], subjects: Mapping[str, str]
) -> list[str]:
    """Enter the mends of a dataset's tables. Gives what to say of any that `source` had edited.

    A table that was not mended keeps its hash, so that a mismatch is still reported.
    """
    manifest = read_manifest(folder)
    by_table: dict[Path, list[Mend]] = {}
    for path, mend in mends:
        by_table.setdefault(path, []).append(mend)
    tables: list[TableEntry] = []
    mended: dict[str, tuple[TableEntry, list[Mend]]] = {}
    edited: dict[str, None] = {}
    for entry in manifest.tables:
        path = folder / entry.path
        table = path if path in by_table else path.parent
        if table in by_table and path.is_file():
            name = table.relative_to(folder).as_posix()
            mended[name] = entry, by_table[table]
            if table_mismatch(source, entry):
                edited[name] = None
            with path.open("rb") as file:
                rows = pq.read_metadata(file).num_rows if path.suffix == ".parquet" else entry.rows
            facts = {"rows": rows, "size_bytes": path.stat().st_size, "sha256": file_sha256(path)}
            entry = entry.model_copy(update=facts)
        tables.append(entry)
    if mended:
        participants = [_respelled(one, subjects) for one in manifest.participants]
        recordings = [
            _with_mends(_respelled(one, subjects), mended, edited) for one in manifest.recordings
        ]
        manifest = manifest.model_copy(
            update={
                "tables": tuple(tables),
                "recordings": tuple(recordings),
                "participants": tuple(participants),
            }
        )
        text = manifest.model_dump_json(indent=1, exclude_none=True)
        (folder / MANIFEST_NAME).write_bytes(f"{text}\n".encode())
    return [_EDITED.format((source / name).as_posix()) for name in edited]


def _respelled(entry: _Entry, subjects: Mapping[str, str]) -> _Entry:
    return entry.model_copy(update={"subject": subjects.get(entry.subject, entry.subject)})


def _with_mends(
    recording: RecordingEntry,
    mended: dict[str, tuple[TableEntry, list[Mend]]],
    edited: dict[str, None],
) -> RecordingEntry:
    own = {
        name: mends
        for name, (table, mends) in mended.items()
        if table.path in recording.tables or table.datatype in recording.rows
    }
    if not own:
        return recording
    here = Place.of(
        {"subject": recording.subject, "task": recording.task, "source_recording_id": recording.id}
    )
    changes = [Change(kind="note", detail=_EDITED.format(name)) for name in own if name in edited]
    changes += [
        Change(
            kind=mend.code,
            detail=f"In {name}: {mend.detail}",
            variable=mend.column,
            factor=mend.factor,
        )
        for name, mends in own.items()
        for mend in mends
        if (not mend.subjects or recording.subject in mend.subjects)
        and any(here.overlaps(Place.of(place)) for place in mend.places or ({},))
    ]
    # With no fingerprint, a recipe converts the trial again, and takes no mended row for its own.
    return recording.model_copy(
        update={"changes": (*recording.changes, *changes), "fingerprint": None}
    )
