"""From source files to a dataset: find trials, convert each, join the results, validate."""
