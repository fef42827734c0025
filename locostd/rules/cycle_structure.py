"""Each key of a phase table has one cycle: 150 consecutive rows on the standard's grid.

Rows are summed up by key, wherever in the file they lie. That is how shuffled rows are told from
short cycles, and how a key used twice is found.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl

from locostd.findings.phrases import counted
from locostd.rules import Batch, Fault, NotAssessed, Part, Scan, Table
from locostd.rules.batch import changes, plain_text
from locostd.rules.grids import phase_grids
from locostd.rules.tally import CYCLES_SHOWN, EXAMPLES
from locostd.standard.tables import points_per_cycle

Keys = list[pl.DataFrame]  # one row for each key in each frame

_NO_ROW = np.iinfo(np.int64).max
_BY_KEY = (
    pl.col("subject", "task", "step").first(),
    pl.col("row", "stray_row").min(),
    pl.col("grid", "last_phase", "torn_by").max(),
    pl.col("runs", "torn").sum(),
    pl.col("rows", "whole", "starts", "strays", "place_sum", "place_square_sum").sum(),
)


def cycles(table: Table) -> Iterator[NotAssessed | CycleStructure]:
    required = [name for name, column in table.schema.columns.items() if column.required]
    if lacking := [name for name in required if not table.has(name)]:
        # Without all of the key, different cycles look like one.
        yield NotAssessed("the length and keys of cycles", f"they need the column {lacking[0]}")
    else:
        yield CycleStructure(table)


class CycleStructure(Scan[Keys]):
    def __init__(self, table: Table) -> None:
        self.table = table
        self.points = points_per_cycle()
        places = np.arange(self.points)
        self.place_sum, self.place_square_sum = int(places.sum()), int((places**2).sum())

    def summarise(self, batch: Batch) -> Keys:
        runs, found = batch.runs, batch.cycles
        whole = np.bincount(found.run_ids, minlength=len(runs.starts))
        grid = np.zeros_like(whole)
        np.maximum.at(grid, found.run_ids, found.grid_ids)
        phase = batch.values("phase_ipsi")
        # These are built anew, because a slice of the batch's text would keep all of it alive.
        subjects, tasks = (
            pl.Series(names, dtype=pl.String) for names in zip(*runs.groups, strict=True)
        )
        by_run = pl.DataFrame(
            {
                "key": runs.keys[list(self.table.key)].hash_rows(),
                "subject": subjects.gather(runs.group_ids),
                "task": tasks.gather(runs.group_ids),
                "step": runs.keys["step"],
                "row": batch.rows[runs.starts],
                "rows": runs.lengths,
                "whole": whole,
                "grid": grid,
                "last_phase": np.fmax.reduceat(phase, runs.starts),
                **self._places(batch, whole),
                **self._tears(batch),
            }
        )
        return [_by_key([by_run])]

    def _places(self, batch: Batch, whole: np.ndarray) -> dict[str, Any]:
        """Sums that show whether a run's phases are the grid's, in whatever order."""
        sums = {
            "starts": whole,
            "strays": np.zeros_like(whole),
            "stray_row": np.full_like(whole, _NO_ROW),
            "place_sum": whole * self.place_sum,
            "place_square_sum": whole * self.place_square_sum,
        }
        outside = batch.cycles.outside
        if not len(outside):
            return sums
        standard = phase_grids()[0]
        spacing = standard.spacing
        phase = batch.values("phase_ipsi")[outside]
        place = np.rint(np.nan_to_num(phase).clip(standard.first, standard.last) / spacing)
        stray = ~(np.abs(phase - place * spacing) <= standard.tolerance)
        run = np.repeat(np.arange(len(whole)), batch.runs.lengths)[outside]
        np.minimum.at(sums["stray_row"], run[stray], batch.rows[outside[stray]])
        weights = {
            "starts": phase == 0,
            "strays": stray,
            "place_sum": place,
            "place_square_sum": place**2,
        }
        for name, weight in weights.items():
            sums[name] = sums[name] + np.bincount(run, weight, len(whole)).astype(np.int64)
        return sums

    def _tears(self, batch: Batch) -> dict[str, Any]:
        """Where the key changes though the phase just goes on, and which column does that."""
        starts, key = batch.runs.starts, list(self.table.key)
        torn_by = np.full(len(starts), -1)
        if batch.cycles.fill_batch:
            return {
                "runs": np.zeros_like(starts),
                "torn": np.zeros_like(starts),
                "torn_by": torn_by,
            }
        keys = pl.concat([plain_text(batch.previous[key]), batch.runs.keys[key]])
        begins = changes(keys, self.table.key)[-len(starts) :] & ~np.isin(
            starts, batch.cycles.starts
        )
        phase = batch.values("phase_ipsi")
        before = phase[starts - 1]
        before[0] = batch.previous["phase_ipsi"][0] if batch.previous.height else np.nan
        standard = phase_grids()[0]
        torn = begins & (
            np.abs(phase[starts] - before - standard.spacing) <= 2 * standard.tolerance
        )
        if torn.any():
            for place, name in enumerate(key):
                torn_by[torn & changes(keys, (name,))[-len(starts) :]] = place
        return {"runs": begins.astype(np.int64), "torn": torn.astype(np.int64), "torn_by": torn_by}

    def merge(self, earlier: Keys, later: Keys) -> Keys:
        earlier.extend(later)
        # Shuffled rows bring every key with every batch. Joining only once the newcomers outnumber
        # the rest keeps both the memory and the total work in proportion to the keys.
        if sum(frame.height for frame in earlier[1:]) > earlier[0].height:
            return [_by_key(earlier)]
        return earlier

    def finish(self, summary: Keys) -> Iterator[Fault]:
        keys = _by_key(summary).sort("row")
        rows, whole = pl.col("rows"), pl.col("whole")
        cycles = rows // self.points
        # 300 rows that start at 0% only once are one long cycle, not two.
        fits = (rows % self.points == 0) & ((cycles == 1) | (pl.col("starts") > 1))
        has_every_place = (
            (pl.col("strays") == 0)
            & (pl.col("place_sum") == cycles * self.place_sum)
            & (pl.col("place_square_sum") == cycles * self.place_square_sum)
        )
        broken = fits & (whole < cycles)

        yield from self._lengths(keys.filter(~fits))
        shuffled = broken & has_every_place
        shared = (fits & (cycles > 1)) | (whole > 1)
        count = pl.when(fits).then(cycles).otherwise(whole)
        # Sorting cannot part the rows of two cycles with one key, so that is the only fault.
        for variant, which in (("default", shared & ~shuffled), ("mixed", shared & shuffled)):
            repeated = keys.filter(which)
            words = {"keys": counted(repeated.height, "key")}
            yield from self._fault(
                "cycle-key-duplicate", repeated, count, "step", variant=variant, words=words
            )
        yield from self._fault("rows-shuffled", keys.filter(shuffled & ~shared), rows, "step")
        irregular = keys.filter(broken & ~has_every_place).with_columns(
            example_row=pl.when(pl.col("strays") > 0).then("stray_row").otherwise("row")
        )
        yield from self._fault("phase-grid", irregular, cycles - whole, "step", column="phase_ipsi")
        last_row = pl.col("row") + self.points - 1
        for number, grid in list(enumerate(phase_grids()))[1:]:
            yield from self._fault(
                "phase-grid",
                keys.filter(fits & (pl.col("grid") == number)).with_columns(example_row=last_row),
                whole,
                "last_phase",
                variant="named",
                column="phase_ipsi",
                details={"grid": grid.name},
                words={"description": grid.description},
            )

    def _lengths(self, keys: pl.DataFrame) -> Iterator[Fault]:
        if keys.is_empty():
            return
        lengths = keys["rows"].unique().sort().to_list()
        shortest, longest = lengths[0], lengths[-1]
        found = f"{shortest:,}" if shortest == longest else f"{shortest:,} to {longest:,}"
        details = {"shortest": shortest, "longest": longest}
        # Of the pieces of a torn cycle, all but the first begin at a tear.
        if torn := 0 < keys["runs"].sum() <= 2 * keys["torn"].sum():
            details["changing"] = self.table.key[keys["torn_by"].sort()[-1]]
        yield from self._fault(
            "cycle-length",
            keys,
            pl.lit(1),
            "rows",
            variant="torn" if torn else "default",
            details=details,
            words={
                "found": f"{found} row{'s' * (longest != 1)}",
                "keys": counted(keys.height, "key"),
            },
        )

    def _fault(
        self, code: str, keys: pl.DataFrame, count: pl.Expr, value: str, **fields: Any
    ) -> Iterator[Fault]:
        if keys.is_empty():
            return
        groups = (
            keys.with_columns(count=count)
            .group_by("subject", "task", maintain_order=True)
            .agg(
                pl.col("count").cast(pl.Int64).sum(),
                pl.col("example_row" if "example_row" in keys else "row")
                .head(EXAMPLES)
                .alias("at"),
                pl.col(value).head(EXAMPLES).alias("values"),
                pl.col("row").head(CYCLES_SHOWN),
            )
        )
        parts = tuple(
            Part(n, subject, task, tuple(zip(at, values, strict=True)), tuple(first_rows))
            for subject, task, n, at, values, first_rows in groups.iter_rows()
        )
        fields["words"] = {"points": self.points, **fields.get("words", {})}
        depends_on = ("phase_ipsi",) if code == "phase-grid" else self.table.key
        yield Fault(code, parts=parts, depends_on=depends_on, **fields)


def _by_key(frames: Keys) -> pl.DataFrame:
    return pl.concat(frames).group_by("key").agg(*_BY_KEY)
