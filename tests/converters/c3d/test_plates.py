import ezc3d
import numpy as np
import pytest

from locostd_converters.c3d import plates
from locostd_converters.c3d.capture import read_capture
from tests.converters.c3d.trial import SURFACE_MM, write_walk
from tests.converters.vicon.reading import assert_true_forces, assert_true_pressure, notes, read
from tests.converters.vicon.walk import simulate_walk
from tests.real_data import DATA, needs_real_data

WALK = simulate_walk()


def assert_true(path, atol_n=1.0):
    recording = read(path)
    assert_true_forces(recording, "left", [0], atol_n)
    assert_true_pressure(recording, "left", 0)


@pytest.mark.parametrize("kind", [1, 2, 3, 4])
def test_each_type_of_plate(tmp_path, kind):
    assert_true(write_walk(tmp_path / "walk.c3d", WALK, kind=kind))


@pytest.mark.parametrize("kind", [2, 3, 4])
def test_what_an_unloaded_plate_reads_is_removed(tmp_path, kind):
    offset = {2: 30, 3: -8, 4: 3}[kind]
    assert_true(write_walk(tmp_path / "w.c3d", WALK, kind=kind, store=lambda v: v + offset))


def test_the_push_on_the_plate_and_the_opposite_origin(tmp_path):
    parameters = {"FORCE_PLATFORM:ORIGIN": np.tile(-SURFACE_MM, (3, 1))}
    assert_true(write_walk(tmp_path / "w.c3d", WALK, store=np.negative, parameters=parameters))


@pytest.mark.parametrize("factor", [0.001, 1])
def test_moments_labelled_nm_rightly_or_wrongly(tmp_path, factor):
    scales = np.array([factor] * 3 + [1] * 3)[np.arange(18) % 6, None]
    parameters = {"ANALOG:UNITS": (["Nm"] * 3 + ["N"] * 3) * 3}
    assert_true(
        write_walk(tmp_path / "w.c3d", WALK, store=lambda v: v * scales, parameters=parameters)
    )


@pytest.mark.parametrize(
    ("offset", "form"), [(2048, None), (-40, "SIGNED"), (32768, "UNSIGNED"), (33000, None)]
)
def test_integer_counts(tmp_path, offset, form):
    scales = np.array([5.0] * 3 + [0.05] * 3)[np.arange(18) % 6]
    parameters = {"ANALOG:SCALE": scales * 2, "ANALOG:GEN_SCALE": 0.5}
    parameters |= {"ANALOG:OFFSET": [offset] * 18, "ANALOG:FORMAT": form}
    path = write_walk(
        tmp_path / "w.c3d",
        WALK,
        store=lambda v: v / scales[:, None] + offset,
        parameters=parameters,
        scale=0.2,
    )
    assert_true(path)


@pytest.mark.parametrize(
    ("parameters", "reason"),
    [
        ({"FORCE_PLATFORM:TYPE": [2, 2, 11]}, "of type 11"),
        ({"FORCE_PLATFORM:TYPE": [2, 2, 4]}, "CAL_MATRIX"),
        ({"FORCE_PLATFORM:CHANNEL": np.r_[18:6:-1, 90:96].reshape(3, 6)}, "channel that the file"),
    ],
)
def test_one_unusable_plate_leaves_the_others(tmp_path, parameters, reason):
    recording = read(write_walk(tmp_path / "w.c3d", WALK, parameters=parameters))
    assert_true_forces(recording, "right", [0])
    assert "Force plate 3 was left out" in notes(recording)
    assert reason in notes(recording)


@needs_real_data
@pytest.mark.parametrize(
    "name", ["biomechzoo_pig/HC030A05", "kistler_horst/S01_0002_Gait", "motion_analysis/Gait"]
)
def test_real_plates_of_types_2_3_and_4_agree_with_ezc3d(name, monkeypatch):
    # ezc3d keeps what the unloaded plate reads.
    monkeypatch.setattr(plates, "without_offset", lambda channels, _: channels)
    path = DATA / "c3d" / f"{name}.c3d"
    theirs = ezc3d.c3d(str(path), extract_forceplat_data=True)["data"]["platform"]
    for plate, other in zip(read_capture(path).plates, theirs, strict=True):
        loaded = plate.force_n[:, 2] > 300
        assert loaded.sum() > 300
        # Measured corners are not quite square, and we average their sides where ezc3d takes two.
        np.testing.assert_allclose(plate.force_n, other["force"].T, atol=2)
        np.testing.assert_allclose(plate.cop[loaded], other["center_of_pressure"].T[loaded], atol=2)
