"""Put the page in its file, whole or not at all, and never in place of data."""

from __future__ import annotations

import contextlib
import os
import uuid
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from locostd.errors import SourceError, UsageError
from locostd.findings import Report
from locostd.standard.codes import Severity

if TYPE_CHECKING:
    from locostd.report.html.trials import Trial

_SUFFIXES = (".html", ".htm")
_OUR_MARK = b'<meta name="generator" content="locostd'


def check_destination(path: str | os.PathLike[str]) -> Path:
    """Refuse, before any work is done, a place where the report must not or cannot go."""
    path = Path(path)
    if path.suffix.lower() not in _SUFFIXES:
        raise UsageError(f"The report's name must end in .html, which {path} does not.")
    try:
        with path.open("rb") as file:
            start = file.read(1024)
    except FileNotFoundError:
        return path
    except OSError as error:
        raise UsageError(f"The report cannot be written to {path}: {error.strerror}.") from None
    if start and _OUR_MARK not in start:
        raise UsageError(f"{path} exists and is not a locostd report. Choose another name.")
    return path


def write_report(
    report: Report,
    path: str | os.PathLike[str],
    *,
    fail_on: Severity = "error",
    options: Mapping[str, Any] | None = None,
    ranges: str | os.PathLike[str] | None = None,
    trials: Sequence[Trial] = (),
    root: str | os.PathLike[str] | None = None,
) -> None:
    """Write the report, with pictures drawn from the tables that it names.

    Args:
        fail_on: The mildest finding that fails the verdict.
        options: The reading options and claims that the validation was given.
        ranges: The range profile that the validation used, if not the built-in one.
        trials: What became of each trial of a conversion.
        root: The folder that the report's relative paths start from; by default the current one.
    """
    from locostd.report.html.page import render_page

    path = check_destination(path)
    page = render_page(
        report,
        fail_on=fail_on,
        options=options or {},
        ranges=None if ranges is None else Path(ranges),
        trials=trials,
        root=Path(root or ""),
    )
    draft = path.with_name(f".{uuid.uuid4().hex}.locostd-draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(page.encode("utf-8", errors="replace"))
        draft.replace(path)
    except OSError as error:
        raise SourceError(path, f"The report cannot be written: {error.strerror}.") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
