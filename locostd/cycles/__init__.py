"""From a recording's signals to the time and phase tables, once for every format."""

from locostd.cycles.contacts import Contact, find_contacts, unloaded_level_n
from locostd.cycles.tabulation import DroppedCycle, LabTables, tabulate

__all__ = ["Contact", "DroppedCycle", "LabTables", "find_contacts", "tabulate", "unloaded_level_n"]
