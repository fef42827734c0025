"""Weigh the marks of a whole table: which stand, how far each reaches, and which only follow."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np
import polars as pl

from locostd.rules.causes.follow_ons import without_follow_ons
from locostd.rules.causes.marks import PRESENT, Evidence
from locostd.rules.causes.signals import Column
from locostd.rules.causes.thresholds import thresholds
from locostd.rules.causes.trials import GROUP, TRIAL

FURTHEST = pl.col("peak").get(pl.col("peak").abs().fill_nan(0).arg_max())
_TEST = ["code", "column"]
_SHARED_BY_LEGS = ("sign-flipped", "moment-scale", "force-scale", "velocity-mismatch")


def number_trials(evidence: Sequence[Evidence]) -> pl.DataFrame:
    """The trials of each batch in turn, numbered across batches at each level."""
    trials = pl.concat([some.trials for some in evidence], rechunk=True).with_row_index("place")
    levels = {
        "trial": TRIAL,
        "recording": TRIAL[:-1],
        "leg": (*GROUP, "reference_side"),
        "group": GROUP,
    }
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
    codes = thresholds().verdicts.codes
    voting = [*(code for code, weighing in codes.items() if weighing.quorum), "range-unusual"]
    standing = hits.filter(pl.col("code").is_in(voting))
    if not standing.is_empty():
        tests = set(standing.select(_TEST).unique().rows())
        shared = [(code, columns[name].opposite) for code, name in tests if code in _SHARED_BY_LEGS]
        tests |= {(asked, name) for code, name in shared if name for asked in (code, PRESENT)}
        tallies = _tallies(evidence, trials, tests)
        standing = _vote(standing, tallies, every_cycle_counts)
        standing = _with_other_legs(standing, tallies, trials, columns)
    others = hits.filter(~pl.col("code").is_in(voting)).with_columns(scope=pl.lit("group"))
    accused = pl.concat([standing, others], how="diagonal")
    labels = trials.filter(pl.col("place") == pl.col("trial")).select("trial", *TRIAL, "mass_kg")
    return (
        without_follow_ons(accused, columns)
        .join(labels, "trial")
        .sort("row", "column", "code", "variant")
    )


def _offsets(evidence: Sequence[Evidence]) -> list[int]:
    return list(accumulate((some.trials.height for some in evidence[:-1]), initial=0))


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
        pl.col("first", "cycle", "row").min(),
        pl.col("last").max(),
        pl.col("value").get(earliest),
        FURTHEST,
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
    counts: pl.DataFrame = trials.select("trial", "leg", "group")[place].with_columns(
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
            pl.col("first", "cycle").min(),
            pl.col("last").max(),
            FURTHEST,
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

    gain = pl.col("measure") / pl.col("pieces")
    gross = (gain < 1 / limits.gross) | (gain > limits.gross)
    plain = pl.concat_str("code", "variant", separator=".").is_in(limits.plain) | (
        (pl.col("code") == "velocity-mismatch") & (pl.col("variant") != "unrelated") & gross
    )
    most = share("") > limits.majority
    many = (share("leg_") >= limits.minority) & (pl.col("leg_pieces") >= limits.minority_pieces)
    by_shape = (share("leg_") > limits.majority) | (
        most & (pl.col("pieces") >= limits.trial_pieces)
    )
    stands = (pl.col("pieces") > 0) & (
        pl.when(pl.col("code") == "range-unusual")
        .then(every_cycle_counts | (share("group_") >= limits.unusual_share))
        .when(needs("piece") & ~pl.col("variant").is_in(limits.weak))
        .then(True)
        .when(pl.col("variant") == "grid")  # noise alone puts some cycles this little off
        .then(by_shape)
        .when(pl.col("variant") == "spring")  # only some cycles may have kinetics
        .then(by_shape | ((share("leg_") >= limits.minority) & (pl.col("leg_sound") == 0)))
        .when(needs("task") & ~plain)
        .then(by_shape | many)
        .otherwise(most | many)
    )
    table = table.with_columns(stands=stands, by_shape=needs("task") & ~plain.fill_null(False))
    return _scoped(table).select(*votes.columns, "scope", "group_judged")


def _scoped(table: pl.DataFrame) -> pl.DataFrame:
    """The votes that stand, each with how far its mend may reach."""
    limits, stands, sound = thresholds().verdicts, pl.col("stands"), pl.col("sound") > 0
    table = table.with_columns(
        leg_accused=stands.any().over(*_TEST, "leg"),
        telling=sound & stands.any().over(*_TEST, "group"),
        pair=pl.col("column").str.replace("_contra_", "_ipsi_", literal=True),
    )
    cleared = (pl.col("leg_sound") > 0) & (pl.col("leg_sound") >= pl.col("leg_pieces"))
    table = table.with_columns(
        spared=(cleared & ~pl.col("leg_accused")).any().over(*_TEST, "group"),
        legs=pl.col("leg").filter("leg_accused").n_unique().over(*_TEST, "group"),
        # A trial that is sound in one accused column may well be so in those that say nothing.
        clean=pl.col("telling") & (pl.col("pieces") == 0).all().over("code", "trial"),
    )
    # Where one column is at fault for one leg alone, so is the other side's column.
    split = (pl.col("spared") & (pl.col("legs") > 0)).any().over("code", "pair", "group")
    one_leg = pl.col("spared") | (split & (pl.col("legs") < 2))
    dissent = pl.when("by_shape").then(limits.dissent).otherwise(0)

    def unanimous(level: str) -> pl.Expr:
        prefix = "" if level == "trial" else f"{level}_"
        sound, guilty, judged = (pl.col(prefix + name) for name in ("sound", "pieces", "judged"))
        clean, accused = (
            pl.col("trial").filter(which).n_unique().over("code", level)
            for which in ("clean", "stands")
        )
        enough = ~pl.col("by_shape") | (guilty >= limits.minority * judged)
        return (sound <= dissent * guilty) & (clean <= dissent * accused) & enough

    scope = (
        pl.when(unanimous("group") & ~one_leg)
        .then(pl.lit("group"))
        .when(unanimous("leg"))
        .then(pl.lit("leg"))
        .when(unanimous("trial"))
        .then(pl.lit("trial"))
        .when(pl.col("last") - pl.col("first") + 1 == pl.col("rows"))
        .then(pl.lit("rows"))
    )
    return table.with_columns(scope=scope).filter(stands)


def _with_other_legs(
    standing: pl.DataFrame,
    tallies: pl.DataFrame,
    trials: pl.DataFrame,
    columns: Mapping[str, Column],
) -> pl.DataFrame:
    """Take in the other side's column where it has values, but too few to be judged.

    Overground, the contra columns often hold only a swing or half a stance. Left out, they would
    stay wrong after the mend.
    """
    opposite = {
        name: column.opposite for name, column in columns.items() if column.opposite in columns
    }
    leads = standing.filter(
        pl.col("code").is_in(_SHARED_BY_LEGS),
        pl.col("scope").is_in(["group", "leg", "trial"]),
        pl.col("column").is_in(list(opposite)),
        ~pl.col("variant").is_in(["weight", "unrelated"]),
    )
    if leads.is_empty():
        return standing
    leads = leads.sort("row").with_columns(
        pl.col("column").replace_strict(opposite),
        lead="leg",
        # The values that were seen are the lead's, and must not be quoted for this column.
        value=pl.lit(None, leads.schema["value"]),
        peak=pl.lit(np.nan, leads.schema["peak"]),
    )
    having = tallies.filter(pl.col("code") == PRESENT).select("column", "group", "leg", "trial")
    keys = [*_TEST, "group", "leg", "trial"]
    settled = pl.concat([tallies.filter(pl.col("sound") > 0).select(keys), standing.select(keys)])
    recordings = trials.get_column("recording")
    leads, having = (
        some.with_columns(recordings.gather(some["trial"]))
        for some in (leads, having.sort("trial"))
    )
    having = having.with_columns(two_legs=pl.col("leg").n_unique().over("recording") > 1)
    taken = [standing]
    for scope, within in (("group", "group"), ("leg", "group"), ("trial", "recording")):
        unit = "trial" if scope == "trial" else "leg"
        some = leads.filter(pl.col("scope") == scope).unique([*_TEST, unit], keep="first")
        others = some.drop({"group", "leg", "trial", "recording"} - {within}).join(
            having.unique(["column", unit], keep="first"), ["column", within]
        )
        if scope != "group":
            # A fault of one leg shows in the contra columns of the other leg's cycles.
            alone = ~pl.col("two_legs") & (scope == "trial")
            others = others.filter((pl.col("leg") != pl.col("lead")) | alone)
        others = others.join(settled, [*_TEST, scope], how="anti").sort("row")
        taken.append(others.unique([*_TEST, unit], keep="first").select(standing.columns))
    return pl.concat(taken)
