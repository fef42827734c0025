"""Options that several commands share, so that they agree in name and help."""

from __future__ import annotations

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from locostd.errors import UsageError


class Failing(StrEnum):
    error = "error"
    warning = "warning"


Datatype = Annotated[
    str | None,
    typer.Option("--type", metavar="DATATYPE", help="What the tables are, if they do not show it."),
]
FailOn = Annotated[
    Failing | None,
    typer.Option(help="The mildest finding that gives exit status 1; by default, error."),
]
Ranges = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A range profile, in our format or LocoHub's.")
]
TableSettings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="What a file leaves open, such as decimal=comma or rate_hz=100.",
    ),
]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", min=0, help="How many worker processes to use."),
]
Config = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="The settings; by default, the nearest locostd.toml or pyproject.toml."
    ),
]
NoConfig = Annotated[bool, typer.Option("--no-config", help="Follow no configuration file.")]
Reports = Annotated[
    list[Path] | None,
    typer.Option(
        "--report",
        metavar="FILE",
        help="Also write the report here: .html, .sarif, or .xml for JUnit.",
    ),
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Send the work to the Dask cluster at this address."),
]


def chosen_config(config: Path | None, no_config: bool) -> Path | dict[str, object] | None:
    if config and no_config:
        raise UsageError("Give either --config or --no-config.")
    return {} if no_config else config


def parse_settings(settings: Sequence[str] | None) -> dict[str, str]:
    """The values of repeated `--set KEY=VALUE`."""
    values: dict[str, str] = {}
    for setting in settings or ():
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not (key and equals):
            raise UsageError(f"--set {setting} must have the form --set KEY=VALUE.")
        if values.setdefault(key, value) != value:
            raise UsageError(f"--set {key} is given twice, as {values[key]} and as {value}.")
    return values
