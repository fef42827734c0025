"""Read a `run_paradigma` output folder: one recording for each file that the run was given."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import polars as pl

from locostd.errors import SourceError
from locostd.preprocessing import IMUConfig
from locostd.recording import Change, Recording, Table, TableInfo

from ..tsdf.options import WatchOptions
from ..tsdf.recordings import named_apart
from ..tsdf.signals import Place, sensor_name, signal_tables
from .layout import RunFile
from .parquet_files import ResultFile
from .results import aggregates, measures_table, quantification, windows_table
from .vocabulary import Role, vocabulary

WHOLE_RUN = "all_files"


@dataclass
class _Parts:
    """What has been read for one recording."""

    tables: list[tuple[Table, str]] = field(default_factory=list)
    measures: list[pl.DataFrame] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    longest_step_s: dict[Role, float] = field(default_factory=dict)


def read_run(files: Sequence[RunFile], options: WatchOptions) -> Iterator[Recording | SourceError]:
    """A file that cannot be read gives an error, and the others go on."""
    base = TableInfo(
        datatype="measures", sensor=sensor_name(options, "wrist"), side=options.watch_side
    )
    parts: dict[str | None, _Parts] = defaultdict(_Parts)
    preprocessed = {file.name for file in files if file.role == "preprocessed"}
    for file in files:
        own = parts[file.name]
        try:
            if file.role in ("prepared", "preprocessed"):
                _add_signals(file, options, file.name in preprocessed, own)
            elif file.role == "windows":
                own.tables.append(_windows(file, base, own.changes))
            elif file.role == "aggregation":
                own.measures.append(aggregates(file.path, own.changes))
            else:
                for name, measures in _quantifications(file, own.changes):
                    parts[name].measures.append(measures)
        except SourceError as error:
            yield error

    if len(parts) == 2 and None in parts:  # a run over one file: its totals are that file's
        totals = parts.pop(None)
        (only,) = parts.values()
        only.measures += totals.measures
        only.changes += totals.changes
    for name, own in parts.items():
        tables = named_apart(own.tables)
        if own.measures:
            # A file's quantification is stored again in that of the whole run.
            measures = pl.concat(own.measures).unique(maintain_order=True)
            tables += (measures_table([measures], base),)
        if tables:
            label = (name or WHOLE_RUN) if len(parts) > 1 else ""
            yield Recording(
                label, tables=tables, changes=_bridged_gaps(own.longest_step_s) + own.changes
            )


def _bridged_gaps(longest_step_s: Mapping[Role, float]) -> list[Change]:
    """ParaDigMa's later steps can run one spline across a gap, and then analyse that spline."""
    gap_s = longest_step_s.get("prepared", 0)
    if gap_s <= longest_step_s.get("preprocessed", math.inf) + IMUConfig().tolerance:
        return []
    detail = (
        f"The prepared data has gaps of up to {gap_s:.3g} s, and ParaDigMa interpolated across"
        " them. Its preprocessed samples, windows and measures there are not measurements."
    )
    return [Change(kind="note", detail=detail)]


def _add_signals(file: RunFile, options: WatchOptions, run_preprocessed: bool, own: _Parts) -> None:
    filtered, changes = file.role == "preprocessed", own.changes
    if options.preprocess and run_preprocessed:
        options = options.model_copy(update={"preprocess": False})
        if filtered:
            detail = f"The run has its own {file.path.name}, so nothing was preprocessed again."
            changes.append(Change(kind="note", detail=detail))
    samples = ResultFile(file.path, changes).samples(filtered=filtered)
    tables = signal_tables(samples, Place(sensor_name(options, "wrist")), options, changes)
    if not tables:
        raise SourceError(file.path, "It has no accelerometer, gyroscope or PPG column.")
    tag = file.path.stem.removesuffix("_data") if filtered else ""
    own.tables += [(table, tag) for table in tables]
    own.longest_step_s[file.role] = samples.survey.longest_step_s


def _windows(file: RunFile, base: TableInfo, changes: list[Change]) -> tuple[Table, str]:
    source = ResultFile(file.path, changes)
    source.require_time()
    units = dict.fromkeys(source.columns, "")
    table = windows_table(source.frames, units, base, file.path, changes)
    return replace(table, name=f"{base.sensor}_{file.path.stem}"), file.path.stem


def _quantifications(
    file: RunFile, changes: list[Change]
) -> Iterator[tuple[str | None, pl.DataFrame]]:
    frame = pl.concat(ResultFile(file.path, changes).frames(with_key=True))
    key = vocabulary().file_key
    if key not in frame.columns:
        yield file.name, quantification(frame, {}, file.path.stem)
        return
    for (name,), rows in frame.partition_by(key, as_dict=True, include_key=False).items():
        yield name, quantification(rows, {}, file.path.stem)
