"""`locostd ranges learn`."""

from __future__ import annotations

import math
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from locostd.cli.options import Config, NoConfig, TableSettings, chosen_config, parse_settings
from locostd.errors import SourceError, UsageError


def learn(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH", help="Phase tables or datasets you trust.")
    ],
    out: Annotated[Path, typer.Option("--out", "-o", metavar="FILE", help="The profile to write.")],
    margin: Annotated[
        float,
        typer.Option(min=0, metavar="SD", help="Room beyond the extremes, in standard deviations."),
    ] = 1.0,
    settings: TableSettings = None,
    config: Config = None,
    no_config: NoConfig = False,
) -> None:
    """Derive a range profile from data that you trust, for `validate --ranges`."""
    from locostd.engine import validate
    from locostd.engine.range_learning import learn_ranges
    from locostd.findings.phrases import counted, listed
    from locostd.findings.saving import save_text
    from locostd.gate import load_config
    from locostd.report.terminal import printable
    from locostd.rules.ranges import read_profile
    from locostd.rules.ranges.learning import LEAST_CYCLES

    if not math.isfinite(margin):
        raise UsageError("--margin must be a number of standard deviations, such as 1.")
    if out.suffix.lower() not in (".yaml", ".yml"):
        raise UsageError(f"{out} must end in .yaml, as a range profile is a YAML file.")
    if out.exists():
        try:
            read_profile(out)
        except UsageError:
            raise UsageError(
                f"{out} exists and is not a range profile. Give another name."
            ) from None
    options: dict[str, Any] = parse_settings(settings)
    # Its further tasks and populations hold. Its baseline does not make an error fit to learn.
    rules = load_config(chosen_config(config, no_config))
    policy = replace(rules.policy, ranges=None)
    report = validate(paths, policy=policy, exclude=rules.excludes, **options)
    tables = {file.path for file in report.files if file.datatype in ("phase", None)}
    # What is unusual is what the profile is to learn. Any other fault would be learnt with it.
    faults = [f for f in report.findings if f.path in tables and f.code != "range-unusual"]
    if errors := [finding for finding in faults if finding.severity == "error"]:
        fix = "Nothing is learnt from data with errors: `locostd validate` lists them all."
        raise SourceError(errors[0].path, errors[0].message, fix=fix)
    learner = learn_ranges(paths, report, **options)
    profile = learner.profile(margin)
    if not profile.tasks:
        raise UsageError(
            f"There is nothing to learn from: it takes a phase table with {LEAST_CYCLES} cycles or "
            "more of one task."
        )
    save_text(out, profile.to_yaml())
    for task, cycles in sorted(learner.cycles.items()):
        bands = profile.tasks.get(task)
        learnt = counted(len(bands), "variable") if bands else "too few, left out"
        print(printable(f"{task}: {counted(cycles, 'cycle')}, {learnt}"))
    if codes := sorted({finding.code for finding in faults if finding.severity == "warning"}):
        print(
            f"The data has warnings, which the profile now takes as usual: {listed(codes)}.",
            file=sys.stderr,
        )
    print(printable(f"Range profile: {out}"))
