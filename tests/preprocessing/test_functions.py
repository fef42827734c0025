from copy import deepcopy

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import signal

from locostd.preprocessing import (
    IMUConfig,
    PPGConfig,
    butterworth_filter,
    extract_overlapping_segments,
    preprocess_imu_data,
    preprocess_ppg_data,
    resample_data,
)

ACC = [f"accelerometer_{axis}" for axis in "xyz"]
GYR = [f"gyroscope_{axis}" for axis in "xyz"]


@pytest.fixture(params=[pd.DataFrame, pl.DataFrame], ids=["pandas", "polars"])
def make(request):
    return request.param


def imu(rows=1000):
    rng = np.random.default_rng(0)
    return {"time": np.arange(rows) / 100} | {name: rng.normal(size=rows) for name in ACC + GYR}


def test_no_argument_is_changed(make):
    df, config = make(imu()), IMUConfig()
    before = deepcopy(vars(config))
    first = preprocess_imu_data(df, config, "accelerometer", "right")
    assert first.equals(preprocess_imu_data(df, config, "accelerometer", "right"))
    assert vars(config) == before
    assert df.equals(make(imu()))


def test_filters_are_designed_for_the_new_rate(make):
    config = IMUConfig()
    config.resampling_frequency = 50
    result = preprocess_imu_data(make(imu()), config, "accelerometer", "left")
    sections = signal.butter(4, 0.2, "highpass", fs=50, output="sos")
    expected = signal.sosfiltfilt(sections, imu()["accelerometer_y"][::2])
    np.testing.assert_allclose(result["accelerometer_y"], expected, atol=1e-10)


def test_start_times_keep_their_fractions(make):
    ppg, acc = extract_overlapping_segments(
        make({"t": np.arange(300) / 30}),
        make(imu()),
        "t",
        "time",
        "2024-03-01T10:00:02.750+01:00",
        "2024-03-01T09:00:00Z",
    )
    assert (ppg["t"].min(), acc["time"].min(), acc["time"].max()) == (0, 2.75, 9.99)
    assert ppg["t"].max() == pytest.approx(217 / 30)


def test_overlap_keeps_the_pandas_index_and_may_be_empty():
    df = pd.DataFrame(imu(), index=np.arange(1000) + 7).assign(green=1.0)
    starts = "2024-03-01T09:00:05Z", "2024-03-01T09:00:00Z"
    ppg, acc = extract_overlapping_segments(df, df, "time", "time", *starts)
    assert (ppg.index[0], acc.index[0], len(ppg), len(acc)) == (7, 507, 500, 500)
    apart = "2024-03-01T10:00:00Z", starts[1]
    assert list(map(len, extract_overlapping_segments(df, df, "time", "time", *apart))) == [0, 0]
    with pytest.raises(ValueError, match="do not overlap"):
        preprocess_ppg_data(df, PPGConfig(), apart[0], df, IMUConfig(), apart[1])
    with pytest.raises(ValueError, match="time zone"):
        extract_overlapping_segments(df, df, "time", "time", "2024-03-01T09:00:00", starts[1])


@pytest.mark.parametrize(
    ("time_s", "message"),
    [
        ([0, 0.01, 0.01, 0.02], "not strictly increasing.*repeats.*row 2"),
        ([0, 0.02, 0.01, 0.03], "not strictly increasing.*backward.*row 2"),
        ([0, 0.01, 0.06, 0.07], "not contiguous.*row 2"),
    ],
)
def test_a_bad_clock_is_named(make, time_s, message):
    with pytest.raises(ValueError, match=message):
        resample_data(make({"t": np.array(time_s), "v": [1.0, 2, 3, 4]}), "t", ["v"], 100, 100)


def test_three_points_are_joined_by_lines(make):
    df = make({"t": [0.0, 0.01, 0.02], "v": [0, 4, 0]})
    np.testing.assert_allclose(resample_data(df, "t", ["v"], 100, 200)["v"], [0, 2, 4, 2])


