"""What a second run of a recipe can keep from the dataset that it made."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path, PurePosixPath

from locostd.conversion.parts import Converted
from locostd.dataset.lab_tables import LAB_DATATYPES
from locostd.dataset.manifest import Manifest, table_mismatch


def reusable_trials(folder: Path, manifest: Manifest) -> dict[str, list[Converted]]:
    """The recordings of each trial whose tables are still as written, by its fingerprint."""
    sound = {t.path: t for t in manifest.tables if table_mismatch(folder, t) is None}
    spoiled = {
        table.datatype
        for table in manifest.tables
        if table.datatype in LAB_DATATYPES and table.path not in sound
    }
    trials: dict[str, list[Converted]] = defaultdict(list)
    lost = set()
    for entry in manifest.recordings:
        if entry.fingerprint is None:
            continue
        if spoiled & set(entry.rows) or not set(entry.tables) <= set(sound):
            lost.add(entry.fingerprint)
            continue
        paths = [PurePosixPath(path) for path in entry.tables]
        tables = tuple(sound[str(path)].model_copy(update={"path": path.name}) for path in paths)
        home = folder / paths[0].parent if paths else folder
        trials[entry.fingerprint].append(Converted(entry, home, tables, stored=True))
    return {key: recordings for key, recordings in trials.items() if key not in lost}
