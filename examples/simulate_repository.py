"""Write the tables of examples/repository again. Nobody was measured.

python -m examples.simulate_repository
"""

from __future__ import annotations

from pathlib import Path

import polars as pl

from examples.simulate import phase_table

DATASETS = Path(__file__).parent / "repository" / "datasets"
LABELS = ["subject", "task", "task_id", "task_info", "step", "phase_ipsi"]
HIP, KNEE = "hip_flexion_angle_ipsi_rad", "knee_flexion_angle_ipsi_rad"


def simulated(code: str, seed: int, cycles: int) -> pl.DataFrame:
    """Two subjects, whose IDs start with `code`."""
    table = phase_table(cycles, subjects=2, seed=seed).select(*LABELS, HIP, KNEE)
    return table.with_columns(
        pl.col("subject").str.replace("SIM_AB", code), task_id=pl.lit("simulated")
    )


def write_datasets(folder: Path) -> None:
    """A sound dataset with a population and a variable of its own, and an old one with faults."""
    for name in ("knee_study", "legacy"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    sound = simulated("SIM2_ACL", seed=2, cycles=8)
    sound = sound.with_columns(heart_rate_bpm=90.0 + pl.col("step"))
    sound.write_parquet(folder / "knee_study" / "dataset_phase.parquet")

    old = simulated("SIM1_AB", seed=1, cycles=4)
    in_degrees = pl.when(pl.col("subject") == "SIM1_AB02").then(pl.col(KNEE).degrees())
    old = old.with_columns(in_degrees.otherwise(KNEE)).rename({"phase_ipsi": "phase_percent"})
    old.write_csv(folder / "legacy" / "dataset_phase.csv", float_precision=4)


if __name__ == "__main__":
    write_datasets(DATASETS)