def test_a_nan_spoils_only_its_own_place(make):
    data = imu()
    clean = preprocess_imu_data(make(data), IMUConfig(), "both", "left")
    data["accelerometer_x"][[500, 505]] = np.nan
    with pytest.warns(RuntimeWarning, match="too short.*rows 501 to 504"):
        result = preprocess_imu_data(make(data), IMUConfig(), "both", "left")
    missing = np.isnan(result["accelerometer_x"].to_numpy())
    assert list(np.flatnonzero(missing)) == list(range(500, 506))
    np.testing.assert_allclose(result["accelerometer_y"], clean["accelerometer_y"], atol=1e-12)


def test_null_and_other_number_types_are_read():
    values = [1, 2, None, 4, 5]
    time_s = np.arange(5) / 100
    for df in (
        pd.DataFrame({"t": time_s, "v": pd.array(values, dtype="Int16")}),
        pd.DataFrame({"t": time_s, "v": pd.array(values, dtype="float[pyarrow]")}),
        pl.DataFrame({"t": time_s, "v": values}),
    ):
        np.testing.assert_allclose(resample_data(df, "t", ["v"], 100, 100)["v"], [1, 2, np.nan, 4])
    assert isinstance(resample_data(df.lazy(), "t", ["v"], 100, 100), pl.LazyFrame)


def test_the_result_can_be_edited_in_pandas():
    result = preprocess_imu_data(pd.DataFrame(imu()), IMUConfig(), "both", "left")
    result.loc[0, "accelerometer_x"] = 7
    assert result.iloc[0, 1] == 7
    assert isinstance(result.index, pd.RangeIndex)


def test_mapped_and_reordered_columns_are_mirrored_by_their_axis(make):
    plain = preprocess_imu_data(make(imu()), IMUConfig(), "both", "right")
    data = imu()
    data["ax"] = data.pop("accelerometer_x")
    config = IMUConfig({"ACCELEROMETER_X": "ax"})
    config.accelerometer_colnames.reverse()
    result = preprocess_imu_data(make(data), config, "both", "right")
    np.testing.assert_allclose(result["ax"], plain["accelerometer_x"])
    np.testing.assert_allclose(result["accelerometer_x_grav"], plain["accelerometer_x_grav"])


def test_antialias_uses_the_true_rate(make):
    time_s = np.arange(6000) / 100
    df, config = make({"time": time_s, "green": np.sin(2 * np.pi * 28.5 * time_s)}), PPGConfig()
    assert preprocess_ppg_data(df, config)[0]["green"][300:-300].std() > 0.5
    config.antialias = True
    assert preprocess_ppg_data(df, config)[0]["green"][300:-300].std() < 1e-3
    assert config.sampling_frequency == 30


def test_wrong_arguments(make):
    df = make(imu())
    with pytest.raises(ValueError, match="Unsupported sensor"):
        preprocess_imu_data(df, IMUConfig(), "magnetometer", "left")
    with pytest.raises(ValueError, match="Unsupported side"):
        preprocess_imu_data(df, IMUConfig(), "both", "Left")
    with pytest.raises(ValueError, match="too few to filter"):
        preprocess_imu_data(make(imu(12)), IMUConfig(), "both", "left")
    with pytest.raises(KeyError, match="green"):
        preprocess_ppg_data(df, PPGConfig())
    dated = make({"t": np.arange(5).astype("datetime64[ms]"), "v": np.ones(5)})
    with pytest.raises(ValueError, match="in seconds"):
        resample_data(dated, "t", ["v"], 100, 100)
    with pytest.raises(ValueError, match="1D or 2D"):
        butterworth_filter(np.ones((50, 2, 2)), 4, 1, "lp", 100)
    with pytest.raises(ValueError, match="invalid passband"):
        butterworth_filter(np.ones(50), 4, 1, "notch", 100)
