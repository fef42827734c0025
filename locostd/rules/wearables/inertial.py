"""Judge a sensor's units and mounting from gravity, and from how it moves."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from locostd.rules import Batch, Outcome, Scan, Table
from locostd.rules.wearables.acceleration import AccLimits, judge_acceleration
from locostd.rules.wearables.channels import axes, is_high_passed, rate_hz
from locostd.rules.wearables.gyroscope import GyrLimits, judge_gyroscope
from locostd.rules.wearables.motion import Stretch
from locostd.rules.wearables.mounting import MountingLimits, judge_mounting
from locostd.standard.loading import Model


class Limits(Model):
    moment_s: float
    assumed_rate_hz: float
    moment_rows: tuple[int, int]
    acceleration: AccLimits
    gyroscope: GyrLimits
    mounting: MountingLimits


def causes(table: Table, **limits: Any) -> Iterator[Scan[Stretch]]:
    if axes(table, "acc") or axes(table, "gyr"):
        yield Inertial(table, Limits(**limits))


class Inertial(Scan[Stretch]):
    def __init__(self, table: Table, limits: Limits) -> None:
        self.table = table
        self.limits = limits
        self.acc, self.gyr, self.grav = (axes(table, name) for name in ("acc", "gyr", "grav"))
        rows = limits.moment_s * (rate_hz(table) or limits.assumed_rate_hz)
        self.moment_rows = round(float(np.clip(rows, *limits.moment_rows)))
        # What the filter took out is put back, so that the sum is judged like any other sensor.
        self.restores_gravity = bool(self.acc and self.grav)

    def summarise(self, batch: Batch) -> Stretch:
        acc = [batch.values(name) for name in self.acc] or [np.full(len(batch), np.nan)] * 3
        if self.restores_gravity:
            acc = [a + batch.values(name) for a, name in zip(acc, self.grav, strict=True)]
        gyr = [batch.values(name) for name in self.gyr]
        return Stretch.of([*acc, *gyr], batch.first_row, self.moment_rows)

    def merge(self, earlier: Stretch, later: Stretch) -> Stretch:
        return earlier.extend(later, self.moment_rows)

    def finish(self, summary: Stretch) -> Iterator[Outcome]:
        windows = summary.all_windows(self.moment_rows)
        has_gravity = False
        if self.acc:
            marked = is_high_passed(self.table, self.acc) and not self.restores_gravity
            columns = self.acc + self.grav
            outcome, has_gravity = judge_acceleration(
                windows, columns, self.limits.acceleration, marked_high_passed=marked
            )
            yield from [outcome] if outcome else []
        if self.gyr:
            yield from judge_gyroscope(windows, self.gyr, self.limits.gyroscope, has_gravity)
        if has_gravity:
            yield from judge_mounting(windows, self.table, self.limits.mounting)
