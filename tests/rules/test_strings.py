import pytest

from locostd.engine import validate
from locostd.rules import Policy
from tests.tables import label, only, phase, put

SLOPE = {"task": "incline_walking", "task_id": "incline_10deg"}


@pytest.mark.parametrize(
    "labels",
    [
        {"subject": "PROS_TFA003"},
        {"task": "level_walking_stroke"},
        {"task_id": "walk_1.2_m_s"},
        {"task_info": '{"speed_m_s": 1.2, "treadmill": true}'},
        {"task_info": "started:10:30,anything:else"},
        {"task_info": "incline_deg:0.6"},
        SLOPE | {"task_info": "incline_deg:10.2"},
        {"task": "decline_walking", "task_id": "decline_5deg", "task_info": "incline_deg:-5"},
        {"task": "incline_walking", "task_id": "incline_7_5deg", "task_info": "incline_deg:7.5"},
        {"subject": "UM21_PED01", "subject_metadata": "age:17"},
        {"subject": "UM21_ELD01", "subject_metadata": "age:65"},
        {"subject_metadata": None},
    ],
    ids=str,
)
def test_valid_labels(labels):
    assert validate(label(phase(), **labels)).findings == ()


@pytest.mark.parametrize(
    ("labels", "code", "severity"),
    [
        ({"subject": "Subject 1"}, "subject-id-invalid", "error"),
        ({"subject": "UM21_AB00"}, "subject-id-invalid", "error"),
        ({"subject": "UM21_XX01"}, "subject-id-invalid", "error"),
        ({"subject": "UM21_AB01\n"}, "subject-id-invalid", "error"),
        ({"subject": "AGING_ELD07"}, "subject-id-invalid", "warning"),
        ({"task": "moonwalk"}, "task-unknown", "warning"),
        ({"task_id": "Fast Walk"}, "task-id-invalid", "warning"),
        ({"task_info": "speed=1.2"}, "task-info-invalid", "error"),
        ({"task_info": "speed_m_s:fast"}, "task-info-invalid", "error"),
        ({"task_info": "steps:1,steps:2"}, "task-info-invalid", "error"),
        ({"task_info": "speed_m_s: 1.2, treadmill:True"}, "task-info-invalid", "warning"),
        ({"subject_metadata": "height_m:175"}, "subject-metadata-invalid", "error"),
        (SLOPE | {"task_info": "incline_deg:5"}, "metadata-conflict", "error"),
        (SLOPE | {"task_info": "incline_deg:-10"}, "metadata-conflict", "error"),
        ({"task": "decline_walking", "task_info": "incline_deg:5"}, "metadata-conflict", "error"),
        ({"task_info": "incline_deg:10"}, "metadata-conflict", "error"),
        ({"subject": "UM21_PED01", "subject_metadata": "age:18"}, "metadata-conflict", "error"),
        ({"subject": "UM21_ELD01", "subject_metadata": "age:40"}, "metadata-conflict", "error"),
    ],
    ids=str,
)
def test_a_faulty_label_is_reported_for_its_subject(labels, code, severity):
    finding = only(validate(label(phase(), **labels)))
    assert (finding.code, finding.severity, finding.count) == (code, severity, 450)
    assert finding.subjects == (labels.get("subject", "SIM_AB01"),)


@pytest.mark.parametrize("near_miss", ["um21_ab1", "UM21-AB01"])
def test_a_near_miss_gets_the_valid_id(near_miss):
    finding = only(validate(label(phase(), subject=near_miss)))
    assert finding.details == {"replacements": {near_miss: "UM21_AB01"}}
    assert "Did you mean UM21_AB01?" in finding.message


def test_only_a_task_that_is_certain_gets_a_replacement():
    certain = only(validate(label(phase(), task="Level Walking")))
    assert certain.details == {"replacements": {"Level Walking": "level_walking"}}
    guess = only(validate(label(phase(), task="lvl_walking")))
    assert guess.details == {}
    assert "level_walking" in guess.message


def test_two_spellings_of_one_number_are_a_warning():
    finding = only(validate(label(phase(), subject="SIM_AB002")))
    assert (finding.severity, finding.subjects) == ("warning", ("SIM_AB002", "SIM_AB02"))


def test_a_subject_has_one_sex_even_if_it_changes_for_one_row():
    frame = label(phase(), subject_metadata="sex:F,age:30")
    assert validate(put(frame, "subject_metadata", 7, "sex:F,age:31")).findings == ()
    finding = only(validate(put(frame, "subject_metadata", 7, "sex:M")))
    assert (finding.code, finding.details) == ("metadata-conflict", {"key": "sex"})
    assert [example.row for example in finding.examples] == [0, 7]


def test_a_policy_adds_tasks_and_populations():
    frame = label(phase(), subject="UM21_COPD01", task="moonwalk_pd")
    policy = Policy(extra_tasks=("moonwalk",), extra_populations=("COPD",))
    assert validate(frame, policy=policy).findings == ()
