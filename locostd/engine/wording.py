"""Turn a rule's fault into a finding, with the words that its code gives."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from heapq import nsmallest
from pathlib import PurePath
from typing import Any

import numpy as np

from locostd.findings import Example, Finding, Share
from locostd.findings.phrases import counted, listed, shell_word, shortened
from locostd.rules import Fault, Part
from locostd.rules.tally import CYCLES_SHOWN, EXAMPLES
from locostd.standard.codes import codes


def to_finding(
    fault: Fault,
    path: str,
    stored_names: Mapping[str, str],
    line_of: Callable[[int], int | None] = lambda row: None,
) -> Finding:
    code = codes()[fault.code]
    wording = code.wordings[fault.variant]
    shares = _shares(fault.parts)
    subjects = tuple(dict.fromkeys(s.subject for s in shares if s.subject is not None))
    tasks = sorted({share.task for share in shares if share.task is not None})
    count = sum(int(part.count) for part in fault.parts)
    column = stored_names.get(fault.column, fault.column) if fault.column else None
    first = nsmallest(EXAMPLES, (e for p in fault.parts for e in p.examples), key=lambda e: e[0])
    examples = tuple(
        Example(row=int(row), value=_example_value(value), line=line_of(int(row)))
        for row, value in first
    )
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
        "path": shell_word(path),
        "fixed": f"fixed{'.csv' if PurePath(path).suffix.lower() == '.csv' else '.parquet'}",
        **details,
        **fault.words,
    }
    return Finding(
        code=fault.code,
        severity=fault.severity or wording.severity or code.severity,
        path=path,
        column=column,
        subjects=subjects,
        count=count,
        examples=examples,
        message=wording.message.format_map(words).strip(),
        fix=wording.fix.format_map(words).strip(),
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


def _shares(parts: tuple[Part, ...]) -> tuple[Share, ...]:
    counts: dict[tuple[str | None, str | None], int] = {}
    for part in parts:
        group = part.subject, part.task
        counts[group] = counts.get(group, 0) + int(part.count)
    in_order = sorted(counts, key=lambda group: tuple((n is None, n or "") for n in group))
    return tuple(Share(subject=s, task=t, count=counts[s, t]) for s, t in in_order)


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
