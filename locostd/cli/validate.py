"""`locostd validate`."""

from __future__ import annotations

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from locostd.cli.options import Jobs, Scheduler, parse_settings
from locostd.standard.codes import Severity


class Format(StrEnum):
    text = "text"
    json = "json"


class FailOn(StrEnum):
    error = "error"
    warning = "warning"


def validate(
    paths: Annotated[
        list[str], typer.Argument(metavar="PATH...", help="Tables, or folders that hold them.")
    ],
    datatype: Annotated[
        str | None,
        typer.Option(
            "--type", metavar="DATATYPE", help="What the tables are, if they do not show it."
        ),
    ] = None,
    output_format: Annotated[
        Format, typer.Option("--format", help="How to print the report.")
    ] = Format.text,
    fail_on: Annotated[
        FailOn, typer.Option(help="The mildest finding that gives exit status 1.")
    ] = FailOn.error,
    ranges: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A range profile, in our format or LocoHub's."),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="What a file leaves open, such as decimal=comma or rate_hz=100.",
        ),
    ] = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Show every finding, and all that was checked.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Check every row of tables and datasets against the standard."""
    from locostd import engine
    from locostd.engine.settings import split_options
    from locostd.report.text import render_text

    reading, claims = split_options(parse_settings(settings))
    report = engine.validate(
        paths, datatype, ranges=ranges, jobs=jobs or 0, scheduler=scheduler, **reading, **claims
    )
    severity: Severity = "warning" if fail_on is FailOn.warning else "error"
    if output_format is Format.json:
        print(report.to_json())
    else:
        print(render_text(report, fail_on=severity, verbose=verbose))
    if report.fails_on(severity):
        raise typer.Exit(1)
