from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from locostd.errors import MissingOptionError, NothingToConvertError, SourceError
from locostd_converters.vicon.options import ModelOptions
from tests.converters.c3d.trial import write_walk
from tests.converters.vicon.reading import LETTER, notes, read, signal, values
from tests.converters.vicon.walk import simulate_walk

WALK = simulate_walk()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "walk.c3d"


def changed(ending, change):
    outputs = {k: change(v.copy()) if k.endswith(ending) else v for k, v in WALK.outputs.items()}
    return replace(WALK, outputs=outputs)


def knee(recording, side="left"):
    return values(recording, "knee_flexion_angle", side, "deg")


def assert_knee_is_true(recording, factor=1):
    np.testing.assert_allclose(
        knee(recording), factor * WALK.outputs["LKneeAngles"][:, 0], atol=1e-3
    )


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize(
    ("quantity", "unit", "name", "component", "factor"),
    [
        ("hip_adduction_angle", "deg", "HipAngles", 1, 1),
        ("knee_flexion_angle", "deg", "KneeAngles", 0, 1),
        ("pelvis_sagittal_angle", "deg", "PelvisAngles", 0, -1),
        ("pelvis_frontal_angle", "deg", "PelvisAngles", 1, 1),
        ("trunk_sagittal_angle", "deg", "ThoraxAngles", 0, -1),
        ("ankle_dorsiflexion_moment", "Nm_kg", "AnkleMoment", 0, -0.001),
        ("hip_adduction_moment", "Nm_kg", "HipMoment", 1, -0.001),
        ("ankle_dorsiflexion_power", "W_kg", "AnklePower", 2, 1),
    ],
)
def test_units_and_signs(path, side, quantity, unit, name, component, factor):
    found = values(read(write_walk(path, WALK)), quantity, side, unit)
    true = factor * WALK.outputs[LETTER[side] + name][:, component]
    np.testing.assert_allclose(found, true, atol=1e-4)


def test_the_ankles_other_axes_are_read_only_when_mapped(path):
    write_walk(path, WALK)
    assert signal(read(path), "ankle_eversion_angle", "left") is None
    mapped = read(path, outputs="AnkleAngles.Y:-ankle_eversion_angle")
    found = values(mapped, "ankle_eversion_angle", "left", "deg")
    np.testing.assert_allclose(found, -WALK.outputs["LAnkleAngles"][:, 1], atol=1e-4)


@pytest.mark.parametrize(
    ("outputs", "words"),
    [
        ({"AnkleAngles": "ankle_eversion_angle"}, "X, Y or Z"),
        ({"AnkleAngles.Y": "ankle_evertion_angle"}, "Did you mean ankle_eversion_angle"),
        ({"AnkleForce.Z": "grf_vertical"}, "not an angle"),
    ],
)
def test_a_wrong_mapping_is_explained(outputs, words):
    with pytest.raises(ValidationError, match=words):
        ModelOptions(outputs=outputs)


def test_labels_past_255_and_look_alikes(path):
    filler = [(f"M{number}", WALK.markers["LASI"]) for number in range(520)]
    look_alike = ("LKneeAnglesHarrington", 2 * WALK.outputs["LKneeAngles"])
    assert_knee_is_true(read(write_walk(path, WALK, points=[look_alike, *filler, *WALK.points])))


def test_a_repeated_label_gives_the_first_copy_with_data(path):
    angles = WALK.outputs["LKneeAngles"]
    points = [("LKneeAngles", angles * np.nan), *WALK.points, ("LKneeAngles", angles + 5)]
    recording = read(write_walk(path, WALK, points=points))
    assert_knee_is_true(recording)
    assert "LKneeAngles is in the file 2 times" in notes(recording)


def test_prefixed_labels_in_any_case(path):
    points = [(f"Jane Roe:{label.upper()}", xyz) for label, xyz in WALK.points]
    recording = read(write_walk(path, WALK, points=points))
    assert_knee_is_true(recording)
    assert recording.subject_metadata == {"weight_kg": 70, "height_m": 1.75}
    assert set(recording.foot_forward) == {"left", "right"}


