"""Small valid tables, and ways to spoil them."""

from functools import cache

import numpy as np
import polars as pl

from examples.simulate import phase_table

KNEE = "knee_flexion_angle_ipsi_rad"
MOMENT = "knee_flexion_moment_ipsi_Nm_kg"
LABELS = ["subject", "subject_metadata", "task", "task_id", "task_info", "step"]


@cache
def phase(cycles=6, subjects=2, seed=0, first_subject=1):
    """Subjects SIM_AB01, SIM_AB02 ... with an angle and a moment."""
    table = phase_table(cycles, subjects=subjects, seed=seed, first_subject=first_subject)
    return table.select(*LABELS, "phase_ipsi", KNEE, MOMENT)


@cache
def time(cycles=6, subjects=2, seed=0):
    """The same walking at an even rate, each subject's clock starting at 0."""
    rows = phase(cycles, subjects, seed).filter(pl.col("phase_ipsi") < 100)
    time_s = pl.int_range(pl.len()).over("subject") / 125
    return rows.select(*LABELS, time_s.alias("time_s"), KNEE, MOMENT)


def put(frame, column, rows, value):
    """The frame with `value` in these rows of one column."""
    at = pl.int_range(pl.len()).is_in(np.atleast_1d(rows).tolist())
    return frame.with_columns(pl.when(at).then(pl.lit(value)).otherwise(column).alias(column))


def label(frame, **texts):
    """The frame with other labels for its first subject."""
    first = pl.col("subject") == frame["subject"][0]
    return frame.with_columns(
        pl.when(first).then(pl.lit(text)).otherwise(name).alias(name)
        for name, text in texts.items()
    )


def without(frame, rows):
    return frame.filter(~pl.int_range(pl.len()).is_in(np.atleast_1d(rows).tolist()))


def codes(report):
    return sorted(finding.code for finding in report.findings)


def only(report):
    assert len(report.findings) == 1, [(f.code, f.message) for f in report.findings]
    return report.findings[0]
