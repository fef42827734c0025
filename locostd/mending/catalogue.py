"""Which findings can be mended, in what order, and whether the user has to ask."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Literal

from locostd.errors import UsageError
from locostd.standard.codes import find_code
from locostd.standard.loading import Model, load_schema


class Method(Model):
    how: Literal["sort", "rename", "respell", "renumber", "signals"]
    when: Literal["always", "certain", "asked"]


class Catalogue(Model):
    rounds: tuple[dict[str, Method], ...]
    twins_within: float
    twin_samples: int
    old_sign_segments: tuple[str, ...]


@cache
def catalogue() -> Catalogue:
    return load_schema("mends.yaml", Catalogue)


@cache
def methods() -> dict[str, Method]:
    """By finding code."""
    return {code: method for some in catalogue().rounds for code, method in some.items()}


def asked_codes(apply: str | Iterable[str]) -> tuple[str, ...]:
    """The codes of `--apply`, each of which must be one that can be mended."""
    given = [apply] if isinstance(apply, str) else apply
    names = tuple(dict.fromkeys(name.strip() for text in given for name in text.split(",")))
    for name in names:
        code = find_code(name)
        if name not in methods():
            raise UsageError(
                f"locostd cannot mend {name}. {code.mend}\n"
                f"--apply takes {', '.join(sorted(methods()))}."
            )
    return names
