"""Subject IDs, tasks and metadata strings are valid, and agree with each other.

Each distinct combination of them is judged once, however many rows repeat it.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
import polars as pl

from locostd.findings.phrases import counted, listed, quoted
from locostd.rules import Batch, Fact, Fault, Part, Scan, Table, Tally
from locostd.rules.batch import changes
from locostd.rules.string_flaws import Flaw, Labels, flaws_of
from locostd.rules.tally import merge_tallies
from locostd.standard.metadata import Value, known_keys, read_pairs
from locostd.standard.subjects import parse_subject_id, subject_id_fault

_MOST_FLAWS_KEPT = 1000  # of one kind; further ones are still counted

_Kind = tuple[str, str, str]  # code, variant and column
Traits = dict[tuple[str, str], dict[Value, Part]]  # by subject and key: each value, and its rows


@dataclass
class Strings:
    tallies: dict[_Kind, Tally] = field(default_factory=dict)
    flaws: dict[_Kind, dict[Flaw, None]] = field(default_factory=dict)  # in the file's order
    subjects: dict[str, Part] = field(default_factory=dict)
    traits: Traits = field(default_factory=dict)


class LabelStrings(Scan[Strings]):
    def __init__(self, table: Table, *, level_within_deg: float, task_id_within_deg: float) -> None:
        self.table = table
        self.columns = tuple(name for name in Labels._fields if table.has(name))
        self.limits = level_within_deg, task_id_within_deg

    def summarise(self, batch: Batch) -> Strings:
        found = Strings()
        for labels, row, count in self._distinct(batch):
            for flaw in flaws_of(labels, self.table.policy, *self.limits):
                kind = flaw.code, flaw.variant, flaw.column
                part = Part(count, labels.subject or None, labels.task or None, ((row, flaw.text),))
                found.tallies.setdefault(kind, Tally()).add(part)
                found.flaws.setdefault(kind, {})[flaw] = None
            if subject := labels.subject:
                _count(found.subjects, subject, Part(count, subject, None, ((row, subject),)))
                for key, value in _traits(labels.subject_metadata or ""):
                    part = Part(count, subject, None, ((row, labels.subject_metadata),))
                    _count(found.traits.setdefault((subject, key), {}), value, part)
        return found

    def _distinct(self, batch: Batch) -> Iterator[tuple[Labels, int, int]]:
        """Each combination, with its first row and its number of rows."""
        if not self.columns:
            return
        starts = batch.runs.starts
        if self.table.has("subject_metadata"):  # no part of the key, so it can change within a run
            changed = changes(batch.frame, ("subject_metadata",))
            changed[starts] = True
            starts = np.flatnonzero(changed)
        runs = batch.labels(self.columns, starts).with_columns(
            row=batch.rows[starts], rows=np.diff(starts, append=len(batch))
        )
        distinct = runs.group_by(self.columns, maintain_order=True).agg(
            pl.col("row").first(), pl.col("rows").sum()
        )
        for *texts, row, count in distinct.iter_rows():
            yield Labels(**dict(zip(self.columns, texts, strict=True))), row, count

    def merge(self, earlier: Strings, later: Strings) -> Strings:
        merge_tallies(earlier.tallies, later.tallies)
        for kind, flaws in later.flaws.items():
            if len(kept := earlier.flaws.setdefault(kind, {})) < _MOST_FLAWS_KEPT:
                kept.update(flaws)
        for subject, part in later.subjects.items():
            _count(earlier.subjects, subject, part)
        for trait, values in later.traits.items():
            for value, part in values.items():
                _count(earlier.traits.setdefault(trait, {}), value, part)
        return earlier

    def finish(self, summary: Strings) -> Iterator[Fault | Fact]:
        for (code, variant, column), tally in summary.tallies.items():
            flaws = list(summary.flaws[code, variant, column])[:_MOST_FLAWS_KEPT]
            # One example for each subject and task, since its further rows say the same.
            parts = tuple(Part(p.count, p.subject, p.task, p.examples[:1]) for p in tally.parts)
            mends = {flaw.text: flaw.mended for flaw in flaws if flaw.mended is not None}
            yield Fault(
                code,
                variant=variant,
                column=column,
                parts=parts,
                details={"replacements": mends} if mends else {},
                words={
                    "text": quoted(flaws[0].text),
                    "why": flaws[0].why,
                    "others": _others(flaws),
                    "suggestion": f" Did you mean {flaws[0].hint}?" if flaws[0].hint else "",
                },
            )
        yield from _two_values(summary.traits)
        yield from _two_spellings(summary.subjects, self.table)
        yield Fact("subjects", summary.subjects)
        yield Fact("traits", summary.traits)


def _others(flaws: list[Flaw]) -> str:
    texts = list(dict.fromkeys(flaw.text for flaw in flaws))[1:]
    if not texts:
        return ""
    if len(flaws) == _MOST_FLAWS_KEPT:
        return " Many other values are at fault too."
    if all(len(text) < 25 for text in texts[:4]):
        return f" See also {listed(map(quoted, texts))}."
    return f" See also {counted(len(texts), 'other value')}."


def _count(counts: dict[Any, Part], name: Value, part: Part) -> None:
    earlier = counts.get(name)
    if earlier is not None:
        part = Part(earlier.count + part.count, part.subject, None, earlier.examples)
    counts[name] = part


@lru_cache(maxsize=4096)
def _traits(subject_metadata: str) -> tuple[tuple[str, Value], ...]:
    """What cannot change for a subject, such as their sex."""
    known = known_keys("subject_metadata")
    values = read_pairs(subject_metadata, "subject_metadata").values
    return tuple((k, v) for k, v in values.items() if k in known and known[k].constant)


def _two_values(traits: Traits) -> Iterator[Fault]:
    for key in dict.fromkeys(key for _, key in traits):
        torn = {s: values for (s, k), values in traits.items() if k == key and len(values) > 1}
        if torn:
            subject, values = next(iter(torn.items()))
            yield Fault(
                "metadata-conflict",
                variant="two_values",
                column="subject_metadata",
                parts=tuple(part for values in torn.values() for part in values.values()),
                details={"key": key},
                words={"subject": subject, "values": listed(map(str, values))},
            )


def _two_spellings(subjects: dict[str, Part], table: Table) -> Iterator[Fault]:
    """`AB01` and `AB001` are either one person under two IDs, or two who will be confused."""
    extra = table.policy.extra_populations
    spellings: dict[str, list[str]] = {}
    for subject in subjects:
        if not subject_id_fault(subject, extra):
            spellings.setdefault(str(parse_subject_id(subject, extra)), []).append(subject)
    if twins := [names for names in spellings.values() if len(names) > 1]:
        yield Fault(
            "subject-id-invalid",
            variant="two_spellings",
            column="subject",
            parts=tuple(subjects[name] for names in twins for name in names),
            words={"twins": listed(sorted(twins[0]))},
        )
