"""Run the rules across tables, and put all results together as one report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from locostd.engine.explaining import without_follow_ons
from locostd.engine.result import Result
from locostd.engine.wording import to_finding
from locostd.findings import FileSummary, Finding, Holding, NotChecked, PassRate, Report
from locostd.findings.finding import SEVERITIES
from locostd.rules import Checked, Fact, Fault, NotAssessed
from locostd.rules.registry import attachments


def assemble(results: Sequence[Result], fix_options: str = "") -> Report:
    by_label = {result.label: result for result in results}
    _judge_across(by_label)
    for result in results:
        _hand_over(result, by_label)
    findings = [finding for result in results for finding in _findings(result, fix_options)]
    outcomes = [(result.label, outcome) for result in results for outcome in result.outcomes]
    not_checked = (
        NotChecked(path=path, what=outcome.what, why=outcome.why)
        for path, outcome in outcomes
        if isinstance(outcome, NotAssessed)
    )
    return Report(
        files=tuple(_summary(result) for result in results if result.is_table),
        findings=tuple(sorted(findings, key=lambda finding: SEVERITIES.index(finding.severity))),
        not_checked=tuple(dict.fromkeys(not_checked)),
        pass_rates=tuple(
            outcome.model_copy(update={"path": path})
            for path, outcome in outcomes
            if isinstance(outcome, PassRate)
        ),
    )


def _facts(result: Result) -> dict[str, Any]:
    return {fact.name: fact.value for fact in result.outcomes if isinstance(fact, Fact)}


def _judge_across(results: dict[str, Result]) -> None:
    tables = [
        Checked(result.table, result.rows, _facts(result), result.folder, result.dataset)
        for result in results.values()
        if result.table is not None
    ]
    for rule in attachments():
        if rule.scope == "table":
            continue
        groups: dict[str, list[Checked]] = {}
        for checked in tables:
            if rule.covers(checked.table.datatype):
                scopes = {"folder": checked.folder, "dataset": checked.dataset, "repository": ""}
                groups.setdefault(scopes[rule.scope], []).append(checked)
        for group in groups.values():
            if rule.scope == "repository" and len({checked.dataset for checked in group}) < 2:
                continue
            for checked in group:
                results[checked.table.path].checked += (rule.checks,)
            for outcome in rule.apply(group):
                results[outcome.path or group[0].table.path].outcomes.append(outcome)


def _hand_over(result: Result, results: dict[str, Result]) -> None:
    """Give each fault that names another table to that table."""
    for outcome in list(result.outcomes):
        if isinstance(outcome, Fault) and outcome.path in results and outcome.path != result.label:
            result.outcomes.remove(outcome)
            results[outcome.path].outcomes.append(outcome)


def _findings(result: Result, fix_options: str) -> Iterator[Finding]:
    faults = [outcome for outcome in result.outcomes if isinstance(outcome, Fault)]
    if not faults:
        return
    stored_names = result.table.stored_names if result.table else {}
    places = {stored: place for place, stored in enumerate(stored_names.values())}
    findings = (
        to_finding(fault, result.label, stored_names, result.lines.of, fix_options)
        for fault in without_follow_ons(faults)
    )
    # The order in which faults turned up depends on where the batches were cut.
    yield from sorted(
        findings, key=lambda f: (f.code, places.get(f.column or "", -1), f.variant, f.message)
    )


def _summary(result: Result) -> FileSummary:
    table = result.table
    if table is None:
        return FileSummary(path=result.label, datatype=None, rows=0)
    holdings: list[Holding] = []
    missing = {}
    if inventory := _facts(result).get("inventory"):
        missing = {
            name: inventory.missing[name] for name in table.columns if inventory.missing[name]
        }
        if table.schema.variables:
            holdings = [
                Holding(subject=s, task=t, rows=inventory.rows[s, t], cycles=inventory.cycles[s, t])
                for s, t in sorted(inventory.rows, key=repr)
            ]
    return FileSummary(
        path=result.label,
        datatype=table.datatype,
        rows=result.rows,
        checked=tuple(dict.fromkeys(result.checked)),
        signals=tuple(table.variables),
        holdings=tuple(holdings),
        missing=missing,
    )
