"""Put the page in its file, whole or not at all, and never in place of data."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from locostd.errors import UsageError
from locostd.findings import Report
from locostd.findings.saving import save_text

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
    options: Mapping[str, Any] | None = None,
    ranges: str | os.PathLike[str] | None = None,
    trials: Sequence[Trial] = (),
) -> None:
    """Write the report, with pictures drawn from the tables that it names.

    Args:
        options: The reading options and claims that the validation was given.
        ranges: The range profile that the validation used, if not the configuration's own.
        trials: What became of each trial of a conversion.
    """
    from locostd.report.html.page import render_page

    path = check_destination(path)
    profile = None if ranges is None else Path(ranges)
    save_text(path, render_page(report, options or {}, profile, trials))
