"""How often `align_to_body` finds the axes of real walks, turned to 124 mountings.

The limits in schemas/frames.yaml were chosen on HA/001. MS/001 is the test.
The true axes are taken to be those of the sensor as worn, so the angular error includes the
slope of the back and any skew of the belt.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl
from scipy.spatial.transform import Rotation

from locostd.frames import align_to_body, rotate_by_mounting
from locostd.frames.mounting import nearest_mounting
from locostd_converters.mobilised import MobilisedConverter
from tests.real_data import DATA

PARTICIPANTS = {"HA/001": "tuning", "MS/001": "test"}
RATE_HZ = 100
CUT_S = 5


@dataclass(frozen=True)
class Attempt:
    outcome: str
    error_deg: float = np.nan
    heading_deg: float = np.nan


def recordings(participant: str) -> Iterator[tuple[pl.DataFrame, list[pl.DataFrame]]]:
    """Each recording's acceleration, and that of each of its INDIP walking bouts."""
    converter = MobilisedConverter()
    (trial,) = converter.trials([DATA / "mobilised/lab" / participant / "data.mat"])
    for recording in converter.read(trial, converter.options()):
        tables = {table.info.datatype: table.data for table in recording.tables}
        acc = tables["sensor_data"].select("acc_x", "acc_y", "acc_z")
        yield acc, [acc[a:b] for a, b in tables["walking_bouts"]["start", "end"].iter_rows()]


def attempt(walk: pl.DataFrame, mounting: Rotation) -> Attempt:
    found = align_to_body(rotate_by_mounting(walk, mounting), sampling_rate_hz=RATE_HZ)
    if found.rotation is None:
        return Attempt("declined")
    left_over = found.rotation * mounting
    right = nearest_mounting(left_over.as_matrix(), "lower_back_sensor") == "x:up,y:right,z:forward"
    _, sideways, forward = left_over.apply([0, 0, 1])
    return Attempt(
        "right" if right else "wrong",
        np.degrees(left_over.magnitude()),
        abs(np.degrees(np.arctan2(sideways, forward))),
    )


def show(label: str, attempts: list[Attempt]) -> None:
    counts = Counter(one.outcome for one in attempts)
    shares = (
        f"{word} {counts[word] / len(attempts):6.1%}" for word in ("right", "wrong", "declined")
    )
    errors = np.array([(a.error_deg, a.heading_deg) for a in attempts if a.outcome == "right"])
    (error, heading), (most, most_heading) = np.median(errors, axis=0), errors.max(axis=0)
    print(
        f"    {label:<22}{'  '.join(shares)}   error {error:.0f}° (at most {most:.0f}°),"
        f" in heading {heading:.0f}° ({most_heading:.0f}°)"
    )


def run(folder: Path, scale: float) -> None:
    if not (DATA / "mobilised").is_dir():
        print("  not run: set LOCOSTD_REAL_DATA to a folder with the Mobilise-D example files")
        return
    random = np.random.default_rng(0).normal(size=(max(1, round(100 * scale)), 4))
    mountings = [*Rotation.create_group("O"), *Rotation.from_quat(random)]
    for participant, role in PARTICIPANTS.items():
        print(f"  {participant} ({role}), {len(mountings)} mountings; medians of the right answers")
        whole, bouts = zip(*recordings(participant), strict=True)
        walks = [bout for some in bouts for bout in some]
        for label, group in (("recordings", whole), ("walking bouts", walks)):
            show(f"{len(group)} {label}", [attempt(w, m) for w in group for m in mountings])
        # Whatever the person was doing, to show how often too little evidence is believed.
        rows = CUT_S * RATE_HZ
        cuts = [acc[at : at + rows] for acc in whole for at in range(0, len(acc) - rows, RATE_HZ)]
        show(f"{len(cuts)} cuts of {CUT_S} s", [attempt(cut, mountings[-1]) for cut in cuts])
