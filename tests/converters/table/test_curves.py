from itertools import pairwise

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal

from locostd.cycles import tabulate
from locostd.errors import MissingOptionError, SourceError
from tests.samples.table import COLUMNS, GAIT, MAPPING, angles

ENDS = list(pairwise(GAIT.strikes_s("right", 4.0)))[:2]
CYCLES = [angles(np.linspace(*ends, 101)) for ends in ENDS]
LONG = pl.concat(c.with_columns(n=n, pct=np.arange(101)) for n, c in enumerate(CYCLES, 1))
TIDY = LONG.unpivot(index=["n", "pct"])
RIGHT = {"span": "cycle", "leg": "right"}


def phase(recording):
    return tabulate(recording, task="level_walking", mass_kg=None).phase


def starred(separator):
    return {"columns": {f"{name}{separator}*": line for name, line in COLUMNS.items()}}


@pytest.mark.parametrize("points", [51, 101])
def test_curves_match_the_cycle_that_they_were_taken_from(read, points):
    (recording,) = read(angles(np.linspace(*ENDS[0], points)), **MAPPING, curves=RIGHT)
    truth = GAIT.values(np.linspace(*ENDS[0], 150))
    for side, relative in (("right", "ipsi"), ("left", "contra")):
        found = phase(recording)[f"knee_flexion_angle_{relative}_rad"]
        np.testing.assert_allclose(found, truth["knee_flexion_angle", side], atol=2e-3)


@pytest.mark.parametrize(
    ("table", "curves", "more"),
    [
        (LONG, {"percent_column": "pct"}, {}),
        (LONG.with_columns(pl.col("pct") / 100), {"percent_column": "pct"}, {}),
        (LONG.with_columns(pl.col("pct") + 1), {"percent_column": "pct"}, {}),
        (
            LONG.sort("pct", descending=True, maintain_order=True),
            {"percent_column": "pct", "cycle_column": "n"},
            {},
        ),
        (LONG, {"cycle_column": "n"}, {}),
        (TIDY, {"percent_column": "pct"}, {"variable_column": "variable", "value_column": "value"}),
        (
            TIDY.pivot("pct", index=["n", "variable"]),
            {"wide": True, "cycle_column": "n"},
            {"variable_column": "variable"},
        ),
        (LONG.pivot("pct", index="n"), {"wide": True}, starred("_")),
        (LONG.pivot("n", index="pct"), {"percent_column": "pct"}, starred("_")),
        ({"a.csv": LONG.drop("L Hip"), "b.csv": LONG["n", "L Hip"]}, {"cycle_column": "n"}, {}),
    ],
)
def test_each_layout_gives_the_same_cycles(read, table, curves, more):
    (plain,) = read(pl.concat(CYCLES), **MAPPING, curves=RIGHT | {"points": 101})
    (recording,) = read(table, **MAPPING | more, curves=RIGHT | curves)
    assert phase(plain).height == 300
    assert_frame_equal(phase(recording), phase(plain))


def test_legs_with_their_own_cycles_are_never_each_others_contra(read):
    (recording,) = read(CYCLES[0], **MAPPING, curves={"span": "cycle", "leg": "each"})
    table = phase(recording)
    assert table["reference_side"].unique(maintain_order=True).to_list() == ["right", "left"]
    assert not [name for name in table.columns if "contra" in name]


def test_people_and_sides_in_columns(read):
    rows = [("P1", "L"), ("P1", "Right"), ("P2", "left")]
    table = pl.concat(CYCLES[0].with_columns(id=pl.lit(i), leg=pl.lit(s)) for i, s in rows)
    columns = {"R Hip": "hip_flexion_angle deg", "L Hip": "contra hip_flexion_angle deg"}
    curves = {"span": "cycle", "side_column": "leg"}
    first, second = read(table, columns=columns, curves=curves, participant_column="id")
    assert [(r.participant, [c.side for c in r.curves]) for r in (first, second)] == [
        ("P1", ["left", "right"]),
        ("P2", ["left"]),
    ]
    assert [signal.side for signal in second.curves[0].signals] == ["left", "right"]


def test_it_must_be_told_whose_cycle_it_is(read):
    with pytest.raises(MissingOptionError) as caught:
        read(CYCLES[0], **MAPPING, curves="cycle")
    assert caught.value.option == "curves.leg"


@pytest.mark.parametrize(
    ("table", "curves", "words"),
    [
        (LONG.filter(pl.col("pct") <= 60), {"percent_column": "pct"}, "from 0 to 60"),
        (LONG.filter(pl.col("pct") <= 50), {"percent_column": "pct"}, "from 0 to 50"),
        (LONG.filter(pl.col("pct") < 100), {"percent_column": "pct"}, "points: 100"),
        (LONG[:-1], {"points": 101}, "not cycles of 101"),
        (LONG, {}, "not cycles of 51 or 101"),
    ],
)
def test_curves_that_may_not_be_whole_are_refused(read, table, curves, words):
    with pytest.raises(SourceError, match=words):
        read(table, **MAPPING, curves=RIGHT | curves)
