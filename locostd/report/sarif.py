"""The report as SARIF 2.1.0, which code scanning services and editors read."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any
from urllib.parse import quote

from locostd._version import __version__
from locostd.findings import Finding, Report
from locostd.findings.verdict import set_aside
from locostd.report.repository import repository_path
from locostd.report.terminal import printable
from locostd.standard.codes import codes

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_LEVELS = {"error": "error", "warning": "warning", "info": "note"}
_MOST_RESULTS = 25_000  # GitHub refuses a run with more

Json = dict[str, Any]


def render_sarif(report: Report) -> str:
    """Ignored and accepted findings are only counted: GitHub shows a suppressed result as open."""
    findings = report.findings[:_MOST_RESULTS]
    names = sorted({finding.code for finding in findings})
    artifact = cache(_artifact)
    notes = [_note(sentence) for sentence in set_aside(report)]
    if left_out := len(report.findings) - len(findings):
        notes.append(_note(f"The mildest findings are left out: {left_out:,}."))
    notes += [
        _note(f"Not checked: {item.what}, as {item.why}.")
        | {"locations": [{"physicalLocation": {"artifactLocation": artifact(item.path)}}]}
        for item in report.not_checked
    ]
    checked = {artifact(file.path)["uri"]: artifact(file.path) for file in report.files}
    run = {
        "tool": {
            "driver": {"name": "locostd", "version": __version__, "rules": list(map(_rule, names))}
        },
        "invocations": [{"executionSuccessful": True, "toolExecutionNotifications": notes}],
        "artifacts": [{"location": place} for place in checked.values()],
        "results": list(_results(findings, names, artifact)),
        "properties": {
            "ok": report.ok,
            "ignored": len(report.ignored),
            "accepted": len(report.accepted),
        },
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2)


def _rule(name: str) -> Json:
    code = codes()[name]
    causes = "\n".join(f"- {cause}" for cause in code.causes)
    return {
        "id": name,
        "shortDescription": {"text": code.title},
        "fullDescription": {"text": code.meaning},
        "help": {"text": f"{code.judged}\n\nUsual causes:\n{causes}\n\n{code.mend}"},
        "defaultConfiguration": {"level": _LEVELS[code.severity]},
    }


def _results(
    findings: Sequence[Finding], names: list[str], artifact: Callable[[str], Json]
) -> Iterator[Json]:
    seen: Counter[str] = Counter()
    for finding in findings:
        place = artifact(finding.path)
        kind = json.dumps([finding.code, finding.variant, place["uri"], finding.column])
        seen[kind] += 1
        digest = hashlib.sha256(kind.encode()).hexdigest()[:16]
        # GitHub asks for a line even in a binary file.
        location = {"artifactLocation": place, "region": {"startLine": finding.line or 1}}
        yield {
            "ruleId": finding.code,
            "ruleIndex": names.index(finding.code),
            "level": _LEVELS[finding.severity],
            "message": _message(f"{finding.message} Fix: {finding.fix}"),
            "locations": [{"physicalLocation": location}],
            # Not of the line's text, as usual: an alert should outlive a move of its rows.
            "partialFingerprints": {"primaryLocationLineHash": f"{digest}:{seen[kind]}"},
            "properties": finding.model_dump(
                mode="json", include={"column", "subjects", "count", "examples"}
            ),
        }


def _artifact(label: str) -> Json:
    path = repository_path(label)
    if path is None:
        return {"uri": quote(label)}
    if path.is_absolute():
        return {"uri": path.as_uri()}
    return {"uri": quote(os.fsencode(path.as_posix())), "uriBaseId": "%SRCROOT%"}


def _note(text: str) -> Json:
    return {"level": "note", "message": _message(text)}


def _message(text: str) -> Json:
    """Even in SARIF's plain text, `[a](b)` is a link and `{0}` a placeholder."""
    text = re.sub(r"[{}]", r"\g<0>\g<0>", printable(text))
    return {"text": re.sub(r"[\\\[\]]", r"\\\g<0>", text) if "](" in text else text}
