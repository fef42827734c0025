"""A small simulated trial in each format. Every module here has `write_sample(folder)`."""

import pkgutil
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path


@dataclass(frozen=True)
class Sample:
    """The files written, and the options with which they convert, `task` among them."""

    format: str
    files: tuple[Path, ...]
    options: dict = field(default_factory=dict)


def sample_writers():
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    return {name: import_module(f"{__name__}.{name}").write_sample for name in names}
