"""`locostd fix`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from locostd.cli.options import Jobs, Reports, parse_settings
from locostd.cli.validate import FailOn
from locostd.errors import UsageError


def fix(
    path: Annotated[
        str, typer.Argument(metavar="PATH", help="A table, or a folder or dataset of tables.")
    ],
    out: Annotated[
        str,
        typer.Option("--out", "-o", metavar="OUT", help="Where to write the copy."),
    ],
    apply: Annotated[
        list[str] | None,
        typer.Option(
            metavar="CODE",
            help="Also mend this finding, which rests on a judgement. Can be repeated.",
        ),
    ] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace OUT if it exists.")
    ] = False,
    datatype: Annotated[
        str | None,
        typer.Option(
            "--type", metavar="DATATYPE", help="What the tables are, if they do not show it."
        ),
    ] = None,
    reports: Reports = None,
    fail_on: Annotated[
        FailOn | None,
        typer.Option(help="The mildest finding that gives exit status 1; by default, error."),
    ] = None,
    ranges: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A range profile, in our format or LocoHub's."),
    ] = None,
    config: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="The settings; by default, the nearest locostd.toml or pyproject.toml.",
        ),
    ] = None,
    no_config: Annotated[
        bool, typer.Option("--no-config", help="Follow no configuration file.")
    ] = False,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="What a file leaves open, such as decimal=comma or rate_hz=100.",
        ),
    ] = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Show every mend and every finding.")
    ] = False,
    jobs: Jobs = None,
) -> None:
    """Write a mended copy, and validate it.

    By default only what is certain is mended: older column names, degrees, the order of rows, the
    numbering of cycles and the spelling of subject IDs. `locostd explain` marks the other codes
    that --apply takes. The exit status is that of the copy's validation.
    """
    from locostd.engine.settings import split_options
    from locostd.gate import load_config
    from locostd.mending.fixing import fix as write_copy
    from locostd.report.files import check_report_path, write_report
    from locostd.report.mends import render_mends
    from locostd.report.text import render_text

    if config and no_config:
        raise UsageError("Give either --config or --no-config.")
    for report in reports or ():
        check_report_path(report)
    reading, claims = split_options(parse_settings(settings))
    mending = write_copy(
        path,
        out,
        apply=apply or (),
        overwrite=overwrite,
        datatype=datatype,
        config={} if no_config else config,
        ranges=ranges,
        fail_on=fail_on.value if fail_on else None,
        jobs=jobs or 0,
        **reading,
        **claims,
    )
    print(render_mends(mending, verbose=verbose), end="\n\n")
    print(render_text(mending.report, verbose=verbose), flush=True)
    for report in reports or ():
        write_report(
            mending.report,
            report,
            options=reading | claims,
            ranges=ranges or load_config({} if no_config else config).policy.ranges,
        )
        print(f"Report: {report}", file=sys.stderr)
    raise typer.Exit(0 if mending.ok else 1)
