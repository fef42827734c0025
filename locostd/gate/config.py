"""What a repository may ask of its data, beyond the standard or short of it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from locostd.findings.paths import seen_from
from locostd.gate.patterns import checked_pattern, covers
from locostd.rules import Policy
from locostd.standard.codes import Severity, find_code
from locostd.standard.loading import Model
from locostd.standard.spelling import SNAKE_CASE, did_you_mean
from locostd.standard.variables import current_name, variables

CONFIG_VERSION = 1

FailOn = Literal["error", "warning"]


def _code(name: str) -> str:
    find_code(name)
    return name


def _task(name: str) -> str:
    if not SNAKE_CASE.fullmatch(name):
        raise ValueError(f"{name!r} must be in snake_case, such as obstacle_crossing.")
    return name


def _population(name: str) -> str:
    if not re.fullmatch("[A-Z]+", name):
        raise ValueError(f"{name!r} must be capital letters, such as ACL.")
    return name


_Code = Annotated[str, AfterValidator(_code)]
_Pattern = Annotated[str, AfterValidator(checked_pattern)]


class Levels(Model):
    ignore: tuple[_Code, ...] = ()
    severity: dict[_Code, Severity] = {}

    @model_validator(mode="after")
    def _one_fate_each(self) -> Self:
        if both := [code for code in self.ignore if code in self.severity]:
            raise ValueError(f"{both[0]} is both ignored and given a severity. Choose one.")
        return self


class Override(Levels):
    paths: tuple[_Pattern, ...] = Field(min_length=1)


class ConfigKeys(Levels):
    """The keys of `locostd.toml`. Paths start from its folder."""

    format_version: Literal[1] = 1
    fail_on: FailOn = "error"
    baseline: Path | None = None
    ranges: Path | None = None
    min_pass_rate: float | None = Field(None, ge=0, le=1, strict=True)
    extra_tasks: tuple[Annotated[str, AfterValidator(_task)], ...] = ()
    extra_variables: tuple[str, ...] = ()
    extra_populations: tuple[Annotated[str, AfterValidator(_population)], ...] = ()
    required_variables: tuple[str, ...] = ()
    exclude: tuple[_Pattern, ...] = ()
    overrides: tuple[Override, ...] = ()

    @model_validator(mode="after")
    def _required_variables_exist(self) -> Self:
        for name in self.required_variables:
            known = [*variables(), *self.extra_variables]
            if (current_name(name) or name) not in known:
                hint = did_you_mean(name, known) or " If it is yours, add it to extra_variables."
                raise ValueError(f"required_variables: {name!r} is not a variable.{hint}")
        return self


@dataclass(frozen=True)
class Config:
    """A configuration, with the folder from which its paths start."""

    keys: ConfigKeys
    folder: Path
    file: Path | None = None

    @property
    def baseline(self) -> Path | None:
        return self._from_here(self.keys.baseline)

    @property
    def policy(self) -> Policy:
        keys = self.keys
        return Policy(
            extra_tasks=keys.extra_tasks,
            extra_variables=keys.extra_variables,
            extra_populations=keys.extra_populations,
            required_variables=keys.required_variables,
            ranges=self._from_here(keys.ranges),
        )

    def excludes(self, path: Path) -> bool:
        if not self.keys.exclude:
            return False
        name = seen_from(self.folder, path)
        return any(covers(pattern, name) for pattern in self.keys.exclude)

    def levels(self, path: Path | None) -> Mapping[str, Severity | None]:
        """The codes that have another severity in this file; None for those that are ignored."""
        name = None if path is None else seen_from(self.folder, path)
        overrides = (
            override
            for override in self.keys.overrides
            if name is not None and any(covers(pattern, name) for pattern in override.paths)
        )
        levels: dict[str, Severity | None] = {}
        for section in (self.keys, *overrides):
            levels |= dict.fromkeys(section.ignore) | section.severity
        return levels

    def _from_here(self, path: Path | None) -> Path | None:
        if path is None:
            return None
        return Path(seen_from(Path(), self.folder / str(path).replace("\\", "/")))
