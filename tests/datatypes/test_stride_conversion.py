import pandas as pd
import polars as pl
import pytest

from locostd import datatypes as dt
from tests.real_data import EXPECTED, needs_real_data

SEGMENTED = {
    "s_id": [0, 1, 2],
    "start": [0, 100, 300],
    "end": [100, 200, 400],
    "tc": [10, 110, 310],
    "ic": [40, 140, 340],
    "min_vel": [70, 170, 370],
}


@needs_real_data
@pytest.mark.parametrize("foot", ["left", "right"])
@pytest.mark.parametrize("library", [pd, pl])
def test_gaitmaps_own_results(foot, library):
    def read(name):
        table = pd.read_csv(EXPECTED / "gaitmap" / f"segmented_{name}.csv")
        table = table[table.foot == foot].drop(columns="foot")
        return pl.from_pandas(table) if library is pl else table.set_index("s_id")

    consistent, _ = dt.enforce_stride_list_consistency(read("input"), "segmented")
    assert consistent.equals(read("consistent"))
    assert dt.convert_stride_list(consistent, "ic").equals(read("to_ic"))
    assert dt.convert_segmented_stride_list(consistent, "min_vel").equals(read("to_min_vel"))


def test_no_stride_is_made_across_a_break_and_the_input_stays():
    strides = pd.DataFrame(SEGMENTED)
    converted = dt.convert_stride_list({"left": strides}, "min_vel")["left"]
    assert converted.to_dict("index") == {
        0: {"start": 70, "end": 170, "tc": 110, "ic": 140, "min_vel": 70, "pre_ic": 40}
    }
    assert strides.equals(pd.DataFrame(SEGMENTED))


def test_converting_an_ic_list_to_ic_warns():
    with pytest.warns(UserWarning, match="next one's tc"):
        dt.convert_stride_list(pl.DataFrame(SEGMENTED), "ic", "ic")


@pytest.mark.parametrize("library", [pd, pl])
def test_intersect_moves_only_events(library):
    more = {"lr_label": ["left"] * 3, "length_m": [1.2] * 3, "peak": [5, 105, 305]}
    regions = library.DataFrame({"gs_id": [0], "start": [100], "end": [399]})
    (part,) = dt.intersect_stride_list(library.DataFrame(SEGMENTED | more), regions)
    found = [list(part[name]) for name in ("start", "ic", "peak", "length_m", "lr_label")]
    assert found == [[0], [40], [5], [1.2], ["left"]]


def test_intersect_does_not_wrap_unsigned_samples():
    strides = pl.DataFrame({"s_id": [0], "start": [50], "end": [90], "pre_ic": [40]}).cast(
        pl.UInt16
    )
    regions = pl.DataFrame({"roi_id": [0], "start": [50], "end": [90]})
    assert dt.intersect_stride_list(strides, regions)[0]["pre_ic"][0] == -10
    assert dt.intersect_stride_list(strides.to_pandas(), regions)[0]["pre_ic"][0] == -10
