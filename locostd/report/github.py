"""The report for GitHub Actions: annotations, the log and a job summary."""

from __future__ import annotations

import hashlib
import os
import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest
from pathlib import Path

from locostd.findings import Finding, Report
from locostd.findings.finding import SEVERITIES
from locostd.findings.phrases import counted
from locostd.findings.verdict import set_aside
from locostd.report.repository import repository_path
from locostd.report.terminal import printable
from locostd.report.text import render_text
from locostd.standard.codes import codes

_COMMANDS = {"error": "error", "warning": "warning", "info": "notice"}
# GitHub's limits for one step. It drops further annotations, and a larger summary as a whole.
_MOST_ANNOTATIONS = 10  # of each level
_LONGEST_MESSAGE = 4096
_SUMMARY_BYTES = 1024 * 1024
_WIDTH = 100


def render_github(report: Report, *, verbose: bool = False) -> str:
    """Annotations, then the text report, in which the runner is told to obey no command."""
    text = render_text(report, verbose=verbose, colour=False, width=_WIDTH)
    token = hashlib.sha256(text.encode()).hexdigest()  # no text can hold its own hash
    return "\n".join([*_annotations(report), f"::stop-commands::{token}", text, f"::{token}::"])


def _annotations(report: Report) -> Iterator[str]:
    for severity in SEVERITIES:
        findings = _varied([f for f in report.findings if f.severity == severity])
        fit = len(findings) <= _MOST_ANNOTATIONS
        shown = findings if fit else findings[: _MOST_ANNOTATIONS - 1]
        for finding in shown:
            yield _annotation(finding)
        if rest := Counter(finding.code for finding in findings[len(shown) :]):
            kinds = ", ".join(f"{code} ({count:,})" for code, count in rest.items())
            message = f"{counted(rest.total(), 'more finding')}: {kinds}. See the job summary."
            yield _command(_COMMANDS[severity], {"title": "locostd"}, message)


def _varied(findings: Sequence[Finding]) -> list[Finding]:
    """One of each code before a second of any, since few are shown."""
    by_code: dict[str, list[Finding]] = {}
    for finding in findings:
        by_code.setdefault(finding.code, []).append(finding)
    return list(filter(None, chain.from_iterable(zip_longest(*by_code.values()))))


def _annotation(finding: Finding) -> str:
    properties = {}
    path = repository_path(finding.path)
    if path is not None and not path.is_absolute():
        properties["file"] = printable(path.as_posix())
        if finding.line:
            properties["line"] = str(finding.line)
    properties["title"] = f"{finding.code}: {codes()[finding.code].title}"
    # The log shows the message alone, and a file may hold several sensors.
    lines = f"{finding.path}: {finding.message}", f"Fix: {finding.fix}"
    return _command(_COMMANDS[finding.severity], properties, "\n".join(map(printable, lines)))


def _command(name: str, properties: dict[str, str], message: str) -> str:
    if len(message) > _LONGEST_MESSAGE:
        message = f"{message[: _LONGEST_MESSAGE - 3]}..."
    settings = ",".join(f"{key}={_escaped(text, '%:,')}" for key, text in properties.items())
    return f"::{name} {settings}::{_escaped(message, '%')}"


def _escaped(text: str, special: str) -> str:
    return re.sub(f"[\r\n{special}]", lambda match: f"%{ord(match[0]):02X}", text)


def add_job_summary(report: Report) -> None:
    """Add to the step's summary, where GitHub offers one. Its loss does not change the verdict."""
    if name := os.environ.get("GITHUB_STEP_SUMMARY"):
        try:
            with Path(name).open("ab") as file:
                file.write(render_summary(report, _SUMMARY_BYTES - file.tell()).encode())
        except OSError as error:
            print(f"The job summary cannot be written: {error.strerror}.", file=sys.stderr)


def render_summary(report: Report, most_bytes: int = _SUMMARY_BYTES) -> str:
    """Markdown. The data's text stands only in a code block, where nothing is a link or a tag."""
    verdict = "passed" if report.ok else "failed"
    head = "\n".join(
        [
            f"\n## locostd: {verdict}\n",
            " ".join([f"{counted(len(report.files), 'table')} checked.", *set_aside(report)]),
            "",
            *_table(report),
            "",
        ]
    )
    text = render_text(report, verbose=True, colour=False, width=_WIDTH)
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    cut = "\nThe rest does not fit here. Run `locostd validate --verbose` to see it.\n"
    room = most_bytes - len(f"{head}\n{fence}text\n\n{fence}\n{cut}".encode())
    if room < 0:
        return ""
    shown = text
    if len(text.encode()) > room:
        shown = text.encode()[:room].rpartition(b"\n")[0].decode()
    return f"{head}\n{fence}text\n{shown}\n{fence}\n{cut * (shown != text)}"


def _table(report: Report) -> Iterator[str]:
    columns = report.findings, report.accepted, report.ignored
    counts = [Counter((f.severity, f.code) for f in findings) for findings in columns]
    if kinds := dict.fromkeys(chain(*counts)):
        yield "| Severity | Code | What it means | Findings | Accepted | Ignored |"
        yield "|---|---|---|--:|--:|--:|"
    for severity, code in kinds:
        cells = " | ".join(f"{count[severity, code]:,}" for count in counts)
        yield f"| {severity} | `{code}` | {codes()[code].title} | {cells} |"
