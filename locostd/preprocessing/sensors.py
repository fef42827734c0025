"""The whole preprocessing of an IMU, and of a PPG sensor."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from typing import TypeVar

from locostd.numeric import usual_step_s
from locostd.numeric.arrays import Floats
from locostd.preprocessing.columns import Frame, read_columns, table_like
from locostd.preprocessing.config import AXES, Config, IMUConfig, PPGConfig, mapped_axes
from locostd.preprocessing.overlap import extract_overlapping_segments
from locostd.preprocessing.pipelines import imu_pipeline, ppg_pipeline
from locostd.preprocessing.steps import check_contiguous, run

C = TypeVar("C", bound=Config)


def preprocess_imu_data(df: Frame, config: IMUConfig, sensor: str, watch_side: str) -> Frame:
    """Resample, mirror a right wrist, and split the acceleration into movement and gravity.

    `sensor` is `accelerometer`, `gyroscope` or `both`, and `watch_side` is `left` or `right`.
    The accelerometer's columns come back high-passed, with their low-passed copies last, under
    `config.gravity_colnames`. Units stay as they are. Raises `ValueError` as `resample_data` does.
    """
    if sensor not in ("accelerometer", "gyroscope", "both"):
        raise ValueError(f"Unsupported sensor: {sensor}. Use accelerometer, gyroscope or both.")
    if watch_side not in ("left", "right"):
        raise ValueError(f"Unsupported side: {watch_side}. Use left or right.")
    acc = [] if sensor == "gyroscope" else list(config.accelerometer_colnames)
    gyr = [] if sensor == "accelerometer" else list(config.gyroscope_colnames)
    axes = _axes(config, "accelerometer", acc) + _axes(config, "gyroscope", gyr)
    gravity = list(config.gravity_colnames)
    if gravity == list(mapped_axes(config, "grav_accelerometer")):
        gravity = [gravity[AXES.index(axis)] for _, axis in axes[: len(acc)]]
    elif len(gravity) != len(acc):
        gravity = [f"{name}_grav" for name in acc]

    time_s, channels, config = _read(df, config, [*acc, *gyr])
    columns = run(imu_pipeline(config, axes, mirror=watch_side == "right"), time_s, channels)
    return table_like(df, [config.time_colname, *acc, *gyr, *gravity], columns)


def preprocess_ppg_data(
    df_ppg: Frame,
    ppg_config: PPGConfig,
    start_time_ppg: str | None = None,
    df_acc: Frame | None = None,
    imu_config: IMUConfig | None = None,
    start_time_imu: str | None = None,
) -> tuple[Frame, Frame | None]:
    """Resample and band-pass the PPG.

    Given `df_acc` and `imu_config`, both tables are first cut to the time that they share, and
    the acceleration is resampled and high-passed. Otherwise the second result is None.
    """
    acc_result = None
    if df_acc is not None and imu_config is not None:
        if start_time_ppg is None or start_time_imu is None:
            raise ValueError("Aligning the sensors needs start_time_ppg and start_time_imu.")
        df_ppg, df_acc = extract_overlapping_segments(
            df_ppg,
            df_acc,
            ppg_config.time_colname,
            imu_config.time_colname,
            start_time_ppg,
            start_time_imu,
        )
        names = list(imu_config.accelerometer_colnames)
        time_s, channels, imu_config = _read(df_acc, imu_config, names)
        if time_s.size == 0:
            raise ValueError("The PPG and the accelerometer do not overlap in time.")
        axes = [("accelerometer", "")] * len(names)
        columns = run(imu_pipeline(imu_config, axes, mirror=False, gravity=False), time_s, channels)
        acc_result = table_like(df_acc, [imu_config.time_colname, *names], columns)

    names = [ppg_config.ppg_colname]
    time_s, channels, ppg_config = _read(df_ppg, ppg_config, names)
    columns = run(ppg_pipeline(ppg_config, len(names)), time_s, channels)
    return table_like(df_ppg, [ppg_config.time_colname, *names], columns), acc_result


def _read(df: object, config: C, names: Sequence[str]) -> tuple[Floats, list[Floats], C]:
    """The checked clock, the channels, and the config to run them with."""
    time_s, *channels = read_columns(df, [config.time_colname, *names])
    check_contiguous(time_s, config.sampling_frequency, config.tolerance)
    if getattr(config, "antialias", False) and time_s.size > 1:
        # The tolerance lets 100 Hz pass for 30 Hz, and this filter needs the true rate.
        config = copy(config)
        config.sampling_frequency = 1 / usual_step_s(time_s)
    return time_s, channels, config


def _axes(config: Config, sensor: str, names: Sequence[str]) -> list[tuple[str, str]]:
    """Each column's sensor and axis: by the config's mapping, or else in the order x, y, z."""
    mapped = mapped_axes(config, sensor)
    if all(name in mapped for name in names):
        return [(sensor, mapped[name]) for name in names]
    if len(names) != len(AXES):
        raise ValueError(f"The axes of {', '.join(names)} are unknown. Use column_mapping.")
    return [(sensor, axis) for axis in AXES]
