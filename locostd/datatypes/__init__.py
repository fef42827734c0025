"""gaitmap's datatypes under gaitmap's names, for pandas and polars.

These checks look at structure only. `locostd.validate` checks the values too.
"""

from typing import TYPE_CHECKING, Any

from locostd.datatypes.constants import (
    BF_ACC,
    BF_COLS,
    BF_COLS_WITH_MAG,
    BF_GYR,
    BF_MAG,
    GF_INDEX,
    GF_ORI,
    GF_POS,
    GF_VEL,
    ROI_ID_COLS,
    SF_ACC,
    SF_COLS,
    SF_COLS_WITH_MAG,
    SF_GYR,
    SF_MAG,
    SL_ADDITIONAL_COLS,
    SL_COLS,
    SL_EVENT_ORDER,
    SL_INDEX,
    SL_MINIMAL_COLS,
    TRAJ_TYPE_COLS,
)
from locostd.datatypes.sensor_data import (
    get_multi_sensor_names,
    is_multi_sensor_data,
    is_sensor_data,
    is_single_sensor_data,
    to_dict_multi_sensor_data,
)
from locostd.datatypes.span_lists import (
    get_single_sensor_regions_of_interest_types,
    is_multi_sensor_regions_of_interest_list,
    is_multi_sensor_stride_list,
    is_regions_of_interest_list,
    is_single_sensor_regions_of_interest_list,
    is_single_sensor_stride_list,
    is_stride_list,
)
from locostd.datatypes.stride_conversion import (
    convert_segmented_stride_list,
    convert_stride_list,
    enforce_stride_list_consistency,
    intersect_stride_list,
)
from locostd.datatypes.tables import ValidationError, set_correct_index
from locostd.datatypes.trajectories import (
    get_single_sensor_trajectory_list_types,
    is_multi_sensor_orientation_list,
    is_multi_sensor_position_list,
    is_multi_sensor_velocity_list,
    is_orientation_list,
    is_position_list,
    is_single_sensor_orientation_list,
    is_single_sensor_position_list,
    is_single_sensor_velocity_list,
    is_velocity_list,
)

if TYPE_CHECKING:
    from locostd.datatypes.aliases import (
        MultiSensorData,
        MultiSensorOrientationList,
        MultiSensorPositionList,
        MultiSensorRegionsOfInterestList,
        MultiSensorStrideList,
        MultiSensorVelocityList,
        OrientationList,
        PositionList,
        RegionsOfInterestList,
        SensorData,
        SingleSensorData,
        SingleSensorOrientationList,
        SingleSensorPositionList,
        SingleSensorRegionsOfInterestList,
        SingleSensorStrideList,
        SingleSensorVelocityList,
        StrideList,
        VelocityList,
    )

__all__ = [
    "BF_ACC",
    "BF_COLS",
    "BF_COLS_WITH_MAG",
    "BF_GYR",
    "BF_MAG",
    "GF_INDEX",
    "GF_ORI",
    "GF_POS",
    "GF_VEL",
    "ROI_ID_COLS",
    "SF_ACC",
    "SF_COLS",
    "SF_COLS_WITH_MAG",
    "SF_GYR",
    "SF_MAG",
    "SL_ADDITIONAL_COLS",
    "SL_COLS",
    "SL_EVENT_ORDER",
    "SL_INDEX",
    "SL_MINIMAL_COLS",
    "TRAJ_TYPE_COLS",
    "MultiSensorData",
    "MultiSensorOrientationList",
    "MultiSensorPositionList",
    "MultiSensorRegionsOfInterestList",
    "MultiSensorStrideList",
    "MultiSensorVelocityList",
    "OrientationList",
    "PositionList",
    "RegionsOfInterestList",
    "SensorData",
    "SingleSensorData",
    "SingleSensorOrientationList",
    "SingleSensorPositionList",
    "SingleSensorRegionsOfInterestList",
    "SingleSensorStrideList",
    "SingleSensorVelocityList",
    "StrideList",
    "ValidationError",
    "VelocityList",
    "convert_segmented_stride_list",
    "convert_stride_list",
    "enforce_stride_list_consistency",
    "get_multi_sensor_names",
    "get_single_sensor_regions_of_interest_types",
    "get_single_sensor_trajectory_list_types",
    "intersect_stride_list",
    "is_multi_sensor_data",
    "is_multi_sensor_orientation_list",
    "is_multi_sensor_position_list",
    "is_multi_sensor_regions_of_interest_list",
    "is_multi_sensor_stride_list",
    "is_multi_sensor_velocity_list",
    "is_orientation_list",
    "is_position_list",
    "is_regions_of_interest_list",
    "is_sensor_data",
    "is_single_sensor_data",
    "is_single_sensor_orientation_list",
    "is_single_sensor_position_list",
    "is_single_sensor_regions_of_interest_list",
    "is_single_sensor_stride_list",
    "is_single_sensor_velocity_list",
    "is_stride_list",
    "is_velocity_list",
    "set_correct_index",
    "to_dict_multi_sensor_data",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from locostd.datatypes import aliases

    return getattr(aliases, name)
