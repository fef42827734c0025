"""The rules, and what they are written with.

A rule is a function `(table, **params)` in a module of this package. A file under `schemas/rules/`
attaches it to datatypes and gives its parameters. It looks at the table's header and yields:

- a `Fault` or `NotAssessed`, for what the header alone shows;
- a `RowCheck`, a polars expression that the engine evaluates on every row;
- a `Scan`, which summarises each batch, merges the summaries, and judges them at the end.

A subclass of `Scan` whose constructor takes `(table, **params)` is a rule too. A rule across
tables is a function `(tables: Sequence[Checked], **params)` that yields faults.
"""

from locostd.rules.batch import Batch, Cycles, Runs
from locostd.rules.kinds import Checked, Fact, Fault, NotAssessed, Outcome, RowCheck, Scan
from locostd.rules.table import Policy, Table
from locostd.rules.tally import Part, Tally

__all__ = [
    "Batch",
    "Checked",
    "Cycles",
    "Fact",
    "Fault",
    "NotAssessed",
    "Outcome",
    "Part",
    "Policy",
    "RowCheck",
    "Runs",
    "Scan",
    "Table",
    "Tally",
]
