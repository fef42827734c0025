"""What a converter is, and what it yields. An outside format needs only these names."""

from locostd.errors import NothingToConvertError
from locostd.recording.converter import Converter, Options, Trial
from locostd.recording.model import Curves, Event, Recording, Signal, Span, Table
from locostd.standard.table_info import Change, Side, TableInfo

__all__ = [
    "Change",
    "Converter",
    "Curves",
    "Event",
    "NothingToConvertError",
    "Options",
    "Recording",
    "Side",
    "Signal",
    "Span",
    "Table",
    "TableInfo",
    "Trial",
]
