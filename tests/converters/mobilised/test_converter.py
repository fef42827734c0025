import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal
from scipy.spatial.transform import Rotation

from locostd.cycles import tabulate
from locostd.errors import MissingOptionError, NothingToConvertError, SourceError
from locostd.frames import madgwick
from locostd.recording import Recording
from locostd_converters.mobilised import MobilisedConverter
from tests.samples import mobilised as simulated
from tests.samples.mobilised import EMPTY, bout, save, struct_array, write_participant

CONVERTER = MobilisedConverter()
ACC = ["acc_x", "acc_y", "acc_z"]
REFERENCE_TABLES = {"walking_bouts", "initial_contacts", "turns", "stride_list"}


@pytest.fixture(params=["7", "7.3"])
def version(request):
    return request.param


def read(path, **options):
    (trial,) = CONVERTER.trials([path])
    results = list(CONVERTER.read(trial, CONVERTER.options(**options)))
    recordings = [result for result in results if isinstance(result, Recording)]
    return recordings, [result for result in results if result not in recordings]


def read_one(folder, source, version="7", **options):
    """The recording, and the errors' text, of a file that holds only `source`."""
    path, _ = write_participant(folder / "HA/1", {"Test5": {"Trial1": source}}, version)
    recordings, errors = read(path, **options)
    return next(iter(recordings), None), " ".join(map(str, errors))


def table(recording, datatype, name="lower_back"):
    (found,) = (t for t in recording.tables if (t.name, t.info.datatype) == (name, datatype))
    return found


def details(recording):
    return " ".join(change.detail for change in recording.changes)


def with_bouts(*bouts):
    source = simulated.recording()
    source["Standards"]["INDIP"]["ContinuousWalkingPeriod"] = struct_array(bouts)
    return source


def with_sensor(**fields):
    source = simulated.recording()
    source["SU"]["LowerBack"] |= fields
    return source


@pytest.mark.parametrize("version", ["5", "7", "7.3"])
def test_a_lab_recording(tmp_path, version):
    path, info = write_participant(tmp_path / "HA/1091", version=version, WalkingAid_01=1.0)
    assert (CONVERTER.detect(path), CONVERTER.detect(info)) == (True, False)
    (recording,), errors = read(path)
    assert not errors
    assert (recording.name, recording.task) == ("TimeMeasure1_Test5_Trial1", "level_walking")
    assert recording.subject_metadata == {
        "weight_kg": 68.5, "height_m": 1.72, "sensor_height_m": 0.98, "walking_aid": True,
    }  # fmt: skip
    sensor = table(recording, "sensor_data")
    assert (sensor.info.frame, sensor.info.rate_hz) == ("lower_back_sensor", 100)
    assert sensor.info.start_time == "2020-09-13T14:26:40.000+02:00"
    np.testing.assert_allclose(sensor.data.drop("time_s"), np.hstack(simulated.walk()))
    strides = table(recording, "stride_list").data
    assert strides["start", "end", "ic", "lr_label"].row(0) == (99, 209, 99, "left")


def test_left_and_right_cycles_pool(tmp_path):
    recording, _ = read_one(tmp_path, simulated.recording())
    phase = tabulate(recording, task=recording.task, mass_kg=None).phase
    left, right = (
        phase.filter(reference_side=side).select("^lower_back.*$") for side in ("left", "right")
    )
    assert left.shape == (4 * 150, 6)
    np.testing.assert_allclose(left, right, atol=0.15)


def test_several_bouts_are_numbered_through_the_recording(tmp_path, version):
    turn = {"Turn_Start": 4.0, "Turn_End": 5.0, "Turn_Duration": 1.0, "Turn_Angle": -80.0}
    source = with_bouts(bout(4, samples_at_hz=100), bout(3, 3.75, samples_at_hz=100, **turn))
    recording, errors = read_one(tmp_path, source, version)
    assert not errors
    strides = table(recording, "stride_list").data
    assert strides["s_id", "wb_id", "source_s_id", "start", "end"].rows() == [
        (0, 0, 0, 99, 209), (1, 0, 1, 154, 264), (2, 1, 0, 374, 484),
    ]  # fmt: skip
    assert table(recording, "turns").data.rows() == [(1, 0, 399, 500, 1.0, -80.0, "right")]


def test_free_living_has_one_level_fewer(tmp_path, version):
    unreferenced = simulated.recording()
    del unreferenced["Standards"]
    visit = {"Recording1": unreferenced, "Recording4": simulated.recording()}
    path, _ = write_participant(tmp_path / "PD/4007/Free-living", visit, version)
    (first, fourth), errors = read(path)
    assert not errors
    assert (fourth.name, fourth.task, fourth.task_id) == (
        "TimeMeasure1_Recording4", "free_walk_episode", "recording4",
    )  # fmt: skip
    assert (fourth.participant, fourth.population, len(fourth.spans)) == ("PD/4007", "PD", 8)
    assert [t.info.datatype for t in first.tables] == ["sensor_data"]
    assert "no INDIP reference" in details(first)


