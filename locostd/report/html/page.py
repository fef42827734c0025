"""Lay the report out as a page."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from locostd._version import __version__
from locostd.findings import Report
from locostd.findings.phrases import counted, listed, shortened
from locostd.findings.verdict import set_aside
from locostd.gate import load_config
from locostd.report.html import contents
from locostd.report.html.kinds import by_claim_to_a_picture, group_findings
from locostd.report.html.pictures.gallery import illustrate
from locostd.report.html.pictures.tables import Shelf
from locostd.report.html.privacy import PathHider
from locostd.report.html.provenance import homes, provenance
from locostd.report.html.trials import Trial, error_text, trouble_first
from locostd.report.terminal import printable
from locostd.rules.ranges import read_profile

_MOST_DATASETS = 8
_LONGEST_TEXT = 900


def render_page(
    report: Report, options: Mapping[str, Any], ranges: Path | None, trials: Sequence[Trial]
) -> str:
    kinds = group_findings(report.findings, {file.path: file.datatype for file in report.files})
    cases = by_claim_to_a_picture(kinds)
    if ranges is None and report.config:
        ranges = load_config(Path(report.config)).policy.ranges
    profile = read_profile(ranges) if ranges else None
    shelf = Shelf(report.files, options)
    gallery = illustrate(report, [case.finding for case in cases], shelf, profile)
    for case, exhibit in zip(cases, gallery.findings, strict=True):
        case.exhibit = exhibit
    paths = dict.fromkeys([*(f.path for f in report.files), *(f.path for f in report.findings)])
    datasets, loose = homes(paths)
    failed = [trial for trial in trials if trial.status == "failed"]
    hider = PathHider([*(dataset.parent for dataset in datasets), *loose])
    return (
        _environment(hider)
        .get_template("page.jinja")
        .render(
            version=__version__,
            name=_name(list(paths), datasets, loose),
            report=report,
            passed=report.ok and bool(report.files) and not failed,
            counts=Counter(finding.severity for finding in report.findings),
            set_aside=set_aside(report),
            kinds=kinds,
            gallery=gallery,
            ranges=ranges and ranges.name,
            config=report.config and Path(report.config).name,
            checks_made=contents.checks_made(report.files),
            checks_left_out=contents.checks_left_out(report.files, report.not_checked),
            holdings=contents.holdings(report.files, kinds, gallery.means.complete),
            missing=contents.missing_data(report.files),
            datasets=[provenance(folder) for folder in datasets[:_MOST_DATASETS]],
            dataset_count=len(datasets),
            trials=trouble_first(trials),
            failed=failed,
            statuses=Counter(trial.status for trial in trials),
        )
    )


def _name(paths: list[str], datasets: list[Path], loose: list[Path]) -> str:
    """What the page is about: its datasets, or the folder of its tables, or the tables."""
    names = [dataset.resolve().name for dataset in datasets]
    if loose:
        names = [Path(path).name for path in paths]
        with suppress(ValueError, RuntimeError):  # on two drives, or with no home folder
            common = Path(os.path.commonpath([folder.resolve() for folder in (*datasets, *loose)]))
            if paths[1:] and common.name and not Path.home().resolve().is_relative_to(common):
                names = [common.name]
    return listed(map(shortened, dict.fromkeys(names)), most=1) or "Nothing was written"


def _environment(hider: PathHider) -> Environment:
    def as_text(value: Any) -> Any:
        """Every value passes through here, before it is escaped."""
        if isinstance(value, Markup | bool | float):
            return value
        if isinstance(value, int):
            return f"{value:,}"
        return printable(_cut(hider(str(value)), _LONGEST_TEXT))

    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        finalize=as_text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "counted": counted,
        "listed": listed,
        # A path that is cut short first would no longer be known for one.
        "short": lambda text: shortened(hider(text)),
        "cut": lambda text, most: _cut(hider(text), most),
        "error_text": error_text,
        "percent": _percent,
    }
    return environment


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}…"


def _percent(share: float) -> str:
    """Never 0% or 100% unless it is exactly that."""
    if 0 < share < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 else f"{share:.0%}"
