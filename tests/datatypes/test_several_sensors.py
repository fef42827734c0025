"""However pandas holds or saves several sensors, each is validated as its own table."""

from itertools import product

import pandas as pd
import polars as pl
import pytest

import locostd
from tests.samples.gaitmap import both_feet, both_strides, min_vel_strides

SPOILED = both_feet()
SPOILED["right_sensor"] /= [9.81] * 3 + [1] * 3
IN_SECONDS = SPOILED.set_axis(SPOILED.index / 100)


def found(source, **options):
    report = locostd.validate(source, **options)
    return [(f.code, f.path.rpartition("[")[2].rstrip("]")) for f in report.findings]


@pytest.mark.parametrize(
    "data",
    [
        SPOILED,
        IN_SECONDS,
        SPOILED.set_axis(pd.date_range("2020-01-01", periods=len(SPOILED), freq="10ms", tz="UTC")),
        {name: SPOILED[name] for name in ("left_sensor", "right_sensor")},
        {name: pl.from_pandas(SPOILED[name]).lazy() for name in ("left_sensor", "right_sensor")},
        pd.concat({name: IN_SECONDS[name] for name in ("left_sensor", "right_sensor")}),
    ],
)
def test_in_memory(data):
    assert found(data, rate_hz=100) == [("acc-in-g", "right_sensor")]


@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("a.csv", IN_SECONDS.to_csv),
        ("a.csv", IN_SECONDS.sort_index(axis=1, level=1).to_csv),
        ("a.csv", IN_SECONDS.rename_axis("time").to_csv),
        ("a.csv", lambda path: IN_SECONDS.to_csv(path, sep=";", decimal=",", encoding="utf-16")),
        ("a.parquet", IN_SECONDS.to_parquet),
        ("a.parquet", IN_SECONDS.rename_axis("time").to_parquet),
    ],
)
def test_in_a_file_with_its_clock(tmp_path, name, save):
    save(tmp_path / name)
    assert found(tmp_path / name, rate_hz=100) == [("acc-in-g", "right_sensor")]
    assert ("rate-mismatch", "left_sensor") in found(tmp_path / name, rate_hz=128)


def test_a_counter_that_skips(tmp_path):
    both_feet()["left_sensor"].drop(index=500).to_csv(tmp_path / "a.csv")
    (finding,) = locostd.validate(tmp_path / "a.csv").findings
    assert (finding.code, finding.examples[0].line) == ("sample-numbering", 502)


@pytest.mark.parametrize(
    ("name", "form"), [*product(["foot", None], ["memory", "csv"]), ("foot", "parquet")]
)
def test_each_foot_has_its_own_stride_ids(tmp_path, name, form):
    strides = both_strides().rename_axis([name, "s_id"])
    strides.loc[("right", 2), "end"] = 0
    if form != "memory":
        getattr(strides, f"to_{form}")(strides := tmp_path / f"a.{form}")
    assert found(strides) == [("stride-bounds", "right")]


def test_text_among_numbers_is_a_finding():
    strides = min_vel_strides().astype({"tc": object})
    strides.loc[1, "tc"] = "none"
    assert [code for code, _ in found({"left": strides})] == ["column-type"]
