"""All the rules of one table, and the single pass that feeds them."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import count
from typing import Any

import numpy as np

from locostd.engine.batching import Piece
from locostd.engine.coercion import to_batch
from locostd.engine.row_checks import RowChecks
from locostd.rules import NotAssessed, Outcome, RowCheck, Scan, Table
from locostd.rules.registry import table_rules

Summaries = list[Any]  # one for each of a plan's scans


class Plan:
    """The same table always gives the same plan, so a worker builds its own."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.checked: list[str] = []
        self.outcomes: list[Outcome] = []  # what the header alone shows
        self.row_checks: list[RowCheck] = []
        self.scans: list[Scan[Any]] = []
        for rule in table_rules(table.datatype):
            items = list(rule.apply(table))
            if not items or not all(isinstance(item, NotAssessed) for item in items):
                self.checked.append(rule.checks)
            for item in items:
                if isinstance(item, Scan):
                    self.scans.append(item)
                elif isinstance(item, RowCheck):
                    self.row_checks.append(item)
                else:
                    self.outcomes.append(item)
        if self.row_checks:
            self.scans.append(RowChecks(self.row_checks))

    def scan(self, pieces: Iterable[Piece], threads: int) -> Summaries | None:
        """The merged summaries of these rows; None if there are no rows."""
        _keep_freed_memory()
        total = None
        for summaries in _map_in_order(self._summarise, iter(pieces), threads):
            total = self.merge(total, summaries)
        return total

    def merge(self, earlier: Summaries | None, later: Summaries | None) -> Summaries | None:
        if earlier is None or later is None:
            return later if earlier is None else earlier
        return [scan.merge(a, b) for scan, a, b in zip(self.scans, earlier, later, strict=True)]

    def finish(self, summaries: Summaries | None) -> list[Outcome]:
        outcomes = list(self.outcomes)
        if summaries is not None:
            for scan, summary in zip(self.scans, summaries, strict=True):
                outcomes.extend(scan.finish(summary))
        return outcomes

    def _summarise(self, piece: Piece) -> Summaries:
        batch = to_batch(self.table, piece.stored, piece.first_row, piece.previous)
        return [scan.summarise(batch) for scan in self.scans]


@cache
def _keep_freed_memory() -> None:
    """Spare the rules' temporary arrays three in four of their page faults.

    glibc gives back to the system whatever is larger than the largest block freed so far, up to
    32 MB. This block is never touched, so elsewhere it costs nothing.
    """
    np.empty(30_000_000, np.uint8)


def _map_in_order(
    summarise: Callable[[Piece], Summaries], pieces: Iterator[Piece], threads: int
) -> Iterator[Summaries]:
    """Threads take turns to read, so that each holds one batch and no more are alive."""
    if threads < 2:
        yield from map(summarise, pieces)
        return
    turn = threading.Lock()
    numbers = count()

    def work() -> tuple[int, Summaries | None]:
        with turn:
            number, piece = next(numbers), next(pieces, None)
        return number, None if piece is None else summarise(piece)

    ready: dict[int, Summaries | None] = {}
    pool = ThreadPoolExecutor(threads)
    try:
        running = deque(pool.submit(work) for _ in range(2 * threads))
        for number in count():
            while number not in ready:
                ready.update([running.popleft().result()])
                running.append(pool.submit(work))
            if (summaries := ready.pop(number)) is None:
                break
            yield summaries
    finally:
        pool.shutdown(cancel_futures=True)