def test_several_people_are_chosen_by_number_and_never_named(path):
    points = [(f"Jane:{label}", xyz) for label, xyz in WALK.points]
    points += [(f"Joan:{label}", xyz / 2) for label, xyz in WALK.outputs.items()]
    points += [("Cane:Tip", WALK.markers["LHEE"])]
    parameters = {
        "SUBJECTS:USED": 3,
        "SUBJECTS:NAMES": ["Jane", "Joan", "Cane"],
        "EVENT:SUBJECTS": ["Jane"] * len(WALK.events),
        "PROCESSING_Joan:Bodymass": 55.0,
    }
    write_walk(path, WALK, points=points, parameters=parameters)
    with pytest.raises(MissingOptionError, match=r"2 people.*person=1") as raised:
        read(path)
    assert "jane" not in str(raised.value).lower()
    first, second = read(path, person=1), read(path, person=2)
    assert_knee_is_true(second, 0.5)
    assert (len(first.events), len(second.events)) == (len(WALK.events), 0)
    assert (first.subject_metadata, second.subject_metadata) == ({}, {"weight_kg": 55})
    with pytest.raises(SourceError, match="no person 3"):
        read(path, person=3)


def test_two_people_without_prefixes_are_refused(path):
    points = [*WALK.points, *((label, xyz / 2) for label, xyz in WALK.points)]
    with pytest.raises(SourceError, match="several people"):
        read(write_walk(path, WALK, points=points, parameters={"SUBJECTS:USED": 2}))


def test_a_suffix_is_asked_for(path):
    points = [*WALK.markers.items(), *((f"{k}_cgm1", v) for k, v in WALK.outputs.items())]
    write_walk(path, WALK, points=points)
    with pytest.raises(MissingOptionError, match="label_suffix"):
        read(path)
    assert_knee_is_true(read(path, label_suffix="_cgm1"))


@pytest.mark.parametrize("blank", [np.nan, 0.0])
def test_a_gap_is_missing_and_not_zero(path, blank):
    def with_gap(xyz):
        xyz[100:112] = blank
        return xyz

    found = knee(read(write_walk(path, changed("Angles", with_gap))))
    assert np.flatnonzero(np.isnan(found)).tolist() == list(range(100, 112))


@pytest.mark.parametrize(
    ("ending", "factor", "option", "unit", "quantity"),
    [
        ("Angles", np.pi / 180, "angle_unit", "rad", "knee_flexion_angle"),
        ("Moment", 0.001, "moment_unit", "Nm_kg", "ankle_dorsiflexion_moment"),
        ("Moment", 0.07, "moment_unit", "Nm", "ankle_dorsiflexion_moment"),
        ("Moment", 70, "moment_unit", "Nmm", "ankle_dorsiflexion_moment"),
        ("Power", 70, "power_unit", "W", "ankle_dorsiflexion_power"),
    ],
)
def test_numbers_that_belie_their_unit_are_refused(path, ending, factor, option, unit, quantity):
    true = signal(read(write_walk(path, WALK)), quantity, "right")
    write_walk(path, changed(ending, lambda xyz: xyz * factor))
    with pytest.raises(MissingOptionError, match=option):
        read(path)
    found = values(read(path, **{option: unit}), quantity, "right", true.unit)
    np.testing.assert_allclose(found, true.values * true.sign, atol=0.01)


def test_moments_in_nm_are_caught_without_the_models_force(path):
    outputs = changed("Moment", lambda xyz: xyz * 0.07).outputs
    walk = replace(WALK, outputs={k: v for k, v in outputs.items() if "Force" not in k})
    with pytest.raises(MissingOptionError, match="moment_unit"):
        read(write_walk(path, walk))


def test_a_slow_trial_that_missed_the_plates_is_no_unit_error(path):
    sizes = {"HipMoment": 0.1, "KneeMoment": 0.1, "AnkleMoment": 0.005}
    outputs = {k: v * sizes.get(k[1:], 1) for k, v in WALK.outputs.items() if "Force" not in k}
    assert_knee_is_true(read(write_walk(path, replace(WALK, outputs=outputs))))


