import pytest
from hypothesis import given
from hypothesis import strategies as st

from locostd.errors import SchemaError
from locostd.standard import (
    SubjectId,
    Variable,
    format_metadata,
    format_subject_id,
    format_variable,
    parse_subject_id,
    parse_subject_metadata,
    parse_task_info,
    parse_variable,
)
from locostd.standard.loading import SCHEMA_FOLDER, load_schema
from locostd.standard.metadata import read_pairs
from locostd.standard.subjects import suggest_subject_id
from locostd.standard.tasks import find_task
from locostd.standard.units import unit_factor
from locostd.standard.variables import Vocabulary, variables


def test_subject_ids_split_and_join():
    assert parse_subject_id("PROS_TFA003") == SubjectId("PROS", "TFA", 3)
    assert parse_subject_id("AGING_ELD07").dataset == "AGING"
    assert format_subject_id("UM21", "AB", 7) == "UM21_AB07"


@pytest.mark.parametrize(
    "text", ["", "U_AB01", "TOOLONG_AB01", "UM21_XX01", "UM21_AB00", "UM21_AB1", "UM21_AB01\n"]
)
def test_bad_subject_ids_are_refused(text):
    with pytest.raises(ValueError, match="not a subject ID"):
        parse_subject_id(text)


@pytest.mark.parametrize("text", ["um21_ab1", "UM21-AB01", "UM21AB01", " UM21_AB_01"])
def test_a_near_miss_gets_the_valid_id(text):
    assert suggest_subject_id(text) == "UM21_AB01"


def test_pairs_are_typed_and_split_at_the_first_colon():
    assert parse_task_info("speed_m_s:1.2,treadmill:true,steps:4,start:12:30,badge:007") == {
        "speed_m_s": 1.2,
        "treadmill": True,
        "steps": 4,
        "start": "12:30",
        "badge": "007",
    }
    assert parse_task_info("") == {}
    assert parse_subject_metadata('{"age": 31, "sex": "F"}') == {"age": 31, "sex": "F"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("height_m:175", "centimetres"),
        ("age:old", "a number"),
        ("sex:female", "one of"),
        ("age:30,age:31", "repeated"),
        ("Age:30", "snake_case"),
        ("age", "not a key:value pair"),
        ("{age:30}", "JSON"),
    ],
)
def test_bad_pairs_name_their_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_subject_metadata(text)


def test_spaces_and_capitals_are_only_blemishes():
    pairs = read_pairs("speed_m_s: 1.2, treadmill:True", "task_info")
    assert pairs.values == {"speed_m_s": 1.2, "treadmill": True}
    assert (len(pairs.faults), len(pairs.blemishes)) == (0, 2)


@given(
    st.dictionaries(
        st.from_regex(r"x_[a-z]{1,5}", fullmatch=True),
        st.booleans()
        | st.integers(-(10**9), 10**9)
        | st.floats(allow_nan=False, allow_infinity=False)
        | st.from_regex(r"w[a-z: ]{0,6}d", fullmatch=True),
    )
)
def test_pairs_round_trip(values):
    assert parse_task_info(format_metadata(values)) == values


def test_a_comma_cannot_be_written_into_a_value():
    with pytest.raises(ValueError, match="comma"):
        format_metadata({"notes": "tired, slow"})


def test_every_variable_round_trips():
    for name, variable in variables().items():
        assert format_variable(variable.quantity, variable.side, variable.unit) == name
        assert parse_variable(name) == variable
    assert parse_variable("emg_tib_ant_ipsi_pMVC") == Variable("emg_tib_ant", "ipsi", "pMVC")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("vertical_grf_ipsi_N", "grf_vertical_ipsi_N"),
        ("hip_moment_contra_Nm", "hip_flexion_moment_contra_Nm"),
        ("ankle_flexion_angle_ipsi_rad", "ankle_dorsiflexion_angle_ipsi_rad"),
        ("knee_flexion_angular_velocity_ipsi_rad_s", "knee_flexion_velocity_ipsi_rad_s"),
    ],
)
def test_older_spellings_are_read(old, new):
    assert str(parse_variable(old)) == new


def test_a_midline_variable_has_no_side():
    with pytest.raises(ValueError, match="Did you mean pelvis_sagittal_angle_rad"):
        format_variable("pelvis_sagittal_angle", "ipsi", "rad")


def test_tasks_take_other_spellings_and_a_cohort():
    task = find_task("squats_pd")
    assert (task.name, task.cohort, task.definition.kind) == ("squat", "pd", "cycle")
    assert find_task("level_walking_cats") is None


def test_unit_factors():
    assert unit_factor("N.mm/kg", "Nm_kg") == 0.001
    assert unit_factor("N", "BW", mass_kg=50) == pytest.approx(1 / (50 * 9.80665))
    assert unit_factor("m/s^2", "g") == pytest.approx(1 / 9.80665)
    for source, target, cause in [("N", "BW", "mass"), ("N", "Nm", "cannot"), ("ft", "m", "known")]:
        with pytest.raises(ValueError, match=cause):
            unit_factor(source, target)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("sided: false", "sidde: false"),
        ("units: [rad_s2]", "units: [rad_s3]"),
        ("motions: limb\n", "motions: limbs\n"),
        ("hip_adduction: adduction", "hip_flexion: adduction"),
    ],
)
def test_a_mistyped_schema_is_refused(tmp_path, right, wrong):
    text = (SCHEMA_FOLDER / "variables.yaml").read_text(encoding="utf-8")
    (tmp_path / "variables.yaml").write_text(text.replace(right, wrong), encoding="utf-8")
    with pytest.raises(SchemaError):
        load_schema(tmp_path / "variables.yaml", Vocabulary)
