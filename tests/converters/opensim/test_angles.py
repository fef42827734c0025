import numpy as np
import pytest

from locostd.errors import MissingOptionError
from locostd.standard.variables import parse_variable
from tests.converters.opensim.files import (
    CONVERTER,
    GAIT,
    assert_same,
    columns,
    convert,
    model,
    read,
    said,
    trials,
    turned,
    with_negative_knees,
    write,
)

KNEE = "knee_flexion_angle_ipsi_rad"


@pytest.mark.parametrize(("side", "mirror"), [("right", 1), ("left", -1)])
def test_every_variable_is_the_simulated_one_on_both_legs(clean, side, mirror):
    table = clean.phase.filter(clean.phase["reference_side"] == side)
    true = GAIT.values(table["time_s"].to_numpy())
    compared = 0
    for name in table.columns[4:]:
        variable = parse_variable(name)
        values = true.get((variable.quantity, side if variable.side else None))
        if variable.side == "contra" or values is None or "velocity" in name:
            continue
        mirrored = variable.side is None and "sagittal" not in name
        # OpenSim's order of rotations differs from the simulator's by up to 1.3 degrees.
        within = 0.023 if variable.side is None else 0.03 if "grf" in name else 0.002
        np.testing.assert_allclose(
            table[name], values * (mirror if mirrored else 1), atol=within, err_msg=name
        )
        compared += 1
    assert compared == 19


def test_the_pelvis_keeps_the_files_numbers_and_the_segments_follow_from_it(clean):
    ik = {name: np.radians(values) for name, values in columns()["ik"].items()}
    expected = {
        "pelvis_sagittal_angle_rad": ik["pelvis_tilt"],
        "pelvis_frontal_angle_rad": -ik["pelvis_list"],
        "pelvis_transverse_angle_rad": ik["pelvis_rotation"],
        "shank_sagittal_angle_contra_rad": ik["pelvis_tilt"]
        + ik["hip_flexion_l"]
        - ik["knee_angle_l"],
    }
    for name, values in expected.items():
        np.testing.assert_allclose(clean.time[name], values, atol=1e-6)


@pytest.mark.parametrize("options", [{}, {"model": "gait2392"}])
def test_a_negative_knee_flips_its_angle_and_its_moment(tmp_path, clean, options):
    write(tmp_path, with_negative_knees(columns()))
    assert_same(convert(tmp_path, **options).phase, clean.phase)
    assert ("anatomy" in said(read(tmp_path, **options))) == (not options)


def test_a_model_that_anatomy_rules_out_is_refused(tmp_path):
    write(tmp_path)
    with pytest.raises(MissingOptionError, match="model=rajagopal"):
        read(tmp_path, model="gait2392")


def test_a_stiff_knees_sign_needs_the_option_or_the_model(tmp_path):
    ik = {
        name: values * (-0.3 if "knee" in name else 1) for name, values in columns()["ik"].items()
    }
    write(tmp_path, {"ik": ik})
    with pytest.raises(MissingOptionError, match="--set model="):
        read(tmp_path)
    assert CONVERTER.draft_options(trials(tmp_path)[0]) == {"model": None}
    assert convert(tmp_path, model="gait2392").time[KNEE].max() > 0.3
    (tmp_path / "subject.osim").write_text(model(knee_range="-2.09 0.17"))
    assert convert(tmp_path).time[KNEE].max() > 0.3


def test_the_subtalar_angle_is_inversion_and_is_left_out_when_locked(tmp_path):
    ik = columns()["ik"]
    write(
        tmp_path, {"ik": ik | {"subtalar_angle_r": ik["time"], "subtalar_angle_l": 0 * ik["time"]}}
    )
    table = convert(tmp_path).time
    np.testing.assert_allclose(table["ankle_eversion_angle_ipsi_rad"], -np.radians(ik["time"]))
    assert "ankle_eversion_angle_contra_rad" not in table.columns


@pytest.mark.parametrize(
    ("degrees", "travel_m_s"), [(180, 0), (90, 0), (-90, 1.2), (180, 1.2), (140, 1.2), (35, 0)]
)
def test_the_direction_of_walking_changes_nothing(tmp_path, clean, degrees, travel_m_s):
    write(tmp_path, turned(columns(), degrees, travel_m_s))
    within = 0.015 if degrees % 90 else 1e-5
    # The test moves only the pelvis along, so the belt's speed comes out differently.
    names = [name for name in clean.phase.columns if not name.startswith("cop_anterior")]
    assert_same(convert(tmp_path).phase.select(names), clean.phase.select(names), within)


@pytest.mark.parametrize(
    ("degrees", "travel_m_s", "words"),
    [
        (35, 0, "as on an oblique treadmill"),
        (105, 0, "the nearest axis was taken"),
        (-15, 1.2, "the nearest axis was taken"),
        (5, 0, None),
        (140, 1.2, None),
    ],
)
def test_a_forward_direction_in_doubt_is_noted(tmp_path, degrees, travel_m_s, words):
    write(tmp_path, turned(columns(), degrees, travel_m_s))
    notes = [c.detail for c in read(tmp_path).changes if c.kind == "note" and "axes" in c.detail]
    assert [words in note for note in notes] == ([True] if words else [])


def test_walking_back_after_a_turn_keeps_the_signs(tmp_path, clean):
    write(tmp_path, turned(columns(), lambda time_s: np.interp(time_s, [1.5, 2.2], [0, 180])))
    table = convert(tmp_path).time
    assert "pelvis_transverse_angle_rad" not in table.columns
    for name in ("pelvis_sagittal_angle_rad", "pelvis_frontal_angle_rad", "grf_anterior_ipsi_BW"):
        np.testing.assert_allclose(table[name][280:], clean.time[name][280:], atol=0.025)


@pytest.mark.parametrize(
    ("models", "mass_kg"),
    [
        ({"subject_scaled": model(68.5)}, 68.5),
        (
            {"subject_scaled": model(68.5), "adjusted": model(68.9), "gait2392": model(75.1646)},
            68.5,
        ),
        ({"gait2392": model(75.1646)}, None),
        ({"base": model(80, scale="1 1 1")}, None),
        ({"one": model(60), "two": model(80)}, None),
    ],
)
def test_the_mass_comes_only_from_a_model_scaled_to_the_person(tmp_path, models, mass_kg):
    write(tmp_path, {"ik": columns()["ik"]})
    for name, text in models.items():
        (tmp_path / f"{name}.osim").write_text(text)
    assert read(tmp_path).subject_metadata.get("weight_kg") == mass_kg


def test_opencaps_session_gives_mass_and_height_and_no_name(tmp_path):
    write(tmp_path / "OpenSimData" / "Kinematics", {"ik": columns()["ik"]})
    (tmp_path / "sessionMetadata.yaml").write_text(
        "subjectID: Secret\nmass_kg: 61.5\nheight_m: 1.7\n"
    )
    recording = read(tmp_path / "OpenSimData" / "Kinematics")
    assert recording.subject_metadata == {"weight_kg": 61.5, "height_m": 1.7}
    assert "Secret" not in repr(recording)
