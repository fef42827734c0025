"""What a finding's fix would make of the curves, so that the reader can judge the diagnosis."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from locostd.findings import Finding
from locostd.report.html.pictures.vocabulary import other_leg
from locostd.rules.batch import Floats
from locostd.rules.tally import Group

_NAMED_FACTORS = {-1: "× −1", math.pi / 180: "× π/180", 180 / math.pi: "× 180/π"}


def remedied(
    finding: Finding, column: str, group: Group, values: Mapping[str, Floats]
) -> tuple[str, Floats] | None:
    """The fix in a few words, and the column after it; None if it changes no curve's shape."""
    details, stored = finding.details, values[column]
    mend = details.get("mend")
    if mend == "swap-sides" and (partner := other_leg(column)) in values:
        return "legs exchanged", values[str(partner)]
    if mend == "unwrap" and column in details.get("centres", {}):
        turns = np.round((stored - details["centres"][column]) / details["turn"])
        return "unwrapped", stored - turns * details["turn"]
    factors = (
        target.get("factor")
        for target in details.get("targets", ())
        if (target["subject"], target["task"]) == group and column in target["columns"]
    )
    if mend == "multiply" and (factor := next(factors, None)):
        named = (words for near, words in _NAMED_FACTORS.items() if math.isclose(factor, near))
        plain = f"× {factor:.4g}" if abs(factor) >= 1 else f"÷ {1 / factor:.4g}"
        return next(named, plain), stored * factor
    return None
