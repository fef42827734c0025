"""The `locostd` command. Each subcommand is a plain function in a module of its own."""

from __future__ import annotations

import atexit
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from locostd._version import __version__
from locostd.errors import LocostdError, UsageError

# The words of each command, and its function in the module named by the first word.
COMMANDS = {
    "validate": "validate",
    "convert": "convert",
    "init": "init",
    "fix": "fix",
    "explain": "explain",
    "ranges learn": "learn",
    "formats": "formats",
    "schema": "schema",
}
_GROUP_HELP = {"ranges": "Work with range profiles."}


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"locostd {__version__}")
        raise typer.Exit


def _locostd(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Hold human locomotion data to one standard: convert it, validate it and mend it.

    Exit status: 0 if all is well, 1 for findings or a source that could not be converted, 2 for
    wrong usage, a missing path or nothing to work on.
    """


def build_app(only: str | None = None) -> typer.Typer:
    """The application. With `only`, no other command's module is imported."""

    def new_app(help_text: str | None = None) -> typer.Typer:
        return typer.Typer(
            help=help_text,
            add_completion=False,
            no_args_is_help=True,
            rich_markup_mode=None,
            pretty_exceptions_enable=False,
            context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
        )

    app = new_app(_locostd.__doc__)
    app.callback()(_locostd)
    wanted = [words for words in COMMANDS if words.split()[0] == only] or list(COMMANDS)
    for words in wanted:
        first, _, second = words.partition(" ")
        parent = new_app(_GROUP_HELP[first]) if second else app
        parent.command(second or first)(
            getattr(import_module(f"locostd.cli.{first}"), COMMANDS[words])
        )
        if second:
            app.add_typer(parent, name=first)
    return app


def _fail(message: str, status: int) -> NoReturn:
    from locostd.report.terminal import printable

    print("\n".join(map(printable, f"Error: {message}".split("\n"))), file=sys.stderr)
    sys.exit(status)


def run(arguments: Sequence[str]) -> NoReturn:
    """Run one command line, and exit with its status."""
    try:
        build_app(arguments[0] if arguments else None)(list(arguments), prog_name="locostd")
    except LocostdError as error:
        _fail(str(error), 2 if isinstance(error, UsageError) else 1)
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error), 1)
    except Exception as error:
        if os.environ.get("LOCOSTD_DEBUG"):
            raise
        _fail(
            f"locostd itself failed ({type(error).__name__}: {error}). Please report this, with "
            "what it prints when the environment variable LOCOSTD_DEBUG is 1.",
            2,
        )
    sys.exit(0)


def _tune_process() -> None:
    # OpenBLAS's idle threads spin, and take the cores from ours. No matrix here is large.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # What imports make lives to the end. Searching it for cycles is a fifth of a short run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def main() -> NoReturn:
    _tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console that is not UTF-8 must not crash us
            stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up, as after Ctrl-C
    arguments = sys.argv[1:]
    if os.name == "nt":
        from locostd.cli.wildcards import expand_wildcards

        arguments = expand_wildcards(arguments)
    run(arguments)
