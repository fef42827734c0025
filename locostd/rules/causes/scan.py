"""The one scan that runs every check of a lab table's signals, in the order that they need."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from locostd.findings import PassRate
from locostd.findings.phrases import listed, shortened
from locostd.rules.batch import Batch
from locostd.rules.causes import (
    angle_units,
    bounds,
    chain,
    clocks,
    derivatives,
    dropouts,
    duplicates,
    jumps,
    kinetic_units,
    repeats,
    shapes,
    signs,
    timing,
)
from locostd.rules.causes.marks import Evidence, Marks
from locostd.rules.causes.masses import shared_mass
from locostd.rules.causes.pieces import Pieces, cycle_pieces, pooled_pieces, stretch_pieces
from locostd.rules.causes.signals import Column
from locostd.rules.causes.stretches import Edge, Ends, settle
from locostd.rules.causes.thresholds import thresholds
from locostd.rules.causes.verdicts import number_trials, weigh
from locostd.rules.kinds import Fact, NotAssessed, Outcome, Scan
from locostd.rules.ranges import Envelope, expected_band, read_profile
from locostd.rules.table import Table
from locostd.rules.tally import Tally
from locostd.standard.tasks import find_task
from locostd.standard.variables import Variable


@dataclass
class Summary:
    """A few hundred bytes for each trial, and a fingerprint for each cycle."""

    evidence: list[Evidence] = field(default_factory=list)
    prints: list[pl.DataFrame] = field(default_factory=list)  # one for each of `evidence`
    passes: bounds.Passes = field(default_factory=bounds.Passes)
    slow_clocks: Tally = field(default_factory=Tally)
    edges: list[Edge] = field(default_factory=list)  # of a time table: its first and last rows


class Causes(Scan[Summary]):
    def __init__(self, table: Table) -> None:
        self.table = table
        self.columns = {name: Column.named(name, parts) for name, parts in table.variables.items()}
        self.profile = read_profile(table.policy.ranges) if table.policy.ranges else None
        self._envelopes: dict[tuple[str, str], tuple[Envelope, bool] | None] = {}

    @np.errstate(all="ignore")  # NaN stands for "cannot be judged" throughout
    def summarise(self, batch: Batch) -> Summary:
        summary = Summary()
        if self.table.datatype == "time" and self.table.has("time_s"):
            summary.edges = self._settle(batch, (None, None), summary)
            return summary
        if len(batch.cycles):
            self._examine(cycle_pieces(batch), summary)
        if not batch.cycles.fill_batch:
            self._examine(pooled_pieces(batch, batch.cycles.outside), summary)
        return summary

    @np.errstate(all="ignore")
    def _settle(self, batch: Batch, ends: Ends, summary: Summary) -> list[Edge]:
        """Examine the stretches that are complete, and give back the rows that have to wait."""
        cuts, edges = settle(batch, ends)
        for pieces in stretch_pieces(batch, cuts) if cuts else ():
            self._examine(pieces, summary)
        return edges

    def _examine(self, pieces: Pieces, summary: Summary) -> None:
        for part in clocks.not_in_seconds(pieces):
            summary.slow_clocks.add(part)
        pieces.survey(list(self.columns.values()))
        marks = Marks(pieces)
        # These need the values as they are stored.
        prints = duplicates.fingerprints(pieces)
        comparisons = derivatives.compare_derivatives(pieces)
        duplicates.check_sides(pieces, marks)
        # Units first, since every later threshold is in the standard's units.
        angle_units.check_angle_units(pieces, marks)
        kinetic_units.check_kinetic_units(pieces, marks)
        repeats.check_constants(pieces, marks)
        signs.check_one_way(pieces, marks)
        repeats.check_runs(pieces, marks)
        dropouts.check_dropouts(pieces, marks)
        jumps.check_jumps(pieces, marks)
        # A leg's timing is known before the rest of its signs are judged by it.
        chain.note_strays(pieces)
        times = timing.check_timing(pieces, marks)
        dropouts.check_idle_plates(pieces, marks)
        signs.check_ankle_spring(pieces, marks, ~times.faulty)
        shapes.check_shapes(pieces, marks, times)
        signs.check_squatting(pieces, marks)
        chain.check_chain(pieces, marks)
        signs.check_powers(pieces, marks)
        derivatives.check_derivatives(pieces, marks, comparisons)
        bounds.check_limits(pieces, marks)
        if pieces.on_grid:
            exact = self.profile is not None
            summary.passes.add(bounds.check_envelopes(pieces, marks, self._envelope, exact=exact))
        summary.evidence.append(marks.evidence())
        summary.prints.append(prints)

    def _envelope(self, task: str, column: Column) -> tuple[Envelope, bool] | None:
        """A column's own envelope, or for Nm, W and N that of the per-mass column."""
        if (task, column.name) not in self._envelopes:
            band, per_mass = expected_band(task, column.name, self.profile), False
            if band is None and column.per_kg:
                usual = Variable(column.quantity.name, column.side, column.quantity.units[0])
                band, per_mass = expected_band(task, str(usual), self.profile), True
            # Threads may each compute this, and will store the same.
            self._envelopes[task, column.name] = (band, per_mass) if band else None
        return self._envelopes[task, column.name]

    def merge(self, earlier: Summary, later: Summary) -> Summary:
        if earlier.edges:
            seam = earlier.edges.pop().joined(later.edges[0])
            earlier.edges += self._settle(seam.batch(self.table), seam.new_key, earlier)
            earlier.edges += later.edges[1:]
        earlier.slow_clocks.merge(later.slow_clocks)
        earlier.evidence += later.evidence
        earlier.prints += later.prints
        earlier.passes.add(later.passes)
        return earlier

    def finish(self, summary: Summary) -> Iterator[Outcome]:
        for edge in summary.edges:
            first, last = (new_key is not False for new_key in edge.new_key)
            self._settle(edge.batch(self.table), (first, last), summary)
        summary.edges = []
        yield from clocks.faults(summary.slow_clocks)
        trials = number_trials(summary.evidence)
        strict = self.profile is not None
        accused = weigh(summary.evidence, trials, self.columns, every_cycle_counts=strict)
        if not accused.is_empty():
            # Sound data is spared the time that these take to load.
            from locostd.rules.causes.charges import charges
            from locostd.rules.causes.findings import faults

            yield from faults(charges(accused, self.columns), self.table, self.columns)
        yield from shared_mass(trials)
        yield from self._copies(summary, trials)
        yield from self._coverage(summary.passes)

    def _copies(self, summary: Summary, trials: pl.DataFrame) -> Iterator[Outcome]:
        sizes = [some.trials.height for some in summary.evidence]
        offsets = np.repeat(np.cumsum(sizes) - sizes, [len(some) for some in summary.prints])
        prints = pl.concat(summary.prints, rechunk=True)
        labels = trials.select("trial", "subject", "task")[prints["trial"].to_numpy() + offsets]
        prints = prints.with_columns(labels).sort("row")
        yield from duplicates.repeated_cycles(prints, self.table.datatype)
        yield Fact(duplicates.FINGERPRINTS, prints)

    def _coverage(self, passes: bounds.Passes) -> Iterator[Outcome]:
        if not self.columns:
            return
        if self.table.datatype != "phase":
            if self.profile:
                yield NotAssessed("the range profile", "it applies to the cycles of a phase table")
            return
        for task, cycles in sorted(passes.assessed.items()):
            if cycles and self.profile:
                yield PassRate(task=task, cycles=cycles, passed=passes.passed[task])
        if left := [shortened(task) for task in sorted(passes.seen) if not passes.assessed[task]]:
            lacking = "the range profile has" if self.profile else "we have published data for"
            why = f"{lacking} none of these variables in that task"
            yield NotAssessed(f"usual ranges in {listed(left)}", why)
        known = {task: find_task(task) for task in sorted(passes.seen)}
        formless = [t for t, k in known.items() if not (k and k.name in thresholds().timing.forms)]
        if formless:
            yield NotAssessed(
                f"signs and timing by the curves' shape in {listed(map(shortened, formless))}",
                "that task has no one form, so they were judged from physics alone",
            )
