"""The old dataset survives a kill at every step of putting a new one in its place."""

import itertools
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from locostd.dataset.manifest import (
    Manifest,
    TableEntry,
    file_sha256,
    read_manifest,
    table_mismatch,
    was_interrupted,
)
from locostd.dataset.transaction import transaction
from locostd.errors import SourceError, UsageError

OLD = {"dataset_time.parquet": "old time", "recordings/a/x.parquet": "old x"}
NEW = {"dataset_time.parquet": "new time", "recordings/b/y.parquet": "new y"}
KILLED = 9


def write(folder, tables):
    with transaction(folder) as hold:
        entries = []
        for name, text in tables.items():
            path = hold.staged / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
            entries.append(
                TableEntry(
                    path=name,
                    datatype="time",
                    rows=1,
                    size_bytes=len(text),
                    sha256=file_sha256(path),
                )
            )
        hold.commit(Manifest(locostd_version="0", tables=tuple(entries)))


def whole_dataset(folder):
    tables = read_manifest(folder).tables
    assert [table_mismatch(folder, table) for table in tables] == [None] * len(tables)
    return {table.path: (folder / table.path).read_text() for table in tables}


def kill_at_every_step(root, with_notes):
    """Runs in a process of its own, which has no threads and so can fork."""
    seen = []
    for step in itertools.count():
        folder = Path(root, str(step), "study")
        write(folder, OLD)
        if with_notes:
            (folder / "notes.txt").write_text("mine")
        if (child := os.fork()) == 0:
            steps = itertools.count()

            def die(event, _, steps=steps, step=step):
                touches = ("os.rename", "os.remove", "os.rmdir", "os.mkdir", "ctypes.dlsym")
                if event in touches and next(steps) == step:
                    os._exit(KILLED)

            sys.addaudithook(die)
            write(folder, NEW)
            os._exit(0)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        interrupted = was_interrupted(folder)
        at_once = None if interrupted else whole_dataset(folder)
        with transaction(folder):
            recovered = whole_dataset(folder)
        assert recovered == (at_once or OLD)
        left = {str(p.relative_to(folder)) for p in folder.parent.rglob("*") if p.is_file()}
        assert left == {*recovered, "locostd.json", *["notes.txt"] * with_notes}
        seen.append("interrupted" if interrupted else "old" if recovered == OLD else "new")
        if status != KILLED:
            assert (status, recovered) == (0, NEW)
            print(json.dumps(seen))
            return


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.parametrize("with_notes", [False, True])
def test_a_kill_at_any_step_leaves_one_whole_dataset(tmp_path, with_notes):
    code = f"from {__name__} import *; kill_at_every_step(sys.argv[1], {with_notes})"
    done = subprocess.run(
        [sys.executable, "-c", code, tmp_path],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    states = [state for state, _ in itertools.groupby(json.loads(done.stdout))]
    assert states == (["old", "interrupted", "new"] if with_notes else ["old", "new"])


def test_a_second_writer_is_turned_away(tmp_path):
    write(tmp_path / "study", OLD)
    with transaction(tmp_path / "study") as first:
        with pytest.raises(SourceError, match="Another conversion"):
            write(tmp_path / "study", NEW)
        assert first.staged.is_dir()
    assert whole_dataset(tmp_path / "study") == OLD


def test_a_file_that_no_manifest_lists_is_never_replaced(tmp_path):
    (tmp_path / "dataset_time.parquet").write_text("mine")
    with pytest.raises(UsageError, match="in the way"):
        write(tmp_path, NEW)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [
        ("dataset_time.parquet", "mine")
    ]


def test_a_failed_first_run_leaves_no_folder(tmp_path):
    with pytest.raises(KeyboardInterrupt), transaction(tmp_path / "new" / "study"):
        raise KeyboardInterrupt
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda m: m["tables"][0].update(path="../mine.parquet"), "inside its own folder"),
        (lambda m: m.update(format_version=99), "Upgrade locostd"),
        (lambda m: m.pop("tables"), "damaged"),
    ],
)
def test_a_manifest_that_cannot_be_trusted_stops_the_run(tmp_path, change, cause):
    write(tmp_path / "study", OLD)
    (tmp_path / "mine.parquet").write_text("mine")
    manifest = json.loads((tmp_path / "study/locostd.json").read_text())
    change(manifest)
    (tmp_path / "study/locostd.json").write_text(json.dumps(manifest))
    with pytest.raises(SourceError, match=cause):
        write(tmp_path / "study", NEW)
    assert (tmp_path / "mine.parquet").read_text() == "mine"
