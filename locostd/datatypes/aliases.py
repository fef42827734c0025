"""gaitmap's names for annotating its datatypes. They load pandas, so they are imported on use."""

from collections.abc import Hashable
from typing import TypeAlias

import pandas as pd
import polars as pl

_One: TypeAlias = pd.DataFrame | pl.DataFrame | pl.LazyFrame
_Several: TypeAlias = dict[Hashable, _One]

SingleSensorData: TypeAlias = _One
MultiSensorData: TypeAlias = pd.DataFrame | _Several
SensorData: TypeAlias = _One | _Several

SingleSensorStrideList: TypeAlias = _One
MultiSensorStrideList: TypeAlias = _Several
StrideList: TypeAlias = _One | _Several

SingleSensorRegionsOfInterestList: TypeAlias = _One
MultiSensorRegionsOfInterestList: TypeAlias = _Several
RegionsOfInterestList: TypeAlias = _One | _Several

SingleSensorOrientationList: TypeAlias = _One
MultiSensorOrientationList: TypeAlias = _Several
OrientationList: TypeAlias = _One | _Several

SingleSensorPositionList: TypeAlias = _One
MultiSensorPositionList: TypeAlias = _Several
PositionList: TypeAlias = _One | _Several

SingleSensorVelocityList: TypeAlias = _One
MultiSensorVelocityList: TypeAlias = _Several
VelocityList: TypeAlias = _One | _Several
