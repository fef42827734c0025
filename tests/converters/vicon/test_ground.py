from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from locostd.errors import MissingOptionError
from tests.converters.c3d.trial import write_walk
from tests.converters.vicon.reading import (
    assert_true_forces,
    assert_true_pressure,
    notes,
    read,
    signal,
    values,
)
from tests.converters.vicon.walk import (
    SPEED_MM_S,
    Plate,
    plate_time_s,
    plate_under,
    simulate_walk,
)

WALK = simulate_walk()
TIME_S = plate_time_s()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "walk.c3d"


def vertical_at(recording, side, time_s):
    found = signal(recording, "grf_vertical", side)
    return found.values[np.searchsorted(found.time_s, time_s)]


@pytest.mark.parametrize(
    "degrees",
    [(0, 0, 0), (0, 0, 180), (0, 0, 90), (0, 0, -90), (0, 0, 33), (-90, 0, 0), (180, 0, 90)],
)
@pytest.mark.parametrize("with_plates", [True, False])
def test_any_walking_direction_and_vertical_axis(path, degrees, with_plates):
    walk = WALK.turned(Rotation.from_euler("xyz", degrees, degrees=True).as_matrix())
    recording = read(write_walk(path, walk if with_plates else replace(walk, plates=[])))
    assert_true_forces(recording, "right", [0, 1])
    assert_true_forces(recording, "left", [0])
    time_s, ahead_m = recording.foot_forward["left"]
    assert time_s[np.argmax(ahead_m[:150])] == pytest.approx(0.85, abs=0.03)
    if with_plates:
        assert_true_pressure(recording, "left", 0)
        assert_true_pressure(recording, "right", 1)


def test_on_a_treadmill_the_feet_give_the_direction(path):
    moved = np.outer(TIME_S, [SPEED_MM_S, 0, 0])
    belts = []
    for side, plates in ((-1, WALK.plates[::2]), (1, WALK.plates[1:2])):
        force = sum(plate.force for plate in plates)
        cop = sum((plate.force[:, 2:] > 0) * (plate.cop - moved) for plate in plates)
        corners = np.array([[1, -1, 0], [-1, -1, 0], [-1, 1, 0], [1, 1, 0]]) * [900, 200, 0]
        belts.append(Plate(corners + np.array([0, 200 * side, 0]), force, cop))
    markers = {label: xyz - moved[::10] for label, xyz in WALK.markers.items()}
    walk = replace(WALK, markers=markers, plates=belts).turned(np.diag([-1.0, -1, 1]))
    recording = read(write_walk(path, walk))
    assert_true_forces(recording, "right", [0, 1])
    assert_true_forces(recording, "left", [0])
    rolled_m = values(recording, "cop_anterior", "left", "m")[[900, 1450]]
    assert np.diff(rolled_m) == pytest.approx(0.55 / 0.682 * 0.19, abs=0.002)


def test_walking_backward_keeps_forward_where_the_person_faces(path):
    markers = {**WALK.markers, "LASI": WALK.markers["RASI"], "RASI": WALK.markers["LASI"]}
    facing_back = read(write_walk(path, replace(WALK, markers=markers)))
    usual = read(write_walk(path, WALK))
    np.testing.assert_allclose(
        values(facing_back, "grf_anterior", "left", "N"),
        -values(usual, "grf_anterior", "left", "N"),
    )


def test_two_feet_on_one_plate_spoil_both_stances(path):
    both = plate_under([("R", 0), ("L", 0)], TIME_S, length_mm=1200)
    recording = read(write_walk(path, replace(WALK, plates=[both, WALK.plates[2]])))
    assert np.isnan(vertical_at(recording, "right", 0.6))
    assert np.isnan(vertical_at(recording, "left", 1.2))
    assert vertical_at(recording, "right", 1.7) > 400
    assert "both feet were on the plate" in notes(recording)


@pytest.mark.parametrize("share", [0.5, 0.12])
def test_one_foot_on_two_plates_spoils_its_stance(path, share):
    halves = [plate_under([("L", 0)], TIME_S, share=part) for part in (share, 1 - share)]
    recording = read(write_walk(path, replace(WALK, plates=[WALK.plates[0], *halves])))
    assert np.isnan(vertical_at(recording, "left", 1.2))
    assert_true_forces(recording, "right", [0])
    assert "the foot was also on plate 2" in notes(recording)


