"""What holds for every table of one validation."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel, ValidationError

from locostd.errors import UsageError
from locostd.findings.phrases import shell_word
from locostd.reading.options import TableOptions
from locostd.rules import Policy
from locostd.standard.spelling import did_you_mean
from locostd.standard.table_info import TableInfo
from locostd.standard.tables import table_schema

# What our own files say in their metadata, and a user may say for a bare table.
_CLAIMS = ("rate_hz", "frame", "stride_type", "window_s", "side")


@dataclass(frozen=True)
class Settings:
    datatype: str | None = None
    policy: Policy = field(default_factory=Policy)
    reading: Mapping[str, Any] = field(default_factory=dict)  # fields of TableOptions
    claims: Mapping[str, Any] = field(default_factory=dict)  # fields of TableInfo
    batch_rows: int | None = None
    threads: int = 1

    def as_options(self) -> str:
        """What the user said about the tables, as a command line has it, after a space."""
        words = ["--type", self.datatype] if self.datatype else []
        for key, value in {**self.reading, **self.claims}.items():
            text = ",".join(map(str, value)) if isinstance(value, tuple) else value
            words += "--set", shell_word(f"{key}={text}")
        return "".join(f" {word}" for word in words)


def split_options(options: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The user's options, checked: how to read a file, and what is known of its table."""
    if not options:
        return {}, {}
    known = [*TableOptions.model_fields, *_CLAIMS]
    for key in options:
        if key not in known:
            hint = did_you_mean(key, known) or f" The options are {', '.join(known)}."
            raise UsageError(f"{key!r} is not an option of validation.{hint}")
    given = {key: value for key, value in options.items() if value is not None}
    claims = _checked(TableInfo, {k: v for k, v in given.items() if k in _CLAIMS}, datatype="")
    _check_words(claims)
    return _checked(TableOptions, {k: v for k, v in given.items() if k not in _CLAIMS}), claims


def _checked(model: type[BaseModel], values: dict[str, Any], **rest: Any) -> dict[str, Any]:
    try:
        checked = model(**values, **rest)
    except ValidationError as error:
        first = error.errors()[0]
        raise UsageError(f"The option {first['loc'][0]} is wrong: {first['msg']}.") from None
    return {key: getattr(checked, key) for key in values}


def _check_words(claims: Mapping[str, Any]) -> None:
    from locostd.standard.frames import frames

    words: dict[str, Mapping[str, Any]] = {
        "frame": frames().frames,
        "stride_type": table_schema("stride_list").stride_types,
    }
    for key, known in words.items():
        if key in claims and claims[key] not in known:
            raise UsageError(f"The option {key} must be one of {', '.join(known)}.")
