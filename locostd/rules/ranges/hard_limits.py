"""The bounds that hold for every person and task."""

from __future__ import annotations

import math
from functools import cache
from typing import Self

from pydantic import model_validator

from locostd.standard.loading import Model, load_schema
from locostd.standard.variables import Quantity, quantities, vocabulary


class HardLimit(Model):
    min: float = -math.inf
    max: float = math.inf
    typical: float = math.nan


class _HardLimits(Model):
    families: dict[str, HardLimit]
    quantities: dict[str, HardLimit]

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        unknown = self.families.keys() - vocabulary().families.keys()
        if unknown := unknown | (self.quantities.keys() - quantities().keys()):
            raise ValueError(f"{sorted(unknown)} are not in the vocabulary")
        return self


@cache
def _hard_limits() -> _HardLimits:
    return load_schema("hard_limits.yaml", _HardLimits)


def hard_limit(quantity: Quantity) -> HardLimit:
    limits = _hard_limits()
    return limits.quantities.get(quantity.name) or limits.families.get(quantity.family, HardLimit())
