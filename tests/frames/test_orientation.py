import numpy as np
import polars as pl
import pytest
from scipy.spatial.transform import Rotation

from locostd import frames
from locostd.errors import UsageError
from locostd.numeric.rotation import quaternion_of_matrix
from tests.real_data import EXPECTED, needs_real_data

COLUMNS = [f"{quantity}_{axis}" for quantity in ("acc", "gyr") for axis in "xyz"]
QUATERNION = ["q_x", "q_y", "q_z", "q_w"]


def steady(rows, acc=(9.81, 0, 0), gyr=(0, 0, 0)):
    return pl.DataFrame(np.tile([*acc, *gyr], (rows, 1)), schema=COLUMNS, orient="row")


def last(orientations):
    return Rotation.from_quat(orientations[QUATERNION].row(-1))


def test_a_quarter_turn_to_the_left_points_forward_along_global_y():
    found = frames.madgwick(steady(100, gyr=(90, 0, 0)), sampling_rate_hz=100, beta=0)
    assert found["sample"].to_list() == list(range(101))
    np.testing.assert_allclose(last(found).apply([0, 0, 1]), [0, 1, 0], atol=1e-4)


def test_gravity_corrects_the_tilt():
    acc = np.array([8.0, 3, -4])
    found = frames.madgwick(steady(500, acc), sampling_rate_hz=100)
    np.testing.assert_allclose(last(found).apply(acc / np.linalg.norm(acc)), [0, 0, 1], atol=0.01)


def test_the_first_orientation_is_the_initial_one():
    initial = Rotation.from_euler("xy", [20, 50], degrees=True)
    found = frames.madgwick(steady(0), sampling_rate_hz=100, initial_orientation=initial)
    assert found.height == 1
    assert last(found).approx_equal(initial)


def test_missing_acceleration_is_bridged_and_missing_rotation_is_not():
    data = steady(10, gyr=(5, 0, 0)).to_pandas()
    data.loc[2, "acc_y"] = data.loc[6, "gyr_y"] = np.nan
    found = frames.madgwick(data, sampling_rate_hz=100)
    assert (found.index.name, list(found.columns)) == ("sample", QUATERNION)
    assert found.notna().all(axis=1).tolist() == [True] * 7 + [False] * 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sampling_rate_hz": 0}, "above zero"),
        ({"sampling_rate_hz": np.nan}, "above zero"),
        ({"beta": -1}, "zero or more"),
        ({"initial_orientation": [0, 0, 0, 0]}, "no rotation"),
        ({"initial_orientation": np.eye(3)}, "x, y, z, w"),
        ({"initial_orientation": np.eye(4)}, "one rotation"),
        ({"data": steady(3).drop(COLUMNS[3:])}, "needs gyr_x"),
    ],
)
def test_wrong_arguments_are_named(arguments, message):
    with pytest.raises(UsageError, match=message):
        frames.madgwick(**{"data": steady(3), "sampling_rate_hz": 100} | arguments)


def test_a_matrix_gives_its_quaternion():
    random = Rotation.from_quat(np.random.default_rng(0).normal(size=(50, 4)))
    for rotation in (*Rotation.create_group("O"), *random):
        assert Rotation.from_quat(quaternion_of_matrix(rotation.as_matrix())).approx_equal(rotation)


@needs_real_data
@pytest.mark.parametrize("as_pandas", [False, True])
@pytest.mark.parametrize("in_body_frame", [False, True])
def test_orientations_and_global_frames_are_mobgaps(as_pandas, in_body_frame):
    expected = pl.read_parquet(EXPECTED / "mobgap/madgwick.parquet")
    data = expected[COLUMNS][:-1]
    data = frames.to_body_frame(data) if in_body_frame else data
    data = data.to_pandas() if as_pandas else data
    found = frames.madgwick(data, sampling_rate_hz=100)
    np.testing.assert_allclose(found[QUATERNION], expected[QUATERNION], rtol=0, atol=1e-6)
    fixed = frames.transform_to_global_frame(data, found)
    assert fixed.columns[0] == ("acc_gis" if in_body_frame else "acc_gx")
    np.testing.assert_allclose(fixed, expected[list(fixed.columns)][:-1], rtol=0, atol=1e-6)
