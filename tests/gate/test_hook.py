"""The hook, installed by real pre-commit and run by real commits."""

import shutil
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest

from tests.data_repository import (
    EXAMPLE_REPOSITORY,
    WHILE_INSTALLING,
    WHILE_RUNNING,
    copy_project,
    in_degrees,
    plain_environment,
    save,
)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_the_hook_gates_the_example_repository(tmp_path, monkeypatch):
    identity = save(tmp_path / "gitconfig", "[user]\nname = Test\nemail = test@example.invalid\n")
    environment = plain_environment() | {
        "GIT_CONFIG_GLOBAL": str(identity),
        "GIT_CONFIG_NOSYSTEM": "1",
        "PRE_COMMIT_HOME": str(tmp_path / "cache"),
    }

    def run(*words, status=0, extra=WHILE_RUNNING):
        done = subprocess.run(
            words, env=environment | extra, capture_output=True, text=True, timeout=900
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    def commit(status=0):
        run("git", "add", ".")
        return run("git", "commit", "--quiet", "--message", "Add data", status=status)

    project = copy_project(tmp_path / "project")
    monkeypatch.chdir(project)
    run("git", "init")
    commit()
    revision = run("git", "rev-parse", "HEAD").strip()

    monkeypatch.chdir(shutil.copytree(EXAMPLE_REPOSITORY, tmp_path / "a repository"))
    hooks = Path(".pre-commit-config.yaml")
    text = hooks.read_text().replace("https://github.com/OWNER/locostd", project.as_posix())
    hooks.write_text(text.replace("REVISION", revision))
    run("git", "init")
    run(sys.executable, "-m", "pre_commit", "install", "--install-hooks", extra=WHILE_INSTALLING)
    assert "Passed" in commit()

    save("-people.csv", "name,age\nA,3\n")
    assert "Passed" in commit()

    table = Path("datasets/legacy/dataset_phase.csv")
    save(table, in_degrees(pl.read_csv(table), "SIM1_AB01"))
    said = " ".join(commit(status=1).split())
    assert "angle-in-degrees" in said
    assert "Not in the baseline: SIM1_AB01" in said
