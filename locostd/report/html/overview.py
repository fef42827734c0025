"""`locostd.overview`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from locostd.dataset.study import Study
from locostd.engine.detection import detect_datatype
from locostd.engine.discovery import discover
from locostd.engine.header import describe
from locostd.engine.settings import split_options
from locostd.engine.sources import Source
from locostd.engine.sources.opening import open_file, open_in_memory
from locostd.errors import SourceError, UsageError
from locostd.findings.phrases import listed
from locostd.report.html.pictures import canvas
from locostd.report.html.pictures.cycles import Block, Doubts, blocks
from locostd.report.html.pictures.gait import GaitMeans, columns_to_read
from locostd.report.html.pictures.tables import OpenTable
from locostd.rules import Policy
from locostd.standard.spelling import did_you_mean
from locostd.standard.tables import datatype_from_name

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Names = str | Sequence[str] | None


def overview(source: Any, *, subject: Names = None, task: Names = None, **options: Any) -> Figure:
    """Draw hip, knee and ankle by angle, moment and power: the mean ± 1 SD of each task's cycles.

    Nothing is validated, so every cycle counts. A single task is drawn over its expected range.
    For a table with no powers, they are computed as moment × velocity, and labelled so.

    Args:
        source: A dataset's folder, a `Study`, a phase or time table's file, or such a table in
            memory (polars, pandas or Arrow).
        subject: Draw only this subject, or these.
        task: Draw only this task, or these. One figure holds up to six.
        options: How to read a text file that leaves it open, as for `validate`.

    Raises:
        UsageError: There is no cycle to draw, or no such subject or task.
    """
    tables = list(_lab_tables(source, split_options(options)[0]))
    phases = [opened for opened in tables if opened.table.datatype == "phase"]
    wanted = [[names] if isinstance(names, str) else names for names in (subject, task)]
    seen: set[tuple[str | None, str | None]] = set()
    means = GaitMeans()
    with canvas.house_style():
        for opened in phases or tables:
            for block in blocks(opened, columns_to_read(opened.table)):
                seen.update(block.groups)
                means.add(_only(block, wanted), opened.table, Doubts(opened))
        for place, noun in enumerate(("subject", "task")):
            known = {str(group[place]) for group in seen}
            for name in set(wanted[place] or ()) - known if seen else ():
                raise UsageError(f"There is no {noun} {name}.{did_you_mean(name, known)}")
        if not (tasks := means.tasks):
            raise UsageError("There is no cycle with a standard variable in it to draw.")
        figure = means.draw(tasks[: len(canvas.SERIES)])
        if rest := [canvas.label(name, 24) for name in tasks[len(canvas.SERIES) :]]:
            figure.text(0.005, 0.002, f"Not drawn: {listed(rest)}. Choose with task=.", size=7)
    return figure


def _lab_tables(source: Any, reading: dict[str, Any]) -> Iterator[OpenTable]:
    for name, opened, is_named in _sources(source, reading):
        datatype = detect_datatype(opened, name, named_by_user=is_named)
        if datatype in ("phase", "time"):
            yield OpenTable(opened, describe(name, opened.header, datatype, Policy()))


def _sources(source: Any, reading: dict[str, Any]) -> Iterator[tuple[str, Source, bool]]:
    source = source.path if isinstance(source, Study) else source
    if not isinstance(source, str | os.PathLike):
        yield from (("", opened, True) for opened in open_in_memory(source).values())
        return
    for found in discover([Path(source)]).tables:
        name = found.path.name
        if datatype_from_name(name) not in (None, "phase", "time"):
            continue
        try:
            sources = open_file(found.path, reading)
        except SourceError:
            # A folder may hold any text file, but leaving out a table would change the means.
            if found.named_by_user or datatype_from_name(name) or name.endswith(".parquet"):
                raise
            continue
        yield from ((name, opened, found.named_by_user) for opened in sources.values())


def _only(block: Block, wanted: Sequence[Sequence[str] | None]) -> Block:
    kept = block.among(
        all(names is None or name in names for name, names in zip(group, wanted, strict=True))
        for group in block.groups
    )
    return block if kept.all() else block.only(kept)
