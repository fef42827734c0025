"""The report as text for a terminal: about a screenful, and as clear without colour."""

from __future__ import annotations

import os
import shutil
import sys
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from locostd.findings import Example, FileSummary, Finding, Report
from locostd.findings.finding import SEVERITIES
from locostd.findings.phrases import counted, listed, shortened
from locostd.findings.verdict import set_aside
from locostd.report.terminal import printable
from locostd.report.urgency import urgency

_COLOURS = {"error": "1;31", "warning": "1;33", "info": "1;36", "passed": "1;32"}
_WIDTHS = (60, 100)
_FINDINGS_SHOWN = 8
_LINES_LISTED = 5  # of tables, of checks left out, and of pass rates
_COMMAND = "locostd "


def render_text(
    report: Report,
    *,
    verbose: bool = False,
    colour: bool | None = None,
    width: int | None = None,
) -> str:
    """Without `verbose`, findings of one kind are folded together and long lists are cut."""
    if colour is None:
        colour = _wants_colour()
    columns = min(max(shutil.get_terminal_size((_WIDTHS[1], 0)).columns, _WIDTHS[0]), _WIDTHS[1])
    page = _Page(width or columns, colour, verbose)
    sections = (
        page.findings(_by_urgency(report)),
        page.tables(report.files),
        page.not_checked(report),
        page.pass_rates(report),
        page.set_aside(report),
        page.verdict(report),
    )
    return "\n\n".join(filter(None, ("\n".join(section) for section in sections)))


def _by_urgency(report: Report) -> list[Finding]:
    return sorted(report.findings, key=lambda finding: urgency(finding.severity, finding.code))


def _wants_colour() -> bool:
    # The old Windows console prints escapes as they are; its successor sets WT_SESSION.
    able = os.name != "nt" or "WT_SESSION" in os.environ
    unwanted = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return able and not unwanted and sys.stdout is not None and sys.stdout.isatty()


