"""Simulated tables that have every kind of signal, and shorthands for their findings."""

from functools import cache

import numpy as np
import polars as pl

import locostd
from examples.simulate import phase_table

SIGNALS = pl.col("^.*_(rad|rad_s|kg|BW)$")
KNEE = "knee_flexion_angle_ipsi_rad"
VICTIM = "SIM_AB02"


def _with_segments(table):
    for side in ("ipsi", "contra"):
        hip, knee, ankle = (
            pl.col(f"{motion}_angle_{side}_rad")
            for motion in ("hip_flexion", "knee_flexion", "ankle_dorsiflexion")
        )
        thigh = pl.col("pelvis_sagittal_angle_rad") + hip
        segments = {"thigh": thigh, "shank": thigh - knee, "foot": thigh - knee + ankle}
        table = table.with_columns(
            angle.alias(f"{name}_sagittal_angle_{side}_rad") for name, angle in segments.items()
        )
    return table


@cache
def study(kind="phase", gait="walk", subjects=3, cycles=6):
    """As a time table it has the right leg's cycles, one after the other."""
    table = _with_segments(phase_table(subjects * cycles, subjects=subjects, gait=gait))
    if kind == "phase":
        return table
    right = (pl.col("reference_side") == "right") & (pl.col("phase_ipsi") < 100)
    return table.filter(right).drop("phase_ipsi")


def changed(table, where, *columns):
    """The table with these expressions in place of its columns, where `where` holds."""
    return table.with_columns(
        pl.when(where).then(column).otherwise(pl.col(column.meta.output_name()))
        for column in columns
    )


def causes(table, **options):
    """All findings but those that only call a curve unusual."""
    findings = locostd.validate(table, **options).findings
    return [finding for finding in findings if finding.code != "range-unusual"]


def the_cause(table, code):
    found = causes(table)
    assert [finding.code for finding in found] == [code], [f.message for f in found]
    return found[0]


def noisy(table, seed=0):
    """About what is left unfiltered: 0.3°, 0.03 Nm/kg and 1% of the body weight."""
    rng, sizes = np.random.default_rng(seed), {"rad": 0.005, "kg": 0.03, "BW": 0.01}
    for column in table.select(SIGNALS):
        values, size = column.to_numpy(), sizes[column.name.rsplit("_", 1)[1]]
        noise = rng.normal(0, size, len(values)) * (values != 0)
        table = table.with_columns(pl.Series(column.name, values + noise))
    return table
