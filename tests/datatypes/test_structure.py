import subprocess
import sys

import pandas as pd
import polars as pl
import pytest

from locostd import datatypes as dt


def sensor(columns=dt.SF_COLS):
    return pd.DataFrame(0.0, index=range(3), columns=columns)


def test_single_and_multi_sensor_data():
    two_levels = pd.concat({"left": sensor(), "right": sensor()}, axis=1)
    assert dt.is_sensor_data(sensor(), frame="sensor") == "single"
    assert dt.is_sensor_data(two_levels) == dt.is_sensor_data({"a": sensor(dt.BF_COLS)}) == "multi"
    assert not dt.is_multi_sensor_data(two_levels, frame="body")
    assert not dt.is_single_sensor_data(sensor(), check_mag=True)
    assert list(dt.get_multi_sensor_names(two_levels)) == ["left", "right"]
    assert list(dt.to_dict_multi_sensor_data(two_levels[["right"]])) == ["right"]


def test_the_message_names_the_sensor_and_what_is_missing():
    data = {"left": sensor(), "right": sensor().drop(columns="gyr_y")}
    with pytest.raises(dt.ValidationError, match=r"sensor 'right'.* lacks gyr_y\."):
        dt.is_sensor_data(data)


def test_a_key_is_an_index_or_a_column_and_is_unique():
    strides = pd.DataFrame({"s_id": [0, 1], "start": [0, 9], "end": [9, 20], "ic": [0, 9]})
    assert dt.is_single_sensor_stride_list(strides)
    assert dt.is_single_sensor_stride_list(strides.set_index("s_id"), "ic", False)
    assert not dt.is_single_sensor_stride_list(strides.assign(s_id=0))
    assert not dt.is_single_sensor_stride_list(strides.assign(ic=[0, 10]), "ic", False)
    nullable = strides.assign(ic=[0, None]).convert_dtypes()
    assert not dt.is_single_sensor_stride_list(nullable, "ic", False)


def test_set_correct_index():
    table = pd.DataFrame({"s_id": [4], "sample": [0], "other": [7], "pos_x": [0.5]})
    indexed = dt.set_correct_index(table.set_index(["sample", "other"]), dt.GF_INDEX, False)
    assert (indexed.index.tolist(), list(indexed)) == ([(4, 0)], ["other", "pos_x"])
    with pytest.raises(dt.ValidationError, match="lacks gs_id"):
        dt.set_correct_index(pl.from_pandas(table), ["gs_id"])


def test_a_mistyped_argument_is_no_verdict():
    with pytest.raises(ValueError, match="'any', 'body', 'sensor'"):
        dt.is_single_sensor_data(sensor(), frame="global")


def test_pandas_loads_only_for_the_type_aliases():
    code = "import sys, locostd.datatypes; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
    assert isinstance(sensor(), dt.SingleSensorData)
