"""`locostd schema`."""


def schema() -> None:
    """Show a datatype's columns."""
