"""locostd init"""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Annotated

import typer

from locostd.errors import UsageError


def init(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="The folder of trials.")],
    out: Annotated[
        Path | None,
        typer.Option(
            "--out", "-o", metavar="FILE", help="The recipe; FOLDER/study.yaml if not given."
        ),
    ] = None,
) -> None:
    """Draft a study recipe from what is in a folder."""
    from locostd.conversion.convert import RECIPE_SUFFIXES
    from locostd.findings.phrases import counted, shell_word
    from locostd.recipes.draft_text import draft_text
    from locostd.recipes.drafting import draft_recipe
    from locostd.recipes.model import TODO
    from locostd.report.terminal import printable

    if not folder.is_dir():
        raise UsageError(f"{folder} is not a folder.")
    out = out or folder / "study.yaml"
    if out.suffix.lower() not in RECIPE_SUFFIXES:
        raise UsageError(f"The recipe's name must end in .yaml, and {out} does not.")
    if out.exists():
        raise UsageError(f"{out} exists, and is never replaced. Give another name with -o.")
    source, target = (Path(os.path.abspath(path)) for path in (folder, out))  # noqa: PTH100
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = draft_recipe(source, target.parent)
    text = draft_text(draft)
    try:
        with out.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise UsageError(
            f"{out} cannot be written: {error.strerror}. Name another with -o."
        ) from None
    trials = sum(len(entry.trials) for entry in draft.entries)
    blanks = len(re.findall(rf": {TODO}\b", text))
    print(printable(f"Wrote {out}, for {counted(trials, 'trial')}."))
    print(f"Open it in a text editor and fill in each {TODO} ({blanks} in all). Then run:")
    print(printable(f"  locostd convert {shell_word(str(out))} -o dataset"))
