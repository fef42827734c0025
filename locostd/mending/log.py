"""A table's record of its mends: in a parquet file's metadata, or beside a text file."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError

from locostd.dataset.manifest import NewerFormatError, file_sha256
from locostd.errors import SourceError
from locostd.mending.outcome import Mend
from locostd.standard.loading import Model
from locostd.standard.table_info import METADATA_KEY, TableInfo
from locostd.standard.tables import table_schema

LOG_VERSION = 1
LOG_KEY = f"{METADATA_KEY}.mends".encode()
LOG_SUFFIX = ".mends.json"


class Log(Model):
    format_version: int = LOG_VERSION
    sha256: str | None = Field(None, description="Of the text file that it lies beside")
    mends: tuple[Mend, ...] = ()

    def to_json(self, indent: int | None = None) -> str:
        without = {"mends": {"__all__": {"path"}}}
        return self.model_dump_json(indent=indent, exclude=without, exclude_none=True)


def parse_log(path: Path, stored: bytes | None) -> Log:
    if stored is None:
        return Log()
    try:
        if json.loads(stored)["format_version"] > LOG_VERSION:
            cause = "A later locostd wrote its log of mends."
            raise NewerFormatError(path, cause, fix="Upgrade locostd.")
        return Log.model_validate(json.loads(stored))
    except (ValidationError, ValueError, TypeError, KeyError, RecursionError):
        cause = "Its log of earlier mends is damaged, so a factor might be applied twice."
        raise SourceError(path, cause, fix="Mend the original file.") from None


def beside(path: Path) -> Path:
    """Where the log of a text file is."""
    return path.with_name(path.name + LOG_SUFFIX)


def read_beside(path: Path) -> tuple[Mend, ...]:
    """Nothing if the file was saved again since, as the log may then be another table's."""
    if not beside(path).is_file():
        return ()
    log = parse_log(beside(path), beside(path).read_bytes())
    return log.mends if log.sha256 == file_sha256(path) else ()


def write_beside(path: Path, mends: Sequence[Mend]) -> None:
    log = Log(sha256=file_sha256(path), mends=tuple(mends))
    beside(path).write_bytes(f"{log.to_json(indent=1)}\n".encode())


def with_mends(
    metadata: Mapping[bytes, bytes],
    log: Sequence[Mend],
    new: Sequence[Mend],
    datatype: str | None,
    renames: Mapping[str, str],
) -> dict[bytes, bytes]:
    """A parquet file's metadata with its whole `log`, and the `new` mends among its claims.

    Claims that are damaged stay as they are. With no `datatype`, none are added.
    """
    updated = {**metadata, LOG_KEY: Log(mends=tuple(log)).to_json().encode()}
    stored = metadata.get(METADATA_KEY.encode())
    try:
        claims: dict[str, Any] = (
            json.loads(stored) if stored is not None else {"datatype": datatype}
        )
        version = TableInfo.model_validate(claims).format_version
    except (ValueError, RecursionError):
        return updated
    changes = [mend.as_change().model_dump(mode="json", exclude_none=True) for mend in new]
    claims = {"format_version": version, **claims, "mends": [*claims.get("mends", ()), *changes]}
    if "units" in claims:
        units = {renames.get(name, name): unit for name, unit in claims["units"].items()}
        columns = table_schema(datatype).columns if datatype else {}
        for name in (mend.column for mend in new if mend.factor):
            if name in units and name in columns and columns[name].unit:
                units[name] = columns[name].unit  # it may have said g, and truly
        claims["units"] = units
    return updated | {METADATA_KEY.encode(): json.dumps(claims).encode()}
