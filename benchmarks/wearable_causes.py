"""Plant each wearable fault in real recordings, and count how often its cause is named.

It reads the folder of real data in LOCOSTD_REAL_DATA. The limits in schemas/rules/wearables.yaml
were set with the `tuning` sources; the `held out` ones are only reported on.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import permutations, product
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

import locostd
from locostd.recording import Converter, Recording, Table
from locostd.standard.frames import frame
from locostd_converters.gaitmap import GaitmapConverter
from locostd_converters.mobilised import MobilisedConverter
from locostd_converters.tsdf import TsdfConverter
from tests.real_data import DATA

G = 9.80665
EXCERPT_S = 30
ACC, GYR = frame("device").columns("acc"), frame("device").columns("gyr")
# What a report lists as not checked when it cannot judge a code.
SUBJECTS = {"acc": "unit of acceleration", "gyr": "unit of angular", "sensor": "mounting"}


@dataclass(frozen=True)
class Case:
    """A table with what it declares, and the code and factor that should be found in it."""

    rows: pl.DataFrame
    claims: dict[str, Any] = field(default_factory=dict)
    code: str | None = None
    factor: float | None = None


def _tables(converter: Converter, files: list[Path], **options: Any) -> Iterator[Table]:
    for trial in converter.trials(sorted(files)):
        for recording in converter.read(trial, converter.options(**options)):
            if isinstance(recording, Recording):
                yield from recording.tables


def _sources() -> dict[str, list[Table]]:
    feet = list((DATA / "gaitmap").glob("*.csv"))
    stairs = [path for path in feet if "stair" in path.name]
    level = [path for path in feet if path not in stairs and "rotated" not in path.name]
    lab = DATA / "mobilised" / "lab"
    return {
        "tuning": [
            *_tables(GaitmapConverter(), level, rate_hz=204.8),
            *_tables(MobilisedConverter(), [lab / "HA" / "001" / "data.mat"]),
        ],
        "held out": [
            *_tables(GaitmapConverter(), stairs),
            *_tables(MobilisedConverter(), [lab / "MS" / "001" / "data.mat"]),
            *_tables(TsdfConverter(), [DATA / "paradigma" / "raw" / "imu" / "imu_meta.json"]),
        ],
    }


def _unspoiled(table: Table) -> Iterator[Case]:
    """A whole table, and for long sensor data each half minute of it on its own."""
    rows, info = pl.concat(table.batches()), table.info
    claims = info.model_dump(include={"rate_hz", "frame", "stride_type"}, exclude_none=True)
    claims["datatype"] = info.datatype
    yield Case(rows, claims)
    size = round(EXCERPT_S * (info.rate_hz or 0))
    if info.datatype == "sensor_data" and rows.height >= 2 * size:
        yield from (Case(part, claims) for part in rows.iter_slices(size) if part.height == size)


def _with(case: Case, code: str, *columns: Any, factor: float | None = None) -> Case:
    return replace(case, rows=case.rows.with_columns(*columns), code=code, factor=factor)


def _rotated(case: Case, matrix: np.ndarray) -> Case:
    turned = [pl.DataFrame(case.rows[c].to_numpy() @ matrix.T, schema=c) for c in (ACC, GYR)]
    return _with(case, "sensor-misoriented", *turned[0], *turned[1])


def _mountings(case: Case) -> Iterator[Case]:
    """Each square mounting in which another axis points up, or a foot's swings sideways."""
    up = {"foot_sensor": 2, "lower_back_sensor": 0}.get(case.claims["frame"])
    if up is None:
        return
    for order, signs in product(permutations(range(3)), product((1, -1), repeat=3)):
        matrix = np.eye(3)[list(order)] * signs
        sideways = case.claims["frame"] == "foot_sensor" and matrix[1, 1] == 0
        if np.linalg.det(matrix) > 0 and (matrix[up, up] != 1 or sideways):
            yield _rotated(case, matrix)
    other = "foot_sensor" if up == 0 else "lower_back_sensor"
    yield replace(case, claims=case.claims | {"frame": other}, code="sensor-misoriented")


