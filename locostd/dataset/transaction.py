"""One conversion's hold on a dataset folder: the dataset appears whole or not at all."""

from __future__ import annotations

import contextlib
import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path

from filelock import FileLock, Timeout

from locostd.dataset import swap
from locostd.dataset.manifest import (
    MANIFEST_NAME,
    WORK_FOLDER,
    Manifest,
    manifest_json_schema,
    read_manifest,
    was_interrupted,
)
from locostd.errors import SourceError, UsageError

_LOCK = "lock"


class Transaction:
    """Tables are written under `staged`, and take the old ones' place in `commit`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.work = folder / WORK_FOLDER
        self.staged = folder / swap.STAGED
        # Its own name for each run, in case a killed run's workers are still writing.
        self.scratch = self.work / uuid.uuid4().hex[:8]
        self.previous: Manifest | None = None
        self.old_folder: Path | None = None

    def begin(self) -> None:
        swap.recover(self.folder)
        self.clear_work()
        self.staged.mkdir()
        self.scratch.mkdir()
        if (self.folder / MANIFEST_NAME).exists():
            self.previous = read_manifest(self.folder)

    def clear_work(self) -> None:
        for path in self.work.iterdir():
            if path.is_dir():
                shutil.rmtree(path, ignore_errors=True)

    def old_names(self) -> list[str]:
        if self.previous is None:
            return []
        tables = (table.path for table in self.previous.tables)
        return [*(path for path in tables if path.endswith(".parquet")), MANIFEST_NAME]

    def refuse_foreign(self, names: list[str]) -> None:
        """Stop if writing these files would replace or hide one that is not ours."""
        ours = {self.folder / name for name in self.old_names()}
        for name in names:
            path = self.folder / name
            there = [path, *path.rglob("*"), *(self.folder / up for up in Path(name).parents[:-1])]
            for other in there:
                if (other.is_file() or other.is_symlink()) and other not in ours:
                    raise UsageError(
                        f"{other} is in the way, and no locostd manifest lists it, so it is never "
                        "replaced. Move it, or give another folder with -o."
                    )

    def commit(self, manifest: Manifest) -> None:
        import jsonschema

        jsonschema.validate(manifest.model_dump(mode="json"), manifest_json_schema())
        with (self.staged / MANIFEST_NAME).open("w", encoding="utf-8", newline="\n") as file:
            file.write(manifest.model_dump_json(indent=1, exclude_none=True) + "\n")
            file.flush()
            os.fsync(file.fileno())
        new = [*(table.path for table in manifest.tables), MANIFEST_NAME]
        self.refuse_foreign(new)
        self.old_folder = swap.exchange_folder(self.folder, self.old_names())
        if self.old_folder is None:
            swap.move_files(self.folder, self.old_names(), new)

    def end(self) -> None:
        """Leave nothing behind, unless it is needed to put the old dataset back."""
        if self.old_folder is not None:
            shutil.rmtree(self.old_folder, ignore_errors=True)
            return
        with contextlib.suppress(OSError, SourceError):
            swap.recover(self.folder)
            self.clear_work()
        if not was_interrupted(self.folder):
            shutil.rmtree(self.work, ignore_errors=True)


@contextlib.contextmanager
def _locked(folder: Path) -> Iterator[None]:
    work = folder / WORK_FOLDER
    if work.is_symlink():
        raise UsageError(f"{work} is a link, and locostd needs that name for its own work.")
    work.mkdir(parents=True, exist_ok=True)
    lock = FileLock(work / _LOCK)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise SourceError(
            folder, "Another conversion is writing to this folder.", fix="Wait for it to end."
        ) from None
    try:
        yield
    finally:
        lock.release()
        with contextlib.suppress(OSError):
            if os.name == "nt":  # there the file cannot be removed while it is held
                (work / _LOCK).unlink(missing_ok=True)
            work.rmdir()


@contextlib.contextmanager
def transaction(folder: Path) -> Iterator[Transaction]:
    folder = folder.resolve()
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"{folder} is a file, but a dataset is a folder. Give another with -o.")
    created = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        with _locked(folder):
            current = Transaction(folder)
            try:
                current.begin()
                yield current
            finally:
                current.end()
    except OSError as error:
        raise SourceError(
            folder,
            f"The dataset could not be written: {error.strerror or error}.",
            fix="What was there before is kept. Free some space, close any program that has its "
            "files open, or give another folder with -o.",
        ) from None
    finally:
        with contextlib.suppress(OSError):
            for path in created:
                path.rmdir()  # only if nothing was written
