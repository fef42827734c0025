"""Open a trial's files, and read from each the columns that the mapping names."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np
import polars as pl

from locostd.errors import SourceError
from locostd.reading.faults import excerpt
from locostd.reading.header import fold
from locostd.reading.opening import open_table
from locostd.reading.options import TableOptions
from locostd.reading.table import Batch, SourceTable
from locostd.recording import Trial

from .grouping import event_file
from .options import Layout, TableMapping
from .sheet import Names, Sheet

_POINT = re.compile(r"(\D*)(\d+(?:[.,]\d+)?)(\D*)")


@dataclass(frozen=True, eq=False)
class Source:
    """One opened table, and the columns to take from it as numbers and as text."""

    table: SourceTable
    layout: Layout
    names: Names
    numbers: tuple[str, ...]
    texts: tuple[str, ...]

    def batches(self) -> Iterator[Sheet]:
        for count, batch in enumerate(self.table.checked_batches(self.numbers)):
            yield replace(self._sheet(batch), first_line=None if count else self.table.first_line)

    def read(self) -> Sheet:
        parts = list(self.batches())
        if not any(part.lines.size for part in parts) and self.layout.where:
            wanted = ", ".join(f"{k} {' or '.join(v)}" for k, v in self.layout.where.items())
            raise SourceError(self.table.path, f"No row has {wanted}.", fix="Correct `where`.")
        if not parts:
            return self._sheet(self.table.read(self.numbers))
        frame = pl.concat(part.frame for part in parts)
        return replace(parts[0], frame=frame, lines=np.concatenate([p.lines for p in parts]))

    @property
    def sensors(self) -> tuple[str, ...]:
        return tuple(
            name
            for name, sensor in self.layout.sensors.items()
            if any(map(self.names.matching, sensor.columns))
        )

    def _sheet(self, batch: Batch) -> Sheet:
        frame = pl.DataFrame([batch.frame[name] for name in (*self.numbers, *self.texts)])
        lines = batch.lines.to_numpy().astype(np.int64)
        mapped = {} if self.layout.variable_column else self.layout.meanings()
        mapped = {key: meaning for key, meaning in mapped.items() if self.names.matching(key)}
        sheet = Sheet(
            self.table.path,
            self.layout,
            frame,
            lines,
            self.names,
            mapped,
            self.sensors,
            row_word=self.table.row_word,
        )
        for column, cells in self.layout.where.items():
            labels = sheet.labels([column], "where")
            kept = [label for label in labels.unique() if _is_among(label, cells)]
            sheet = sheet.rows(labels.is_in(kept).arg_true().to_numpy())
        return sheet


def open_sources(trial: Trial, options: TableMapping) -> tuple[list[Source], Source | None]:
    """The trial's tables of signals, and its table of events if that is a separate one."""
    events = options.events
    listed = event_file(trial, events.file) if events and events.file else None
    files = [path for path in trial.files if path != listed] or list(trial.files)
    layouts: list[tuple[Path, Layout]] = []
    for part in options.parts:
        fitting = [path for path in files if fnmatchcase(path.name.lower(), part.file.lower())]
        if not fitting:
            raise SourceError(
                files[0],
                f"No file of this trial fits the pattern {part.file} in `parts`.",
                fix=f"Its files are: {', '.join(path.name for path in files)}.",
            )
        layouts += [(path, options.layout_of(part)) for path in fitting]
    if options.columns or options.sensors:
        # A part that names a sheet leaves the file's other sheets to the main mapping.
        taken = {path for path, layout in layouts if layout.sheet == options.sheet}
        layouts[:0] = [(path, options) for path in files if path not in taken or len(files) == 1]
    sources = [_open(path, layout, options) for path, layout in layouts]
    if not events or not (listed or events.sheet):
        return sources, None
    own = {name: getattr(events, name) for name in TableOptions.model_fields}
    own |= {"decimal": events.decimal or options.decimal}
    own |= {"encoding": events.encoding or options.encoding}
    shared = ("rate_hz", "participant_column", "trial_column", "task_column")
    layout = Layout.model_construct(**own, **{name: getattr(options, name) for name in shared})
    return sources, _open(listed or files[0], layout, options)


