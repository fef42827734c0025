"""The options of the `opensim` format."""

from __future__ import annotations

from typing import Literal

from pydantic import Field

from locostd.reading.options import TextOptions
from locostd.recording import Options


class OpenSimOptions(Options, TextOptions):
    model: Literal["gait2392", "rajagopal"] | None = Field(
        None,
        description="The model's family: knee flexion is negative in gait2392 and gait2354, and "
        "positive in rajagopal and OpenCap",
    )
    angle_unit: Literal["deg", "rad"] | None = Field(
        None, description="The unit of the angles, where the header lacks it or is wrong"
    )
    moment_unit: Literal["Nm", "Nm_kg"] = Field(
        "Nm", description="Nm_kg if the lab has divided the moments by body mass"
    )
    right_force: str | None = Field(
        None,
        description="The forces on the right foot, such as ground_force or ground_force_1,"
        "ground_force_3, where the kinematics cannot show it",
    )
    left_force: str | None = Field(None, description="The same for the left foot")
    time_in_s: bool = Field(
        False, description="True if a time from 0 to 1 is seconds, not the fraction of one cycle"
    )
