import json
from functools import partial

import numpy as np
import polars as pl
import pytest

from locostd_converters.paradigma import ParadigmaConverter
from locostd_converters.tsdf import TsdfConverter
from tests.converters.tsdf import reading
from tests.real_data import DATA, needs_real_data
from tests.samples.paradigma import prepared, write, write_sample
from tests.samples.tsdf import arm_swing, write_binary, write_metadata

read = partial(reading.read, converter=ParadigmaConverter)


def test_a_run_is_one_recording(tmp_path):
    write_sample(tmp_path)
    outcome = read(tmp_path)
    assert len(outcome.recordings) == 1
    info, raw = outcome.one(name="wrist")
    np.testing.assert_allclose(raw["acc_x"], 9.81 * prepared()["accelerometer_x"])
    assert info.high_passed == ()
    info, filtered = outcome.one(name="wrist_preprocessed")
    assert info.high_passed == ("acc_x", "acc_y", "acc_z")
    assert filtered["grav_x"].mean() == pytest.approx(9.2, abs=0.1)
    info, _ = outcome.one("windows")
    assert (info.window_s, info.units["pred_gait_proba"]) == (6, "probability")
    rows = outcome.one("measures")[1].drop("time_s").rows()
    assert ("arm_swing", "unfiltered/segment_1/swing_2", "range_of_motion", 24.5, "deg") in rows
    assert ("gait", "unfiltered/0_20", "duration_s", 14, "s") in rows
    assert len(rows) == 8


def test_a_run_over_several_files_is_split(tmp_path):
    for name in "ab":
        write(tmp_path / "prepared_data" / f"{name}.parquet", prepared(2))
    rates = {"time": [0.0, 2, 0], "pulse_rate": [70.0, 72, 90], "file_key": ["a", "a", "b"]}
    write(tmp_path / "quantifications_pulse_rate.parquet", pl.DataFrame(rates))
    totals = {"metadata": {"nr_pr_est": 3, "note": "x"}, "pr_aggregates": {"99p_pulse_rate": None}}
    (tmp_path / "aggregations_pulse_rate.json").write_text(json.dumps(totals))
    outcome = read(tmp_path)
    values = {
        recording.name: list(table.data["value"].fill_nan(None))
        for recording in outcome.recordings
        for table in recording.tables
        if table.info.datatype == "measures"
    }
    assert values == {"a": [70, 72], "b": [90], "all_files": [3, None]}
    assert "not numbers: note" in outcome.log


def test_prepared_data_is_preprocessed_once(tmp_path):
    files = write_sample(tmp_path).files
    theirs = read(tmp_path, preprocess=True, watch_side="left")
    assert "nothing was preprocessed again" in theirs.log
    expected = theirs.one(name="left_wrist_preprocessed")[1]
    files[1].unlink()
    ours = read(tmp_path, preprocess=True, watch_side="left").one()[1]
    np.testing.assert_allclose(ours, expected, atol=1e-10)


def test_a_window_length_is_claimed_only_at_the_default_step(tmp_path):
    path = tmp_path / "individual_files" / "a" / "classification" / "gait_predictions.parquet"
    columns = {"time": [0.0, 2, 4], "pred_gait_proba": [0.1, None, 1], "pred_gait": [False] * 3}
    write(path, pl.DataFrame(columns))
    info, frame = read(tmp_path).one("windows")
    assert info.window_s is None
    np.testing.assert_array_equal(frame.row(1), [2, np.nan, 0])
    write(path, pl.DataFrame(columns).clear())
    assert read(tmp_path).one("windows")[1].shape == (0, 3)


def test_a_broken_file_does_not_stop_the_others(tmp_path):
    files = write_sample(tmp_path).files
    files[2].write_bytes(files[2].read_bytes()[:-20])
    outcome = read(tmp_path)
    assert outcome.error.path == str(files[2])
    assert len(outcome.tables) == 3


