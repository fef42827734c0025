"""A participant's measures, from infoForAlgo.mat."""

from __future__ import annotations

import math
from pathlib import Path

from locostd.errors import SourceError
from locostd.reading.matlab import read_matlab
from locostd.standard.metadata import Value
from locostd.standard.units import unit_factor

from . import fields
from .fields import FieldError, Struct
from .vocabulary import vocabulary


def _measures(visit: Struct) -> dict[str, Value]:
    measures: dict[str, Value] = {}
    for name, target in vocabulary().participant.items():
        value = fields.number(visit, name)
        if 0 < value < math.inf:
            factor = unit_factor(target.unit, "m") if target.unit else 1
            measures[target.key] = round(value * factor, 6)
    if (aid := fields.number(visit, "WalkingAid_01")) in (0, 1):
        measures["walking_aid"] = bool(aid)
    return measures


def read_measures(path: Path) -> dict[str, dict[str, Value]]:
    """The subject metadata of each time measure."""
    try:
        visits = fields.struct(read_matlab(path, ["infoForAlgo"]), "infoForAlgo")
        if not visits:
            raise FieldError("It holds no struct named infoForAlgo.")
        return {name: _measures(fields.struct(visits, name)) for name in visits}
    except FieldError as error:
        raise SourceError(
            path, str(error), fix="The recordings were converted without height and weight."
        ) from None
