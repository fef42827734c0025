"""`locostd fix`."""

from __future__ import annotations

import sys
from typing import Annotated

import typer

from locostd.cli.options import (
    Config,
    Datatype,
    FailOn,
    Jobs,
    NoConfig,
    Ranges,
    Reports,
    TableSettings,
    chosen_config,
    parse_settings,
)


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
    datatype: Datatype = None,
    reports: Reports = None,
    fail_on: FailOn = None,
    ranges: Ranges = None,
    config: Config = None,
    no_config: NoConfig = False,
    settings: TableSettings = None,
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

    chosen = chosen_config(config, no_config)
    for report in reports or ():
        check_report_path(report)
    reading, claims = split_options(parse_settings(settings))
    mending = write_copy(
        path,
        out,
        apply=apply or (),
        overwrite=overwrite,
        datatype=datatype,
        config=chosen,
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
            ranges=ranges or load_config(chosen).policy.ranges,
        )
        print(f"Report: {report}", file=sys.stderr)
    raise typer.Exit(0 if mending.ok else 1)