def _sensor_faults(case: Case, random: np.random.Generator) -> Iterator[Case]:
    yield _with(case, "acc-in-g", pl.col(ACC) / G, factor=G)
    for times in (G, 1 / G**2, 1000 / G):
        yield _with(case, "acc-scale", pl.col(ACC) * times, factor=1 / times)
    for times in (0.5, 2, 4096 / G):  # the wrong range, and raw counts
        yield _with(case, "acc-scale", pl.col(ACC) * times)
    yield _with(case, "gyr-in-rad", pl.col(GYR).radians(), factor=180 / np.pi)
    yield _with(case, "gyr-scale", pl.col(GYR).degrees())
    for times in (1000, 0.001):
        yield _with(case, "time-unit-mismatch", pl.col("time_s") * times, factor=1 / times)
    yield from _mountings(case)
    held = round(3 * case.claims["rate_hz"])
    for name in ACC + GYR:
        limit = case.rows[name].abs().quantile(0.99)
        yield _with(case, "signal-clipped", pl.col(name).clip(-limit, limit))
        start = int(random.integers(case.rows.height - held))
        during = pl.int_range(pl.len()).is_between(start, start + held)
        for rows, value in ((during, case.rows[name][start]), (True, 0.0)):
            frozen = pl.when(rows).then(value).otherwise(pl.col(name)).alias(name)
            yield _with(case, "signal-frozen", frozen)


def _list_faults(case: Case, random: np.random.Generator) -> Iterator[Case]:
    def in_one_row(**new: pl.Expr) -> list[pl.Expr]:
        row = pl.int_range(pl.len()) == int(random.integers(case.rows.height))
        return [pl.when(row).then(new[n]).otherwise(pl.col(n)).alias(n) for n in new]

    if case.claims["datatype"] == "orientation_list":
        parts = [name for name in case.rows.columns if name.startswith("q_")]
        yield _with(case, "quaternion-norm", pl.col(parts) * 1.01)
        yield _with(case, "quaternion-norm", *in_one_row(**dict.fromkeys(parts, pl.lit(0.0))))
    if case.claims["datatype"] == "stride_list":
        yield _with(case, "stride-bounds", *in_one_row(start=pl.col("end"), end=pl.col("start")))
        yield _with(case, "stride-bounds", *in_one_row(end=pl.col("end") - pl.col("start") - 1e4))
        if "tc" in case.rows:
            yield _with(case, "stride-event-order", *in_one_row(ic=pl.col("tc"), tc=pl.col("ic")))
        if "ic" in case.rows:
            yield _with(case, "stride-event-order", pl.col("ic") - pl.col("start"))


def _outcomes(case: Case) -> Iterator[str]:
    report = locostd.validate(case.rows, **case.claims)
    right = [
        finding
        for finding in report.findings
        if finding.code == case.code
        and (not case.factor or np.isclose(finding.details.get("factor", 0), case.factor))
    ]
    yield "cases"
    if len(right) < len(report.findings):
        yield "wrong"
    subject = SUBJECTS.get((case.code or "").split("-")[0])
    if right:
        yield "named"
    elif case.code:
        declined = subject and any(subject in entry.what for entry in report.not_checked)
        yield "declined" if declined else "missed"


def run(folder: Path, scale: float) -> None:
    if not DATA.is_dir():
        print("  skipped: set LOCOSTD_REAL_DATA to the folder of real recordings")
        return
    random = np.random.default_rng(0)
    columns = ("cases", "named", "declined", "missed", "wrong")
    print("  declined: the report says that it could not judge. wrong: any other finding.")
    for group, tables in _sources().items():
        counts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for table in tables:
            faults = _sensor_faults if table.info.datatype == "sensor_data" else _list_faults
            for number, clean in enumerate(_unspoiled(table)):
                if clean.rows.is_empty() or (number and random.random() > scale):
                    continue
                extent = "excerpts" if number else "whole"
                for case in (clean, *faults(clean, random)):
                    counts[extent, case.code or "(unspoiled)"].update(_outcomes(case))
        for extent in ("whole", "excerpts"):
            print(f"\n  {f'{group}, {extent}':<24}" + "".join(f"{name:>10}" for name in columns))
            for code in sorted(code for own, code in counts if own == extent):
                print(f"  {code:<24}" + "".join(f"{counts[extent, code][c]:>10}" for c in columns))
