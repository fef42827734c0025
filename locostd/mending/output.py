"""The copy is made in a hidden folder beside its place, and appears there whole or not at all."""

from __future__ import annotations

import contextlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from locostd.dataset.manifest import was_interrupted
from locostd.errors import SourceError, UsageError
from locostd.mending.log import LOG_SUFFIX, beside
from locostd.reading.files import is_litter

_NOT_DATA = ("node_modules", "__pycache__")


@dataclass(frozen=True)
class Draft:
    """`path` is the copy at work. It keeps the source's name, which may tell its datatype."""

    source: Path
    out: Path
    path: Path

    def source_of(self, path: Path) -> Path:
        return self.source / path.relative_to(self.path)

    def shown(self, path: Path) -> str:
        """A file of the draft, as the user will find it."""
        return (self.out / path.relative_to(self.path)).as_posix()


def check_output(source: Path, out: Path, *, overwrite: bool) -> None:
    if not source.exists():
        raise UsageError(f"{source} does not exist.")
    if _holds(source, out) or _holds(out, source):
        raise UsageError(
            f"{source} is never changed, so the copy must lie apart from it. Give another with -o."
        )
    if source.is_dir() and was_interrupted(source):
        cause = "A conversion into this folder is running or was killed."
        raise SourceError(source, cause, fix="Run it again first.")
    if out.exists() and out.is_dir() != source.is_dir():
        kind = "folder" if source.is_dir() else "file"
        raise UsageError(f"{out} is in the way: the copy of a {kind} is a {kind}. Give another.")
    if not overwrite and os.path.lexists(out) and not (out.is_dir() and not any(out.iterdir())):
        raise UsageError(f"{out} exists already. Add --overwrite, or give another with -o.")


def _holds(outer: Path, inner: Path) -> bool:
    """By the files themselves, as links and letter case give one file many names."""
    inner = inner.resolve()
    places = (place for place in (inner, *inner.parents) if place.exists())
    return outer.exists() and any(outer.samefile(place) for place in places)


@contextlib.contextmanager
def drafting(source: Path, out: Path, name: str) -> Iterator[Draft]:
    """Nothing is left behind, and errors name the source and not its draft."""
    home = out.resolve().parent
    created = [folder for folder in (home, *home.parents) if not folder.exists()]
    draft = None
    try:
        home.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(
            prefix=".locostd-fix-", dir=home, ignore_cleanup_errors=True
        ) as work:
            draft = Draft(source, out, Path(work, "copy", name))
            draft.path.parent.mkdir()
            yield draft
    except OSError as error:
        path = Path(os.fsdecode(error.filename or out))
        if path.is_relative_to(source):
            raise SourceError(path, f"It cannot be read: {error.strerror}.") from None
        raise SourceError(
            out,
            f"The copy could not be written: {error.strerror or error}.",
            fix="Free some space, close any program that has it open, or give another with -o.",
        ) from None
    except SourceError as error:
        if draft and error.path and Path(error.path).is_relative_to(draft.path):
            error.path = str(draft.source_of(Path(error.path)))
        raise
    except UsageError as error:
        raise UsageError(str(error).replace(str(draft and draft.path), str(source))) from None
    finally:
        with contextlib.suppress(OSError):
            for folder in created:
                folder.rmdir()  # only if nothing was written


def copy_source(source: Path, target: Path, above: frozenset[Path] = frozenset()) -> None:
    """Links are followed, so that no change to the copy can reach a source."""
    if source.is_dir():
        if source.resolve() in above or (source / "pyvenv.cfg").exists():
            return
        if not above:  # a link to a folder that holds the draft must not copy the copy
            above = frozenset({target.parent.resolve()})
        target.mkdir()
        for entry in source.iterdir():
            if not is_litter(Path(entry.name)) and entry.name not in _NOT_DATA:
                copy_source(entry, target / entry.name, above | {source.resolve()})
    elif source.is_file() or not source.exists():  # a broken link is an error, a pipe is no data
        shutil.copyfile(source, target)
        if not above and beside(source).is_file():
            shutil.copyfile(beside(source), beside(target))


def publish(draft: Draft, *, overwrite: bool) -> None:
    check_output(draft.source, draft.out, overwrite=overwrite)
    out, old = draft.out.absolute(), draft.path.parent.with_name("old")
    for file in _files(draft.path):
        with file.open("rb+") as written:
            os.fsync(written.fileno())
    if not draft.path.is_dir():
        draft.path.replace(out)
        if beside(draft.path).exists():
            beside(draft.path).replace(beside(out))
        else:
            beside(out).unlink(missing_ok=True)
        return
    out = out.resolve()
    for file in _files(out):
        replaced = (draft.path / file.relative_to(out)).exists()
        if not (replaced or file.name.endswith(LOG_SUFFIX) or file.name == ".DS_Store"):
            raise UsageError(
                f"{draft.out / file.relative_to(out)} is no part of the copy, and would be lost. "
                "Remove it, or give another folder with -o."
            )
    if Path.cwd().is_relative_to(out):
        raise UsageError(f"{draft.out} is the folder that you are in. Give another with -o.")
    try:
        if out.exists():
            out.rename(old)
        draft.path.rename(out)
    finally:
        if old.exists() and not out.exists():
            old.rename(out)


def _files(path: Path) -> list[Path]:
    return [file for file in (path, *path.rglob("*")) if file.is_file()]
