"""Sort the engine's findings into those that count, those ignored and those accepted."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

from locostd.engine.wording import to_finding
from locostd.findings import Finding, Report
from locostd.findings.finding import SEVERITIES
from locostd.findings.paths import file_of
from locostd.findings.phrases import counted, shortened
from locostd.gate.baseline import Balance, Baseline
from locostd.gate.config import Config
from locostd.rules import Fault, Part
from locostd.rules.tally import EXAMPLES
from locostd.standard.codes import Severity

_NEWS_NAMED = 3


def low_pass_rates(report: Report, least: float) -> Iterator[Finding]:
    for rate in report.pass_rates:
        if rate.passed / rate.cycles < least:
            words = {
                "cycles": counted(rate.cycles, "cycle"),
                "percent": 1000 * rate.passed // rate.cycles / 10,  # never rounded up to a pass
                "least_percent": 100 * least,
            }
            fault = Fault(
                "pass-rate-low",
                parts=(Part(rate.cycles - rate.passed, task=rate.task),),
                details={"passed": rate.passed, "judged": rate.cycles, "min_pass_rate": least},
                words=words,
            )
            yield to_finding(fault, rate.path, {})


def severities(findings: Sequence[Finding], config: Config) -> list[Severity | None]:
    """What the configuration makes of each finding; None if it is ignored."""
    levels = cache(lambda label: config.levels(file_of(label)))
    return [_severity(finding, levels) for finding in findings]


def _severity(
    finding: Finding, levels: Callable[[str], Mapping[str, Severity | None]]
) -> Severity | None:
    # A clash between two tables is reported on either, as their names happen to sort. Leniency
    # toward an old dataset must not let in a new one that clashes with it.
    paths = filter(None, (finding.path, finding.details.get("other_path")))
    given = [levels(path).get(finding.code, finding.severity) for path in paths]
    return min(filter(None, given), key=SEVERITIES.index, default=None)


def judged(report: Report, config: Config, baseline: Baseline | None) -> Report:
    found = report.findings
    balances = baseline.balances(found) if baseline else [[] for _ in found]
    kept, ignored, accepted = [], [], []
    for finding, severity, pieces in zip(found, severities(found, config), balances, strict=True):
        if severity is None:
            ignored.append(finding)
            continue
        finding = finding.model_copy(update={"severity": severity})
        if not any(piece.accepted for piece in pieces):
            kept.append(finding)
        elif new := [piece for piece in pieces if piece.found > piece.accepted]:
            kept.append(_pointing_at(new, finding))
        else:
            accepted.append(finding)
    return report.model_copy(
        update={
            "findings": _gravest_first(kept),
            "ignored": _gravest_first(ignored),
            "accepted": _gravest_first(accepted),
            "mended": baseline.mended(found, looked_at(report)) if baseline else 0,
        }
    )


def looked_at(report: Report) -> set[str]:
    return {file.path for file in report.files} | {finding.path for finding in report.findings}


def _gravest_first(findings: list[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda finding: SEVERITIES.index(finding.severity)))


def _pointing_at(new: Sequence[Balance], finding: Finding) -> Finding:
    """Where the baseline accepts a part of a finding, say which part it does not."""
    groups = {(piece.place.subject, piece.place.task) for piece in new}
    shares = [share for share in finding.shares if (share.subject, share.task) in groups]
    named = [_described(piece, finding) for piece in new[:_NEWS_NAMED]]
    if len(new) > _NEWS_NAMED:
        named.append(f"and {len(new) - _NEWS_NAMED:,} more")
    changes: dict[str, object] = {
        "message": f"{finding.message} Not in the baseline: {'; '.join(named)}."
    }
    examples = sorted((s.example for s in shares if s.example), key=lambda example: example.row)
    if examples and len(shares) < len(finding.shares):
        changes |= {"examples": tuple(examples[:EXAMPLES]), "line": examples[0].line}
    return finding.model_copy(update=changes)


def _described(piece: Balance, finding: Finding) -> str:
    place = piece.place
    column = place.column if place.column != finding.column else None
    where = ", ".join(map(shortened, filter(None, (place.subject, place.task, column))))
    counts = f"a count of {piece.found:,}, up from {piece.accepted:,}"
    if not where:
        return counts
    return f"{where} ({counts})" if piece.accepted else where
