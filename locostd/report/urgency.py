"""The order in which a reader should take the findings."""

from __future__ import annotations

from locostd.findings.finding import SEVERITIES
from locostd.standard.codes import Severity

# What cannot be read hides other faults. An older name leaves the values right, and an unusual
# range may only follow from another fault.
_RANKS = {
    "file-unreadable": -1,
    "column-legacy-name": 1,
    "range-unusual": 2,
    "manifest-mismatch": 3,
}


def urgency(severity: Severity, code: str) -> tuple[int, int]:
    """A sort key: the most pressing first."""
    return SEVERITIES.index(severity), _RANKS.get(code, 0)