def by_variable(sheet: Sheet, options: TableMapping, *, alone: bool) -> Iterator[Sheet]:
    """A long or wide table as one sheet for each mapped variable. Any other table as it is.

    A table that is `alone` must hold every variable.
    """
    layout = sheet.layout
    if not layout.variable_column:
        yield sheet
        return
    labels = sheet.labels(layout.variable_column, "variable_column")
    found = Names(sheet.path, labels.drop_nulls().unique(maintain_order=True))
    for key, meaning in layout.meanings().items():
        if not alone and layout is options and not found.matching(key):
            continue
        rows = sheet.rows(labels.eq(found.require(key, "columns")).arg_true().to_numpy())
        if options.curves and options.curves.wide:
            yield replace(rows, mapped={key: meaning})
            continue
        if layout.value_column is None:
            cause = "A long table needs `value_column` beside `variable_column`."
            raise SourceError(sheet.path, cause, fix="Name the column that holds the values.")
        values = rows.frame[sheet.names.require(layout.value_column, "value_column")]
        if key in rows.frame.columns and key != values.name:
            cause = f"{excerpt(key)} is the name of both a variable and a column."
            raise SourceError(sheet.path, cause, fix="Rename the column.")
        frame = rows.frame.with_columns(values.alias(key))
        yield replace(
            rows, frame=frame, names=Names(sheet.path, frame.columns), mapped={key: meaning}
        )


def _open(path: Path, layout: Layout, options: TableMapping) -> Source:
    numbers, texts = _wanted(layout, options)
    known = [name for name in (*numbers, *texts) if "*" not in name]
    table = open_table(path, layout, known=known, number_repeats=True)
    names = Names(path, table.columns)
    as_text = dict.fromkeys(found for name in texts for found in names.matching(name))
    as_numbers = dict.fromkeys(found for name in numbers for found in names.matching(name))
    if options.curves and options.curves.wide:
        # Here `*` stands for a point's number, so it takes no column such as `subject`.
        as_numbers = dict.fromkeys(
            column
            for key in (["*"] if layout.variable_column else layout.columns)
            for column in point_columns(names, key, bare=bool(layout.variable_column))
        )
    # A column of labels that a `*` happens to fit stays text.
    outright = {found for name in known if name in numbers for found in names.matching(name)}
    measured = tuple(name for name in as_numbers if name in outright or name not in as_text)
    return Source(table, layout, names, measured, tuple(n for n in as_text if n not in measured))


def point_columns(names: Names, key: str, *, bare: bool) -> dict[str, float]:
    """The columns of a wide curve, with their points' numbers.

    `key` is a pattern such as `knee_*`. With `bare`, it is the largest family of numbered columns.
    """
    families: dict[tuple[str, str], dict[str, float]] = {}
    for column, text in names.matching("*" if bare else key).items():
        if match := _POINT.fullmatch(text):
            family = families.setdefault((match[1], match[3]), {})
            family[column] = float(match[2].replace(",", "."))
    return max(families.values(), key=len, default={})


def _wanted(layout: Layout, options: TableMapping) -> tuple[list[str], list[str]]:
    numbers: list[str | None] = [layout.value_column]
    numbers += [] if layout.variable_column else list(layout.columns)
    numbers += [column for sensor in layout.sensors.values() for column in sensor.columns]
    texts = [layout.participant_column, layout.task_column, *layout.trial_column]
    texts += [*layout.variable_column, *layout.where]
    if curves := options.curves:
        numbers.append(curves.percent_column)
        texts += [curves.side_column, *curves.cycle_column]
    else:
        (texts if layout.time_unit == "datetime" else numbers).append(layout.time)
    if events := options.events:
        timed = numbers if events.unit and events.unit != "datetime" else texts
        timed.append(events.time)
        texts += events.label
        for kind, source in events.sources.items():
            if isinstance(source, str) and kind.endswith("contact"):
                texts.append(source)
            elif isinstance(source, str) and not events.label:
                timed.append(source)
    return [name for name in numbers if name], [name for name in texts if name]


def _is_among(label: str | None, cells: Sequence[str]) -> bool:
    def plain(text: str) -> str | float:
        try:
            return float(text.replace(",", "."))
        except ValueError:
            return fold(text)

    return label is not None and plain(label) in map(plain, cells)
