"""Find the trials among a user's files and folders."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from locostd.conversion.registry import AnyConverter, registry
from locostd.dataset.manifest import MANIFEST_NAME
from locostd.errors import SourceError
from locostd.reading.files import check_file, is_litter, natural_order
from locostd.recording import Trial

_SYSTEM_FOLDERS = {"system volume information", "$recycle.bin", "lost+found"}  # on any drive


@dataclass(frozen=True)
class Found:
    trials: list[tuple[AnyConverter, Trial]]
    refused: list[SourceError]
    unused: list[Path]  # files that no converter asked for


def files_in(folder: Path) -> list[Path]:
    """Every file below a folder, but for hidden ones and the tables of our own datasets."""
    return sorted(_walk(folder), key=natural_order)


def _refuse_closed(error: OSError) -> None:
    """Passing over a folder would drop its trials from the dataset without a word."""
    folder = Path(error.filename)
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return  # a recipe's pattern that matches nothing has its own message
    if _SYSTEM_FOLDERS.isdisjoint(part.lower() for part in folder.parts):
        raise SourceError(
            folder,
            f"This folder cannot be listed ({error.strerror}).",
            fix="Get access to it, or name only the folders beside it.",
        )


def _walk(folder: Path) -> Iterator[Path]:
    visited = set()
    for place, folders, names in os.walk(folder, onerror=_refuse_closed, followlinks=True):
        # Archives link to folders on other drives, and a link may lead back up.
        if (real := os.path.realpath(place)) in visited:
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(name for name in folders if not is_litter(Path(name)))
        if MANIFEST_NAME in names:
            ours = (MANIFEST_NAME, "recordings", "dataset_time.", "dataset_phase.")
            folders[:] = [name for name in folders if not name.startswith(ours)]
            names = [name for name in names if not name.startswith(ours)]
        paths = (Path(place, name) for name in names if not is_litter(Path(name)))
        # A link to nothing, or on Windows too long a path, is kept so that reading explains it.
        yield from (path for path in paths if path.is_file() or not path.exists())


def _unrecognised(path: Path) -> SourceError:
    try:
        check_file(path)
    except SourceError as error:
        return error
    return SourceError(
        path,
        "No converter recognises this file.",
        fix="Name its format with --from; `locostd formats` lists them.",
    )


def _takes(converter: AnyConverter, path: Path) -> bool:
    if converter.detect(path):
        return True
    return any(one.fallback for one in registry().claims(path)) and converter.knows_table(path)


def find_trials(
    named: Sequence[Path],
    seen: Sequence[Path] = (),
    converter: AnyConverter | None = None,
    *,
    all_tables: bool = False,
) -> Found:
    """Group files into trials. Each of `named` must be used; those only `seen` in a folder may be.

    Generic tables that are only seen beside files of a real format are taken for the lab's notes,
    unless `all_tables` is set.
    """
    claimed: dict[str, list[Path]] = defaultdict(list)
    refused = []
    for path in dict.fromkeys([*named, *seen]):
        claims = [converter] * _takes(converter, path) if converter else registry().claims(path)
        if len(claims) == 1:
            claimed[claims[0].name].append(path)
        elif claims:
            names = " and ".join(claim.name for claim in claims)
            refused.append(SourceError(path, f"It could be {names}.", fix="Say which with --from."))

    converters = sorted(map(registry().named, claimed), key=lambda one: (one.fallback, one.name))
    trials: list[tuple[AnyConverter, Trial]] = []
    used = {Path(error.path or "") for error in refused}
    for one in converters:
        files = [path for path in claimed[one.name] if not (one.fallback and path in used)]
        if one.fallback and trials and not all_tables:
            files = [path for path in files if path in named]
        for trial in one.trials(sorted(files, key=natural_order)):
            trials.append((one, trial))
            used.update(trial.files)

    if left := [path for path in dict.fromkeys(named) if path not in used]:
        forced = converter.trials(left) if converter else []
        trials += [(converter, trial) for trial in forced if converter]
        used.update(path for trial in forced for path in trial.files)
        refused += [_unrecognised(path) for path in left if path not in used]
    trials.sort(key=lambda pair: natural_order(pair[1].files[0]))
    return Found(trials, refused, [path for path in seen if path not in used])
