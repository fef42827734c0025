import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.spatial.transform import Rotation

from locostd import frames
from locostd.errors import UsageError
from locostd.frames.mounting import mounting_matrix, nearest_mounting
from locostd.frames.signals import imu_signals
from tests.real_data import DATA, EXPECTED, needs_real_data


def names(*suffixes):
    return [f"{quantity}_{suffix}" for quantity in ("acc", "gyr") for suffix in suffixes]


SENSOR, GLOBAL = names("x", "y", "z"), names("gx", "gy", "gz")
ROW = [[1.0, 2, 3, 4, 5, 6]]
samples = arrays(float, st.tuples(st.integers(0, 8), st.just(6)), elements=st.floats(-1e3, 1e3))
seeds = st.integers(0, 2**32 - 1)


def in_polars(values, columns):
    return pl.DataFrame(np.array(values), schema=columns, orient="row")


def in_pandas(values, columns):
    return pd.DataFrame(values, columns=columns, index=np.arange(len(values)) / 100 + 7)


libraries = st.sampled_from([in_polars, in_pandas])


def norms(table):
    return np.linalg.norm(table.to_numpy().reshape(-1, 3), axis=1)


def random_rotations(seed, *count):
    return Rotation.from_quat(np.random.default_rng(seed).normal(size=(*count, 4)))


@given(samples, libraries, st.sampled_from([SENSOR, GLOBAL]))
def test_body_frames_round_trip_and_keep_norms(values, make, columns):
    data = make(values, columns)
    body = frames.to_body_frame(data)
    assert type(body) is type(data)
    np.testing.assert_allclose(norms(body), norms(data))
    assert frames.to_sensor_frame(body).equals(data)
    assert data.equals(make(values, columns))


@given(samples, libraries, seeds)
def test_a_mounting_and_its_inverse_round_trip(values, make, seed):
    data, rotation = make(values, SENSOR), random_rotations(seed)
    turned = frames.rotate_by_mounting(data, rotation)
    np.testing.assert_allclose(norms(turned), norms(data), atol=1e-9)
    back = frames.rotate_by_mounting(turned, rotation.inv().as_matrix())
    np.testing.assert_allclose(back.to_numpy(), values, atol=1e-9)


@given(samples, libraries, seeds)
def test_the_two_ways_to_the_body_aligned_global_frame_agree(values, make, seed):
    data, rotations = make(values, SENSOR), random_rotations(seed, len(values) + 1)
    fixed = frames.transform_to_global_frame(data, rotations)
    np.testing.assert_allclose(norms(fixed), norms(data), atol=1e-9)
    for row in range(len(values)):
        expected = rotations[row].apply(values[row].reshape(2, 3)).ravel()
        np.testing.assert_allclose(fixed.to_numpy()[row], expected, atol=1e-9)
    by_body = frames.transform_to_global_frame(frames.to_body_frame(data), rotations)
    assert by_body.equals(frames.to_body_frame(fixed))


@given(samples, libraries)
def test_mirrored_movements_of_the_two_feet_look_alike(values, make):
    mirrored = values * [1, -1, 1, -1, 1, -1]
    left = frames.to_foot_body_frame(make(values, SENSOR), "left")
    right = frames.to_foot_body_frame(make(mirrored, SENSOR), "right")
    np.testing.assert_array_equal(left.to_numpy(), right.to_numpy())
    np.testing.assert_allclose(norms(left), norms(make(values, SENSOR)))


def test_the_global_axes_take_the_trunks_names():
    body = frames.to_body_frame(in_polars(ROW, GLOBAL))
    assert (body.columns, body.row(0)) == (names("gis", "gml", "gpa"), (3, -2, 1, 6, -5, 4))


def test_an_upright_sensor_has_its_body_axes_as_global_ones():
    body = frames.to_body_frame(in_polars(ROW, SENSOR))
    fixed = frames.transform_to_global_frame(body, frames.INITIAL_MOBILISED_ORIENTATION)
    np.testing.assert_allclose(fixed.to_numpy(), ROW)
    quaternion = frames.INITIAL_MOBILISED_ORIENTATION.as_quat()
    np.testing.assert_allclose(quaternion, [0.5**0.5, 0, 0.5**0.5, 0])


def test_other_columns_stay_and_axes_are_read_by_name():
    data = pl.DataFrame(
        {"time_s": [0.5], "acc_z": [3], "note": ["a"], "acc_x": [1], "acc_y": [None]}
    )
    body = frames.to_body_frame(data.cast({"acc_y": pl.UInt8}))
    assert body.columns == ["time_s", "acc_is", "acc_ml", "acc_pa", "note"]
    assert body.fill_nan(None).row(0) == (0.5, 1, None, 3, "a")


@pytest.mark.parametrize(
    ("function", "columns", "message"),
    [
        (frames.to_body_frame, names("is", "ml", "pa"), "is in the trunk_body frame"),
        (frames.to_sensor_frame, SENSOR, "is in a sensor frame"),
        (frames.to_sensor_frame, names("pa", "ml", "si"), "is in the foot_body frame"),
        (frames.to_body_frame, [*SENSOR[:3], *GLOBAL[3:]], "mix frames"),
        (frames.to_body_frame, [*SENSOR[:5], "other"], "needs gyr_z"),
        (frames.to_body_frame, list("abcdef"), "no accelerometer or gyroscope"),
        (frames.to_body_frame, SENSOR[:3] * 2, "repeats a column"),
        (frames.to_body_frame, pd.MultiIndex.from_product([["a"], SENSOR]), "one at a time"),
        (lambda data: frames.to_foot_body_frame(data, "L"), SENSOR, "'left' or 'right'"),
        (lambda data: frames.to_body_frame(data.astype(str)), SENSOR, "must hold numbers"),
        (lambda data: frames.transform_to_global_frame(data, [0, 0, 0, 1]), GLOBAL, "global frame"),
        (lambda data: frames.transform_to_global_frame(data, np.eye(4)), SENSOR, "4 orientations"),
    ],
)
def test_the_wrong_input_is_named(function, columns, message):
    with pytest.raises(UsageError, match=message):
        function(in_pandas(ROW, columns))


