"""The report as JUnit XML: a suite for each file, and a case for each finding."""

from __future__ import annotations

from collections import Counter
from functools import cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from locostd.findings import Finding, Report
from locostd.findings.paths import file_of
from locostd.report.repository import repository_path
from locostd.report.terminal import printable


def render_junit(report: Report) -> str:
    """A case fails exactly when its finding fails the report. What was set aside is skipped."""
    suites = _Suites()
    for finding in report.findings:
        case = suites.case_of(finding)
        text = "\n".join(map(printable, _details(finding)))
        if finding.reaches(report.fail_on):
            _add(case, "failure", message=finding.message, type=finding.severity).text = text
        else:
            _add(case, "system-out").text = text
    for findings, why in (
        (report.ignored, "Ignored by the configuration"),
        (report.accepted, "Accepted by the baseline"),
    ):
        for finding in findings:
            _add(suites.case_of(finding), "skipped", message=f"{why}: {finding.message}")
    for item in report.not_checked:
        _add(suites.case(item.path, item.what), "skipped", message=f"Not checked, as {item.why}.")
    failed = {finding.path for finding in report.findings if finding.reaches(report.fail_on)}
    for file in report.files:
        if file.datatype is not None and file.path not in failed:
            suites.case(file.path, f"{file.datatype} table")
    for element in (*suites.root, suites.root):
        for name, tag in (("tests", "testcase"), ("failures", "failure"), ("skipped", "skipped")):
            element.set(name, str(sum(1 for _ in element.iter(tag))))
        element.set("errors", "0")
    ElementTree.indent(suites.root)
    # In ASCII, so that it stays true to its declaration through any console or pipe.
    body = ElementTree.tostring(suites.root, encoding="us-ascii").decode()
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}'


class _Suites:
    def __init__(self) -> None:
        self.root = Element("testsuites", name="locostd")
        self._suite = cache(self._new_suite)
        self._names: Counter[tuple[str, str]] = Counter()

    def case_of(self, finding: Finding) -> Element:
        name = f"{finding.code} in {finding.column}" if finding.column else finding.code
        case = self.case(finding.path, name)
        if finding.line:
            case.set("line", str(finding.line))
        return case

    def case(self, label: str, name: str) -> Element:
        suite = self._suite(label)
        self._names[label, name] += 1
        if (number := self._names[label, name]) > 1:  # viewers show one case of each name
            name = f"{name} ({number})"
        case = SubElement(suite, "testcase", name=printable(name), classname=suite.attrib["name"])
        case.set("file", suite.attrib["file"])
        return case

    def _new_suite(self, label: str) -> Element:
        path, file = repository_path(label), file_of(label)
        name = label if path is None else path.as_posix()
        sensor = label.removeprefix(file.as_posix()) if file else ""
        return _add(self.root, "testsuite", name=name + sensor, file=name)


def _add(parent: Element, tag: str, **attributes: str) -> Element:
    """XML cannot hold most control characters, even escaped."""
    return SubElement(parent, tag, {key: printable(text) for key, text in attributes.items()})


def _details(finding: Finding) -> list[str]:
    places = [f"row {e.row}" if e.line is None else f"line {e.line}" for e in finding.examples]
    lines = [f"{finding.severity.upper()}: {finding.message}"]
    if places:
        lines.append(f"See {', '.join(places)}.")
    return [*lines, f"Fix: {finding.fix}"]
