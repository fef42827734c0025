"""locostd formats"""

from __future__ import annotations

import sys
import textwrap
from typing import Annotated

import typer


def formats(
    name: Annotated[
        str | None, typer.Argument(metavar="FORMAT", help="Show this format's options.")
    ] = None,
) -> None:
    """List the formats that convert reads, or the options of one."""
    from locostd.conversion.registry import option_help, registry
    from locostd.recording import Options

    if name is None:
        _print_pairs({one.name: one.description for one in registry().converters.values()})
        print("\nFor a format's options, run: locostd formats FORMAT")
        for broken, reason in registry().broken.items():
            print(f"The converter {broken} cannot be loaded: {reason}", file=sys.stderr)
        return
    converter = registry().named(name)
    shared = option_help(Options)
    print(f"{name}: {converter.description}")
    if own := {k: text for k, text in option_help(converter.options).items() if k not in shared}:
        print("\nIts own options, for --set KEY=VALUE or a recipe:")
        _print_pairs(own)
    print("\nOptions of every format:")
    _print_pairs(shared)


def _print_pairs(pairs: dict[str, str]) -> None:
    width = max(map(len, pairs), default=0) + 4
    for key, text in pairs.items():
        lead = f"  {key}".ljust(width)
        print(textwrap.fill(text, 100, initial_indent=lead, subsequent_indent=" " * width) or lead)
