"""`locostd validate`."""

from __future__ import annotations

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from locostd.cli.options import (
    Config,
    Datatype,
    FailOn,
    Jobs,
    NoConfig,
    Ranges,
    Reports,
    Scheduler,
    TableSettings,
    chosen_config,
    parse_settings,
)
from locostd.errors import UsageError

if TYPE_CHECKING:
    from locostd.findings import Report


class Format(StrEnum):
    text = "text"
    json = "json"
    sarif = "sarif"
    junit = "junit"
    github = "github"


def _file(help_text: str) -> Any:
    return typer.Option(metavar="FILE", help=help_text)


def validate(
    paths: Annotated[
        list[str], typer.Argument(metavar="PATH", help="Tables, or folders that hold them.")
    ],
    datatype: Datatype = None,
    output_format: Annotated[
        Format, typer.Option("--format", help="How to print the report.")
    ] = Format.text,
    reports: Reports = None,
    fail_on: FailOn = None,
    ranges: Ranges = None,
    config: Config = None,
    no_config: NoConfig = False,
    baseline: Annotated[Path | None, _file("Accept the findings that this file lists.")] = None,
    write_baseline: Annotated[
        Path | None, _file("Accept today's findings, and list them in this file.")
    ] = None,
    changed: Annotated[
        bool,
        typer.Option(
            "--changed",
            help="The paths are a commit's files: check their datasets, and skip other files.",
        ),
    ] = False,
    settings: TableSettings = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Show every finding, and all that was checked.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Check every row of tables and datasets against the standard."""
    from locostd.engine.settings import split_options
    from locostd.gate import Gate, load_config
    from locostd.report.files import check_report_path, write_report

    if baseline and write_baseline:
        raise UsageError("Give either --baseline or --write-baseline.")
    for path in reports or ():
        check_report_path(path)
    gate = Gate.of(
        load_config(chosen_config(config, no_config)),
        baseline=baseline,
        ranges=ranges,
        fail_on=fail_on.value if fail_on else None,
    )
    reading, claims = split_options(parse_settings(settings))
    options = {"changed": changed, "jobs": jobs or 0, "scheduler": scheduler, **reading, **claims}
    if changed:
        paths = gate.widened(paths)
    if write_baseline:
        report = gate.accept(write_baseline, paths, datatype, **options)
        print(f"Baseline: {write_baseline}", file=sys.stderr)
    else:
        report = gate.check(paths, datatype, **options)
    print(_rendered(report, output_format, verbose), flush=True)
    if output_format is Format.github:
        from locostd.report.github import add_job_summary

        add_job_summary(report)
    for path in reports or ():
        write_report(report, path, options=reading | claims, ranges=gate.policy.ranges)
        print(f"Report: {path}", file=sys.stderr)
    raise typer.Exit(0 if report.ok else 1)


def _rendered(report: Report, form: Format, verbose: bool) -> str:
    match form:
        case Format.text:
            from locostd.report.text import render_text

            return render_text(report, verbose=verbose)
        case Format.json:
            return report.to_json()
        case Format.sarif:
            from locostd.report.sarif import render_sarif

            return render_sarif(report)
        case Format.junit:
            from locostd.report.junit import render_junit

            return render_junit(report)
        case Format.github:
            from locostd.report.github import render_github

            return render_github(report, verbose=verbose)
