"""Hold human locomotion data to one standard."""
