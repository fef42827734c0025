"""What validation gives back."""

from locostd.findings.finding import Example, Finding, Share
from locostd.findings.report import (
    FileSummary,
    Holding,
    InvalidDataError,
    NotChecked,
    PassRate,
    Report,
)

__all__ = [
    "Example",
    "FileSummary",
    "Finding",
    "Holding",
    "InvalidDataError",
    "NotChecked",
    "PassRate",
    "Report",
    "Share",
]
