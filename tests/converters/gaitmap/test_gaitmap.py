import numpy as np
import pandas as pd
import polars as pl
import pytest

import locostd
from locostd.errors import MissingOptionError, SourceError
from locostd.frames import rotate_by_mounting, to_foot_body_frame
from locostd.frames.mounting import mounting_matrix
from locostd_converters.gaitmap import GaitmapConverter
from tests.real_data import DATA, EXPECTED, needs_real_data
from tests.samples.gaitmap import both_feet, both_strides, foot, min_vel_strides

CONVERTER = GaitmapConverter()
REAL = DATA / "gaitmap"
SUBJECT = {"subject": "GM_AB01", "task": "level_walking", "jobs": 0}


def read_files(*files, **options):
    (trial,) = CONVERTER.trials(files)
    (recording,) = CONVERTER.read(trial, CONVERTER.options(**options))
    return recording


def read(folder, options=None, **tables):
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv")
    files = (folder / f"{name}.csv" for name in tables)
    return read_files(*files, **{"rate_hz": 100} if options is None else options)


def table(recording, datatype, sensor="left_foot"):
    return next(
        t for t in recording.tables if (t.info.datatype, t.info.sensor) == (datatype, sensor)
    )


def kept(recording, side="left"):
    spans = [span for span in recording.spans if span.side == side and not span.drop_reason]
    return [(round(span.start_s, 6), round(span.end_s, 6)) for span in spans]


def notes(recording):
    return " ".join(change.detail for change in recording.changes)


CYCLES = [(round(1 + 1.1 * n, 6), round(2.1 + 1.1 * n, 6)) for n in range(8)]


def test_cycles_run_from_contact_to_contact_in_every_stride_type(tmp_path):
    contacts = min_vel_strides()["pre_ic"]
    ic = pd.DataFrame({"start": contacts, "end": contacts + 110, "ic": contacts})
    segmented = ic.assign(
        start=contacts - 45, end=contacts + 65, tc=contacts - 42, min_vel=contacts + 30
    )
    for strides, kind, cycles in [
        (min_vel_strides(), "min_vel", CYCLES),
        (ic, "ic", CYCLES),
        (segmented.drop(index=3), "segmented", CYCLES[:2] + CYCLES[4:7]),
    ]:
        recording = read(tmp_path, imu_left=foot(), strides_left=strides)
        assert (table(recording, "stride_list").info.stride_type, kept(recording)) == (kind, cycles)


def test_a_turn_and_a_missed_contact_are_dropped_with_their_reason(tmp_path):
    strides = min_vel_strides().drop(index=6)
    strides.loc[5, ["ic", "end"]] += 110
    recording = read(tmp_path, imu_left=foot(turn_in=2), strides_left=strides)
    reasons = {round(s.start_s, 1): s.drop_reason for s in recording.spans if s.drop_reason}
    assert reasons == {
        3.2: "it spans a turn of about 90°",
        6.5: "it lasts 2.0 times as long as the foot's usual cycle",
    }
    options = {"rate_hz": 100, "max_turn_deg": 120}
    assert len(kept(read(tmp_path, options, imu_left=foot(turn_in=2), strides_left=strides))) == 6


def test_the_rate_is_asked_for_unless_the_index_is_in_seconds(tmp_path):
    data = both_feet()
    for tables in (
        {"imu": data},
        {"strides": both_strides()},
        {"imu": data.set_axis(data.index * 9.9)},
    ):
        with pytest.raises(MissingOptionError, match="--set rate_hz="):
            read(tmp_path, {}, **tables)
    in_seconds = data.set_axis(5 + data.index / 100)
    recording = read(tmp_path, {}, imu=in_seconds, strides=both_strides())
    assert ({t.info.rate_hz for t in recording.tables}, kept(recording)) == ({100}, CYCLES)
    with pytest.raises(SourceError, match=r"run at 100 Hz, but rate_hz is 204\.8"):
        read(tmp_path, {"rate_hz": 204.8}, imu=in_seconds)