def test_another_labs_prepared_data_is_not_claimed(tmp_path):
    path = write(tmp_path / "prepared_data" / "a.parquet", pl.DataFrame({"knee": [1.0]}))
    assert not ParadigmaConverter().detect(path)


def test_arm_swings_in_tsdf_need_no_time(tmp_path):
    channels = {"segment_nr": "none", "range_of_motion": "deg"}
    entry = write_binary(tmp_path, "swings.bin", np.array([[3.0, 20], [3, 25]]), channels)
    write_metadata(tmp_path / "arm_swing_meta.json", [entry], 600)
    frame = read(tmp_path).one("measures")[1]
    assert frame["scope", "value"].rows() == [("segment_3/swing_1", 20), ("segment_3/swing_2", 25)]


def test_a_few_windows_in_a_long_recording(tmp_path):
    for label, mismatched in (("relative_s", False), ("relative_ms", True)):
        entries = [
            write_binary(tmp_path, "t.bin", 300 + np.arange(9.0), {"time": label}),
            write_binary(tmp_path, "v.bin", np.ones(9), {"pred_gait_proba": "probability"}),
        ]
        write_metadata(tmp_path / "gait_meta.json", entries, 3000)
        assert bool(read(tmp_path).errors) == mismatched
        assert read(tmp_path, time_unit="s").one("windows")[1]["time_s"][0] == 300


@pytest.mark.parametrize("gravity", [True, False])
def test_acceleration_that_paradigma_only_high_passed_is_marked(tmp_path, gravity):
    time_s = np.arange(3000) / 100
    acc = arm_swing(time_s)[:, :3] / 9.81
    channels = {"time": "relative_s"} | {f"accelerometer_{axis}": "g" for axis in "xyz"}
    values = np.c_[time_s, acc if gravity else acc - acc.mean(axis=0)]
    write_metadata(tmp_path / "meta.json", [write_binary(tmp_path, "a.bin", values, channels)], 30)
    assert bool(reading.read(tmp_path).one()[0].high_passed) != gravity


@needs_real_data
def test_each_real_file_belongs_to_one_trial():
    files = [path for path in (DATA / "paradigma").rglob("*.*") if path.is_file()]
    listed = [
        path
        for converter in (TsdfConverter(), ParadigmaConverter())
        for trial in converter.trials([path for path in files if converter.detect(path)])
        for path in trial.files
    ]
    assert sorted(listed) == sorted(files)


@needs_real_data
def test_the_real_faults_are_named_and_can_be_settled():
    errors = read(DATA / "paradigma").errors
    assert [error.option for error in errors] == ["time_unit", "time_unit", "ignore_stray_bytes"]
    assert all("time-unit-mismatch" in error.cause for error in errors[:2])

    outcome = read(DATA / "paradigma", time_unit="s", ignore_stray_bytes=True)
    quality = outcome.one("windows", "wrist_pulse_quality_predictions")[1]
    np.testing.assert_array_equal(quality["time_s"], np.arange(639))
    assert "Left out classification_sqa_sync.bin" in outcome.log
    stored, run = (frame for table, frame in outcome.tables if "tremor" in (table.name or ""))
    np.testing.assert_array_equal(stored["time_s"], run["time_s"])
    measures = pl.concat(frame for table, frame in outcome.tables if "value" in frame.columns)
    assert set(measures["domain"]) == {"gait", "arm_swing", "tremor", "pulse_rate"}
    rates = measures.filter(name="pulse_rate")["value"]
    assert (len(rates), rates[0]) == (6, pytest.approx(86.40072))


def test_a_gap_that_paradigma_interpolated_across_is_noted(tmp_path):
    raw, filtered = write_sample(tmp_path).files[:2]
    assert "interpolated across" not in read(tmp_path).log
    outside_gap = ~pl.col("time").is_between(5, 8, closed="none")
    write(raw, prepared().filter(outside_gap))
    assert "gaps of up to 3 s, and ParaDigMa interpolated across" in read(tmp_path).log
    write(filtered, pl.read_parquet(filtered).filter(outside_gap))
    assert "interpolated across" not in read(tmp_path).log
