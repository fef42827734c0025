"""Findings grouped as a reader meets them: one card for each kind of fault."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath

from locostd.findings import Finding
from locostd.report.html.pictures.gallery import Exhibit
from locostd.report.html.pictures.vocabulary import picture_words
from locostd.report.urgency import urgency
from locostd.standard.codes import Code, Severity, codes

_IN_FULL = 16  # findings, or one of each kind if there are more kinds


@dataclass
class Case:
    """A finding, and the time table that shares it with its phase table."""

    finding: Finding
    also_in: list[str] = field(default_factory=list)
    exhibit: Exhibit = field(default_factory=Exhibit)


@dataclass
class Kind:
    code: str
    severity: Severity
    cases: list[Case] = field(default_factory=list)
    in_full: int = 1  # how many of the cases are shown with picture and advice

    @property
    def about(self) -> Code | None:
        return codes().get(self.code)

    @property
    def title(self) -> str:
        return self.about.title if self.about else self.code

    @property
    def anchor(self) -> str:
        return f"{self.severity}-{self.code}"

    @property
    def findings(self) -> int:
        return sum(1 + len(case.also_in) for case in self.cases)

    @property
    def worth_showing(self) -> int:
        """How many cases add something in full. With no picture and the same advice, none does."""
        if self.code not in picture_words().codes.not_drawn:
            return len(self.cases)
        advice = [case.finding.fix for case in self.cases]
        return next((n for n in range(1, len(advice)) if advice[n] == advice[n - 1]), len(advice))

    @property
    def subjects(self) -> list[str]:
        findings = (case.finding for case in self.cases)
        names = (name for f in findings for name in f.subjects or [wearer(f.path)])
        return list(dict.fromkeys(filter(None, names)))


def wearer(path: str) -> str | None:
    """A wearable's table names no subject, but its place in a dataset does."""
    folders = PurePath(path).parts[-4:-1]
    return folders[1] if len(folders) == 3 and folders[0] == "recordings" else None


def group_findings(findings: Iterable[Finding], datatypes: dict[str, str | None]) -> list[Kind]:
    """The gravest first. `datatypes` has that of each path."""
    kinds: dict[tuple[str, Severity], Kind] = {}
    of_phase: dict[object, Case] = {}
    for finding in sorted(findings, key=lambda finding: datatypes.get(finding.path) == "time"):
        name = finding.code, finding.severity
        same = name, PurePath(finding.path).parent, finding.column, finding.subjects
        if datatypes.get(finding.path) == "time" and same in of_phase:
            of_phase.pop(same).also_in.append(finding.path)
            continue
        case = Case(finding)
        kinds.setdefault(name, Kind(*name)).cases.append(case)
        if datatypes.get(finding.path) == "phase":
            of_phase[same] = case
    ordered = sorted(kinds.values(), key=lambda kind: urgency(kind.severity, kind.code))
    further = [kind for n in range(1, _IN_FULL) for kind in ordered if n < kind.worth_showing]
    for kind in further[: max(0, _IN_FULL - len(ordered))]:
        kind.in_full += 1
    return ordered


def by_claim_to_a_picture(kinds: Sequence[Kind]) -> list[Case]:
    """Each kind has its first picture before any has its second."""
    return [kind.cases[n] for n in range(_IN_FULL) for kind in kinds if n < kind.in_full]
