"""Give converted recordings their place in the dataset, and stage its tables."""

from __future__ import annotations

import os
import shutil
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import pyarrow as pa

from locostd.conversion.names import safe_name
from locostd.conversion.parts import Converted
from locostd.dataset.lab_tables import LAB_DATATYPES, Block, StoredRows, write_lab_table
from locostd.dataset.manifest import RecordingEntry, TableEntry
from locostd.dataset.transaction import Transaction
from locostd.reading.files import natural_order


def _ids(entries: Sequence[RecordingEntry]) -> list[str]:
    """One subject's recording IDs: each trial's name, after as many folders as tell it apart."""
    paths = [[*entry.trial.split("/")] for entry in entries]
    depths = [1] * len(entries)

    def name(index: int) -> str:
        return safe_name("_".join([*paths[index][-depths[index] :], entries[index].name]))

    for _ in range(max(map(len, paths))):
        names = [name(index).casefold() for index in range(len(entries))]
        uses = Counter(names)
        depths = [depth + (uses[one] > 1) for depth, one in zip(depths, names, strict=True)]
    ids: dict[str, str] = {}
    for index in range(len(entries)):
        unique, copy = name(index), 1
        while unique.casefold() in ids:  # Windows and macOS ignore case in folder names
            copy += 1
            unique = f"{name(index)}_{copy}"
        ids[unique.casefold()] = unique
    return list(ids.values())


def place(recordings: Sequence[Converted]) -> list[tuple[RecordingEntry, Converted]]:
    """Order by subject, and give each recording its ID, rows and cycle numbers."""
    by_subject = defaultdict(list)
    for recording in recordings:
        by_subject[recording.entry.subject].append(recording)
    steps: Counter[tuple[str, str | None]] = Counter()
    rows_so_far: Counter[str] = Counter()
    placed = []
    for subject in sorted(by_subject, key=natural_order):
        own = sorted(by_subject[subject], key=lambda recording: recording.entry.task or "")
        for recording, name in zip(own, _ids([r.entry for r in own]), strict=True):
            entry = recording.entry
            fields = {
                "id": name,
                "first_step": steps[subject, entry.task],
                "tables": tuple(f"recordings/{subject}/{name}/{t.path}" for t in recording.tables),
                "rows": {
                    datatype: rows.model_copy(update={"first": rows_so_far[datatype]})
                    for datatype, rows in entry.rows.items()
                },
            }
            placed.append((entry.model_copy(update=fields), recording))
            steps[subject, entry.task] += entry.cycles
            rows_so_far.update({datatype: rows.count for datatype, rows in entry.rows.items()})
    return placed


def _read_part(path: Path) -> pa.Table:
    with path.open("rb") as file:
        table = pa.ipc.open_file(file).read_all()
    path.unlink()  # so that a conversion needs room for its rows about once, not twice
    return table


def _stage_file(source: Path, target: Path, *, keep: bool) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    if not keep:
        source.replace(target)
        return
    try:
        os.link(source, target)
    except OSError:  # a file system without hard links
        shutil.copyfile(source, target)


def stage_tables(
    hold: Transaction, placed: Sequence[tuple[RecordingEntry, Converted]]
) -> list[TableEntry]:
    tables = []
    for datatype in LAB_DATATYPES:
        having = [(entry, source) for entry, source in placed if datatype in entry.rows]
        stored = None
        if hold.previous and any(source.stored for _, source in having):
            stored = StoredRows(hold.folder, hold.previous, datatype)
        blocks = [
            Block(entry, partial(stored.load, source.entry))
            if stored and source.stored
            else Block(entry, partial(_read_part, source.folder / datatype))
            for entry, source in having
        ]
        tables += write_lab_table(hold.staged, datatype, blocks) if blocks else []
    for entry, source in placed:
        for path, table in zip(entry.tables, source.tables, strict=True):
            _stage_file(source.folder / table.path, hold.staged / path, keep=source.stored)
            tables.append(table.model_copy(update={"path": path}))
    return tables


def with_fingerprint(recording: Converted, fingerprint: str | None) -> Converted:
    return replace(recording, entry=recording.entry.model_copy(update={"fingerprint": fingerprint}))
