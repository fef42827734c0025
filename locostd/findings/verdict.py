"""The sentences that close a report, in whatever form it is shown."""

from __future__ import annotations

from locostd.findings.phrases import counted
from locostd.findings.report import Report


def set_aside(report: Report) -> list[str]:
    """What was found but does not count toward the verdict."""
    sentences = []
    if report.ignored:
        sentences.append(f"The configuration ignores {counted(len(report.ignored), 'finding')}.")
    if report.accepted:
        sentences.append(f"The baseline accepts {counted(len(report.accepted), 'finding')}.")
    if report.mended:
        sentences.append("Some faults in the baseline are mended; --write-baseline takes them out.")
    return sentences
