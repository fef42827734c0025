"""One body mass given to many people."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from locostd.rules.causes.thresholds import thresholds
from locostd.rules.kinds import Fault
from locostd.rules.tally import Part


def shared_mass(trials: pl.DataFrame) -> Iterator[Fault]:
    limits = thresholds().masses
    weighed = trials.select("subject", "mass_kg").drop_nulls().unique(maintain_order=True)
    if weighed.height < limits.subjects:
        return
    everyone = weighed["subject"].n_unique()
    for mass_kg, subjects in weighed.group_by("mass_kg", maintain_order=True).agg("subject").rows():
        if len(subjects) >= limits.subjects and len(subjects) > limits.share * everyone:
            yield Fault(
                "mass-default",
                column="subject_metadata",
                parts=tuple(Part(subject=subject) for subject in subjects),
                details={"weight_kg": mass_kg},
                words={"everyone": everyone},
            )
