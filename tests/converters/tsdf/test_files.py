"""Metadata, binaries and channels, as different labs write them."""

import json

import numpy as np
import pytest

from locostd_converters.tsdf import TsdfConverter
from tests.converters.tsdf.reading import read
from tests.samples.tsdf import (
    IMU_CHANNELS,
    arm_swing,
    dates,
    watch_steps_ms,
    write_binary,
    write_imu,
    write_metadata,
    write_ppg,
    write_sample,
)

TIME_S = np.arange(1000) / 100
VALUES = arm_swing(TIME_S)


def write_plain(folder, values=VALUES, labels=IMU_CHANNELS, **fields):
    entries = [
        write_binary(folder, "time.bin", TIME_S, {"time": "s"}),
        write_binary(folder, "values.bin", values, labels) | fields,
    ]
    return write_metadata(folder / "meta.json", entries, 10)


def test_imu_and_ppg_share_one_clock_and_keep_quality(tmp_path):
    sample = write_sample(tmp_path)
    (trial,) = TsdfConverter().trials(sample.files[:2])
    assert set(trial.files) == set(sample.files)
    outcome = read(tmp_path, watch_side="right")
    (imu_info, imu), (ppg_info, ppg) = outcome.one(), outcome.one("ppg_data")
    assert imu_info.start_time == ppg_info.start_time == "2024-03-01T09:00:00Z"
    assert (imu["time_s"][0], ppg["time_s"][0]) == (0, 2.5)
    assert (imu_info.sensor, imu_info.high_passed) == ("right_wrist", ())
    assert imu_info.rate_hz == pytest.approx(100, rel=1e-3)
    assert imu["quality"].mean() == pytest.approx(0.9, abs=0.01)
    expected = arm_swing(imu["time_s"].to_numpy())
    np.testing.assert_allclose(imu.to_numpy()[:, 1:7], expected, atol=0.031)


@pytest.mark.parametrize("dtype", [">i2", "<i4", ">i8", ">u2", "<f2", ">f4", ">f8", "i1"])
def test_every_number_type_and_byte_order(tmp_path, dtype):
    counts = np.arange(6000).reshape(-1, 6) % 101
    write_plain(tmp_path, counts.astype(dtype), scale_factors=0.1)
    np.testing.assert_allclose(read(tmp_path).one()[1].to_numpy()[:, 1:], counts / 10, rtol=1e-15)


@pytest.mark.parametrize(
    ("name", "unit", "column", "factor"),
    [
        ("accelerometer_{}", "g", "acc_y", 9.81),
        ("acceleration_{}", "g", "acc_y", 9.80665),
        ("Acc {}", "mg", "acc_y", 0.00980665),
        ("{}", "m/s^2", "acc_y", 1),
        ("{}", "deg/s", "gyr_y", 1),
        ("gyroscope_{}", "rad/s", "gyr_y", 180 / np.pi),
    ],
)
def test_names_and_units(tmp_path, name, unit, column, factor):
    write_plain(tmp_path, VALUES[:, :3], {name.format(axis): unit for axis in "yzx"})
    np.testing.assert_allclose(read(tmp_path).one()[1][column], VALUES[:, 0] * factor)


def test_an_unknown_unit_is_asked_for(tmp_path):
    write_plain(tmp_path, VALUES[:, :3], {f"acceleration_{axis}": "counts" for axis in "xyz"})
    assert read(tmp_path).error.option == "acc_unit"
    assert read(tmp_path, acc_unit="m_s2").one()[1]["acc_x"][0] == VALUES[0, 0]


def test_angles_are_no_gyroscope_and_other_channels_are_kept(tmp_path):
    write_plain(tmp_path, labels=IMU_CHANNELS | {f"rotation_{axis}": "deg" for axis in "xyz"})
    info, frame = read(tmp_path).one()
    assert frame.columns[4:] == ["rotation_x", "rotation_y", "rotation_z"]
    assert info.units["rotation_x"] == "deg"


def test_legacy_keys_in_utf16(tmp_path):
    steps = write_binary(tmp_path, "t.bin", watch_steps_ms(1000), {"time": "ms"})
    steps |= {"channels": "time", "units": "ms", "time_encode": "difference"}
    values = write_binary(tmp_path, "v.bin", VALUES, IMU_CHANNELS)
    path = write_metadata(tmp_path / "old.json", [steps, values], 10)
    text = path.read_text()
    for new, old in [
        ("study_id", "project_id"),
        ("channels", "quantities"),
        ("data_type", "datatype"),
        ("_iso8601", "_datetime_iso8601"),
    ]:
        text = text.replace(new, old)
    path.write_text(text, encoding="utf-16")
    assert read(tmp_path).one()[1]["time_s"][-1] == pytest.approx(10, abs=0.05)


