"""The manifest, `locostd.json`: what a dataset holds and where each part came from."""

from __future__ import annotations

import hashlib
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError

from locostd.errors import SourceError
from locostd.standard.loading import Model
from locostd.standard.table_info import FORMAT_VERSION, Change, Side

MANIFEST_NAME = "locostd.json"
WORK_FOLDER = ".locostd"  # exists only during a conversion, or after one that was killed
JOURNAL = f"{WORK_FOLDER}/journal.json"


class NewerFormatError(SourceError):
    """A file was written by a later release."""


class SourceFile(Model):
    name: str = Field(description="Relative to the recipe or to the folder that was named")
    sha256: str


class TableEntry(Model):
    path: str = Field(description="Relative to the dataset, with forward slashes")
    datatype: str
    rows: int
    size_bytes: int
    sha256: str


class Dropped(Model):
    side: Side
    start_s: float | None
    end_s: float | None
    reason: str


class Rows(Model):
    """Where a recording lies in the time or the phase table."""

    first: int
    count: int
    columns: tuple[str, ...] = Field(description="The columns that the recording itself filled")


class RecordingEntry(Model):
    id: str = Field(description="source_recording_id, and the name of its folder of tables")
    name: str = Field(description="Its name within the trial")
    subject: str
    participant: str | None = Field(None, description="The source's own code for the subject")
    population: str | None = Field(None, description="The population, where the source gives it")
    subject_metadata: str = ""
    task: str | None = None
    task_id: str | None = None
    task_info: str = ""
    trial: str
    converter: str
    converter_version: int
    sources: tuple[SourceFile, ...]
    options: dict[str, Any] = {}
    fingerprint: str | None = Field(
        None, description="Hash of all that went in; null if the trial was converted only in part"
    )
    first_step: int = 0
    cycles: int = 0
    rows: dict[str, Rows] = {}
    tables: tuple[str, ...] = Field((), description="Its wearable tables")
    changes: tuple[Change, ...] = ()
    dropped_cycles: tuple[Dropped, ...] = ()


class LeftOut(Model):
    trial: str
    status: Literal["skipped", "failed"]


class Participant(Model):
    code: str = Field(description="The source's own code")
    population: str
    subject: str


class Manifest(Model):
    """The contents and provenance of a locostd dataset."""

    format_version: int = FORMAT_VERSION
    locostd_version: str
    dataset: str | None = Field(None, description="The dataset code of its subject IDs")
    recipe: str | None = Field(None, description="The file name of the recipe that made it")
    tables: tuple[TableEntry, ...]
    participants: tuple[Participant, ...] = ()
    recordings: tuple[RecordingEntry, ...] = ()
    left_out: tuple[LeftOut, ...] = ()


def manifest_json_schema() -> dict[str, Any]:
    schema = Manifest.model_json_schema()
    schema["required"] = ["format_version", *schema["required"]]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema


def file_sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def read_manifest(folder: Path) -> Manifest:
    """The folder's manifest. Every table path in it is known to stay inside the folder."""
    from locostd.reading.documents import read_json
    from locostd.reading.files import inside

    path = folder / MANIFEST_NAME
    content = read_json(path)
    version = content.get("format_version") if isinstance(content, dict) else None
    if not isinstance(version, int):
        raise SourceError(path, "This is not a locostd manifest: it has no format_version.")
    if version > FORMAT_VERSION:
        raise NewerFormatError(
            path,
            f"It has format version {version}, and this locostd reads up to {FORMAT_VERSION}.",
            fix="Upgrade locostd.",
        )
    try:
        manifest = Manifest.model_validate(content)
    except ValidationError as error:
        first = error.errors()[0]
        raise SourceError(
            path,
            f"The manifest is damaged: {first['msg']}.",
            place=".".join(map(str, first["loc"])),
            fix="Restore it from a copy, or convert the sources into a new folder.",
        ) from None
    for table in manifest.tables:
        inside(folder, table.path, source=path)
    return manifest


def table_mismatch(folder: Path, table: TableEntry) -> str | None:
    """How a table differs from what the manifest says, as a clause; None if it does not."""
    path = folder / table.path
    if not path.is_file():
        return "it is missing"
    if path.stat().st_size != table.size_bytes or file_sha256(path) != table.sha256:
        return "it has changed since the manifest was written"
    return None


def was_interrupted(folder: Path) -> bool:
    """Whether a conversion is, or was killed while, moving files into this folder."""
    return (folder / JOURNAL).exists()
