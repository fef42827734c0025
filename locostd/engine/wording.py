"""Turn a rule's fault into a finding, with the words that its code gives."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from heapq import nsmallest
from typing import Any

import numpy as np

from locostd.findings import Example, Finding, Share
from locostd.findings.phrases import counted, fix_command, listed, shortened
from locostd.rules import Fault, Part
from locostd.rules.tally import CYCLES_SHOWN, EXAMPLES, Group
from locostd.standard.codes import codes

LineOf = Callable[[int], int | None]  # a row's line in a text file


def to_finding(
    fault: Fault,
    path: str,
    stored_names: Mapping[str, str],
    line_of: LineOf = lambda row: None,
    fix_options: str = "",
) -> Finding:
    """`fix_options` end each `locostd fix` command, so that it sees the table as this run did."""
    code = codes()[fault.code]
    wording = code.wordings[fault.variant]
    shares = _shares(fault.parts, line_of)
    subjects = tuple(dict.fromkeys(s.subject for s in shares if s.subject is not None))
    tasks = sorted({share.task for share in shares if share.task is not None})
    count = sum(int(part.count) for part in fault.parts)
    column = stored_names.get(fault.column, fault.column) if fault.column else None
    first = nsmallest(EXAMPLES, (e for p in fault.parts for e in p.examples), key=lambda e: e[0])
    examples = tuple(_example(row, value, line_of) for row, value in first)
    details = _plain(fault.details)
    named_subjects = listed(map(shortened, subjects))
    words = {
        "column": shortened(column or ""),
        "count": count,
        "rows": counted(count, "row"),
        "cycles": counted(count, "cycle"),
        "subjects": named_subjects,
        "for_subjects": f" for {named_subjects}" if subjects else "",
        "tasks": listed(map(shortened, tasks)),
        "value": _Shown(examples[0].value if examples else None),
        "row": examples[0].row if examples else None,
        "fix_command": fix_command(path),
        **details,
        **fault.words,
    }
    fix = wording.fix.format_map(words).strip()
    return Finding(
        code=fault.code,
        severity=fault.severity or wording.severity or code.severity,
        path=path,
        column=column,
        line=_line(examples, details, line_of),
        subjects=subjects,
        count=count,
        examples=examples,
        message=wording.message.format_map(words).strip(),
        fix=fix + fix_options if fix_command(path) in fix else fix,
        variant=fault.variant,
        shares=shares if subjects or tasks else (),
        cycle_rows=nsmallest(CYCLES_SHOWN, (int(r) for p in fault.parts for r in p.cycle_rows)),
        details=details,
    )


class _Shown:
    """An example's value in a template: any number format suits it, even if it is missing."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __repr__(self) -> str:
        return repr(self.value)

    def __format__(self, spec: str) -> str:
        if isinstance(self.value, int | float):
            return format(self.value, spec or ("g" if isinstance(self.value, float) else ""))
        return "a missing value" if self.value is None else str(self.value)


def _line(examples: Sequence[Example], details: Mapping[str, Any], line_of: LineOf) -> int | None:
    """The first line concerned. A fault of a whole column or table is put at the header."""
    if examples:
        return examples[0].line
    if lines := details.get("lines"):
        return int(lines[0])
    first_row = line_of(0)
    return first_row and max(first_row - 1, 1)


def _shares(parts: tuple[Part, ...], line_of: LineOf) -> tuple[Share, ...]:
    groups: dict[Group, list[Part]] = {}
    for part in parts:
        groups.setdefault((part.subject, part.task), []).append(part)
    in_order = sorted(groups, key=lambda group: tuple((n is None, n or "") for n in group))
    return tuple(_share(groups[group], line_of) for group in in_order)


def _share(parts: Sequence[Part], line_of: LineOf) -> Share:
    columns: Counter[str] = Counter()
    for part in parts:
        for column, count in part.columns:
            columns[column] += int(count)
    first = min((e for part in parts for e in part.examples), key=lambda e: e[0], default=None)
    return Share(
        subject=parts[0].subject,
        task=parts[0].task,
        count=sum(int(part.count) for part in parts),
        columns=columns,
        example=first and _example(*first, line_of),
    )


def _example(row: int, value: Any, line_of: LineOf) -> Example:
    return Example(row=int(row), value=_example_value(value), line=line_of(int(row)))


def _example_value(value: Any) -> Any:
    plain = _plain(value)
    if plain is None or isinstance(plain, int | float):
        return plain
    return shortened(str(plain))


def _plain(value: Any) -> Any:
    """The same value in JSON's types, which have no NaN or infinity."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
