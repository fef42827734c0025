"""`locostd.fix`."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from locostd.dataset.manifest import MANIFEST_NAME
from locostd.engine.discovery import discover
from locostd.engine.settings import Settings, split_options
from locostd.errors import SourceError, UsageError
from locostd.findings import Report
from locostd.findings.paths import file_of
from locostd.findings.phrases import shell_word
from locostd.gate import Gate, load_config
from locostd.gate.config import FailOn
from locostd.gate.config_file import ConfigSource
from locostd.mending import manifests
from locostd.mending.catalogue import asked_codes, methods
from locostd.mending.forms import becomes_parquet, import_source
from locostd.mending.outcome import Mending
from locostd.mending.output import Draft, check_output, copy_source, drafting, publish
from locostd.mending.rounds import Rounds
from locostd.mending.signals import remedies
from locostd.reading.opening import TABLE_SUFFIXES
from locostd.standard.tables import table_schema

FilePath = str | os.PathLike[str]


def fix(
    source: FilePath,
    out: FilePath,
    *,
    apply: str | Iterable[str] = (),
    overwrite: bool = False,
    datatype: str | None = None,
    config: ConfigSource = None,
    ranges: FilePath | None = None,
    fail_on: FailOn | None = None,
    jobs: int = 0,
    **options: Any,
) -> Mending:
    """Write a mended copy of a table, a folder or a dataset, and validate it.

    Args:
        source: A file or a folder. It is never changed.
        out: The copy: a file for a file, and a folder for a folder.
        apply: The codes of findings to mend although they rest on a judgement. Without any, only
            what is certain is mended.
        overwrite: Replace `out` if it exists.
        datatype: As for `validate`, and so are `config`, `ranges`, `fail_on`, `jobs` and `options`.

    Raises:
        UsageError: A path or an option is wrong, a code cannot be mended, or `out` is in the way.
        SourceError: The source cannot be read as a table, or the copy cannot be written.
    """
    asked = asked_codes(apply)
    if datatype is not None:
        table_schema(datatype)
    gate = Gate.of(load_config(config), ranges=ranges, fail_on=fail_on)
    settings = Settings(datatype, gate.policy, *split_options(options))
    source, out = _paths(source, out)
    check_output(source, out, overwrite=overwrite)
    tables = discover([source], gate.config.excludes).tables
    is_table = [table.named_by_user for table in tables] == [True]
    if source.is_dir() and not is_table and out.suffix.lower() in TABLE_SUFFIXES:
        raise UsageError(f"The copy of this folder is a folder of tables: give -o {out.stem}.")
    imported = becomes_parquet(source, out, settings)
    name = f"{source.stem}.parquet" if imported else source.absolute().name.lstrip(".")
    with drafting(source, out, name or "tables") as draft:
        notes = import_source(source, draft.path, settings) if imported else []
        if not imported:
            copy_source(source, draft.path)
        rounds = Rounds(draft, gate, settings, asked, jobs)
        first = rounds.validate()
        known = _datatype_of(draft, first) if is_table else None
        rounds.run(first)
        notes += [*rounds.notes, *_renew_manifests(draft, rounds)]
        publish(draft, overwrite=overwrite)

    report = gate.check(out, datatype, jobs=jobs, **options)
    if known and {file.datatype for file in report.files} != {known}:
        report = gate.check(out, known, jobs=jobs, **options)
    notes += [
        f"{code} was not found, so it changed nothing." for code in asked if code not in rounds.seen
    ]
    notes += _offers(report, asked)
    if is_table and rounds.mends and (dataset := tables[0].dataset):
        notes.append(
            f"{source.name} belongs to a dataset. To mend its other tables alike and renew its "
            f"manifest, give the folder as PATH: {shell_word(str(dataset))}"
        )
    mends = (mend.model_copy(update={"path": draft.shown(path)}) for path, mend in rounds.mends)
    return Mending(out, tuple(mends), tuple(notes), report)


def _paths(source: Any, out: Any) -> tuple[Path, Path]:
    for path in (source, out):
        if not isinstance(path, str | os.PathLike):
            raise UsageError(f"fix takes one path and gives one, not a {type(path).__name__}.")
        if path == "":  # an unset shell variable must not mean the current folder
            raise UsageError("An empty path was given.")
    # A finding names one sensor of a file as `file[sensor]`.
    path = file_of(os.fspath(source)) or Path(source)
    return path.parent if path.name == MANIFEST_NAME and path.exists() else path, Path(out)


def _datatype_of(draft: Draft, report: Report) -> str | None:
    """What a lone table is, which the name of its copy may no longer tell."""
    datatypes = {file.datatype for file in report.files}
    if datatypes == {None}:
        finding = report.findings[0]
        raise SourceError(draft.source, finding.message, fix=finding.fix)
    return datatypes.pop() if len(datatypes) == 1 else None


def _renew_manifests(draft: Draft, rounds: Rounds) -> Iterator[str]:
    datasets = (manifests.dataset_of(path, draft.path) for path in {p for p, _ in rounds.mends})
    for folder in sorted({dataset[0] for dataset in datasets if dataset}):
        yield from manifests.renew(folder, draft.source_of(folder), rounds.mends, rounds.subjects)


def _offers(report: Report, asked: tuple[str, ...]) -> Iterator[str]:
    codes = dict.fromkeys(
        finding.code
        for finding in report.findings
        if finding.code in methods()
        and finding.code not in asked
        and methods()[finding.code].when != "always"
        and (finding.details.get("replacements") or remedies(finding))
    )
    if codes:
        flags = " ".join(f"--apply {code}" for code in codes)
        yield f"Some findings rest on a judgement. To mend them too, add {flags} --overwrite"
