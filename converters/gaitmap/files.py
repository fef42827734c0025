"""Which files are gaitmap's, and which of them make one recording."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from locostd.reading.opening import PARQUET_SUFFIXES, TEXT_SUFFIXES
from locostd.reading.text import head_rows
from locostd.recording import Trial
from locostd.standard.frames import frames_of_columns, inertial_columns
from locostd.standard.table_info import METADATA_KEY
from locostd.standard.tables import trajectory_datatypes, wearable_datatype_from_columns

from .vocabulary import other_words, vocabulary

FRAMES = ("foot_sensor", "foot_body")
_HEAD_ROWS = 10


def datatypes() -> tuple[str, ...]:
    """Those of the standard that gaitmap has."""
    return "sensor_data", "stride_list", "regions_of_interest", *trajectory_datatypes()


def _header_rows(path: Path) -> list[list[str]]:
    if path.suffix.lower() in TEXT_SUFFIXES:
        return [row for row in head_rows(path) if any(row)][:_HEAD_ROWS]
    if path.suffix.lower() not in PARQUET_SUFFIXES or not path.is_file():
        return []
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        schema = pq.read_schema(path)
    except (pa.ArrowException, OSError, ValueError):
        return []
    if METADATA_KEY.encode() in (schema.metadata or {}):
        return []  # one of the standard's own tables
    return [[re.sub(r"^\('.*', '(.*)'\)$", r"\1", name) for name in schema.names]]


def _is_gaitmaps_sensor_data(names: list[str]) -> bool:
    """Other tools have the same columns, in other units, behind an index with a name of its own."""
    is_plain = names[0] in vocabulary().first_columns or bool(inertial_columns(names[:1]))
    return is_plain and not set(frames_of_columns(names)).isdisjoint(FRAMES)


def datatype_of(path: Path) -> str | None:
    for row in _header_rows(path):
        datatype = wearable_datatype_from_columns(row)
        if datatype == "sensor_data" and not _is_gaitmaps_sensor_data(row):
            return None
        if datatype:
            return datatype if datatype in datatypes() and "task" not in row else None
    return None


def group_trials(files: Sequence[Path]) -> list[Trial]:
    """Files in one folder whose names differ only in what they hold are one recording."""
    groups: dict[tuple[Path, tuple[str, ...]], list[Path]] = {}
    is_data = {path: datatype_of(path) == "sensor_data" for path in files}
    for path in sorted(files, key=lambda path: (not is_data[path], path)):
        key = path.parent, tuple(other_words(path.stem, vocabulary().table_words))
        recorded = [k for k, paths in groups.items() if k[0] == path.parent and is_data[paths[0]]]
        if key not in groups and not is_data[path] and len(recorded) == 1:
            # Lists go with a folder's only sensor data, unless the names tell two people apart.
            own, theirs = set(key[1]), set(recorded[0][1])
            if own <= theirs or theirs <= own:
                key = recorded[0]
        groups.setdefault(key, []).append(path)
    trials = []
    for (folder, words), paths in groups.items():
        one_for_each_foot = sum(is_data[path] for path in paths) > 1
        name = ("_".join(words) or folder.absolute().name) if one_for_each_foot else paths[0].stem
        trials.append(Trial(name, tuple(paths)))
    return trials
