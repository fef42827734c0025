"""What a user can ask of the Mobilise-D converter."""

from __future__ import annotations

from typing import Literal, Self

from pydantic import Field, model_validator

from locostd.recording import Options
from locostd.standard.mounting import MountingText


class MobilisedOptions(Options):
    reference: Literal["INDIP", "Stereophoto"] = Field(
        "INDIP", description="The reference system whose bouts and strides are used"
    )
    level: Literal["wb", "lwb"] = Field(
        "wb", description="All walking bouts (wb), or only level ones (lwb)"
    )
    orientation: bool = Field(
        False, description="Write the lower back's orientation in each bout, by Madgwick's filter"
    )
    mounting: MountingText | None = Field(
        None, description="How the lower-back sensor was worn, if not as x:up,y:right,z:forward"
    )
    align: bool = Field(False, description="Find how the lower-back sensor was worn, from walking")

    @model_validator(mode="after")
    def _one_rotation(self) -> Self:
        if self.align and self.mounting:
            raise ValueError("give either mounting or align, not both")
        return self
