"""Accept the findings that a dataset has today, so that only new ones fail.

A finding is taken apart by column, subject and task, and each piece is counted. No row number or
value is kept, so the order of the rows does not matter.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from locostd.findings import Finding, Share
from locostd.findings.finding import SEVERITIES
from locostd.findings.paths import file_of, seen_from
from locostd.standard.codes import Severity


class Place(NamedTuple):
    """One piece of a finding. The path starts from the baseline's folder."""

    path: str
    code: str
    column: str | None
    subject: str | None
    task: str | None
    severity: Severity  # the standard's own, so that a change of configuration keeps it valid

    def or_graver(self) -> list[Place]:
        graver = SEVERITIES[: SEVERITIES.index(self.severity) + 1]
        return [self._replace(severity=severity) for severity in graver]


class Balance(NamedTuple):
    """How much there is of one piece of a finding, and how much the baseline accepts."""

    place: Place
    found: int
    accepted: int


@dataclass(frozen=True)
class Baseline:
    path: Path
    counts: Counter[Place]

    def pieces(self, findings: Sequence[Finding]) -> list[Counter[Place]]:
        name = cache(partial(seen_from, self.path.parent))
        return [_pieces(finding, name(finding.path)) for finding in findings]

    def balances(self, findings: Sequence[Finding]) -> list[list[Balance]]:
        """For each piece of each finding. An accepted error also covers a milder finding."""
        pieces = self.pieces(findings)
        totals = _total(pieces)

        def balance(place: Place) -> Balance:
            places = place.or_graver()
            found, accepted = (sum(side[p] for p in places) for side in (totals, self.counts))
            return Balance(place, found, accepted)

        return [list(map(balance, some)) for some in pieces]

    def mended(self, findings: Sequence[Finding], checked: Iterable[str]) -> int:
        """How many entries accept more than there is.

        Faults between datasets show only when all are checked, so a part of them tells nothing.
        """
        if self._left_out(checked) or any(map(_is_of_the_checkout, findings)):
            return 0
        return len(self.counts - _total(self.pieces(findings)))

    def updated(self, findings: Sequence[Finding], checked: Iterable[str]) -> Baseline:
        """With these findings in place of those of the files that were checked, or are gone."""
        unseen = {finding.path for finding in findings if _is_of_the_checkout(finding)}
        left_out = self._left_out(set(checked) - unseen)
        kept = Counter({place: n for place, n in self.counts.items() if place.path in left_out})
        lasting = [finding for finding in findings if not _is_of_the_checkout(finding)]
        return Baseline(self.path, kept | _total(self.pieces(lasting)))

    def _left_out(self, checked: Iterable[str]) -> Collection[str]:
        folder = self.path.parent
        names = {place.path for place in self.counts}
        names -= {seen_from(folder, label) for label in checked}
        return {name for name in names if (file_of(str(folder / name)) or folder).exists()}


def _is_of_the_checkout(finding: Finding) -> bool:
    """The data was not seen at all. To accept that would let CI pass with nothing checked."""
    return finding.code == "format-newer" or finding.details.get("kind") == "lfs-pointer"


def _pieces(finding: Finding, path: str) -> Counter[Place]:
    columns = finding.details.get("columns") or [finding.column]
    pieces: Counter[Place] = Counter()
    for share in finding.shares or [Share(count=finding.count)]:
        for column, count in (share.columns or dict.fromkeys(columns, share.count)).items():
            place = Place(path, finding.code, column, share.subject, share.task, finding.severity)
            pieces[place] += max(count, 1)  # a finding without rows is still one finding
    return pieces


def _total(pieces: Iterable[Counter[Place]]) -> Counter[Place]:
    total: Counter[Place] = Counter()
    for some in pieces:
        total.update(some)
    return total