def test_a_prefix_without_a_colon(path):
    parameters = {"SUBJECTS:USES_PREFIXES": 1, "SUBJECTS:LABEL_PREFIXES": ["JR_"]}
    parameters["SUBJECTS:NAMES"] = ["Jane"]
    points = [(f"JR_{label}", xyz) for label, xyz in WALK.points]
    assert_knee_is_true(read(write_walk(path, WALK, points=points, parameters=parameters)))


def test_a_walk_that_the_file_calls_static_is_still_a_walk(path):
    walk = replace(WALK, events=[])
    assert_knee_is_true(read(write_walk(path, walk, parameters={"SUBJECTS:IS_STATIC": 1})))


def test_moments_that_say_nm_are_nm_for_each_kilogram(path):
    walk = changed("Moment", lambda xyz: xyz / 1000)
    recording = read(write_walk(path, walk, parameters={"POINT:MOMENT_UNITS": "Nm"}))
    assert signal(recording, "hip_flexion_moment", "left").unit == "Nm_kg"


def test_power_in_three_components_is_summed(path):
    walk = changed("Power", lambda xyz: np.outer(xyz[:, 2], [0.7, 0.2, 0.1]))
    found = values(read(write_walk(path, walk)), "hip_flexion_power", "left", "W_kg")
    np.testing.assert_allclose(found, WALK.outputs["LHipPower"][:, 2], atol=1e-5)


def test_angles_against_the_lab_are_blank_after_a_turn(path):
    def turning(xyz):
        xyz[200:, 2] += 90
        return xyz

    recording = read(write_walk(path, changed("PelvisAngles", turning)))
    for quantity in ("pelvis_sagittal_angle", "trunk_frontal_angle"):
        blank = np.isnan(signal(recording, quantity, "right").values)
        assert np.flatnonzero(blank).tolist() == list(range(200, 320))
    assert_knee_is_true(recording)


def test_another_models_angles_need_a_mapping(path):
    points = [*WALK.markers.items(), ("L_knee_angle", -WALK.outputs["LKneeAngles"])]
    write_walk(path, WALK, points=points)
    with pytest.raises(SourceError, match="not those of Plug-in Gait") as raised:
        read(path)
    assert not isinstance(raised.value, NothingToConvertError)
    assert_knee_is_true(read(path, outputs={"_knee_angle.X": "-knee_flexion_angle"}))


def test_markers_alone_are_explained(path):
    with pytest.raises(NothingToConvertError, match=r"markers but no joint angles.*OpenSim"):
        read(write_walk(path, replace(WALK, outputs={})))


def test_standing_still_is_static_unless_it_is_the_task(path):
    outputs = {k: v[:1] + v / 100 for k, v in WALK.outputs.items() if k.endswith("Angles")}
    write_walk(path, replace(WALK, outputs=outputs, events=[]))
    with pytest.raises(NothingToConvertError, match="static"):
        read(path)
    assert signal(read(path, task="balance_pose"), "knee_flexion_angle", "left")


@pytest.mark.parametrize(
    ("change", "words", "outputs"),
    [
        (lambda xyz: -xyz, "bend backward", "KneeAngles.X:-knee_flexion_angle"),
        (lambda xyz: xyz[:, [1, 2, 0]], "more in Y or Z", "KneeAngles.Z:knee_flexion_angle"),
    ],
)
def test_the_models_labels_with_other_axes_are_refused_until_mapped(path, change, words, outputs):
    write_walk(path, changed("Angles", change))
    with pytest.raises(SourceError, match=words):
        read(path)
    assert_knee_is_true(read(path, outputs=outputs))


@pytest.mark.parametrize("label", ["HS_R", "Heel Strike Right", "R Heel Contact", "RTD"])
def test_other_labs_names_for_a_strike(path, label):
    (event,) = read(write_walk(path, replace(WALK, events=[("General", label, 0.5)]))).events
    assert (event.kind, event.side) == ("strike", "right")


def test_events_with_no_known_name_are_counted_and_not_quoted(path):
    said = notes(read(write_walk(path, replace(WALK, events=[("", "Quux lands", 0.5)]))))
    assert "None of the file's 1 events" in said
    assert "Quux" not in said
