"""Run the command line in this process."""

import contextlib
import io
from dataclasses import dataclass

import pytest

from locostd.cli import run


@dataclass(frozen=True)
class Result:
    status: int
    out: str
    err: str

    @property
    def text(self):
        """Both streams, with wrapped lines joined."""
        return " ".join(f"{self.out} {self.err}".split())


def command(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with (
        pytest.MonkeyPatch.context() as patch,
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as stop,
    ):
        patch.setenv("LOCOSTD_DEBUG", "1")  # so that a fault of ours fails the test
        run([str(argument) for argument in arguments])
    return Result(stop.value.code or 0, out.getvalue(), err.getvalue())
