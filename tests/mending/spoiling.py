"""Sound tables, faults to plant in them, and comparisons of a mended copy with the original."""

import math
from functools import cache

import polars as pl
from polars.testing import assert_frame_equal

from examples.simulate import phase_table
from tests.samples.gaitmap import foot

DEGREES = 180 / math.pi
G = 9.80665
KNEE = "knee_flexion_angle_ipsi_rad"
ANGLES = "^.*_angle_.*rad$"
SECOND = pl.col("subject") == "SIM_AB02"
ROW = pl.int_range(pl.len())


@cache
def walks(cycles=12, subjects=3):
    return phase_table(cycles, subjects=subjects)


@cache
def foot_sensor():
    return pl.from_pandas(foot(strides=12)).with_columns(time_s=ROW / 100)


def scaled(table, columns, factor, where=SECOND):
    names = table.select(pl.col(columns)).columns
    return table.with_columns(
        pl.when(where).then(pl.col(name) * factor).otherwise(name).alias(name) for name in names
    )


def shuffled(table, where=True):
    """The chosen rows change places among themselves."""
    chosen = table.select(ROW.filter(pl.repeat(True, pl.len()) & where)).to_series()
    return table[table.select(ROW).to_series().scatter(chosen, chosen.shuffle(seed=1))]


def saved(table, path):
    if path.suffix == ".parquet":
        table.write_parquet(path)
    else:
        table.write_csv(path)
    return path


def read(path):
    return pl.read_parquet(path) if path.suffix == ".parquet" else pl.read_csv(path)


def assert_restored(found, original):
    found = found if isinstance(found, pl.DataFrame) else read(found)
    assert_frame_equal(found, original, rel_tol=1e-12, abs_tol=1e-12)


def mended(mending):
    return list(dict.fromkeys(mend.code for mend in mending.mends))
