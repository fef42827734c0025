"""Read the phase tables under some paths into a range profile."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from locostd.engine.batching import pieces
from locostd.engine.checking import TableCheck, open_check
from locostd.engine.coercion import to_batch
from locostd.engine.discovery import discover
from locostd.engine.settings import Settings, split_options
from locostd.engine.sources.opening import open_file
from locostd.findings import Report
from locostd.rules import Policy
from locostd.rules.ranges.learning import Learner


def learn_ranges(paths: Sequence[Path], report: Report, **options: str) -> Learner:
    """`report` is these paths' own, and says which of their files are phase tables."""
    settings = Settings("phase", Policy(), *split_options(options), None, threads=1)
    wanted = {file.path for file in report.files if file.datatype == "phase"}
    learner = Learner()
    for found in discover(paths).tables:
        sources = open_file(found.path, settings.reading) if found.label in wanted else {}
        for source in sources.values():
            if isinstance(check := open_check(found, source, settings), TableCheck):
                table, rows = check.table, check.batch_rows
                for piece in pieces(table, source.chunks(table, rows, 0), rows, 0, None):
                    learner.add(to_batch(table, piece.stored, piece.first_row, piece.previous))
    return learner
