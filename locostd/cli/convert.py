"""locostd convert"""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Annotated

import typer

from locostd.cli.options import (
    Config,
    Jobs,
    NoConfig,
    Reports,
    Scheduler,
    chosen_config,
    parse_settings,
)
from locostd.errors import SourceError

_LOG_EVERY_S = 5


@contextlib.contextmanager
def _progress_bar(total: int) -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal; in a log, a line every few seconds."""
    if not sys.stderr.isatty():
        last = time.monotonic()

        def log(done: int, total: int) -> None:
            nonlocal last
            if total > 1 and (done == total or time.monotonic() - last > _LOG_EVERY_S):
                last = time.monotonic()
                print(f"Converting: {done}/{total} trials", file=sys.stderr)

        yield log
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Converting", total=total)
        yield lambda done, total: bar.update(
            task, completed=done, description="Converting" if done < total else "Validating"
        )


def convert(
    sources: Annotated[
        list[Path],
        typer.Argument(metavar="SOURCE", help="Files, folders, or one study.yaml."),
    ],
    out: Annotated[Path, typer.Option("--out", "-o", metavar="DIR", help="The dataset's folder.")],
    source_format: Annotated[
        str | None,
        typer.Option("--from", metavar="FORMAT", help="The format, if it is not detected."),
    ] = None,
    subject: Annotated[
        str | None, typer.Option(metavar="ID", help="Whose data it is, such as UM21_AB01.")
    ] = None,
    dataset: Annotated[
        str | None,
        typer.Option(metavar="CODE", help="Number the source's participants under this code."),
    ] = None,
    task: Annotated[
        str | None, typer.Option("--task", metavar="TASK", help="The task, such as level_walking.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="KEY=VALUE", help="An option; `locostd formats FORMAT` lists them."
        ),
    ] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the dataset that is in the folder.")
    ] = False,
    reports: Reports = None,
    config: Config = None,
    no_config: NoConfig = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Convert lab or wearable files into a dataset, and validate it."""
    from locostd.cli.trials import trial_table
    from locostd.conversion.convert import plan_conversion, run_plan
    from locostd.conversion.outcome import NothingConvertedError, TrialOutcome
    from locostd.findings import Report
    from locostd.report.files import check_report_path, write_report
    from locostd.report.terminal import printable
    from locostd.report.text import render_text

    for path in reports or ():
        check_report_path(path)
    flags = {"subject": subject, "dataset": dataset, "task": task}
    given = parse_settings(settings) | {key: value for key, value in flags.items() if value}
    plan = plan_conversion(sources, source_format, given)
    try:
        with _progress_bar(len(plan.jobs)) as progress:
            conversion = run_plan(
                plan,
                out,
                overwrite=overwrite,
                jobs=jobs,
                scheduler=scheduler,
                progress=progress,
                config=chosen_config(config, no_config),
            )
        trials, report, ok = conversion.trials, conversion.report, conversion.ok
        verdict = render_text(report)
    except NothingConvertedError as error:
        trials, report, ok = error.trials, Report(), False
        verdict = "Nothing was written."
    except SourceError as error:
        failed = TrialOutcome(sources[0].name, source_format, "failed", errors=(error,))
        for path in reports or ():  # so that an earlier run's page does not stay in place
            write_report(Report(), path, trials=[failed])
        raise
    print(trial_table(trials, plan.unused, plan.root), verdict, sep="\n\n", flush=True)
    if plan.doubt and report.files:
        print(f"\n{printable(plan.doubt)}")
    if report.ok and report.files and not ok:
        print("The dataset is valid, but lacks the trials that failed; see the table above.")
    for path in reports or ():
        write_report(report, path, trials=trials)
        print(f"Report: {path}", file=sys.stderr)
    raise typer.Exit(0 if ok else 1)
