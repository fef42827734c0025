"""Name the cause of a fault in a time or phase table.

`pieces` cuts a batch into cycles, or `stretches` where there are none. Each check looks at all
the pieces at once and leaves `marks` on them; one that finds a wrong unit or sign also mends its
working copy, so that later checks see through that fault. `verdicts` weighs the marks of each
trial when the table ends, and `findings` puts them into words. `scan` sets the order.
"""

from locostd.rules.causes.duplicates import across_datasets
from locostd.rules.causes.scan import Causes

__all__ = ["Causes", "across_datasets"]
