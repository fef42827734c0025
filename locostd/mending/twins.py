"""Carry a mend from a phase table to its time table, or back, where both hold the same signal.

A fault is often plain in only one of the two. Whether the other shares it is not judged again, but
read from the values that both have at the same instants.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from locostd.mending.catalogue import catalogue
from locostd.mending.opened import OpenTable
from locostd.mending.places import Atlas, Labels, Place, labelled, members
from locostd.mending.signals import Remedy
from locostd.rules.batch import Floats
from locostd.rules.causes.trials import GROUP, TRIAL
from locostd.rules.sides import opposite

_SIDE = "reference_side"
CARRIED = ("multiply", "swap-sides")


@dataclass(frozen=True)
class _Samples:
    labels: Labels
    values: dict[str, Floats]


_Pair = dict[str, _Samples]  # the same instants, by datatype


def carried(
    own: OpenTable, twin: OpenTable, some: Sequence[Remedy], phase_rows: int
) -> Iterator[Remedy]:
    """The remedies that `twin` needs, if it is to agree with `own` once that has had `some`."""
    some = [r for r in some if r.mend in CARRIED and r.place.span is None]
    mine, theirs = own.table.datatype, twin.table.datatype
    if not some or not own.table.has("time_s") or not twin.table.has("time_s"):
        return
    tables = {mine: own, theirs: twin}
    pairs = Atlas(
        (Place.of(pair[mine].labels), pair)
        for pair in _pairs(tables["phase"], tables["time"], some, phase_rows)
    )
    for remedy in some:
        by_side: dict[tuple[str | None, bool], list[_Pair]] = {}
        for _, pair in pairs.near(remedy.place.group):
            if remedy.place.holds(pair[mine].labels):
                one, side = (pair[datatype].labels.get(_SIDE) for datatype in (mine, theirs))
                by_side.setdefault((side, bool(one and side and one != side)), []).append(pair)
        labels = {k: v for k, v in remedy.place.labels if k != _SIDE and twin.table.has(k)}
        for (side, crossed), shared in by_side.items():
            column = opposite(remedy.column) if crossed else remedy.column
            midline = crossed and column == remedy.column
            if not twin.table.has(column) or (midline and _SIDE in dict(remedy.place.labels)):
                continue
            if _shares_fault(remedy, column, shared, mine, theirs, mirrored=midline):
                place = Place.of(labels | ({_SIDE: side} if side else {}))
                remark = f"It agreed with the {mine} table, which got the same mend."
                yield replace(remedy, column=column, place=place, remark=remark)


def _shares_fault(
    remedy: Remedy, column: str, pairs: list[_Pair], mine: str, theirs: str, *, mirrored: bool
) -> bool:
    def joined(datatype: str, name: str) -> Floats:
        return np.concatenate([pair[datatype].values[name] for pair in pairs])

    stored, other = joined(mine, remedy.column), joined(theirs, column)
    if remedy.factor is not None:
        mended = stored * remedy.factor
    elif opposite(remedy.column) in pairs[0][mine].values:
        mended = np.nan_to_num(joined(mine, opposite(remedy.column)))
    else:
        return False
    known = np.isfinite(stored) & np.isfinite(other)
    stored, other, mended = stored[known], other[known], mended[known]
    # Some midline signals are mirrored when the other leg is ipsi.
    if mirrored and remedy.column.split("_")[1] != "sagittal":
        if (remedy.factor or 0) < 0:
            return False
        stored, other, mended = np.abs([stored, other, mended])
    apart, size, after = (np.linalg.norm(v) for v in (stored - other, stored, mended - other))
    return bool(apart < catalogue().twins_within * size and apart < after / 2)


def _pairs(
    phase: OpenTable, time: OpenTable, some: Sequence[Remedy], phase_rows: int
) -> Iterator[_Pair]:
    groups = {remedy.place.group for remedy in some}
    names = {name for remedy in some for name in (remedy.column, opposite(remedy.column))}
    shared = [key for key in TRIAL if key != _SIDE and phase.table.has(key) and time.table.has(key)]
    every = (1 + phase_rows // catalogue().twin_samples) | 1
    sampled: dict[tuple[str | None, ...], list[_Samples]] = {}
    for frame, _ in phase.read([*TRIAL, "time_s", *names]):
        for samples in _trials(frame.gather_every(every), groups):
            sampled.setdefault(tuple(samples.labels[key] for key in shared), []).append(samples)
    for frame, _ in time.read([*TRIAL, "time_s", *names]):
        for recorded in _trials(frame, groups):
            clock = recorded.values["time_s"]
            if not (np.diff(clock) > 0).all():
                continue
            for cycles in sampled.get(tuple(recorded.labels[key] for key in shared), ()):
                at = cycles.values["time_s"]
                inside = (at >= clock[0]) & (at <= clock[-1])
                there = {n: np.interp(at[inside], clock, v) for n, v in recorded.values.items()}
                here = {name: values[inside] for name, values in cycles.values.items()}
                yield {
                    "phase": _Samples(cycles.labels, here),
                    "time": _Samples(recorded.labels, there),
                }


def _trials(frame: pl.DataFrame, groups: set[tuple[str | None, ...]]) -> Iterator[_Samples]:
    numbers, trials = labelled(frame)
    signals = {name: frame[name].to_numpy() for name in frame.columns if name not in TRIAL}
    for rows, labels in zip(members(numbers), trials, strict=True):
        if tuple(labels.get(key) for key in GROUP) in groups:
            yield _Samples(labels, {name: values[rows] for name, values in signals.items()})
