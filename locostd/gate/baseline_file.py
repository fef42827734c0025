"""Read and write a baseline."""

from __future__ import annotations

import json
import os
import unicodedata
from collections import Counter
from pathlib import Path
from typing import Literal

from pydantic import Field, ValidationError

from locostd.errors import SourceError, UsageError
from locostd.findings.saving import save_text
from locostd.gate.baseline import Baseline, Place
from locostd.standard.codes import Severity
from locostd.standard.loading import Model, refuse_newer

BASELINE_VERSION = 1


class _Entry(Model):
    path: str
    code: str
    column: str | None = None
    subject: str | None = None
    task: str | None = None
    severity: Severity
    count: int = Field(ge=0, strict=True)


class _Stored(Model):
    format_version: Literal[1]
    accepted: tuple[_Entry, ...]


def read_baseline(path: Path) -> Baseline:
    from locostd.reading.documents import read_json

    if not path.exists():
        raise UsageError(f"The baseline {path} does not exist. --write-baseline makes one.")
    try:
        data = read_json(path)
    except SourceError as error:
        raise UsageError(str(error)) from None
    refuse_newer(data, BASELINE_VERSION, f"The baseline {path}")
    if not isinstance(data, dict) or "accepted" not in data or "findings" in data:
        raise UsageError(f"{path} is not a baseline. Give --write-baseline a new name to make one.")
    try:
        stored = _Stored.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        where = ", ".join(f"entry {k + 1}" if isinstance(k, int) else k for k in first["loc"])
        raise UsageError(
            f"The baseline {path} is damaged ({where}: {first['msg']}). Restore it, or delete it "
            "and write it again."
        ) from None
    counts: Counter[Place] = Counter()
    for entry in stored.accepted:
        name = unicodedata.normalize("NFC", entry.path)
        place = Place(name, entry.code, entry.column, entry.subject, entry.task, entry.severity)
        # Not the sum: merging two branches can leave an entry twice.
        counts[place] = max(counts[place], entry.count)
    return Baseline(path, counts)


def baseline_to_update(path: Path) -> Baseline:
    """What is at `path`, or an empty baseline. Any other file there is refused."""
    if not os.path.lexists(path) or (path.is_file() and not path.stat().st_size):
        return Baseline(path, Counter())
    return read_baseline(path)


def write_baseline(baseline: Baseline) -> None:
    """One entry a line, in a fixed order, so that a change is easy to review."""
    entries = (
        {key: value for key, value in place._asdict().items() if value is not None} | {"count": n}
        for place, n in baseline.counts.items()
    )
    lines = ",".join(sorted(f"\n    {json.dumps(entry)}" for entry in entries))
    text = f'{{\n  "format_version": {BASELINE_VERSION},\n  "accepted": [{lines}\n  ]\n}}\n'
    save_text(baseline.path, text)