@pytest.mark.parametrize(
    ("mounting", "frame", "expected"),
    [
        ("x:up,y:right,z:forward", "lower_back_sensor", (1, 2, 3)),
        ("x:down,z:forward", "lower_back_sensor", (-1, -2, 3)),
        (" Y = Up, z:backward", "lower_back_sensor", (2, 1, -3)),
        ("x:forward,z:up", "foot_sensor", (1, 2, 3)),
        ("x:down,y:forward", "foot_sensor", (2, -3, -1)),
    ],
)
def test_a_mounting_in_words(mounting, frame, expected):
    assert (
        frames.rotate_by_mounting(in_polars(ROW, SENSOR), mounting, frame=frame).row(0)[:3]
        == expected
    )


def test_each_axis_aligned_rotation_has_its_words():
    for matrix in Rotation.create_group("O").as_matrix():
        words = nearest_mounting(matrix, "foot_sensor")
        np.testing.assert_allclose(mounting_matrix(words, "foot_sensor"), matrix, atol=1e-12)


@pytest.mark.parametrize(
    ("mounting", "message"),
    [
        ("x:up", "One axis"),
        ("x:up,y:down", "one line"),
        ("x:up,x:left", "twice"),
        ("x:up,y:left,z:forward", "left-handed"),
        ("upside down", "not a mounting"),
        (np.diag([1, 1, -1]), "neither scales nor mirrors"),
        (2 * np.eye(3), "neither scales nor mirrors"),
        (None, "A mounting is text"),
    ],
)
def test_an_impossible_mounting_is_refused(mounting, message):
    with pytest.raises(UsageError, match=message):
        frames.rotate_by_mounting(in_polars(ROW, SENSOR), mounting)


def test_signals_need_their_segments_own_body_frame():
    foot = frames.to_foot_body_frame(in_polars(ROW, SENSOR), "right")
    signals = imu_signals(foot, np.zeros(1), segment="shank", side="right")
    pitch = next(signal for signal in signals if signal.quantity == "shank_ml_angular_velocity")
    assert (len(signals), pitch.side, pitch.unit, pitch.values[0]) == (6, "right", "deg_s", -5)
    with pytest.raises(UsageError, match="is in the foot_body frame"):
        imu_signals(foot, np.zeros(1), segment="lower_back")


@pytest.mark.parametrize(
    ("module", "slow"),
    [
        ("locostd.frames", {"scipy", "pandas", "numba"}),
        ("locostd_converters.mobilised", {"numpy", "polars"}),
    ],
)
def test_importing_loads_no_slow_library(module, slow):
    code = f"import sys, {module}; sys.exit(bool({slow} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@needs_real_data
@pytest.mark.parametrize("side", ["left", "right"])
def test_the_foot_body_frame_is_gaitmaps(side):
    data = pd.read_csv(DATA / "gaitmap/imu_sample.csv", header=[0, 1], index_col=0)
    foot = data[f"{side}_sensor"].iloc[400:700]
    expected = pd.read_csv(EXPECTED / "gaitmap/foot_body_frame.csv", index_col=[0, 1])
    body = frames.to_foot_body_frame(foot, side)
    assert list(body.columns) == list(expected.columns)
    # The expected values went through pandas 2's CSV parser, which is off in the last digit.
    np.testing.assert_allclose(body, expected.loc[f"{side}_sensor"], rtol=0, atol=1e-12)
    np.testing.assert_array_equal(body.abs(), foot[SENSOR].abs())


def test_renaming_the_axes_of_a_long_recording_copies_nothing():
    data = pl.DataFrame(np.ones((3, 10)), schema=["acc_x", "acc_y", "acc_z"], orient="col")
    body = frames.to_body_frame(data)
    assert np.shares_memory(body["acc_is"].to_numpy(), data["acc_x"].to_numpy())


@pytest.mark.parametrize(
    "change",
    [
        lambda data: frames.rotate_by_mounting(data, "x:down,y:forward"),
        lambda data: frames.to_foot_body_frame(data, "left"),
        lambda data: frames.to_foot_body_frame(data, "right"),
        lambda data: frames.transform_to_global_frame(data, [0.1, 0.2, 0.3, 0.9]),
        frames.to_body_frame,
    ],
)
def test_gravity_that_was_filtered_out_turns_with_the_acceleration(change):
    columns = ["acc_x", "acc_y", "acc_z", "grav_x", "grav_y", "grav_z"]
    changed = change(in_polars([[1.0, 2, 3, 10, 20, 30]], columns))
    acc, grav = changed.select("^acc_.*$"), changed.select("^grav_.*$")
    assert grav.columns == [name.replace("acc", "grav") for name in acc.columns]
    assert grav.row(0) == pytest.approx([10 * value for value in acc.row(0)])
