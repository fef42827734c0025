"""The results that paradigma 1.0.4 gave for a real watch recording."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

from locostd.preprocessing import (
    IMUConfig,
    PPGConfig,
    preprocess_imu_data,
    preprocess_ppg_data,
    resample_data,
)
from tests.real_data import EXPECTED, needs_real_data

pytestmark = needs_real_data


@pytest.fixture(params=[pd, pl], ids=["pandas", "polars"])
def read(request):
    return lambda name: request.param.read_parquet(EXPECTED / "paradigma" / f"{name}.parquet")


def assert_same(result, expected):
    assert type(result) is type(expected)
    assert list(result.columns) == list(expected.columns)
    assert result.shape == expected.shape
    error = np.abs(result.to_numpy() - expected.to_numpy()).max(axis=0)
    assert (error <= 1e-9 * np.ptp(expected.to_numpy(), axis=0)).all()


@pytest.mark.parametrize(("sensor", "side"), [("accelerometer", "left"), ("both", "right")])
def test_imu(read, sensor, side):
    result = preprocess_imu_data(read("input_imu"), IMUConfig(), sensor, side)
    assert_same(result, read(f"imu_{sensor}_{side}"))


def test_resampling(read):
    imu = read("input_imu")
    result = resample_data(imu, "time", list(imu.columns[1:]), 100, 64)
    assert_same(result, read("resample_100_to_64"))


def test_ppg_that_starts_later(read):
    ppg, acc = preprocess_ppg_data(
        read("input_ppg"),
        PPGConfig(),
        "2021-06-27T16:52:25Z",
        read("input_imu"),
        IMUConfig(),
        "2021-06-27T16:52:20Z",
    )
    assert_same(ppg, read("ppg_5s_after_imu.ppg"))
    assert_same(acc, read("ppg_5s_after_imu.acc"))
