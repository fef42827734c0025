"""Turn a recipe into the jobs of a conversion."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from locostd.conversion.job import Job, OptionError, Person, Plan, participant_key
from locostd.conversion.numbering import check_population, is_subject_id
from locostd.conversion.planning import options_of
from locostd.conversion.registry import registry
from locostd.errors import UsageError
from locostd.reading.documents import Keys
from locostd.recipes.loading import RecipeFile, read_recipe
from locostd.recipes.matching import Match, Matcher, Matches
from locostd.recipes.model import Override, Settings, Trials
from locostd.recipes.people import read_people
from locostd.standard.metadata import parse_task_info
from locostd.standard.spelling import did_you_mean, to_snake_case
from locostd.standard.tasks import find_task, tasks


@dataclass
class _Layers:
    """Options laid over each other, remembering where each one was written."""

    file: RecipeFile
    values: dict[str, Any] = field(default_factory=dict)
    origins: dict[str, Keys | None] = field(default_factory=dict)

    def add(self, values: Mapping[str, Any], keys: Keys | None) -> None:
        for key, value in values.items():
            self.origins[key] = keys
            if key == "task_info" and value is not None:
                try:
                    pairs = value if isinstance(value, dict) else parse_task_info(str(value))
                except ValueError as error:
                    raise self.mistake((key,), str(error), ()) from None
                self.values[key] = {**self.values.get(key, {}), **pairs}
            elif value is not None:
                self.values[key] = value

    def add_settings(self, settings: Settings, keys: Keys) -> None:
        self.add(settings.options, (*keys, "options"))
        own = settings.model_dump(include={"task", "task_id", "task_info"}, exclude_none=True)
        self.add(own, keys)

    def mistake(self, keys: Keys, message: str, otherwise: Keys) -> UsageError:
        origin = self.origins.get(str(keys[0]), otherwise) if keys else otherwise
        return (
            UsageError(message) if origin is None else self.file.mistake((*origin, *keys), message)
        )


class _Planner:
    def __init__(self, file: RecipeFile, settings: Mapping[str, Any]) -> None:
        self.file, self.recipe, self.settings = file, file.recipe, settings
        self.people = read_people(file)
        self.labels = {label.casefold(): label for label in self.recipe.tasks}
        known = {
            "subject": [person.code for person in self.people.values()],
            "task": [*self.recipe.tasks, *tasks().tasks],
        }
        self.matcher = Matcher(file.path.parent, known)
        self.used_overrides: set[int] = set()
        self.overrides = []
        for index, override in enumerate(self.recipe.overrides):
            try:
                self.overrides.append(self.matcher.patterns(override.files, "files", anywhere=True))
            except OptionError as error:
                raise file.mistake(("overrides", index, *error.keys), str(error)) from None

    def matches(self, entry: Trials, keys: Keys) -> Matches:
        try:
            return self.matcher.match(entry)
        except OptionError as error:
            raise self.file.mistake((*keys, *error.keys), str(error)) from None

    def sections(self, match: Match, entry: Trials, keys: Keys) -> list[tuple[Override, Keys]]:
        """The entry, then the overrides that apply to this trial."""
        found: list[tuple[Override, Keys]] = [(entry, keys)]
        for index, patterns in enumerate(self.overrides):
            if any(one.fields(path) is not None for one in patterns for path in match.trial.files):
                self.used_overrides.add(index)
                found.append((self.recipe.overrides[index], ("overrides", index)))
        return found

    def job(self, match: Match, entry: Trials, keys: Keys) -> tuple[Job, bool]:
        """The job for one trial, and whether the recipe skips it."""
        sections = self.sections(match, entry, keys)
        layers = _Layers(self.file)
        defaults = options_of(match.converter, self.recipe.defaults)
        layers.add({key: defaults.pop(key, None) for key in ("task", "task_info")}, ("defaults",))
        layers.origins |= dict.fromkeys(defaults, ("defaults",))
        label = _last(sections, "task", match.fields.get("task")) or layers.values.get("task")
        meaning = self.labels.get(str(label).casefold())
        ordered: list[tuple[Settings, Keys]] = [*sections]
        if meaning:
            ordered.insert(0, (self.recipe.tasks[meaning], ("tasks", meaning)))
        skipped = bool(_last(ordered, "skip", None))
        for section, where in ordered:
            layers.add_settings(section, where)
        if label is not None and not skipped:
            self.settle_task(layers, str(label), meaning, keys)
        layers.add(options_of(match.converter, self.settings), None)

        code = _last(sections, "subject", match.fields.get("subject"))
        # A pattern may catch a stranger by accident, but a code that is written out is meant.
        may_be_new = skipped or bool(_last(sections, "subject", None))
        people = self.people_for(code or match.trial.participant, keys, may_be_new)
        population = _last(sections, "population", match.fields.get("population"))
        try:
            job = Job(
                match.converter,
                match.trial,
                match.root,
                layers.values,
                defaults,
                participant=code and next((one.code for one in people.values()), code),
                population=population and check_population(population.upper()),
                people=people,
            )
            if not skipped:
                job.options_for(code)
        except ValueError as error:
            raise layers.mistake(getattr(error, "keys", ()), str(error), keys) from None
        return job, skipped

    def settle_task(self, layers: _Layers, label: str, meaning: str | None, keys: Keys) -> None:
        """Replace a label by the task that it stands for."""
        task = self.recipe.tasks[meaning].task if meaning else None
        if task is None and find_task(to_snake_case(label)):
            task = to_snake_case(label)
        if task is None and meaning:
            task = self.recipe.defaults.get("task")
        if task is None:
            written_here = layers.values.get("task") == label
            hint = did_you_mean(label, [*tasks().tasks, *self.labels])
            raise layers.mistake(
                ("task",) if written_here else (),
                f"{label} is not a standard task.{hint}"
                f" To say what it means, add `{label}: {{task: level_walking}}` under `tasks:`.",
                ("tasks", meaning) if meaning else keys,
            )
        if meaning and task != to_snake_case(label):
            layers.values.setdefault("task_id", to_snake_case(label) or None)
        layers.add({"task": task}, ("tasks", meaning) if meaning else keys)

    def people_for(self, code: str | None, keys: Keys, may_be_new: bool) -> Mapping[str, Person]:
        if code is None:
            return self.people  # the files may name their own participants
        if (key := participant_key(code)) in self.people:
            return {key: self.people[key]}
        if by_id := {key: one for key, one in self.people.items() if one.subject == code}:
            return by_id
        if self.people and not may_be_new and not is_subject_id(code):
            hint = did_you_mean(code, [person.code for person in self.people.values()])
            raise self.file.mistake(
                keys,
                f"{code} has trials here but is not among the subjects.{hint}"
                f" If nothing is known of them, add `{code}: {{}}` under `subjects:`.",
            )
        return {}

    def check_shared_options(self) -> None:
        known = {key for one in registry().converters.values() for key in one.options.model_fields}
        for key in (*self.recipe.defaults, *self.settings):
            if key.partition(".")[0] not in known:
                message = f"No format has the option {key}.{did_you_mean(key, known)}"
                written = key in self.recipe.defaults
                raise (
                    self.file.mistake(("defaults", key), message)
                    if written
                    else UsageError(message)
                )


def _last(sections: Sequence[tuple[Settings, Keys]], name: str, start: Any) -> Any:
    values = (getattr(section, name) for section, _ in reversed(sections))
    return next((value for value in values if value is not None), start)


def plan_recipe(path: Path, settings: Mapping[str, Any]) -> Plan:
    """`settings`, from the command line, override the recipe."""
    file = read_recipe(path)
    planner = _Planner(file, settings)
    planner.check_shared_options()
    plan = Plan([], path.parent, file.recipe.dataset, file.recipe.population, recipe=path.name)
    owners: dict[tuple[object, ...], Keys] = {}
    for index, entry in enumerate(file.recipe.trials):
        keys = ("trials", index)
        matches = planner.matches(entry, keys)
        plan.refused.extend(matches.refused)
        plan.unused.extend(matches.unused)
        for match in matches.trials:
            job, skipped = planner.job(match, entry, keys)
            (plan.skipped if skipped else plan.jobs).append(job)
            # One table can hold several trials, which its options tell apart.
            same = (match.trial.files, repr(entry.options) if match.converter.fallback else "")
            if owners.setdefault(same, keys) != keys:
                raise file.mistake(
                    keys,
                    f"{job.label} is also matched on line {file.document.line(owners[same])}, and "
                    "would be converted twice. Use `exclude`, or move this entry to `overrides`.",
                )
    for index in set(range(len(planner.overrides))) - planner.used_overrides:
        raise file.mistake(("overrides", index), "This override matches no trial's files.")
    used = {path, *(file for job in (*plan.jobs, *plan.skipped) for file in job.trial.files)}
    plan.unused[:] = [file for file in dict.fromkeys(plan.unused) if file not in used]
    return plan
