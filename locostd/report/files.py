"""The files that `--report` writes. A file's name says which form it takes."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from locostd.errors import UsageError
from locostd.findings import Report
from locostd.findings.saving import save_text

_PAGES = (".html", ".htm")
# What the start of an earlier report holds. Any other .xml could be a lab's own file.
_MARKS = {".sarif": b"sarif", ".xml": b"<testsuite"}


def check_report_path(path: Path) -> None:
    """Refuse, before any work is done, a place where a report must not or cannot go."""
    suffix = path.suffix.lower()
    if suffix in _PAGES:
        from locostd.report.html import check_destination

        check_destination(path)
        return
    if suffix not in _MARKS:
        raise UsageError(f"A report's name must end in .html, .sarif or .xml, unlike {path}.")
    try:
        with path.open("rb") as file:
            start = file.read(1024)
    except FileNotFoundError:
        return
    except OSError as error:
        raise UsageError(f"The report cannot be written to {path}: {error.strerror}.") from None
    if start and _MARKS[suffix] not in start:
        raise UsageError(f"{path} exists and is not a report. Choose another name.")


def write_report(report: Report, path: Path, **for_pages: Any) -> None:
    """`for_pages` are the further arguments of the HTML report."""
    check_report_path(path)
    if path.suffix.lower() in _PAGES:
        from locostd.report import html

        html.write_report(report, path, **for_pages)
    elif path.suffix.lower() == ".sarif":
        from locostd.report.sarif import render_sarif

        save_text(path, f"{render_sarif(report)}\n")
    else:
        from locostd.report.junit import render_junit

        save_text(path, f"{render_junit(report)}\n")
