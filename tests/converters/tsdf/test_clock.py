import numpy as np
import pytest

from locostd_converters.tsdf import binaries
from tests.converters.tsdf.reading import read
from tests.samples.tsdf import IMU_CHANNELS, START, arm_swing, write_binary, write_metadata

TIME_S = np.arange(1000) / 100
STEPS_S = np.diff(TIME_S, prepend=0)
UNIX_S = START.timestamp() + TIME_S


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(binaries, "BATCH_CELLS", 8 * 300)


def write(folder, stored, label, length_s=10, **fields):
    entries = [write_binary(folder, "values.bin", arm_swing(TIME_S), IMU_CHANNELS)]
    if stored is not None:
        entries.append(write_binary(folder, "time.bin", stored, {"time": label}))
    write_metadata(folder / "meta.json", entries, length_s, **fields)


@pytest.mark.parametrize(
    ("stored", "label"),
    [
        (TIME_S, "relative_s"),
        (TIME_S * 1000, "relative_time_ms"),
        (TIME_S * 1e6, "us"),
        (STEPS_S * 1000, "time_delta_ms"),
        (STEPS_S, "difference_s"),
        (STEPS_S * 1000, "ms"),
        (UNIX_S, "time_absolute_unix_s"),
        (np.rint(UNIX_S * 1000).astype("i8"), "time_absolute_unix_ms"),
        (UNIX_S, "s"),
        (UNIX_S + 3600, "time_absolute_unix_s"),
        (TIME_S + 500, "s"),
    ],
)
def test_every_way_to_store_time(tmp_path, stored, label):
    write(tmp_path, stored, label)
    np.testing.assert_allclose(read(tmp_path).one()[1]["time_s"], TIME_S, atol=1e-6)


def test_unix_times_keep_what_the_start_date_rounded_off(tmp_path):
    write(tmp_path, UNIX_S + 0.75, "time_absolute_unix_s")
    assert read(tmp_path).one()[1]["time_s"][0] == 0.75
    write(tmp_path, UNIX_S - 0.25, "time_absolute_unix_s")
    info, frame = read(tmp_path).one()
    assert (info.start_time, frame["time_s"][0]) == ("2024-03-01T08:59:59.750000Z", 0)


@pytest.mark.parametrize(
    ("stored", "label", "truth"),
    [
        (TIME_S, "relative_time_ms", "s"),
        (TIME_S * 1000, "s", "ms"),
        (UNIX_S, "time_absolute_unix_ms", "s"),
        (STEPS_S, "time_delta_ms", "s"),
        (TIME_S * 1000, "time_delta_ms", "relative_ms"),
        (TIME_S, "time_delta_ms", "relative_s"),
        (STEPS_S * 1000, "relative_ms", "delta_ms"),
        (STEPS_S, "ms", "delta_s"),
    ],
)
def test_a_stale_label_is_refused_until_the_user_settles_it(tmp_path, stored, label, truth):
    write(tmp_path, stored, label)
    error = read(tmp_path).error
    assert "time-unit-mismatch" in error.cause
    assert (error.option, error.example) == ("time_unit", truth)
    time_s = read(tmp_path, time_unit=truth).one()[1]["time_s"]
    np.testing.assert_allclose(time_s, TIME_S, atol=1e-6)


def test_the_option_leaves_a_right_label_alone_and_can_confirm_one(tmp_path):
    write(tmp_path, TIME_S * 1000, "ms")
    assert read(tmp_path, time_unit="s").one()[1]["time_s"][-1] == 9.99
    write(tmp_path, TIME_S * 1000, "ms", length_s=10_000)
    assert read(tmp_path).error.example == "s"
    assert read(tmp_path, time_unit="ms").one()[1]["time_s"][-1] == 9.99


@pytest.mark.parametrize(("length_s", "note"), [(30, "were kept"), (0, "no span"), (-9, "no span")])
def test_a_careless_end_date_is_only_noted(tmp_path, length_s, note):
    write(tmp_path, TIME_S, "s", length_s)
    outcome = read(tmp_path)
    assert outcome.one()[1]["time_s"][-1] == 9.99
    assert note in outcome.log


def test_without_dates_an_impossible_rate_is_refused(tmp_path):
    write(tmp_path, TIME_S, "ms", length_s=0)
    assert read(tmp_path).error.example == "s"


def test_a_rate_stands_in_for_a_time_channel(tmp_path):
    write(tmp_path, None, None)
    assert read(tmp_path).error.option == "rate_hz"
    np.testing.assert_array_equal(read(tmp_path, rate_hz=100).one()[1]["time_s"], TIME_S)
    write(tmp_path, None, None, sampling_rate=100)
    np.testing.assert_array_equal(read(tmp_path).one()[1]["time_s"], TIME_S)
    write(tmp_path, None, None, sampling_rate=50)
    assert "20 s" in read(tmp_path).error.cause


def test_unordered_times_are_named_and_dropped_only_on_request(tmp_path):
    stored = TIME_S.copy()
    stored[300], stored[450] = stored[299], stored[440]
    write(tmp_path, stored, "s")
    kept = read(tmp_path)
    assert kept.one()[1].height == 1000
    assert "repeats (2.99 s) at row 300" in kept.log
    error = read(tmp_path, preprocess=True, watch_side="left").error
    assert (error.option, "backward" in error.cause) == ("drop_unordered", True)
    time_s = read(tmp_path, drop_unordered=True).one()[1]["time_s"]
    np.testing.assert_array_equal(time_s, np.delete(TIME_S, [300, 450]))


def test_a_missing_time_is_refused(tmp_path):
    write(tmp_path, np.where(TIME_S == 7, np.nan, TIME_S), "s")
    assert read(tmp_path).error.place == "row 700"
