import pytest
from pydantic import ValidationError

from locostd.standard.frames import Frames, frame, frames, frames_of_columns
from locostd.standard.variables import quantities


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        (["time_s", "acc_x"], ("device", "lower_back_sensor", "foot_sensor")),
        (["acc_is", "acc_ml", "acc_pa"], ("trunk_body",)),
        (["gyr_pa", "gyr_ml", "gyr_si"], ("foot_body",)),
        (["acc_is", "gyr_si"], ()),
        (["time_s", 3], ()),
    ],
)
def test_columns_name_their_frame(columns, expected):
    assert frames_of_columns(columns) == expected


def test_each_body_frame_has_its_variables():
    for body in frames().frames.values():
        for name in (f"{segment}_{axis}" for segment in body.segments for axis in body.suffixes):
            assert {f"{name}_acceleration", f"{name}_angular_velocity"} <= set(quantities())


def test_an_unknown_frame_gets_a_suggestion():
    with pytest.raises(ValueError, match="Did you mean foot_body"):
        frame("footbody")


@pytest.mark.parametrize("slip", [{"axes": ["+x", "+x", "+z"]}, {"up": "+z"}, {"base": "sensor"}])
def test_a_mistyped_frame_is_refused(slip):
    schema = frames().model_dump()
    schema["frames"]["trunk_body"] |= slip
    with pytest.raises(ValidationError):
        Frames.model_validate(schema)
