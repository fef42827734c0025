"""Plan a conversion from files and options alone, without a recipe."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

from locostd.conversion.discovery import Found, files_in, find_trials
from locostd.conversion.job import Job, Plan, checked_options, relative_name
from locostd.conversion.numbering import check_dataset_code, check_population
from locostd.conversion.participants import people_in
from locostd.conversion.registry import AnyConverter, registry
from locostd.errors import UsageError
from locostd.findings.phrases import listed, shell_word
from locostd.standard.subjects import parse_subject_id


def options_of(converter: AnyConverter, options: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the options for several formats that this one has."""
    fields = converter.options.model_fields
    return {key: value for key, value in options.items() if key.partition(".")[0] in fields}


def _common_folder(sources: Sequence[Path]) -> Path:
    folders = [path if path.is_dir() else path.parent for path in sources]
    try:
        common = Path(os.path.commonpath(folders))
    except ValueError:  # different drives
        return folders[0]
    # Names below the top of a drive or a home folder would spell out the machine's paths.
    return folders[0] if common in Path.home().parents or common == common.parent else common


def _check_identity(subject: str | None, dataset: str | None, population: str | None) -> None:
    if subject is None and dataset is None:
        raise UsageError(
            "Whose data is this? Add --subject with an ID such as UM21_AB01. For a source that "
            "tells its own participants apart, add --dataset with a code such as UM21 instead. "
            "For a folder of several people's trials, draft a recipe with `locostd init FOLDER`."
        )
    try:
        if subject is not None and dataset is None:
            parse_subject_id(subject)
        if dataset is not None:
            check_dataset_code(dataset)
        if population is not None:
            check_population(population)
    except ValueError as error:
        raise UsageError(str(error)) from None


def _knowing_all_tables(found: Found, options: Mapping[str, Any]) -> AnyConverter | None:
    """The format that can read these generic tables, where the options hold no mapping."""
    if not found.trials or not all(one.fallback for one, _ in found.trials):
        return None
    files = [path for _, trial in found.trials for path in trial.files]
    fitting = (one for one in registry().converters.values() if options_of(one, options) == options)
    return next((one for one in fitting if all(map(one.knows_table, files))), None)


def _several_people(found: Found, root: Path) -> str | None:
    """What to say where the paths suggest several people, and the format tells none apart."""
    unowned = (trial.files[0] for _, trial in found.trials if not trial.participant)
    codes = people_in(PurePosixPath(relative_name(path, root)) for path in unowned)
    if len(codes) < 2:
        return None
    return (
        f"By their paths, these trials are of {len(codes)} people ({listed(codes)}). To give each"
        f" their own ID and body mass, draft a recipe: locostd init {shell_word(str(root))}"
    )


def plan_sources(
    sources: Sequence[Path],
    format_name: str | None,
    subject: str | None,
    dataset: str | None,
    options: Mapping[str, Any],
) -> Plan:
    options = dict(options)
    population = options.pop("population", None)
    converter = registry().named(format_name) if format_name else None
    seen = [file for path in sources if path.is_dir() for file in files_in(path)]
    named = [path for path in sources if not path.is_dir()]
    found = find_trials(named, seen, converter)
    if converter is None and (better := _knowing_all_tables(found, options)):
        found = find_trials(named, seen, better)
    if not found.trials and found.refused:
        raise found.refused[0]
    if not found.trials:
        kind = f"of the format {format_name}" if format_name else "of a format that locostd knows"
        raise UsageError(
            f"No file in {', '.join(map(str, sources))} is {kind}. "
            "`locostd formats` lists the formats."
        )
    root = _common_folder(sources)
    several = _several_people(found, root)
    if several and subject is None and dataset is None:
        raise UsageError(several)
    _check_identity(subject, dataset, population)
    people = {
        (trial.population, trial.participant) for _, trial in found.trials if trial.participant
    }
    if subject is not None and len(people) > 1:
        raise UsageError(
            f"These files are of {len(people)} participants, so one --subject cannot stand for "
            "them. Give --dataset with a code such as UM21 instead, and they are numbered."
        )

    converters = [one for one, _ in found.trials]
    for key, value in options.items():
        if not any(options_of(one, {key: value}) for one in converters):
            checked_options(converters[0], {key: value})  # raises, with a suggestion
    jobs = [
        Job(one, trial, root, options_of(one, options), participant=subject)
        for one, trial in found.trials
    ]
    for job in jobs:
        job.options_for(None)
    doubt = f"All trials are written as {subject}. {several}" if several and subject else None
    return Plan(
        jobs, root, dataset, population, refused=found.refused, unused=found.unused, doubt=doubt
    )
