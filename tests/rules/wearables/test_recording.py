"""The tables of one recording against each other."""

import numpy as np
import polars as pl
import pytest

import locostd
from tests.real_data import DATA, EXPECTED, needs_real_data
from tests.rules.wearables.recordings import codes, write_recording
from tests.samples.gaitmap import foot

AT_100 = {"rate_hz": 100}
SAMPLES = pl.from_pandas(foot().head(1000)).with_columns(time_s=pl.int_range(1000) / 100)
STRIDES = {"s_id": [0, 1, 2], "start": [500, 600, 860], "end": [600, 720, 1000], "wb_id": [1] * 3}


def positions(lengths, ids=(0, 1, 2)):
    rows = {"s_id": np.repeat(ids, lengths), "sample": np.concatenate([range(n) for n in lengths])}
    return rows | {f"pos_{axis}": np.zeros(sum(lengths)) for axis in "xyz"}


SOUND = {
    "foot__sensor_data": (SAMPLES, AT_100),
    "foot__stride_list": (STRIDES, AT_100),
    "foot__walking_bouts": ({"wb_id": [0, 1], "start": [0, 500], "end": [90, 1000]}, AT_100),
    "foot__initial_contacts": ({"wb_id": [1, 1], "step_id": [0, 1], "ic": [500, 999]}, AT_100),
    "foot__turns": ({"wb_id": [0], "turn_id": [0], "start": [10], "end": [90]}, AT_100),
    "foot__position_list": (positions([101, 121, 141]), AT_100),
    "gait__windows": ({"time_s": [0.0, 1.0, 2.0, 4.0]}, {"window_s": 6}),
}


def check(folder, **changed):
    return locostd.validate(write_recording(folder, **SOUND | changed))


@pytest.mark.parametrize(
    "changed",
    [
        {},
        {"foot__position_list": (positions([100, 120, 140]), AT_100)},
        {"foot__position_list": (positions([50, 60, 70]), {"rate_hz": 50})},
        {"foot__position_list": (positions([50, 60, 70]), {})},
        {"other__stride_list": (STRIDES | {"end": [510, 610, 870]}, AT_100 | {"sensor": "foot"})},
        {
            "foot__turns": (
                {"wb_id": ["1"], "turn_id": [0], "start": [1000], "end": [2000]},
                {"rate_hz": 200},
            )
        },
    ],
)
def test_sound_recordings(tmp_path, changed):
    assert codes(check(tmp_path, **changed)) == []


@pytest.mark.parametrize(
    ("name", "rows", "code", "variant"),
    [
        (
            "foot__turns",
            {"wb_id": [5], "turn_id": [0], "start": [1], "end": [9]},
            "bout-unknown",
            "default",
        ),
        (
            "foot__turns",
            {"wb_id": [0], "turn_id": [0], "start": [1], "end": [99]},
            "outside-bout",
            "default",
        ),
        (
            "foot__initial_contacts",
            {"wb_id": [1, 1], "step_id": [0, 1], "ic": [0, 60]},
            "outside-bout",
            "relative",
        ),
        (
            "foot__walking_bouts",
            {"wb_id": [0, 1], "start": [0, 500], "end": [90, 1001]},
            "span-bounds",
            "past_end",
        ),
        ("foot__stride_list", STRIDES | {"end": [600, 720, 1001]}, "stride-bounds", "past_end"),
        (
            "foot__position_list",
            positions([101, 121, 141], [0, 1, 9]),
            "trajectory-unknown",
            "default",
        ),
        ("foot__position_list", positions([101, 141, 141]), "trajectory-duration", "default"),
        ("foot__position_list", positions([50, 60, 70]), "trajectory-duration", "rate"),
        ("gait__windows", {"time_s": [0.0, 1.0, 2.0, 9.0]}, "span-bounds", "windows"),
        ("gait__windows", {"time_s": [0.0, 1e3, 2e3, 3e3]}, "time-unit-mismatch", "windows"),
        ("gait__windows", {"time_s": [0.0, 1e-3, 2e-3, 3e-3]}, "time-unit-mismatch", "windows"),
    ],
)
def test_one_fault_gives_one_finding_in_its_table(tmp_path, name, rows, code, variant):
    (finding,) = check(tmp_path, **{name: (rows, SOUND[name][1])}).findings
    assert (finding.code, finding.variant) == (code, variant)
    assert finding.path.endswith(name.replace("__", ".") + ".parquet")


def test_a_list_with_no_rate_must_agree_on_one(tmp_path):
    report = check(tmp_path, foot__position_list=(positions([50, 60, 90]), {}))
    assert codes(report) == ["trajectory-duration"]


def test_trajectories_of_an_empty_stride_list(tmp_path):
    report = check(tmp_path, foot__stride_list=(pl.DataFrame(STRIDES).clear(), AT_100))
    assert codes(report) == ["trajectory-unknown"]


def test_files_that_only_share_a_folder_are_not_compared(tmp_path):
    SAMPLES.head(600).write_csv(tmp_path / "anna.csv")
    pl.DataFrame(STRIDES).write_csv(tmp_path / "ben.csv")
    report = locostd.validate(tmp_path)
    assert codes(report) == []
    assert any("against the others" in entry.what for entry in report.not_checked)


@needs_real_data
def test_gaitmaps_own_files():
    report = locostd.validate([DATA / "gaitmap", EXPECTED / "gaitmap"])
    assert (len(report.files), report.findings) == (24, ())


@needs_real_data
def test_a_real_file_in_g():
    assert codes(locostd.validate(DATA / "mobilised" / "csv")) == ["acc-in-g"]


@needs_real_data
def test_every_real_reference_passes_without_an_error(tmp_path):
    files = {"walking_bouts": "wb_list", "initial_contacts": "ic_list", "turns": "turn_parameters"}
    by = ["participant", "recording", "reference", "level"]
    for datatype, name in files.items():
        rows = pl.read_csv(EXPECTED / "mobgap" / f"{name}.csv").filter(~pl.col("relative_to_wb"))
        for key, part in rows.partition_by(by, as_dict=True, include_key=False).items():
            (folder := tmp_path / "_".join(key).replace("/", "")).mkdir(exist_ok=True)
            write_recording(folder, **{f"back__{datatype}": (part, AT_100)})
    report = locostd.validate(tmp_path)
    assert len(report.files) > 40
    assert set(codes(report)) <= {"outside-bout"}