@pytest.mark.parametrize(
    ("folder", "participant", "population"),
    [
        ("HA/1091/Laboratory", "HA/1091", "AB"),
        ("copd/3011", "COPD/3011", "IMP"),
        ("MS/001", "MS/001", "MS"),
        ("study/2079", "2079", None),
        ("Downloads", None, None),
    ],
)
def test_the_folders_say_whose_file_it_is(tmp_path, folder, participant, population):
    (trial,) = CONVERTER.trials([tmp_path / folder / "data.mat"])
    assert (trial.participant, trial.population) == (participant, population)


def test_detection_goes_by_content_and_then_by_place(tmp_path, version):
    renamed = save(tmp_path / "P7.MAT", {"data": {"TimeMeasure1": {"Test5": 1.0}}}, version)
    other = save(tmp_path / "data.mat", {"data": np.eye(3)}, version)
    assert (CONVERTER.detect(renamed), CONVERTER.detect(other)) == (True, False)
    with pytest.raises(SourceError, match="not a Mobilise-D"):
        read(other)
    damaged, _ = write_participant(tmp_path / "HA/1")
    damaged.write_bytes(b"")
    assert CONVERTER.detect(damaged)


@pytest.mark.parametrize(
    ("options", "strides"),
    [
        ({"level": "lwb"}, 3),
        ({"reference": "Stereophoto"}, 4),
        ({"reference": "Stereophoto", "level": "lwb"}, 0),
    ],
)
def test_the_reference_and_level_are_chosen(tmp_path, version, options, strides):
    recording, errors = read_one(tmp_path, simulated.recording(), version, **options)
    assert not errors
    assert table(recording, "stride_list").data.height == len(recording.spans) == strides


def test_positions_are_samples_of_the_sensor(tmp_path):
    recording, _ = read_one(tmp_path, simulated.recording(rate_hz=128))
    strides = table(recording, "stride_list")
    assert (strides.info.rate_hz, strides.data["start"][0]) == (128, 127)
    lengths = strides.data["end"] - strides.data["start"]
    np.testing.assert_allclose(lengths, strides.data["duration_s"] * 128, atol=1)


def test_channels_at_other_rates_keep_their_own_clocks(tmp_path):
    rates = {"Acc": 100.0, "Gyr": 50.0, "Mag": 10.0, "Bar": 100.0}
    fields = {"Gyr": simulated.walk(rate_hz=50)[1], "Mag": np.ones((80, 3)), "Bar": np.ones(800)}
    recording, errors = read_one(tmp_path, with_sensor(Fs=rates, **fields), orientation=True)
    assert not errors
    assert table(recording, "sensor_data").data.columns == ["time_s", *ACC, "barometer"]
    gyroscope = table(recording, "sensor_data", "lower_back_gyr")
    assert (gyroscope.info.rate_hz, gyroscope.data["time_s"][1]) == (50, 0.02)
    assert "Mag of LowerBack was left out" in details(recording)
    assert "No orientation list" in details(recording)
    assert tabulate(recording, task=recording.task, mass_kg=None).phase.height == 8 * 150


def test_other_positions_stay_in_their_own_axes(tmp_path, version):
    source = simulated.recording()
    source["SU"]["LeftWrist"] = simulated.sensor(rate_hz=50) | {"Gyr": EMPTY}
    recording, errors = read_one(tmp_path, source, version)
    wrist = table(recording, "sensor_data", "left_wrist")
    assert (wrist.info.frame, wrist.info.side, wrist.info.rate_hz) == ("device", "left", 50)
    assert (wrist.data.columns, len(recording.signals), errors) == (["time_s", *ACC], 6, "")


@pytest.mark.parametrize("sensors", [EMPTY, {"LowerBack": EMPTY}, {"LowerBack": {"Acc": EMPTY}}])
def test_without_the_sensor_the_reference_is_still_converted(tmp_path, version, sensors):
    recording, errors = read_one(tmp_path, simulated.recording() | {"SU": sensors}, version)
    assert "TimeMeasure1.Test5.Trial1: The lower-back sensor's data is missing" in errors
    assert {t.info.datatype for t in recording.tables} == REFERENCE_TABLES
    assert not recording.signals


def test_a_broken_reference_costs_only_the_cycles(tmp_path):
    source = with_bouts(bout(Stride_InitialContacts=np.full((8, 2), 77.0)))
    recording, errors = read_one(tmp_path, source)
    assert "does not land on the contacts" in errors
    assert ([t.info.datatype for t in recording.tables], recording.spans) == (["sensor_data"], ())


