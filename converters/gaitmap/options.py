"""What gaitmap's files do not say."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from locostd.reading.options import TextOptions
from locostd.recording import Options, Side
from locostd.standard.mounting import MountingText
from locostd.standard.units import unit_name

_AS_UNIT = BeforeValidator(lambda text: unit_name(str(text)))


class GaitmapOptions(Options, TextOptions):
    side: Side | None = Field(None, description="The foot, for tables that name no sensor")
    left_sensor: str | None = Field(None, description="The sensor on the left foot, by its name")
    right_sensor: str | None = Field(None, description="The sensor on the right foot, by its name")
    mounting: MountingText | None = Field(
        None, description="Where the device's axes point on both feet, such as x:up,y:forward"
    )
    left_mounting: MountingText | None = Field(None, description="The same for the left foot alone")
    right_mounting: MountingText | None = Field(
        None, description="The same for the right foot alone"
    )
    acc_unit: Annotated[Literal["m_s2", "g"], _AS_UNIT] = Field(
        "m_s2", description="The unit of acceleration in the files"
    )
    gyr_unit: Annotated[Literal["deg_s", "rad_s"], _AS_UNIT] = Field(
        "deg_s", description="The unit of angular velocity in the files"
    )
    trajectory_rate_hz: float | None = Field(
        None, gt=0, description="The rate of the orientation, position and velocity lists"
    )
    max_turn_deg: float | None = Field(
        None, gt=0, description="Leave out cycles in which the foot's heading changes by more"
    )

    def mounting_of(self, side: Side) -> str | None:
        return (self.left_mounting if side == "left" else self.right_mounting) or self.mounting
