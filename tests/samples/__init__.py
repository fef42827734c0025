"""A small simulated trial in each format. Every module here has `write_sample(folder)`."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Sample:
    """The files written, and the options with which they convert, `task` among them."""

    format: str
    files: tuple[Path, ...]
    options: dict = field(default_factory=dict)
