"""What is done to each sensor, stated once for the functions and for the converters."""

from __future__ import annotations

from collections.abc import Sequence

from locostd.numeric.filtering import Design, design, thinning_design
from locostd.numeric.pipeline import Filter, Pipeline
from locostd.preprocessing.config import Config, defaults


def imu_pipeline(
    config: Config,
    axes: Sequence[tuple[str, str]],
    *,
    mirror: bool,
    gravity: bool = True,
    flags: int = 0,
) -> Pipeline:
    """For channels given as (sensor, axis), the accelerometer's first, and then `flags` more.

    The accelerometer is high-passed. With `gravity` its low-passed copy is added at the end.
    """
    rate_hz = config.resampling_frequency
    negates = defaults().right_wrist_negates if mirror else {}
    count = sum(sensor == "accelerometer" for sensor, _ in axes)
    source, added = slice(0, count), slice(len(axes) + flags, len(axes) + flags + count)
    order, cutoff_hz = config.filter_order, config.lower_cutoff_frequency
    filters = []
    if count and gravity:
        filters.append(Filter(design(order, cutoff_hz, "lowpass", rate_hz), source, added))
    if count:
        filters.append(Filter(design(order, cutoff_hz, "highpass", rate_hz), source, source))
    return Pipeline(
        rate_hz,
        smooth=len(axes),
        thinning=_thinning(config),
        negated=tuple(
            i for i, (sensor, axis) in enumerate(axes) if axis in negates.get(sensor, ())
        ),
        filters=tuple(filters),
    )


def ppg_pipeline(config: Config, channels: int) -> Pipeline:
    """Resample and band-pass the first `channels`."""
    band_hz = config.lower_cutoff_frequency, config.upper_cutoff_frequency
    chosen = design(config.filter_order, band_hz, "bandpass", config.resampling_frequency)
    return Pipeline(
        config.resampling_frequency,
        smooth=channels,
        thinning=_thinning(config),
        filters=(Filter(chosen, slice(0, channels), slice(0, channels)),),
    )


def _thinning(config: Config) -> Design | None:
    # ParaDigMa's own configs are accepted too, and lack this setting.
    if not getattr(config, "antialias", False):
        return None
    return thinning_design(config.sampling_frequency, config.resampling_frequency)
