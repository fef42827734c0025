"""Validate the copy, mend the first kind of fault that it shows, and go round again."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from locostd import engine
from locostd.engine.settings import Settings
from locostd.findings import FileSummary, Finding, Report
from locostd.findings.paths import file_and_sensor
from locostd.findings.phrases import listed, quoted
from locostd.gate import Gate
from locostd.mending import labels, numbering, signals, twins
from locostd.mending.catalogue import catalogue, methods
from locostd.mending.layout import Group, read_layout
from locostd.mending.manifests import listed_recordings
from locostd.mending.opened import OpenTable, Reason
from locostd.mending.ordering import sorted_rows
from locostd.mending.outcome import Mend
from locostd.mending.output import Draft

Found = dict[str, list[Finding]]  # by table
Wanted = dict[str, list[signals.Remedy]]

_SUBJECT_ID = "subject-id-invalid"
_MOST_ROUNDS = 60  # far more than there are kinds of mend


@dataclass
class Rounds:
    draft: Draft
    gate: Gate
    settings: Settings
    asked: Collection[str]
    jobs: int
    mends: list[tuple[Path, Mend]] = field(default_factory=list)  # each with its file in the draft
    notes: dict[str, None] = field(default_factory=dict)
    seen: set[str] = field(default_factory=set)  # the codes that any round found
    subjects: dict[str, str] = field(default_factory=dict)  # the IDs that were respelled
    _files: dict[str, FileSummary] = field(default_factory=dict)
    _refusals: dict[str, None] = field(default_factory=dict)

    def validate(self) -> Report:
        settings = self.settings
        report = engine.validate(
            self.draft.path,
            settings.datatype,
            policy=settings.policy,
            exclude=lambda path: self.gate.config.excludes(self.draft.source_of(path)),
            jobs=self.jobs,
            **settings.reading,
            **settings.claims,
        )
        self._files = {file.path: file for file in report.files}
        self.seen |= {finding.code for finding in report.findings}
        return report

    def run(self, report: Report) -> None:
        """`report` is that of the draft as it is."""
        steps: dict[str, Callable[[Found], None]] = {
            "sort": self._sort,
            "rename": self._relabel,
            "respell": self._relabel,
            "renumber": self._renumber,
            "signals": self._mend_signals,
        }
        for _ in range(_MOST_ROUNDS):
            self._refusals, before = {}, len(self.mends)
            for codes in catalogue().rounds:
                found: Found = {}
                for finding in report.findings:
                    if finding.code in codes and self._is_wanted(finding):
                        found.setdefault(finding.path, []).append(finding)
                if found:
                    steps[next(iter(codes.values())).how](found)
                if len(self.mends) > before:
                    break
            else:
                break
            report = self.validate()
        self.notes |= self._refusals

    def _is_wanted(self, finding: Finding) -> bool:
        if finding.path not in self._files or not self._files[finding.path].datatype:
            return False
        if finding.code in self.asked:
            return True
        levels = self.gate.config.levels(self.draft.source_of(_file(finding.path)))
        if levels.get(finding.code, finding.severity) is None:
            return False  # the configuration ignores it
        when = methods()[finding.code].when
        return when == "always" or (when == "certain" and bool(finding.details.get("certain")))

    def _open(self, label: str) -> OpenTable:
        (path, sensor), datatype = file_and_sensor(label), self._files[label].datatype
        assert datatype is not None
        return OpenTable(path, sensor, datatype, self.settings)

    def _log(self, label: str, mends: Sequence[Mend]) -> None:
        self.mends += [(_file(label), mend) for mend in mends]

    def _said(self, label: str, text: str) -> str:
        return f"{self.draft.shown(_file(label))}: {text}"

    def _refuse(self, label: str, code: str, subjects: Sequence[str | None], why: str) -> None:
        names = listed(dict.fromkeys(filter(None, subjects)))
        whose = f" for {names}" if names else ""
        self._refusals[self._said(label, f"{code} was not mended{whose}. {why}")] = None

    def _twins(self, label: str) -> Iterator[str]:
        """The time tables beside a phase table that share a subject with it, and the reverse."""
        own = self._files[label]
        subjects = {holding.subject for holding in own.holdings}
        for other in self._files.values():
            if (
                {own.datatype, other.datatype} == {"time", "phase"}
                and _file(other.path).parent == _file(label).parent
                and any(holding.subject in subjects for holding in other.holdings)
            ):
                yield other.path

    def _sort(self, found: Found) -> None:
        for label, findings in found.items():
            opened, groups, code = self._open(label), _groups(findings), findings[0].code
            layout = read_layout(opened)
            recordings = listed_recordings(opened.path, self.draft.path)
            order, unclear = sorted_rows(layout, groups, recordings)
            order = order[np.argsort(opened.blocks(len(order))[order], kind="stable")]
            axis = "time_s" if layout.point is None else "phase_ipsi"
            del layout
            if unclear:
                why = f"Rows with one key have the same {axis}, or none, so their order is unknown."
                self._refuse(label, code, [subject for subject, _ in unclear], why)
            subjects = sorted({group[0] for group in groups - set(unclear) if group[0]})
            mend = Mend(code=code, detail=f"Sorted by key and {axis}.", subjects=tuple(subjects))
            self._log(label, opened.reorder(order, mend))

    def _relabel(self, found: Found) -> None:
        for label, findings in found.items():
            opened = self._open(label)
            edits, renames = [], {}
            for finding in findings:
                if name := finding.details.get("new_name"):
                    if opened.file_names.get(name, name) != name:  # sensors may share the column
                        renames[name] = labels.renaming(finding)
                    if finding.variant != "letter_case" and (
                        doubt := labels.unsettled_signs(opened.table)
                    ):
                        self.notes[self._said(label, doubt)] = None
                    continue
                stored = opened.table.stored_names
                column = next(name for name in stored if stored[name] == finding.column)
                if replacements := self._replacements(opened, finding, column, found):
                    edits.append(labels.respelling(finding.code, column, replacements))
            self._log(label, opened.edit(edits, renames))

    def _replacements(
        self, opened: OpenTable, finding: Finding, column: str, found: Found
    ) -> dict[str, str]:
        """Those of a finding, less any that would make two things one."""
        label, code = finding.path, finding.code
        replacements = dict(finding.details.get("replacements", {}))
        if not replacements:
            if code in self.asked:
                self._refuse(label, code, finding.subjects, "No one spelling is certain.")
        elif code != _SUBJECT_ID:
            for old in sorted(labels.merged_keys(opened, column, replacements)):
                why = f"As {quoted(replacements.pop(old))}, {quoted(old)} would take others' keys."
                self._refuse(label, code, (), why)
        else:
            for new, olds in self._merged_subjects(found).items():
                if replacements.keys().isdisjoint(olds):
                    continue
                both = f"{listed(map(quoted, olds))} would all be {new}"
                if code in self.asked:
                    self.notes[self._said(label, f"{both}, and were joined as asked.")] = None
                    continue
                replacements = {old: to for old, to in replacements.items() if to != new}
                why = f"{both}. If they are one person, add --apply {code}; if not, rename one."
                self._refuse(label, code, (), why)
            self.subjects |= replacements
        return replacements

    def _merged_subjects(self, found: Found) -> dict[str, list[str]]:
        """One subject may well be spelled one way in a time table, and another in a phase table."""
        replacements: dict[str, str] = {}
        for finding in (f for findings in found.values() for f in findings):
            if finding.code == _SUBJECT_ID:
                replacements |= finding.details.get("replacements", {})
        present: dict[str | None, list[str]] = {}
        for file in self._files.values():
            present.setdefault(file.datatype, []).extend(h.subject or "" for h in file.holdings)
        merges = (labels.merged(replacements, subjects) for subjects in present.values())
        return {new: olds for some in merges for new, olds in some.items()}

    def _renumber(self, found: Found) -> None:
        for label, findings in found.items():
            opened, groups, code = self._open(label), _groups(findings), findings[0].code
            phase = read_layout(opened)
            steps, unclear = numbering.renumbered(phase, groups)
            if unclear:
                why = "The rows of these cycles are mixed, so nothing shows which belong together."
                self._refuse(label, code, [subject for subject, _ in unclear], why)
            reason = Reason(
                code, "Numbered the cycles of each task anew, in the order of the rows."
            )
            edit = numbering.set_steps(phase, np.repeat(steps, phase.run_lengths), reason)
            self._log(label, mends := opened.edit([edit]))
            for other in self._twins(label) if mends else ():
                twin = self._open(other)
                time = read_layout(twin)
                new, lost = numbering.followed(time, phase, steps, groups - set(unclear))
                if twin.table.has("step"):
                    reason = Reason(code, "Gave the cycles their new numbers in the phase table.")
                    self._log(other, twin.edit([numbering.set_steps(time, new, reason)]))
                if lost:
                    text = (
                        f"Some cycles of {listed(dict.fromkeys(str(s) for s, _ in lost))} cannot "
                        "be matched with those of the phase table, and keep their old step."
                    )
                    self.notes[self._said(other, text)] = None

    def _mend_signals(self, found: Found) -> None:
        wanted: Wanted = {}
        for label, findings in found.items():
            for finding in findings:
                if not (some := signals.remedies(finding)):
                    why = "The finding does not show what the right values are, or in which rows."
                    self._refuse(label, finding.code, finding.subjects, why)
                for subject, names in finding.details.get("unjudged", {}).items():
                    text = (
                        f"Too little of {listed(names)} is there to judge for {subject}, so it "
                        f"follows the other leg in mending {finding.code}. If only one leg was at "
                        "fault, that is wrong: compare it with the source."
                    )
                    self.notes[self._said(label, text)] = None
                wanted.setdefault(label, []).extend(some)
            wanted[label] = self._unrepeated(label, self._open(label), wanted[label])
        # There and back: the time table links the cycles of one leg with those of the other.
        latest = {label: list(some) for label, some in wanted.items()}
        for _ in range(2):
            latest = self._carried(latest)
            for label, some in latest.items():
                wanted.setdefault(label, []).extend(some)
        for label, some in wanted.items():
            opened = self._open(label)
            earlier = signals.Earlier(opened)
            if some := [
                r for r in some if opened.table.has(r.column) and not earlier.repeated_by(r)
            ]:
                self._log(label, opened.edit([signals.applying(opened, some)]))

    def _carried(self, wanted: Wanted) -> Wanted:
        carried: Wanted = {}
        for label, some in wanted.items():
            for other in self._twins(label) if some else ():
                rows = self._files[label if self._files[label].datatype == "phase" else other].rows
                more = twins.carried(self._open(label), self._open(other), some, rows)
                carried.setdefault(other, []).extend(dict.fromkeys(more))
        return carried

    def _unrepeated(
        self, label: str, opened: OpenTable, some: list[signals.Remedy]
    ) -> list[signals.Remedy]:
        earlier = signals.Earlier(opened)
        again = {r: None for r in some if opened.table.has(r.column) and earlier.repeated_by(r)}
        if again:
            why = (
                f"The log shows such a mend of {listed(dict.fromkeys(r.column for r in again))} "
                "already, and none is made twice. Look at the curves."
            )
            self._refuse(label, next(iter(again)).code, [r.place.group[0] for r in again], why)
        return [r for r in some if opened.table.has(r.column) and r not in again]


def _file(label: str) -> Path:
    return file_and_sensor(label)[0]


def _groups(findings: Sequence[Finding]) -> set[Group]:
    """A wearable table is one group."""
    shares = (share for finding in findings for share in finding.shares)
    return {(share.subject, share.task) for share in shares} or {(None, None)}
