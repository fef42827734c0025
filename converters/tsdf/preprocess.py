"""Run ParaDigMa's preprocessing on a stream of samples, and record each step."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from locostd.errors import MissingOptionError, SourceError
from locostd.numeric.filtering import THINNING_CUTOFF, THINNING_ORDER, is_thinning
from locostd.numeric.pipeline import Pipeline
from locostd.numeric.streaming import stream
from locostd.preprocessing.config import Config, IMUConfig, PPGConfig
from locostd.preprocessing.pipelines import imu_pipeline, ppg_pipeline
from locostd.recording import Change

from .channels import Column
from .options import WatchOptions
from .survey import Batches
from .vocabulary import vocabulary

_SENSORS = {"acc": "accelerometer", "gyr": "gyroscope", "mag": "magnetometer"}


def preprocessed(
    batches: Callable[[], Batches],
    columns: list[Column],
    step_s: float,
    options: WatchOptions,
    path: Path,
    label: str,
    changes: list[Change],
) -> tuple[dict[str, str], float, Callable[[], Batches]]:
    """The unit of each resulting column, their rate, and their batches.

    `columns` are one sensor's, signals before flags. Reading the batches adds to `changes`.
    """
    limits = vocabulary().clock
    signals = [column for column in columns if column.kind != "other"]
    is_ppg = signals[0].kind == "ppg"
    config = PPGConfig() if is_ppg else IMUConfig()
    if not is_ppg:
        config.resampling_frequency = options.resample_hz or config.resampling_frequency
    _check_rates(config, step_s, path)
    config.sampling_frequency, config.antialias = 1 / step_s, options.antialias
    if not is_ppg and options.watch_side is None:
        cause = "Preprocessing mirrors a right wrist, and the files do not say which this was."
        raise MissingOptionError(path, cause, option="watch_side", example="left")
    try:
        if is_ppg:
            pipeline = ppg_pipeline(config, len(signals))
        else:
            axes = [(_SENSORS[column.kind], column.name[-1]) for column in signals]
            flags = len(columns) - len(signals)
            pipeline = imu_pipeline(config, axes, mirror=options.watch_side == "right", flags=flags)
    except ValueError as error:
        raise SourceError(path, str(error), fix="Raise resample_hz.") from None
    max_step_s = max(step_s + config.tolerance, limits.lost_step * step_s)
    changes += _steps(pipeline, config, columns, max_step_s, label)

    def run() -> Batches:
        tally = _Tally(limits.lost_step * step_s, max_step_s)
        for piece in stream(pipeline, tally.count(batches()), max_step_s=max_step_s):
            tally.short_s += piece.short_s
            yield piece.time_s, piece.channels
        changes.extend(change for change in tally.changes(label) if change not in changes)

    units = {column.name: column.unit for column in columns}
    units |= {f"grav_{column.name[-1]}": column.unit for column in columns if column.kind == "acc"}
    return units, config.resampling_frequency, run


def _check_rates(config: Config, step_s: float, path: Path) -> None:
    if not np.isfinite(step_s):
        raise SourceError(path, "There are too few samples to preprocess.")
    if config.resampling_frequency * step_s > vocabulary().clock.most_upsampling:
        raise SourceError(
            path,
            f"The samples come at {1 / step_s:.4g} Hz, which is too slow to resample to"
            f" {config.resampling_frequency:g} Hz.",
            fix="Check the time channel's unit, lower resample_hz, or leave out preprocess.",
        )


def _steps(
    pipeline: Pipeline, config: Config, columns: list[Column], max_step_s: float, label: str
) -> list[Change]:
    old_hz, new_hz = config.sampling_frequency, config.resampling_frequency
    steps = []
    if pipeline.thinning is not None:
        cutoff_hz = THINNING_CUTOFF * new_hz
        detail = f"Low-passed {label} at {cutoff_hz:g} Hz (order {THINNING_ORDER}) before thinning."
        steps.append(Change(kind="filter", detail=detail))
    detail = (
        f"Resampled {label} from {old_hz:.5g} Hz to {new_hz:g} Hz by cubic spline, and not across"
        f" steps over {max_step_s:.3g} s."
    )
    if pipeline.thinning is None and is_thinning(old_hz, new_hz):
        detail += " As in ParaDigMa, no low-pass came first; antialias=true adds one."
    if flags := [column.name for column in columns[pipeline.smooth :]]:
        detail += f" The nearest sample gives {', '.join(flags)}."
    steps.append(Change(kind="resample", detail=detail))
    detail = "Negated to make the right wrist look like a left one."
    steps += [
        Change(kind="sign", variable=columns[row].name, factor=-1, detail=detail)
        for row in pipeline.negated
    ]
    names = ", ".join(column.name for column in columns if column.kind in ("acc", "ppg"))
    method = f"(Butterworth of order {config.filter_order}, forward and back)"
    low_hz, high_hz = config.lower_cutoff_frequency, config.upper_cutoff_frequency
    if isinstance(config, PPGConfig):
        detail = f"Band-passed {names} from {low_hz:g} to {high_hz:g} Hz {method}."
    else:
        detail = f"High-passed {names} at {low_hz:g} Hz {method}; grav_* is their low-pass."
    return steps + [Change(kind="filter", detail=detail)] * bool(names)


class _Tally:
    """What the clock turned out to hold, as the samples went by."""

    def __init__(self, lost_step_s: float, max_step_s: float) -> None:
        self.lost_step_s, self.max_step_s = lost_step_s, max_step_s
        self.bridged = 0
        self.gaps_s: list[float] = []
        self.short_s: list[float] = []

    def count(self, batches: Batches) -> Batches:
        before = np.empty(0)
        for time_s, channels in batches:
            joined = np.concatenate([before, time_s])
            long = np.flatnonzero(np.diff(joined) > self.lost_step_s)
            gaps = long[joined[long + 1] - joined[long] > self.max_step_s]
            self.bridged += long.size - gaps.size
            self.gaps_s += joined[gaps].tolist()
            before = joined[-1:]
            yield time_s, channels

    def changes(self, label: str) -> Iterator[Change]:
        if self.bridged:
            detail = f"Interpolated over steps of {label} that lost a few samples."
            yield Change(kind="resample", detail=detail, count=self.bridged)
        for times_s, what in (
            (self.gaps_s, "Gaps, whose sides were preprocessed apart"),
            (self.short_s, "Stretches too short to filter, whose filtered columns are NaN"),
        ):
            if times_s:
                detail = f"{what}: {len(times_s):,} in {label}, the first at {times_s[0]:.6g} s."
                yield Change(kind="note", detail=detail, count=len(times_s))
