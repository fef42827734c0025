"""What the data holds and lacks, and what was checked, in tables of bounded size."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from locostd.findings import FileSummary, NotChecked
from locostd.findings.phrases import counted, listed
from locostd.report.html.kinds import Kind, wearer
from locostd.rules.sides import opposite
from locostd.standard.variables import find_quantity, find_variable

_TASKS_ACROSS = 7
_OTHER_TASKS = "other tasks"


@dataclass(frozen=True)
class SubjectRow:
    subject: str
    cycles: list[int | None]  # for each task; None if the subject has no rows of it
    recordings: int  # folders of wearable tables
    kinds: list[Kind]  # of the findings about the subject, the gravest first
    complete: list[float | None]  # for each kind of signal: the share of cycles that hold it whole


@dataclass(frozen=True)
class Holdings:
    tasks: list[str]
    task_count: int
    signals: list[str]
    rows: list[SubjectRow]
    totals: list[int]
    recordings: int


def holdings(
    files: Sequence[FileSummary],
    kinds: Iterable[Kind],
    complete: Mapping[str | None, Counter[str]],
) -> Holdings:
    """A time table holds one leg's cycles again, so it counts only where no phase table does."""
    by_datatype: dict[str | None, Counter[tuple[str | None, str | None]]] = {}
    for file in files:
        counts = by_datatype.setdefault(file.datatype, Counter())
        for holding in file.holdings:
            counts[holding.subject, holding.task] += holding.cycles
    cycles = {**by_datatype.get("time", Counter()), **by_datatype.get("phase", Counter())}
    by_task: Counter[str] = Counter()
    for (_, task), count in cycles.items():
        by_task[task or "(none)"] += count
    named = [task for task, _ in by_task.most_common()]
    tasks = named if len(named) <= _TASKS_ACROSS + 1 else [*named[:_TASKS_ACROSS], _OTHER_TASKS]
    cells: dict[str | None, Counter[str]] = {}
    for (subject, task), count in cycles.items():
        column = task or "(none)"
        cells.setdefault(subject, Counter())[column if column in tasks else _OTHER_TASKS] += count
    folders = {PurePath(file.path).parent: wearer(file.path) for file in files}
    recordings = Counter(filter(None, folders.values()))
    cells = {subject: Counter() for subject in recordings} | cells
    found: dict[str | None, list[Kind]] = {}
    for kind in kinds:
        for name in kind.subjects:
            found.setdefault(name, []).append(kind)
    signals = list(dict.fromkeys(n for held in complete.values() for n in held if n != "cycles"))
    rows = []
    for subject in sorted(cells, key=lambda name: name or ""):
        held = complete.get(subject, Counter())
        shares = [held[name] / held["cycles"] if held["cycles"] else None for name in signals]
        in_tasks, worn = [cells[subject].get(task) for task in tasks], recordings[subject or ""]
        rows.append(SubjectRow(subject or "(none)", in_tasks, worn, found.get(subject, []), shares))
    totals = [sum(row[task] for row in cells.values()) for task in tasks]
    return Holdings(tasks, len(named), signals, rows, totals, recordings.total())


@dataclass(frozen=True)
class Missing:
    datatype: str
    share: float
    columns: list[str]
    expected: bool  # by the standard itself


def missing_data(files: Iterable[FileSummary]) -> list[Missing]:
    """Pooled over the tables of a datatype. Columns that lack the same share a line."""
    rows: Counter[str] = Counter()
    lacking: Counter[tuple[str, str]] = Counter()
    for file in files:
        rows[str(file.datatype)] += file.rows
        for name, count in file.missing.items():
            if name != "task_info":  # it may be empty, which a text file cannot tell from missing
                lacking[str(file.datatype), name] += count
    lines: dict[tuple[bool, str, float], list[str]] = {}
    for (datatype, name), count in lacking.items():
        share = count / max(rows[datatype], 1)
        rounded = min(max(round(share, 2), 0.001), 0.999) if share < 1 else 1
        lines.setdefault((_is_often_nan(name), datatype, rounded), []).append(name)
    in_order = sorted(lines, key=lambda line: (line[0], line[1], -line[2]))
    return [Missing(line[1], line[2], _in_pairs(lines[line]), line[0]) for line in in_order]


def _in_pairs(names: list[str]) -> list[str]:
    """The two legs' columns under one name, where both are here."""
    both = {name for name in names if opposite(name) in names and opposite(name) != name}
    paired = (re.sub("_(ipsi|contra)_", "_*_", name) if name in both else name for name in names)
    return list(dict.fromkeys(paired))


def _is_often_nan(name: str) -> bool:
    variable = find_variable(name)
    quantity = find_quantity(variable.quantity) if variable else None
    return quantity is not None and quantity.family == "centre_of_pressure"


def checks_made(files: Iterable[FileSummary]) -> list[tuple[str, list[str]]]:
    """For each datatype: its tables in words, and what they were checked for."""
    by_datatype: dict[str, list[FileSummary]] = {}
    for file in files:
        if file.datatype:
            by_datatype.setdefault(file.datatype, []).append(file)
    return [
        (
            f"{counted(len(some), f'{datatype} table')}, "
            f"{counted(sum(file.rows for file in some), 'row')}",
            list(dict.fromkeys(check for file in some for check in file.checked)),
        )
        for datatype, some in by_datatype.items()
    ]


def checks_left_out(
    files: Iterable[FileSummary], not_checked: Iterable[NotChecked]
) -> list[tuple[str, str, str]]:
    """What, why and where."""
    unread = [file.path for file in files if file.datatype is None]
    paths = {("the contents", "the file cannot be read as a table"): unread} if unread else {}
    for item in not_checked:
        paths.setdefault((item.what, item.why), []).append(item.path)
    return [(what, why, listed(where, most=1)) for (what, why), where in paths.items()]
