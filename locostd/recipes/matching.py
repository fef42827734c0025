"""Find the trials that one entry of a recipe stands for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from locostd.conversion.discovery import files_in, find_trials
from locostd.conversion.job import OptionError
from locostd.conversion.registry import AnyConverter, registry
from locostd.errors import SourceError, UsageError
from locostd.recipes.model import Trials
from locostd.recipes.patterns import Pattern, compile_pattern
from locostd.recording import Trial
from locostd.standard.spelling import did_you_mean


@dataclass(frozen=True)
class Match:
    converter: AnyConverter
    trial: Trial
    fields: Mapping[str, str]
    root: Path


@dataclass
class Matches:
    trials: list[Match] = field(default_factory=list)
    refused: list[SourceError] = field(default_factory=list)
    unused: list[Path] = field(default_factory=list)


class Matcher:
    """Raises `OptionError`, whose keys lead from the entry to the mistake."""

    def __init__(self, root: Path, known: Mapping[str, Collection[str]]) -> None:
        self._root = root
        self._known = known
        self._files_in = cache(files_in)

    def patterns(self, texts: list[str], key: str, *, anywhere: bool = False) -> list[Pattern]:
        """With `anywhere`, a pattern without a folder stands for that name in any folder.

        The names of the recipe's own folder and of those above it do not count.
        """
        compiled = []
        for index, text in enumerate(texts):
            try:
                if anywhere and not {"/", "\\"} & set(text):
                    below = compile_pattern(f"**/{text}", self._root, self._known)
                    compiled.append(replace(below, reaches_out=True))
                else:
                    compiled.append(compile_pattern(text, self._root, self._known))
            except ValueError as error:
                raise OptionError(str(error), (key, index)) from None
        return compiled

    def match(self, entry: Trials) -> Matches:
        try:
            converter = registry().named(entry.format) if entry.format else None
        except UsageError as error:
            raise OptionError(str(error), ("format",)) from None
        matches = Matches()
        root = self._naming_root(entry)
        for fields, (named, seen) in self._groups(entry).items():
            found = find_trials(named, seen, converter)
            name = dict(fields).get("trial") or entry.name
            trials = _as_one(found.trials, name) if name and found.trials else found.trials
            matches.trials += [Match(one, trial, dict(fields), root) for one, trial in trials]
            matches.refused += found.refused
            matches.unused += found.unused
        if not matches.trials and not matches.refused:
            kind = f"of the format {entry.format}" if entry.format else "of a known format"
            raise OptionError(f"None of the files that this matches is {kind}.", ("files",))
        return matches

    def _naming_root(self, entry: Trials) -> Path:
        """The recipe's folder or, for files elsewhere, the one above where the pattern starts."""
        base = self.patterns(entry.files, "files")[0].base
        if base.is_relative_to(self._root):
            return self._root
        folder = base.parent if base.is_file() else base
        return folder if folder == Path.home() else folder.parent

    def _groups(
        self, entry: Trials
    ) -> dict[tuple[tuple[str, str], ...], tuple[list[Path], list[Path]]]:
        """The matching files by their placeholders' values: those named, and those only seen."""
        excluded = self.patterns(entry.exclude, "exclude", anywhere=True)
        groups: dict[tuple[tuple[str, str], ...], tuple[list[Path], list[Path]]]
        groups = defaultdict(lambda: ([], []))
        for index, pattern in enumerate(self.patterns(entry.files, "files")):
            found = pattern.search(self._files_in)
            if not found:
                raise OptionError(self._no_match(entry.files[index], pattern), ("files", index))
            for path, fields in found.items():
                if all(one.fields(path) is None for one in excluded):
                    groups[tuple(sorted(fields.items()))][not pattern.names_files].append(path)
        return groups

    def _no_match(self, text: str, pattern: Pattern) -> str:
        near = self._files_in(pattern.base)[:2000]
        names = [p.relative_to(self._root).as_posix() for p in near if p.is_relative_to(self._root)]
        hint = did_you_mean(text, names) or (f" There is {names[0]}, for one." if names else "")
        return f"No file matches {text}, from the recipe's folder.{hint}"


def _as_one(
    trials: list[tuple[AnyConverter, Trial]], name: str
) -> list[tuple[AnyConverter, Trial]]:
    converter, first = trials[0]
    files = tuple(dict.fromkeys(path for _, trial in trials for path in trial.files))
    if len(trials) > 1 and not all(one is converter and one.joins_files for one, _ in trials):
        raise OptionError(
            f"{first.files[0].name} and {trials[1][1].files[0].name} are separate trials, so they "
            f"cannot both be the trial {name}. Narrow the pattern, or leave the name out.",
            ("files",),
        )
    return [(converter, replace(first, name=name, files=files))]
