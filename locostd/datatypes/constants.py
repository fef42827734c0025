"""gaitmap's column constants, derived from the schemas."""

from __future__ import annotations

from locostd.standard.frames import frame
from locostd.standard.tables import table_schema

SF_ACC, SF_GYR, SF_MAG = map(frame("foot_sensor").columns, ("acc", "gyr", "mag"))
SF_COLS = [*SF_ACC, *SF_GYR]
SF_COLS_WITH_MAG = [*SF_COLS, *SF_MAG]

BF_ACC, BF_GYR, BF_MAG = map(frame("foot_body").columns, ("acc", "gyr", "mag"))
BF_COLS = [*BF_ACC, *BF_GYR]
BF_COLS_WITH_MAG = [*BF_COLS, *BF_MAG]

_STRIDE_TYPES = table_schema("stride_list").stride_types
SL_INDEX = list(table_schema("stride_list").key)
SL_COLS = table_schema("stride_list").value_columns
SL_ADDITIONAL_COLS = {name: list(kind.events) for name, kind in _STRIDE_TYPES.items()}
SL_MINIMAL_COLS = {name: [kind.starts_at] for name, kind in _STRIDE_TYPES.items() if kind.starts_at}
SL_EVENT_ORDER = {name: list(kind.order) for name, kind in _STRIDE_TYPES.items()}

ROI_ID_COLS = {name.removesuffix("_id"): name for name in table_schema("regions_of_interest").key}
TRAJ_TYPE_COLS = {**ROI_ID_COLS, "stride": SL_INDEX[0]}

GF_ORI = table_schema("orientation_list").value_columns
GF_POS = table_schema("position_list").value_columns
GF_VEL = table_schema("velocity_list").value_columns
GF_INDEX = [*SL_INDEX, table_schema("position_list").key[-1]]
