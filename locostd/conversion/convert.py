"""`locostd.convert`."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from locostd.conversion.batch import Progress, carry_out
from locostd.conversion.job import Plan
from locostd.conversion.outcome import Conversion
from locostd.conversion.planning import plan_sources
from locostd.errors import UsageError

Source = str | os.PathLike[str]

RECIPE_SUFFIXES = (".yaml", ".yml")


def plan_conversion(
    sources: Iterable[Source], format_name: str | None, settings: Mapping[str, Any]
) -> Plan:
    """Plan from a recipe or from sources. `settings` holds the options, `subject` and `dataset`."""
    # Not resolve(): a link's own name and folder say whose trial it is.
    paths = [Path(os.path.abspath(source)) for source in sources]  # noqa: PTH100
    if not paths:
        raise UsageError("No source was given.")
    for path in paths:
        if not path.exists():
            raise UsageError(f"{path} does not exist.")
    options = {key: value for key, value in settings.items() if value is not None}
    subject, dataset = options.pop("subject", None), options.pop("dataset", None)
    if len(paths) == 1 and paths[0].suffix.lower() in RECIPE_SUFFIXES:
        from locostd.recipes.planning import plan_recipe

        if format_name or subject or dataset:
            raise UsageError("A recipe gives its own formats, subjects and dataset code.")
        return plan_recipe(paths[0], options)
    return plan_sources(paths, format_name, subject, dataset, options)


def run_plan(
    plan: Plan,
    out: Source,
    *,
    overwrite: bool,
    jobs: int | None,
    scheduler: Any,
    progress: Progress | None = None,
    config: Path | Mapping[str, Any] | None = None,
) -> Conversion:
    from locostd.gate import Gate, load_config

    gate = Gate.of(load_config(config))  # before the work, so that a mistake in it stops us early
    folder = Path(out)
    trials = carry_out(
        plan, folder, overwrite=overwrite, jobs=jobs, scheduler=scheduler, progress=progress
    )
    return Conversion(folder, trials, gate.check(folder, scheduler=scheduler), tuple(plan.unused))


def convert(
    source: Source | Iterable[Source],
    out: Source,
    *,
    format: str | None = None,
    subject: str | None = None,
    dataset: str | None = None,
    overwrite: bool = False,
    jobs: int | None = None,
    scheduler: Any = None,
    **options: Any,
) -> Conversion:
    """Convert files, folders or a recipe into a dataset in the folder `out`, and validate it.

    `options` are `task` and the keys of `--set`. Trials are read in `jobs` worker processes (0
    reads them in this one), or on `scheduler`, a Dask address or `Client`. If no trial converts,
    a `SourceError` is raised and nothing is written. If only some fail, the rest are written and
    a warning is given.
    """
    sources = [source] if isinstance(source, str | os.PathLike) else source
    plan = plan_conversion(sources, format, options | {"subject": subject, "dataset": dataset})
    conversion = run_plan(plan, out, overwrite=overwrite, jobs=jobs, scheduler=scheduler)
    if plan.doubt:
        warnings.warn(plan.doubt, stacklevel=2)
    if failed := [trial for trial in conversion.trials if trial.status == "failed"]:
        count = f"{len(failed)} of {len(conversion.trials)} trials failed"
        warnings.warn(f"{count}. First: {failed[0].errors[0]}", stacklevel=2)
    return conversion
