"""What is to be converted: one `Job` for each trial, in a `Plan`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from locostd.conversion.names import storable
from locostd.conversion.registry import AnyConverter
from locostd.errors import SourceError, UsageError
from locostd.recording import Options, Trial
from locostd.standard.metadata import (
    Value,
    format_metadata,
    known_keys,
    parse_task_info,
    value_fault,
)
from locostd.standard.spelling import SNAKE_CASE, did_you_mean, to_snake_case
from locostd.workers import usable_cores

_MOST_DEFAULT_WORKERS = 8  # each holds a whole trial in memory


class OptionError(UsageError):
    """An option is wrong. `keys` leads to it, so that a recipe can name the line."""

    def __init__(self, message: str, keys: tuple[str | int, ...] = ()) -> None:
        super().__init__(message)
        self.keys = keys


@dataclass(frozen=True)
class Person:
    """What the user says of one participant."""

    code: str = ""
    subject: str | None = None
    population: str | None = None
    metadata: Mapping[str, Value] = field(default_factory=dict)


@dataclass(frozen=True)
class Job:
    """One trial. A person's metadata overrides `defaults`, and `options` override both."""

    converter: AnyConverter
    trial: Trial
    root: Path  # the manifest names its files from here
    options: Mapping[str, Any] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)
    participant: str | None = None  # as the user gave it: a subject ID or the lab's own code
    population: str | None = None
    people: Mapping[str, Person] = field(default_factory=dict)  # by `participant_key`

    @property
    def label(self) -> str:
        """The trial's name, after its folder's path from the root."""
        folder = relative_name(self.trial.files[0].parent, self.root)
        name = storable(self.trial.name)
        if folder.rpartition("/")[2] == name:
            return folder
        return name if folder == "." else f"{folder}/{name}"

    def person(self, participant: str | None) -> Person:
        return self.people.get(participant_key(participant or ""), Person())

    def options_for(self, participant: str | None) -> Options:
        metadata = self.person(participant).metadata
        personal = {key: metadata[key] for key in metadata if key in Options.model_fields}
        return checked_options(self.converter, {**self.defaults, **personal, **self.options})


@dataclass(frozen=True)
class Plan:
    jobs: list[Job]
    root: Path
    dataset: str | None = None
    population: str | None = None  # of participants for whom nothing else gives one
    recipe: str | None = None
    refused: list[SourceError] = field(default_factory=list)
    skipped: list[Job] = field(default_factory=list)
    unused: list[Path] = field(default_factory=list)
    doubt: str | None = None  # what the user should check, of the conversion as a whole


def default_workers(trials: int) -> int:
    return min(usable_cores(), _MOST_DEFAULT_WORKERS, trials)


def participant_key(code: str) -> str:
    """Letter case does not tell people apart, and a spreadsheet turns 007 into 7."""
    return code.lstrip("0") or "0" if code.isdigit() else code.casefold()


def relative_name(path: Path, root: Path) -> str:
    """A name that gives away nothing of the machine: a file outside `root` keeps only its own."""
    return storable(path.relative_to(root).as_posix() if path.is_relative_to(root) else path.name)


def checked_options(converter: AnyConverter, values: Mapping[str, Any]) -> Options:
    """The options as the converter's model, with the shared ones held to the standard."""
    fields = converter.options.model_fields
    for key in values:
        if key.partition(".")[0] not in fields:  # a dot leads into a nested option
            raise OptionError(
                f"The format {converter.name} has no option {key}.{did_you_mean(key, fields)}"
                f" `locostd formats {converter.name}` lists its options.",
                (key,),
            )
    try:
        if isinstance(values.get("task_info"), Mapping):
            values = {**values, "task_info": format_metadata(values["task_info"])}
        if isinstance(values.get("task_info"), str):
            parse_task_info(values["task_info"])
    except ValueError as error:
        raise OptionError(str(error), ("task_info",)) from None
    try:
        options: Options = converter.options.model_validate(values)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))
        given = f" is {first['input']!r}" if isinstance(first["input"], str | int | float) else ""
        message = first["msg"].removeprefix("Value error, ").rstrip(".")
        lead = f"The option {where}{given}: " if where else ""
        raise OptionError(f"{lead}{message}.", first["loc"]) from None
    for key, value in body_measures(options).items():
        if fault := value_fault(key, value, known_keys("subject_metadata")[key]):
            raise OptionError(f"The option {fault}.", (key,))
    for key in ("task", "task_id"):
        if (text := getattr(options, key)) is not None and not SNAKE_CASE.fullmatch(text):
            advice = f"Write it as {to_snake_case(text) or 'level_walking'}."
            raise OptionError(f"The {key} {text!r} is not in snake_case. {advice}", (key,))
    return options


def body_measures(options: Options) -> dict[str, Value]:
    """The options that belong in `subject_metadata`."""
    given = options.model_dump(include=set(known_keys("subject_metadata")), exclude_none=True)
    return dict(given)
