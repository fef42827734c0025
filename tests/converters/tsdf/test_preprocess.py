from functools import partial

import numpy as np
import polars as pl
import pytest

from locostd.numeric import stretches
from locostd.numeric.streaming import stream
from locostd.preprocessing import IMUConfig, PPGConfig, preprocess_imu_data, preprocess_ppg_data
from locostd_converters.tsdf import binaries, preprocess
from tests.converters.tsdf.reading import read
from tests.samples.tsdf import watch_steps_ms, write_imu, write_ppg, write_sample

SIGNALS = [f"{kind}_{axis}" for kind in ("acc", "gyr") for axis in "xyz"]
GRAVITY = [f"grav_{axis}" for axis in "xyz"]


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(binaries, "BATCH_CELLS", 8 * 3001)
    monkeypatch.setattr(preprocess, "stream", partial(stream, piece_samples=5000))


def in_memory(raw, side):
    config = IMUConfig({"TIME": "time_s"})
    config.accelerometer_colnames, config.gyroscope_colnames = SIGNALS[:3], SIGNALS[3:]
    config.gravity_colnames = GRAVITY
    return preprocess_imu_data(raw, config, "both", side)


def test_streaming_gives_the_result_in_memory(tmp_path):
    write_imu(tmp_path, watch_steps_ms(60_000))
    write_ppg(tmp_path, watch_steps_ms(50_000, seed=1), after_s=2.5)
    raw, done = read(tmp_path), read(tmp_path, preprocess=True, watch_side="right")

    info, imu = done.one()
    expected = in_memory(raw.one()[1], "right")
    np.testing.assert_allclose(imu[expected.columns], expected, rtol=0, atol=1e-10)
    assert (info.rate_hz, info.high_passed) == (100, ("acc_x", "acc_y", "acc_z"))
    assert set(imu["quality"]) == {0, 1}

    own_clock = raw.one("ppg_data")[1].select("green", time=pl.col("time_s") - 2.5)
    expected, _ = preprocess_ppg_data(own_clock, PPGConfig())
    ppg = done.one("ppg_data")[1]
    np.testing.assert_allclose(ppg["time_s"], expected["time"] + 2.5)
    np.testing.assert_allclose(ppg["green"], expected["green"], rtol=0, atol=1e-9 * 8000)
    kinds = [change.kind for change in done.recordings[0].changes]
    assert [kinds.count(kind) for kind in ("resample", "sign", "filter")] == [2, 3, 2]


def test_nothing_crosses_a_gap(tmp_path):
    steps = watch_steps_ms(9000)
    steps[[1000, 3001, 3006]] = 20, 60_000, 500
    write_imu(tmp_path, steps)
    raw = read(tmp_path).one()[1]
    outcome = read(tmp_path, preprocess=True, watch_side="left")
    done = outcome.one()[1]
    before, short, after = stretches(done["time_s"].to_numpy(), max_step_s=0.015)
    for span, source in ((before, raw[:3001]), (after, raw[3006:])):
        expected = in_memory(source, "left")
        np.testing.assert_allclose(done[span][expected.columns], expected, rtol=0, atol=1e-10)
    assert done[short]["acc_x"].is_nan().all()
    assert done[short]["gyr_x"].is_finite().all()
    for note in ("apart: 2 in", "are NaN: 1 in", "lost a few samples"):
        assert note in outcome.log


def test_the_side_is_never_assumed(tmp_path):
    write_imu(tmp_path, watch_steps_ms(500))
    assert read(tmp_path, preprocess=True).error.option == "watch_side"


def test_another_rate_with_a_lowpass_first(tmp_path):
    write_sample(tmp_path)
    outcome = read(tmp_path, preprocess=True, watch_side="left", resample_hz=25, antialias=True)
    np.testing.assert_allclose(np.diff(outcome.one()[1]["time_s"]), 0.04)
    assert "at 10 Hz" in outcome.log
    assert (
        "too slow"
        in read(tmp_path, preprocess=True, watch_side="left", resample_hz=1e6).error.cause
    )