class _Page:
    def __init__(self, width: int, colour: bool, verbose: bool) -> None:
        self.width = width
        self.colour = colour
        self.verbose = verbose

    def findings(self, findings: Sequence[Finding]) -> Iterator[str]:
        kinds: dict[object, list[Finding]] = {}
        for place, finding in enumerate(findings):
            kind = place if self.verbose else (finding.severity, finding.code, finding.variant)
            kinds.setdefault(kind, []).append(finding)
        groups = list(kinds.values())
        shown = groups if self.verbose else groups[:_FINDINGS_SHOWN]
        for place, (first, *alike) in enumerate(shown):
            if place:
                yield ""
            label = self._painted(first.severity.upper(), first.severity)
            yield f"{label} {first.code} in {printable(first.path)}"
            yield from self._wrapped(first.message)
            if first.examples:
                yield from self._wrapped(f"See {', '.join(map(_example, first.examples))}.")
            if alike:
                yield from self._wrapped(_likewise(first, alike))
            yield from self._fix(first.fix)
        if rest := Counter(f.code for group in groups[len(shown) :] for f in group):
            yield ""
            codes = ", ".join(f"{code} ({count})" for code, count in rest.items())
            yield from self._wrapped(f"Also found: {codes}. --verbose shows them.", indent="")

    def tables(self, files: Sequence[FileSummary]) -> Iterator[str]:
        read = [file for file in files if file.datatype is not None]
        if not read:
            return
        yield "Checked:"
        if self.verbose or len(read) <= _LINES_LISTED:
            for file in read:
                yield from self._wrapped(f"{file.path}: {_contents(file)}", hanging=True)
                if self.verbose:
                    yield from self._wrapped(f"for {'; '.join(file.checked)}", indent="    ")
        else:
            kinds = Counter(file.datatype for file in read)
            rows = counted(sum(file.rows for file in read), "row")
            tables = ", ".join(f"{count:,} {datatype}" for datatype, count in kinds.items())
            yield from self._wrapped(f"{counted(len(read), 'table')} with {rows}: {tables}")

    def not_checked(self, report: Report) -> Iterator[str]:
        paths: dict[tuple[str, str], list[str]] = {}
        for item in report.not_checked:
            paths.setdefault((item.what, item.why), []).append(item.path)
        lines = [
            f"{listed(where, most=len(where) if self.verbose else 1)}: {what}, as {why}"
            for (what, why), where in paths.items()
        ]
        return self._list("Not checked:", lines)

    def pass_rates(self, report: Report) -> Iterator[str]:
        several = len({rate.path for rate in report.pass_rates}) > 1
        lines = [
            f"{f'{rate.path}, ' * several}{rate.task}: {rate.passed:,} of "
            f"{counted(rate.cycles, 'cycle')} ({100 * rate.passed // max(rate.cycles, 1)}%)"
            for rate in report.pass_rates
        ]
        return self._list("Within the expected ranges:", lines)

    def set_aside(self, report: Report) -> Iterator[str]:
        if report.config:
            yield f"Configuration: {printable(report.config)}"
        for sentence in set_aside(report):
            yield from self._wrapped(sentence, indent="")
        if self.verbose:
            for word, findings in (("Ignored", report.ignored), ("Accepted", report.accepted)):
                for finding in findings:
                    text = f"{word} {finding.code} in {finding.path}: {finding.message}"
                    yield from self._wrapped(text, hanging=True)

    def verdict(self, report: Report) -> Iterator[str]:
        counts = Counter(finding.severity for finding in report.findings)
        nouns = {"error": "error", "warning": "warning", "info": "note"}
        found = listed(counted(counts[s], nouns[s]) for s in SEVERITIES if counts[s])
        word = self._painted("PASSED", "passed") if report.ok else self._painted("FAILED", "error")
        nothing = "no further findings" if report.ignored or report.accepted else "no findings"
        yield f"{word}: {found or nothing} in {counted(len(report.files), 'table')}."
        if report.findings:
            yield f"To learn more, run: locostd explain {_by_urgency(report)[0].code}"

    def _list(self, title: str, lines: Sequence[str]) -> Iterator[str]:
        if lines:
            yield title
        shown = lines if self.verbose or len(lines) <= _LINES_LISTED + 1 else lines[:_LINES_LISTED]
        for line in shown:
            yield from self._wrapped(line, hanging=True)
        if len(shown) < len(lines):
            yield f"  and {len(lines) - len(shown):,} more; --verbose shows them"

    def _fix(self, fix: str) -> Iterator[str]:
        """A closing command stays on one line, so that it can be pasted."""
        advice, found, command = f"Fix: {fix}".partition(f": {_COMMAND}")
        if not found or len(fix) + 7 <= self.width:
            yield from self._wrapped(f"Fix: {fix}")
        else:
            yield from self._wrapped(f"{advice}:")
            yield f"    {_COMMAND}{printable(command)}"

    def _wrapped(self, text: str, *, indent: str = "  ", hanging: bool = False) -> Iterable[str]:
        return textwrap.wrap(
            printable(text),
            self.width,
            initial_indent=indent,
            subsequent_indent=indent + "  " * hanging,
            break_long_words=False,
            break_on_hyphens=False,
        )

    def _painted(self, word: str, meaning: str) -> str:
        return f"\x1b[{_COLOURS[meaning]}m{word}\x1b[0m" if self.colour else word


def _example(example: Example) -> str:
    place = f"row {example.row}" if example.line is None else f"line {example.line}"
    value = example.value
    if isinstance(value, float):
        return f"{place} ({value:.6g})"
    # A long text is in the message already.
    return place if value is None or len(str(value)) > 20 else f"{place} ({value})"


def _likewise(first: Finding, alike: Sequence[Finding]) -> str:
    """Where else the same kind of finding was made."""
    here = [f for f in alike if f.path == first.path]
    columns = dict.fromkeys(
        shortened(f.column) for f in here if f.column not in (None, first.column)
    )
    subjects = dict.fromkeys(
        shortened(s) for f in here for s in f.subjects if s not in first.subjects
    )
    paths = dict.fromkeys(f.path for f in alike if f.path != first.path)
    places = [
        f"{word} {listed(names, most=2)}"
        for word, names in (("in", columns), ("for", subjects), ("in", paths))
        if names
    ]
    where = f": {'; '.join(places)}" if places else ""
    return f"{counted(len(alike), 'more finding')} like this{where}."


def _contents(file: FileSummary) -> str:
    facts = [str(file.datatype), counted(file.rows, "row")]
    if file.holdings:
        facts.append(counted(len({holding.subject for holding in file.holdings}), "subject"))
        facts.append(counted(sum(holding.cycles for holding in file.holdings), "cycle"))
        facts.append(counted(len(file.signals), "signal"))
    return ", ".join(facts)
