"""ParaDigMa's preprocessing of wrist IMU and PPG data, under its names, for pandas and polars."""

from locostd.preprocessing.config import IMUConfig, PPGConfig
from locostd.preprocessing.overlap import extract_overlapping_segments
from locostd.preprocessing.sensors import preprocess_imu_data, preprocess_ppg_data
from locostd.preprocessing.steps import butterworth_filter, resample_data

__all__ = [
    "IMUConfig",
    "PPGConfig",
    "butterworth_filter",
    "extract_overlapping_segments",
    "preprocess_imu_data",
    "preprocess_ppg_data",
    "resample_data",
]
