"""A finding's example rows, with enough of their columns to find them in the file."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from locostd.findings import Finding
from locostd.findings.phrases import shortened
from locostd.report.html.pictures.tables import OpenTable, Window
from locostd.rules import Table

_PLACING = ("subject", "task", "step", "phase_ipsi", "time_s", "start", "end")
_CONCERNED = 2


@dataclass(frozen=True)
class ExampleRows:
    names: list[str]
    rows: list[list[str]]
    concerned: set[str]


def example_windows(finding: Finding, opened: OpenTable) -> list[Window]:
    table = opened.table
    key = () if table.schema.variables else table.key
    concerned = opened.columns_of(finding)[:_CONCERNED]
    names = [name for name in dict.fromkeys([*key, *_PLACING, *concerned]) if table.has(name)]
    return [Window(example.row, example.row + 1, names) for example in finding.examples]


def example_rows(finding: Finding, table: Table, windows: Sequence[Window]) -> ExampleRows:
    names = [table.stored_names[name] for name in windows[0].columns]
    rows = []
    for example, window in zip(finding.examples, windows, strict=True):
        cells = []
        for name, stored in zip(window.columns, names, strict=True):
            value = window.frame[name][0]
            # What is infinite, or no number, was set aside in reading. The example still has it.
            cells.append(
                _cell(example.value if _lacks(value) and stored == finding.column else value)
            )
        rows.append([str(example.row if example.line is None else example.line), *cells])
    place = "Row" if finding.examples[0].line is None else "Line"
    others = (table.stored_names.get(name, name) for name in finding.details.get("columns", ()))
    return ExampleRows([place, *names], rows, {finding.column or "", *others})


def _lacks(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def _cell(value: Any) -> str:
    if _lacks(value):
        return "(missing)"
    return f"{value:.8g}" if isinstance(value, float) else shortened(str(value))