def test_lost_rows_stay_a_gap_and_repeated_rows_are_refused(tmp_path):
    recording = read(tmp_path, imu_left=foot().drop(index=range(10, 15)))
    assert table(recording, "sensor_data").data["time_s"][9:11].to_list() == [0.09, 0.15]
    with pytest.raises(SourceError, match="must rise"):
        read(tmp_path, imu_left=pd.concat([foot(), foot()]))


@pytest.mark.parametrize(
    ("mounting", "why"),
    [
        ("x:up,y:forward", "gravity is 90°"),
        ("x:right,z:up", "swings about an axis"),
        ("x:backward,z:up", "points backward"),
    ],
)
def test_the_devices_own_axes_need_a_mounting(tmp_path, mounting, why):
    device = rotate_by_mounting(
        foot(), mounting_matrix(mounting, "foot_sensor").T, frame="foot_sensor"
    )
    tables = {"imu_left": device, "strides_left": min_vel_strides()}
    recording = read(tmp_path, **tables)
    assert (table(recording, "sensor_data").info.frame, recording.signals) == ("device", ())
    assert why in notes(recording)

    recording = read(tmp_path, {"rate_hz": 100, "left_mounting": mounting}, **tables)
    rotated = table(recording, "sensor_data")
    assert (rotated.info.frame, kept(recording)) == ("foot_sensor", CYCLES)
    np.testing.assert_allclose(rotated.data.drop("time_s"), foot(), atol=1e-9)


def test_body_frame_and_other_units_give_the_same_signals(tmp_path):
    strides = min_vel_strides("right")
    data = foot("right", turn_in=4)
    plain = read(tmp_path, imu_right=data, strides_right=strides)
    options = {"rate_hz": 100, "acc_unit": "g", "gyr_unit": "rad/s"}
    scaled = to_foot_body_frame(data, "right") / ([9.80665] * 3 + [180 / np.pi] * 3)
    other = read(tmp_path, options, imu_right=scaled, strides_right=strides)
    assert other.spans == plain.spans
    for first, second in zip(plain.signals, other.signals, strict=True):
        np.testing.assert_allclose(first.values, second.values, atol=1e-9)


def test_a_sensor_is_on_a_foot_only_if_something_says_so(tmp_path):
    data = pd.concat({"left_wrist": foot(), "l_instep": foot()}, axis=1)
    recording = read(tmp_path, imu=data)
    assert [(t.info.sensor, t.info.frame) for t in recording.tables] == [
        ("left_wrist", "device"),
        ("l_instep", "device"),
    ]
    options = {"rate_hz": 100, "left_sensor": "l_instep"}
    assert kept(read(tmp_path, options, imu=data, strides=both_strides())) == CYCLES
    with pytest.raises(MissingOptionError, match="--set side="):
        read(tmp_path, imu=both_feet(), strides=min_vel_strides())


def test_stride_ids_become_unique_and_trajectories_follow(tmp_path):
    index = pd.MultiIndex.from_product(
        [["left_sensor", "right_sensor"], range(8), range(111)], names=[None, "s_id", "sample"]
    )
    positions = pd.DataFrame(0.0, index=index, columns=["pos_x", "pos_y", "pos_z"])
    recording = read(tmp_path, strides=both_strides(), positions=positions)
    strides, path = (
        table(recording, kind, "right_foot") for kind in ("stride_list", "position_list")
    )
    assert strides.data["s_id", "source_s_id"].row(0) == (8, 0)
    assert (path.data["s_id"].unique().sort().to_list(), path.info.rate_hz) == (
        [*range(8, 16)],
        100,
    )


def test_parquet_gives_what_csv_gives(tmp_path):
    data = both_feet()
    data = data.set_axis(data.index / 100)
    twin = read(tmp_path, {}, imu=data, strides=both_strides())
    data.to_parquet(tmp_path / "imu.parquet")
    both_strides().to_parquet(tmp_path / "strides.parquet")
    recording = read_files(*tmp_path.glob("*.parquet"))
    assert recording.spans == twin.spans
    for first, second in zip(recording.tables, twin.tables, strict=True):
        assert first.data.equals(second.data.select(first.data.columns))