def test_nested_days_become_recordings_and_other_sensors_are_named(tmp_path):
    channels = {"time": "ms"} | IMU_CHANNELS
    days = [
        dates(10, after_s=86_400 * day)
        | {
            "imu": write_binary(
                tmp_path, f"{day}.bin", np.c_[1000 * TIME_S, VALUES + day], channels
            ),
            "more": [[write_binary(tmp_path, f"t{day}.bin", np.ones(3), {"temperature": "C"})]],
        }
        for day in (1, 0)
    ]
    write_metadata(tmp_path / "meta.json", days, 0)
    outcome = read(tmp_path)
    assert [recording.name for recording in outcome.recordings] == ["segment_1", "segment_2"]
    assert [frame["acc_x"][0] for _, frame in outcome.tables] == [VALUES[0, 0], VALUES[0, 0] + 1]
    assert outcome.tables[1][0].info.start_time == "2024-03-02T09:00:00Z"
    assert "Left out t0.bin" in outcome.log


def test_two_sensors_each_get_their_own_time_file(tmp_path):
    entries = [
        write_binary(tmp_path, f"{side}_{part}.bin", values, channels)
        for side, lag_s in (("left", 0), ("right", 0.005))
        for part, values, channels in (
            ("values", VALUES, IMU_CHANNELS),
            ("time", TIME_S + lag_s, {"time": "s"}),
        )
    ]
    write_metadata(tmp_path / "meta.json", entries, 10)
    starts = {table.name: frame["time_s"][0] for table, frame in read(tmp_path).tables}
    assert starts == {"device_left": 0, "device_right": 0.005}


def test_two_sensors_may_share_a_time_file(tmp_path):
    entries = [write_binary(tmp_path, "time.bin", TIME_S, {"time": "s"})]
    entries += [write_binary(tmp_path, f"s{i}.bin", VALUES + i, IMU_CHANNELS) for i in (0, 1)]
    write_metadata(tmp_path / "meta.json", entries, 10)
    assert read(tmp_path).one(name="device_s1")[1]["acc_x"][0] == VALUES[0, 0] + 1


def test_only_one_devices_overlapping_files_are_joined(tmp_path):
    def trials(folder):
        return len(TsdfConverter().trials(sorted(folder.rglob("*.json"))))

    steps = watch_steps_ms(500)
    for case, fields, count in [
        ("same", {}, 1),
        ("later", {"after_s": 60}, 2),
        ("other", {"subject_id": "S02"}, 2),
    ]:
        write_imu(tmp_path / case / "imu", steps)
        write_ppg(tmp_path / case / "ppg", steps, **fields)
        assert trials(tmp_path / case) == count
    for person in ("a", "b"):
        write_imu(tmp_path / "people" / person, steps)
        write_ppg(tmp_path / "people" / person, steps)
    assert trials(tmp_path / "people") == 2


def test_a_broken_sensor_does_not_stop_the_other(tmp_path):
    write_sample(tmp_path)
    (tmp_path / "ppg_values.bin").write_bytes(b"\0" * 100)
    outcome = read(tmp_path)
    assert "cut off" in outcome.error.cause
    assert [table.info.datatype for table, _ in outcome.tables] == ["sensor_data"]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"file_name": "../values.bin"}, "inside its own folder"),
        ({"file_name": "time.bin"}, "same file"),
        ({"file_name": "absent.bin"}, "absent.bin that it describes is missing"),
        ({"rows": 10**15}, "cut off"),
        ({"rows": 500}, "would fit 1,000 rows"),
        ({"rows": "many"}, "rows has"),
        ({"bits": 32}, "would fit 64 bits"),
        ({"bits": 8}, "16, 32 or 64 for floats"),
        ({"endianness": "not applicable"}, "little or big"),
        ({"units": ["g"]}, "units 1"),
        ({"scale_factors": [1, 2]}, "scale_factors 2"),
        ({"scale_factors": 0}, "other than 0"),
        ({"scale_factors": float("nan")}, "finite"),
        ({"compression": "zip"}, "uncompressed"),
        ({"channels": ["acc_x"] * 6, "units": ["g"] * 6}, "both become"),
        ({"channels": ["acc_x", *"abcde"]}, "three axes"),
        ({"channels": [*"abcdef"]}, "no IMU or PPG channel"),
        ({"start_iso8601": "2024-03-01"}, "ISO 8601"),
    ],
)
def test_what_is_wrong_is_named(tmp_path, fields, cause):
    write_plain(tmp_path, **fields)
    assert cause in read(tmp_path).error.cause


def test_other_json_is_not_claimed(tmp_path):
    path = tmp_path / "images_meta.json"
    path.write_text(json.dumps({"images": [{"file_name": "a.png"}]}))
    assert not TsdfConverter().detect(path)
    assert not TsdfConverter().detect(tmp_path / "absent.json")
