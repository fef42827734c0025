"""Copies: one leg stored as both, and one cycle stored under two keys or in two datasets."""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from locostd.rules.causes.arrays import Array, count, highest, scatter
from locostd.rules.causes.marks import Marks
from locostd.rules.causes.pieces import Pieces
from locostd.rules.causes.signals import ANKLE, HIP, KNEE
from locostd.rules.causes.thresholds import thresholds
from locostd.rules.kinds import Checked, Fault
from locostd.rules.tally import CYCLES_SHOWN, EXAMPLES, Part

FINGERPRINTS = "fingerprints"


def check_sides(pieces: Pieces, marks: Marks) -> None:
    for ipsi in pieces.signals.values():
        contra = pieces.opposite(ipsi)
        if ipsi.column.side != "ipsi" or contra is None:
            continue
        if ipsi.column.quantity.family == "assistance_moment":
            continue  # one controller may well drive both legs alike
        rounding = thresholds().artefacts.copy_rounding * ipsi.range
        alike = np.abs(ipsi.high - contra.high) + np.abs(ipsi.low - contra.low) < 2 * rounding
        alike &= pieces.long
        if not alike.any():
            continue
        one, other = ipsi.curve[alike], contra.curve[alike]
        # Two feet in the air, or two plates that are empty, agree as well.
        varied = count(np.abs(np.diff(one + 0 * other)) > 0) > one.shape[1] / 5
        same = scatter(alike, varied & (highest(np.abs(one - other)) < rounding[alike]))
        alike = scatter(alike, count(np.abs(np.diff(one)) > 0) > one.shape[1] / 3)
        marks.flag_peak("sides-identical", "default", contra, same)
        contra.spoiled |= same
        ipsi.stray |= same
        if pieces.on_grid and (rest := alike & ~same).any():
            copies = _shifted(pieces.stored(ipsi.name, rest), pieces.stored(contra.name, rest))
            marks.flag("contra-shifted", "default", contra, scatter(rest, copies))


def _shifted(ipsi: Array, contra: Array) -> Array:
    """Contra holds ipsi's own samples, from the middle of the cycle on."""
    half, part = ipsi.shape[1] // 2, ipsi.shape[1] // 3
    copies = np.zeros(len(ipsi), bool)
    for start in (half - 1, half):
        copies |= (contra[:, :part] == ipsi[:, start : start + part]).all(axis=1) & (
            contra[:, -part:] == ipsi[:, start - part : start]
        ).all(axis=1)
    return copies


def fingerprints(pieces: Pieces) -> pl.DataFrame:
    """A hash of each piece that moves: its `fingerprint`, `row`, `step` and `trial`.

    The leg's main angles are enough, and survive a copy that was normalised to another mass.
    """
    main = [s for s in pieces.each(HIP, KNEE, ANKLE) if s.column.side == "ipsi"]
    hashes, varied = np.zeros(len(pieces), np.uint64), np.zeros(len(pieces), bool)
    for signal in main or pieces.signals.values():
        bits = np.fmin(signal.curve, np.float32(np.inf)).view(np.uint32)
        weights = np.arange(1, bits.shape[1] + 1, dtype=np.uint64) + zlib.crc32(
            signal.name.encode()
        )
        for shift in (30, 27, 31):  # stir them as SplitMix64 does
            weights = (weights ^ (weights >> shift)) * np.uint64(0xBF58476D1CE4E5B9)
        hashes += np.einsum("ij,j->i", bits.astype(np.uint64), weights | 1)
        varied |= (
            (signal.range > 0) & (signal.repeats < pieces.lengths / 2) & (signal.coverage > 0.5)
        )
    kept = varied & pieces.long
    starts, batch = pieces.starts[kept], pieces.batch
    steps = batch.frame["step"].gather(starts) if batch.table.has("step") else np.zeros_like(starts)
    return pl.DataFrame(
        {
            "fingerprint": hashes[kept],
            "row": batch.rows[starts],
            "step": steps,
            "trial": pieces.trials[kept].astype(np.int64),
        }
    )


def _parts(copies: pl.DataFrame) -> tuple[Part, ...]:
    groups = copies.group_by("subject", "task", maintain_order=True).agg(
        pl.len(), pl.col("row").head(CYCLES_SHOWN)
    )
    return tuple(
        Part(number, subject, task, tuple((row, None) for row in rows[:EXAMPLES]), tuple(rows))
        for subject, task, number, rows in groups.iter_rows()
    )


def _describe(cycle: dict[str, object], suffix: str = "") -> str:
    return f"step {cycle['step' + suffix]} of {cycle['subject' + suffix]}, {cycle['task' + suffix]}"


def repeated_cycles(prints: pl.DataFrame, datatype: str) -> Iterator[Fault]:
    """`prints` also has each trial's subject and task, and is in the order of the rows."""
    repeated = prints.filter(pl.col("fingerprint").is_duplicated())
    if repeated.is_empty():
        return
    # Under one key, a second copy is a fault of the key.
    repeated = repeated.unique(["fingerprint", "trial", "step"], keep="first", maintain_order=True)
    # By name and not by place, so that reordering the rows blames the same copy.
    originals = repeated.sort("subject", "task", "step", "row").unique("fingerprint", keep="first")
    copies = repeated.join(originals, "fingerprint", suffix="_first", maintain_order="left")
    copies = copies.filter(pl.col("row") != pl.col("row_first"))
    if not copies.is_empty():
        first = copies.row(0, named=True)
        yield Fault(
            "cycle-duplicate",
            variant="default" if datatype == "phase" else "stretches",
            parts=_parts(copies),
            details={
                "original_subjects": copies["subject_first"].unique(maintain_order=True).to_list(),
                "original_rows": copies["row_first"].head(EXAMPLES).to_list(),
            },
            words={"copy": _describe(first), "original": _describe(first, "_first")},
        )


def across_datasets(tables: Sequence[Checked]) -> Iterator[Fault]:
    """Cycles that an earlier dataset of the same run already holds."""
    having = [checked for checked in tables if FINGERPRINTS in checked.facts]
    if len({checked.dataset for checked in having}) < 2:
        return
    prints = pl.concat(
        checked.facts[FINGERPRINTS].with_columns(table=number, dataset=pl.lit(checked.dataset))
        for number, checked in enumerate(having)
    )
    prints = prints.filter(pl.col("fingerprint").is_duplicated())
    originals = prints.unique("fingerprint", keep="first")
    copies = prints.join(originals, "fingerprint", suffix="_first", maintain_order="left")
    copies = copies.filter(pl.col("dataset") != pl.col("dataset_first"))
    for (number, source), shared in copies.group_by("table", "table_first", maintain_order=True):
        first, other = shared.row(0, named=True), having[source].table.path
        yield Fault(
            "cycle-duplicate",
            variant="datasets",
            parts=_parts(shared),
            details={"other_path": other},
            words={"copy": _describe(first), "original": _describe(first, "_first")},
            path=having[number].table.path,
        )
