"""What came of one table, in a form that can travel back from a worker."""

from __future__ import annotations

from dataclasses import dataclass, field

from locostd.dataset.manifest import NewerFormatError
from locostd.engine.sources import LineNumbers
from locostd.errors import SourceError
from locostd.reading.faults import FileFault
from locostd.rules import Fault, Outcome, Part, Table


@dataclass
class Result:
    label: str
    outcomes: list[Outcome]
    table: Table | None = None  # None if the rows could not be read
    rows: int = 0
    checked: tuple[str, ...] = ()
    lines: LineNumbers = field(default_factory=LineNumbers)
    is_table: bool = True  # False for a manifest, or a file that is none of ours
    folder: str = ""
    dataset: str = ""


def unreadable(label: str, error: SourceError, *, part: str | None = None) -> Result:
    """One finding for a file that is unfit to read, and nothing else about it."""
    where = ", ".join(filter(None, (part, error.place)))
    words = {
        "cause": f"{where[0].upper()}{where[1:]}: {error.cause}" if where else error.cause,
        "fix": error.fix or "Export or copy it again.",
    }
    if isinstance(error, NewerFormatError):
        return Result(label, [Fault("format-newer", words=words)])
    if not isinstance(error, FileFault):
        return Result(
            label, [Fault("file-unreadable", details={"kind": "unreadable"}, words=words)]
        )
    fault = Fault(
        "file-unreadable",
        column=error.column,
        parts=(Part(error.count),),
        details={"kind": error.kind} | ({"lines": error.lines} if error.lines else {}),
        words=words,
    )
    return Result(label, [fault])
