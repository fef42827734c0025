"""The settings of preprocessing. As in ParaDigMa, you change one by assigning to it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from locostd.standard.loading import Model, load_schema

AXES = ("x", "y", "z")


class SensorDefaults(Model):
    rate_hz: int
    tolerance_s: float
    order: int
    lower_cutoff_hz: float
    upper_cutoff_hz: float


class Defaults(Model):
    imu: SensorDefaults
    ppg: SensorDefaults
    right_wrist_negates: dict[str, tuple[str, ...]]
    columns: dict[str, str]


@cache
def defaults() -> Defaults:
    return load_schema("preprocessing.yaml", Defaults)


class Config:
    """What the two sensors share. Frequencies are in Hz, and `tolerance` is in seconds."""

    def __init__(
        self, prefix: str, sensor: SensorDefaults, column_mapping: Mapping[str, str] | None
    ) -> None:
        self.column_mapping = defaults().columns | dict(column_mapping or {})
        self.time_colname = self.column_mapping["TIME"]
        self.sampling_frequency: float = sensor.rate_hz
        self.resampling_frequency: float = sensor.rate_hz
        self.tolerance = sensor.tolerance_s
        self.filter_order = sensor.order
        self.lower_cutoff_frequency = sensor.lower_cutoff_hz
        self.upper_cutoff_frequency = sensor.upper_cutoff_hz
        self.antialias = False  # low-pass before thinning, which ParaDigMa does not
        self.set_filenames(prefix)

    def set_filenames(self, prefix: str) -> None:
        """Name the TSDF files that a ParaDigMa script would store the result in."""
        self.meta_filename, self.time_filename, self.values_filename = (
            f"{prefix}_{part}" for part in ("meta.json", "time.bin", "values.bin")
        )

    def set_sensor(self, sensor: str) -> None:
        self.sensor = sensor
        self.set_filenames(sensor)


class IMUConfig(Config):
    """Settings for an accelerometer and a gyroscope.

    `column_mapping` renames columns, as in `{"TIME": "t", "ACCELEROMETER_X": "ax"}`.
    """

    def __init__(self, column_mapping: Mapping[str, str] | None = None) -> None:
        super().__init__("IMU", defaults().imu, column_mapping)
        self.axes = list(AXES)
        self.acceleration_units = "m/s^2"
        self.rotation_units = "deg/s"
        self.accelerometer_colnames, self.gyroscope_colnames, self.gravity_colnames = (
            list(mapped_axes(self, kind))
            for kind in ("accelerometer", "gyroscope", "grav_accelerometer")
        )
        self.d_channels_accelerometer = dict.fromkeys(
            self.accelerometer_colnames, self.acceleration_units
        )
        self.d_channels_gyroscope = dict.fromkeys(self.gyroscope_colnames, self.rotation_units)
        self.d_channels_imu = self.d_channels_accelerometer | self.d_channels_gyroscope


class PPGConfig(Config):
    """Settings for a PPG sensor. `column_mapping` renames columns, as in `{"PPG": "red"}`."""

    def __init__(self, column_mapping: Mapping[str, str] | None = None) -> None:
        super().__init__("PPG", defaults().ppg, column_mapping)
        self.ppg_colname = self.column_mapping["PPG"]
        self.d_channels_ppg = {self.ppg_colname: "none"}


def mapped_axes(config: Config, kind: str) -> dict[str, str]:
    """The axis of each column that the config's mapping names for one kind of channel."""
    return {config.column_mapping[f"{kind}_{axis}".upper()]: axis for axis in AXES}
