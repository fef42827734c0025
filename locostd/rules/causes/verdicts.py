"""Weigh the marks of a whole table: which stand, how far each reaches, and which only follow."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from locostd.rules.causes.marks import Evidence
from locostd.rules.causes.signals import Column
from locostd.rules.causes.thresholds import thresholds
from locostd.rules.causes.trials import GROUP, TRIAL

_TEST = ["code", "column"]
# Degrees are plain from one piece, but these forms of the evidence need most of a trial.
_WEAK = ("scattered", "likely", "speed")
_DERIVED = ("velocity", "acceleration", "power")


def number_trials(evidence: Sequence[Evidence]) -> pl.DataFrame:
    """The trials of each batch in turn, numbered across batches by `trial`, `leg` and `group`."""
    trials = pl.concat([some.trials for some in evidence], rechunk=True).with_row_index("place")
    levels = {"trial": TRIAL, "leg": (*GROUP, "reference_side"), "group": GROUP}
    return trials.with_columns(
        pl.col("place").min().over(keys).alias(n) for n, keys in levels.items()
    )


def weigh(
    evidence: Sequence[Evidence],
    trials: pl.DataFrame,
    columns: Mapping[str, Column],
    *,
    every_cycle_counts: bool,
) -> pl.DataFrame:
    """One row for each code, variant, column and trial that stands accused.

    `scope` is the widest of group, leg, trial and rows that holds nothing plainly sound, and null
    where faulty and sound pieces alternate.
    """
    hits = _hits(evidence, trials)
    if hits.is_empty():
        return hits
    voting = [*thresholds().verdicts.codes, "range-unusual"]
    votes = hits.filter(pl.col("code").is_in(voting))
    tallies = _tallies(evidence, trials, set(votes.select(_TEST).unique().rows()))
    standing = _vote(votes, tallies, every_cycle_counts) if votes.height else votes
    others = hits.filter(~pl.col("code").is_in(voting)).with_columns(scope=pl.lit("group"))
    accused = pl.concat([standing, others], how="diagonal")
    labels = trials.filter(pl.col("place") == pl.col("trial")).select("trial", *TRIAL, "mass_kg")
    return _silence(accused, columns).join(labels, "trial").sort("row", "column", "code", "variant")


def _offsets(evidence: Sequence[Evidence]) -> list[int]:
    return np.cumsum([0, *(some.trials.height for some in evidence[:-1])]).tolist()


def _hits(evidence: Sequence[Evidence], trials: pl.DataFrame) -> pl.DataFrame:
    numbers: dict[tuple[str, str, str], int] = {}
    parts = []
    for some, offset in zip(evidence, _offsets(evidence), strict=True):
        if some.hits:
            kinds = np.array([numbers.setdefault(kind, len(numbers)) for kind in some.kinds])
            parts.append(
                some.hits | {"kind": kinds[some.hits["kind"]], "trial": some.hits["trial"] + offset}
            )
    if not parts:
        return pl.DataFrame()
    hits = pl.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
    hits = hits.with_columns(trials.select("trial", "leg", "group")[hits["trial"]])
    earliest = pl.col("row").arg_min()
    hits = hits.group_by("kind", "trial").agg(
        pl.col("leg", "group").first(),
        pl.col("pieces", "rows", "measure").sum(),
        pl.col("first", "row").min(),
        pl.col("last").max(),
        pl.col("value").get(earliest),
    )
    names = pl.DataFrame(list(numbers), schema=["code", "variant", "column"], orient="row")
    return hits.with_columns(names[hits["kind"]]).drop("kind")


def _tallies(
    evidence: Sequence[Evidence], trials: pl.DataFrame, wanted: set[tuple[str, str]]
) -> pl.DataFrame:
    """How many pieces of each trial were judged, and found sound, for the tests with any hit."""
    numbers = {test: number for number, test in enumerate(sorted(wanted))}
    parts = [np.zeros((4, 0), np.int64)]
    for some, offset in zip(evidence, _offsets(evidence), strict=True):
        rows = [row for row, test in enumerate(some.tests) if test in numbers]
        tests = np.array([numbers[some.tests[row]] for row in rows], dtype=np.int64)
        judged, sound = some.judged[rows], some.sound[rows]
        row, place = np.nonzero(judged)
        parts.append(np.stack([tests[row], place + offset, judged[row, place], sound[row, place]]))
    test, place, judged, sound = np.concatenate(parts, axis=1)
    names = pl.DataFrame(list(numbers), schema=dict.fromkeys(_TEST, pl.String), orient="row")
    counts = trials.select("trial", "leg", "group")[place].with_columns(
        test=test, judged=judged, sound=sound
    )
    counts = counts.group_by("test", "trial").agg(
        pl.col("leg", "group").first(), pl.col("judged", "sound").sum()
    )
    return counts.with_columns(names[counts["test"]]).drop("test")


def _vote(votes: pl.DataFrame, tallies: pl.DataFrame, every_cycle_counts: bool) -> pl.DataFrame:
    limits = thresholds().verdicts
    keys = [*_TEST, "trial", "leg", "group"]
    # Where a trial's pieces give different accounts of one fault, the commonest is told.
    votes = (
        votes.sort("pieces", "variant", descending=[True, False])
        .group_by(keys)
        .agg(
            pl.col("variant", "row", "value").first(),
            pl.col("pieces", "rows").sum(),
            pl.col("first").min(),
            pl.col("last").max(),
            measure=(pl.col("measure") / pl.col("pieces")).first() * pl.col("pieces").sum(),
        )
    )
    table = votes.join(tallies, keys, how="full", coalesce=True).with_columns(
        pl.col("pieces", "judged", "sound").fill_null(0)
    )
    table = table.with_columns(
        pl.col(name).sum().over(*_TEST, level).alias(f"{level}_{name}")
        for name in ("pieces", "judged", "sound")
        for level in ("leg", "group")
    )

    def share(prefix: str) -> pl.Expr:
        return pl.col(f"{prefix}pieces") / pl.col(f"{prefix}judged")

    def needs(quorum: str) -> pl.Expr:
        return pl.col("code").is_in([c for c, how in limits.codes.items() if how.quorum == quorum])

    most = share("") > limits.majority
    many = (share("leg_") >= limits.minority) & (pl.col("leg_pieces") >= limits.minority_pieces)
    by_shape = (share("leg_") > limits.majority) | (
        most & (pl.col("pieces") >= limits.trial_pieces)
    )
    stands = (pl.col("pieces") > 0) & (
        pl.when(pl.col("code") == "range-unusual")
        .then(every_cycle_counts | (share("group_") >= limits.unusual_share))
        .when(needs("piece") & ~pl.col("variant").is_in(_WEAK))
        .then(True)
        .when(needs("task"))
        .then(by_shape | many)
        .otherwise(most | many)
    )
    # A wider scope must not take in a leg that was judged and not accused.
    spared = ((pl.col("leg_judged") > 0) & ~stands.any().over(*_TEST, "leg")).alias("spared")
    dissent = pl.when(needs("task")).then(limits.dissent).otherwise(0)

    def unanimous(prefix: str) -> pl.Expr:
        sound, guilty = pl.col(f"{prefix}sound"), pl.col(f"{prefix}pieces")
        return (sound <= dissent * guilty) & (~needs("task") | (share(prefix) > limits.majority))

    scope = (
        pl.when(unanimous("group_") & ~pl.col("spared").any().over(*_TEST, "group"))
        .then(pl.lit("group"))
        .when(unanimous("leg_"))
        .then(pl.lit("leg"))
        .when(unanimous(""))
        .then(pl.lit("trial"))
        .when(pl.col("last") - pl.col("first") + 1 == pl.col("rows"))
        .then(pl.lit("rows"))
    )
    table = table.with_columns(spared).with_columns(scope=scope).filter(stands)
    return table.select(*votes.columns, "scope", "group_judged")


def _reached(column: Column, reach: str, columns: Mapping[str, Column]) -> list[str]:
    if reach == "all":
        return list(columns)
    derived = (
        other.name
        for other in columns.values()
        if (other.quantity.motion, other.side) == (column.quantity.motion, column.side)
        and other.quantity.measurement in _DERIVED
    )
    return [column.name, *derived] if reach == "derived" else [column.name]


def _silence(accused: pl.DataFrame, columns: Mapping[str, Column]) -> pl.DataFrame:
    """Drop what a cause explains. `impossible` notes where that includes impossible values."""
    limits = thresholds().verdicts
    impossible = (pl.col("code") == "value-impossible").any().over("group", "column")
    accused = accused.with_columns(impossible=impossible)
    for code, weighing in limits.codes.items():
        causes = accused.filter(pl.col("code") == code).select("group", "column").unique()
        if causes.is_empty():
            continue
        silenced = limits.silences[code]
        follows = pl.col("code").is_in(silenced)
        follows |= pl.concat_str("code", "variant", separator=".").is_in(silenced)
        names = causes["column"].unique().to_list()
        # The chain is reported at a segment, whichever of its members is at fault.
        segments = [name for name in columns if columns[name].quantity.family == "limb_angle"]
        pairs = {
            (cause, effect, chain)
            for cause in names
            for chain, effects in (
                (False, _reached(columns[cause], weighing.reach, columns)),
                (True, segments if columns[cause].dimension == "angle" else []),
            )
            for effect in effects
        }
        reach = pl.DataFrame(list(pairs), schema=["column", "effect", "chain"], orient="row")
        explained = causes.join(reach, "column").select("group", "chain", column="effect").unique()
        effects = accused.filter(follows).with_columns(
            chain=pl.col("code") == "segment-chain-broken"
        )
        left = effects.join(explained, ["group", "column", "chain"], how="anti").drop("chain")
        accused = pl.concat([accused.filter(~follows), left])
    return accused