def test_titles_above_the_header_and_two_spellings_of_a_foot(tmp_path):
    twin = read(tmp_path, imu=both_feet(), strides=both_strides())
    imu, strides = tmp_path / "imu.csv", tmp_path / "strides.csv"
    imu.write_text("sep=,\n\nSubject,P01\n" + imu.read_text())
    strides.write_text(strides.read_text().replace("left,3", "Left,3"))
    recording = read_files(imu, strides, rate_hz=100)
    for first, second in zip(recording.tables, twin.tables, strict=True):
        assert first.data.equals(second.data)
    strides.write_text(strides.read_text().replace("Left,3", "lfet,3"))
    assert "'lfet', which is no foot" in notes(read_files(imu, strides, rate_hz=100))


def test_files_of_two_people_are_not_joined(tmp_path):
    names = ["p01_imu", "p01_stride_events", "p02_stride_events"]
    for name, rows in zip(names, [both_feet(), both_strides(), both_strides()], strict=True):
        rows.to_csv(tmp_path / f"{name}.csv")
    trials = CONVERTER.trials(list(tmp_path.iterdir()))
    assert [[path.stem for path in trial.files] for trial in trials] == [names[:2], names[2:]]


def test_a_missing_axis_and_a_bad_cell_are_named(tmp_path):
    with pytest.raises(SourceError, match=r"right_sensor: .*lacks gyr_y"):
        read(tmp_path, imu=both_feet().drop(columns=[("right_sensor", "gyr_y")]))
    strides = both_strides().astype({"ic": object})
    strides.iloc[3, 2] = "soon"
    with pytest.raises(SourceError, match="line 5, column ic: 'soon' is not a number"):
        read(tmp_path, strides=strides)


@needs_real_data
def test_the_real_files_convert_and_both_feet_lie_on_top_of_each_other(tmp_path):
    locostd.convert(REAL, tmp_path / "out", rate_hz=204.8, **SUBJECT)
    assert locostd.validate(tmp_path / "out").findings == ()
    phase = pl.read_parquet(tmp_path / "out" / "dataset_phase.parquet")
    left, right = (
        phase.filter(reference_side=side)["foot_ml_angular_velocity_ipsi_rad_s"]
        .to_numpy()
        .reshape(-1, 150)
        for side in ("left", "right")
    )
    assert (len(left), len(right)) == (27, 26)
    difference = left.mean(axis=0) - right.mean(axis=0)
    assert np.sqrt(np.mean(difference**2)) < 0.05 * np.ptp(left.mean(axis=0))


@needs_real_data
def test_another_tools_samples_are_not_claimed():
    assert all(map(CONVERTER.detect, REAL.glob("*.csv")))
    assert not any(map(CONVERTER.detect, (DATA / "mobilised" / "csv").iterdir()))


@needs_real_data
def test_the_real_turn_is_that_of_the_motion_capture():
    recording = read_files(
        REAL / "imu_sample.csv", REAL / "stride_events_sample.csv", rate_hz=204.8
    )
    turns = [int(s.drop_reason.split()[-1][:-1]) for s in recording.spans if s.drop_reason]
    # The heading in orientation_sample.csv changes by this much in strides 13, 41, 42 and 43.
    assert turns == pytest.approx([165, 29, 118, 32], abs=10)


@needs_real_data
def test_the_real_device_axes_rotate_into_gaitmaps_own_body_frame():
    files = REAL / "imu_sample_not_rotated.csv", REAL / "stride_events_sample.csv"
    assert read_files(*files, rate_hz=204.8).signals == ()
    mountings = {"left_mounting": "x:up,y:forward", "right_mounting": "x:up,y:backward"}
    expected = pl.read_csv(EXPECTED / "gaitmap" / "foot_body_frame.csv")
    rotated = read_files(*files, rate_hz=204.8, **mountings)
    aligned = read_files(REAL / "imu_sample.csv", files[1], rate_hz=204.8)
    # gaitmap's results carry the rounding of pandas' CSV parser, in their last digit.
    for recording, tolerance in ((aligned, 1e-12), (rotated, 1e-9)):
        assert len(recording.signals) == 12
        for signal in recording.signals:
            theirs = expected.filter(sensor=f"{signal.side}_sensor")[signal.source_name]
            np.testing.assert_allclose(signal.values[400:700], theirs, rtol=0, atol=tolerance)