def test_a_foot_over_the_plates_edge_is_flagged_unless_it_hangs_in_the_air(path):
    plate = plate_under([("L", 0)], TIME_S, shift_mm=260)
    write_walk(path, replace(WALK, plates=[plate]))
    assert np.isnan(vertical_at(read(path), "left", 1.2))
    assert_true_forces(read(path, task="stair_ascent"), "left", [0])
    on_toes = {**WALK.markers, "LHEE": WALK.markers["LHEE"] + [0, 0, 50]}
    write_walk(path, replace(WALK, plates=[plate], markers=on_toes))
    assert_true_forces(read(path), "left", [0])


def test_a_load_far_from_both_feet_is_nobodys(path):
    plate = WALK.plates[1]
    aside = np.array([0, 900, 0])
    helper = Plate(plate.corners + aside, plate.force, plate.cop + aside)
    recording = read(write_walk(path, replace(WALK, plates=[WALK.plates[0], helper])))
    assert signal(recording, "grf_vertical", "left") is None
    assert "plate 2" in notes(recording)


def test_a_gap_in_the_markers_does_not_move_a_contact_to_the_other_foot(path):
    markers = {label: xyz.copy() for label, xyz in WALK.markers.items()}
    markers["LHEE"][80:160] = markers["LTOE"][80:160] = markers["LASI"][20:30] = np.nan
    recording = read(write_walk(path, replace(WALK, markers=markers)))
    assert_true_forces(recording, "left", [0])
    assert_true_forces(recording, "right", [0, 1])
    assert np.isnan(recording.foot_forward["left"][1][80:160]).all()


def test_without_markers_events_give_the_foot_and_only_the_vertical_is_known(path):
    outputs = {label: xyz for label, xyz in WALK.outputs.items() if "Force" not in label}
    recording = read(write_walk(path, replace(WALK, markers={}, outputs=outputs)))
    assert vertical_at(recording, "left", 1.2) > 400
    assert vertical_at(recording, "right", 1.2) == 0
    assert {s.quantity for s in recording.signals if s.quantity[:3] in ("grf", "cop")} == {
        "grf_vertical"
    }


def test_a_marker_gap_in_the_models_force_stays_missing(path):
    outputs = {label: xyz.copy() for label, xyz in WALK.outputs.items()}
    for label in ("LKneeAngles", "LGroundReactionForce"):
        outputs[label][100:120] = np.nan
    recording = read(write_walk(path, replace(WALK, outputs=outputs, plates=[])))
    assert np.isnan(signal(recording, "grf_vertical", "left").values[100:120]).all()
    assert vertical_at(recording, "left", 0.5) == 0


def test_markers_in_metres(path):
    markers = {label: xyz / 1000 for label, xyz in WALK.markers.items()}
    plates = [Plate(p.corners / 1000, p.force, p.cop / 1000) for p in WALK.plates]
    walk = replace(WALK, markers=markers, plates=plates)
    assert_true_pressure(
        read(write_walk(path, walk, kind=1, parameters={"POINT:UNITS": "m"})), "left", 0
    )
    with pytest.raises(MissingOptionError, match="length_unit=m"):
        read(write_walk(path, walk, kind=1))
    assert_true_pressure(read(path, length_unit="m"), "left", 0)


def test_heels_alone_give_the_foot_and_raise_no_false_flag(path):
    markers = {label: xyz for label, xyz in WALK.markers.items() if "TOE" not in label}
    assert_true_forces(read(write_walk(path, replace(WALK, markers=markers))), "right", [0, 1])


def test_standing_with_both_feet_on_one_plate(path):
    markers = {label: np.tile(xyz[:1], (320, 1)) for label, xyz in WALK.markers.items()}
    for part in ("HEE", "TOE"):
        markers[f"L{part}"] = markers[f"R{part}"] + [0, 160, 0]
    middle = (markers["LHEE"][0] + markers["RTOE"][0]) / 2 * [1, 1, 0]
    corners = WALK.plates[0].corners - WALK.plates[0].corners.mean(axis=0) + middle
    plate = Plate(corners, np.tile([0, 0, 690.0], (3200, 1)), np.tile(middle, (3200, 1)))
    recording = read(write_walk(path, replace(WALK, markers=markers, plates=[plate])), task="squat")
    assert all(not np.nan_to_num(s.values).any() for s in recording.signals if "grf" in s.quantity)
    assert "both feet were on the plate" in notes(recording)
