"""Where a dataset came from and what was done to it, by its manifest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from locostd.dataset.manifest import MANIFEST_NAME, Manifest, read_manifest
from locostd.engine.discovery import discover
from locostd.errors import LocostdError, SourceError
from locostd.findings.paths import file_of


@dataclass(frozen=True)
class Provenance:
    name: str
    manifest: Manifest | None = None
    fault: str = ""  # why the manifest cannot be read
    converters: list[tuple[str, int]] = field(default_factory=list)  # with how many recordings
    changes: list[tuple[tuple[str, str], int]] = field(default_factory=list)  # the same
    dropped: list[tuple[str, int]] = field(default_factory=list)  # with how many cycles
    source_files: int = 0


def homes(paths: Iterable[str]) -> tuple[list[Path], list[Path]]:
    """The datasets that these tables are in, and the folders of those that are in none."""
    by_folder = {file.parent: file for file in map(file_of, paths) if file}
    datasets: dict[Path, None] = {}
    loose = []
    for folder, file in by_folder.items():
        dataset = folder if file.name == MANIFEST_NAME else None
        with suppress(LocostdError, OSError, IndexError):
            dataset = dataset or discover([file]).tables[0].dataset
        if dataset:
            datasets[dataset] = None
        else:
            loose.append(folder)
    return list(datasets), loose


def provenance(folder: Path) -> Provenance:
    name = folder.resolve().name
    try:
        manifest = read_manifest(folder)
    except SourceError as error:
        return Provenance(name, fault=error.cause)
    recordings = manifest.recordings
    changes = Counter(
        change
        for recording in recordings
        for change in dict.fromkeys((change.kind, change.detail) for change in recording.changes)
    )
    return Provenance(
        name,
        manifest,
        converters=Counter(recording.converter for recording in recordings).most_common(),
        changes=changes.most_common(),
        dropped=Counter(c.reason for r in recordings for c in r.dropped_cycles).most_common(),
        source_files=len({source for recording in recordings for source in recording.sources}),
    )