def test_one_bad_recording_does_not_stop_the_others(tmp_path):
    trials = {
        "Trial1": with_sensor(Fs={"Acc": 0.01, "Gyr": EMPTY}),
        "Trial2": EMPTY,
        "Trial3": "text",
        "Trial4": {"SU": {"LowerBack": {"Acc": np.ones((9, 2)), "Fs": 100.0}}},
        "Trial5": simulated.recording(),
    }
    path, info = write_participant(tmp_path / "HA/1", {"Test2": trials})
    info.write_bytes(b"")
    (recording,), errors = read(path)
    assert (recording.task, recording.task_id) == ("functional_task", "test2")
    assert errors[0].path == str(info)
    kinds = [MissingOptionError, NothingToConvertError, SourceError, SourceError]
    assert [type(error) for error in errors[1:]] == kinds
    assert [error.place[-1] for error in errors[1:]] == list("1234")
    assert len(read(path, rate_hz=100)[0]) == 2


def test_strides_that_are_not_one_cycle_are_reported(tmp_path):
    times_s = bout()["InitialContact_Event"]
    missed = bout(
        InitialContact_Event=np.where(np.arange(10) == 2, np.nan, times_s),
        Stride_InitialContacts=times_s[
            [[0, 4], [1, 3], [3, 7], [4, 6], [6, 6], [7, 9], [8, 8], [5, 7]]
        ],
    )
    missed["Stride_InitialContacts"][6, 1] = 9.0
    recording, _ = read_one(tmp_path, with_bouts(missed))
    reasons = [span.drop_reason for span in recording.spans]
    words = ["other foot", None, "same foot", None, None, "does not end", None, "outside"]
    for reason, word in zip(reasons, words, strict=True):
        assert word in reason if word else reason is None
    assert table(recording, "stride_list").data.height == 8
    assert [change.count for change in recording.changes if change.kind == "repair"] == [1]


def test_lost_samples_show_in_the_clock(tmp_path):
    stamps = simulated.sensor()["Timestamp"]
    stamps[300:] += 2
    recording, _ = read_one(tmp_path, with_sensor(Timestamp=stamps), orientation=True)
    assert table(recording, "sensor_data").data["time_s"][299, 300].to_list() == [2.99, 5.0]
    assert "Bouts with missing samples" in details(recording)
    assert len(tabulate(recording, task=recording.task, mass_kg=None).dropped) == 2

    recording, _ = read_one(tmp_path, with_sensor(Timestamp=stamps * 1000))
    assert table(recording, "sensor_data").data["time_s"][300] == 3
    assert "were not used" in details(recording)

    recording, errors = read_one(tmp_path, with_sensor(Timestamp="14:26:40"))
    assert (len(recording.signals), errors) == (6, "")


def test_orientations_are_written_for_each_bout(tmp_path):
    recording, _ = read_one(tmp_path, with_bouts(bout(4), bout(4, 4.3)), orientation=True)
    second = table(recording, "orientation_list").data.filter(gs_id=1).drop("gs_id")
    start, end = table(recording, "walking_bouts").data["start", "end"].row(1)
    samples = table(recording, "sensor_data").data[start:end]
    assert_frame_equal(second, madgwick(samples, sampling_rate_hz=100))


@pytest.mark.parametrize(
    ("options", "restored"),
    [({}, False), ({"mounting": "x:down,y:left"}, True), ({"align": True}, True)],
)
def test_a_sensor_is_turned_only_when_asked(tmp_path, options, restored):
    upside_down = Rotation.from_euler("z", 180, degrees=True)
    worn = {name: upside_down.apply(simulated.sensor()[name]) for name in ("Acc", "Gyr")}
    recording, errors = read_one(tmp_path, with_sensor(**worn), **options)
    written = table(recording, "sensor_data").data.select(pl.exclude("time_s"))
    assert np.allclose(written, np.hstack(simulated.walk()), atol=1) == restored
    assert ("x:down,y:left,z:forward" in details(recording), errors) == (restored, "")


def test_a_declined_alignment_leaves_the_devices_axes(tmp_path):
    standing = with_sensor(Acc=np.tile([1.0, 0, 0], (800, 1)))
    recording, errors = read_one(tmp_path, standing, align=True)
    assert "too little walking" in errors
    assert (table(recording, "sensor_data").info.frame, recording.signals) == ("device", ())


def test_a_mounting_is_stated_or_found_but_not_both():
    with pytest.raises(ValueError, match="not both"):
        CONVERTER.options(align=True, mounting={"x": "down", "y": "left"})
