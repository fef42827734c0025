"""The project installs outside the checkout, in each form, and runs the main job there."""

import json
import os
import shutil
import subprocess
import sys
import venv
import zipfile

import pytest

from tests.data_repository import (
    WHILE_INSTALLING,
    WHILE_RUNNING,
    copy_project,
    plain_environment,
    save,
)
from tests.example_study import copy_study
from tests.samples import sample_writers

INSTALLED_AS = {
    "locostd": "locostd",
    "schemas": "locostd_schemas",
    "converters": "locostd_converters",
}


def run(*words, cwd, extra=None):
    done = subprocess.run(
        list(map(str, words)),
        cwd=cwd,
        env=plain_environment() | (extra or {}),
        capture_output=True,
        encoding="utf-8",
        timeout=1500,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def build(project, kind):
    run(sys.executable, "-m", "build", f"--{kind}", "--outdir", project.parent, cwd=project)
    (built,) = project.parent.glob("locostd-*")
    return built


def install_and_convert(target, folder, installing=WHILE_INSTALLING, running=WHILE_RUNNING):
    venv.create(folder / "env", with_pip=True, symlinks=os.name != "nt")
    programs = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    pip = (programs / "python", "-m", "pip")
    run(*pip, "install", "--no-compile", target, cwd=folder, extra=installing)
    shutil.rmtree(folder / "project", ignore_errors=True)

    def locostd(*words):
        return run(programs / "locostd", *words, cwd=folder, extra=running)

    locostd("convert", copy_study(folder), "-o", "dataset", "--report", "report.html")
    report = json.loads(locostd("validate", "dataset", "--format", "json"))
    assert {file["datatype"] for file in report["files"]} == {"time", "phase"}
    assert report["findings"] == []
    assert "<img" in (folder / "report.html").read_text(encoding="utf-8")
    return locostd


@pytest.fixture
def project(tmp_path):
    return copy_project(tmp_path / "project")


def test_the_wheel_holds_every_file_and_declares_all_that_it_needs(project, tmp_path):
    sources = {
        f"{package}/{path.relative_to(project / folder).as_posix()}"
        for folder, package in INSTALLED_AS.items()
        for path in (project / folder).rglob("*")
        if path.is_file()
    }
    wheel = build(project, "wheel")
    with zipfile.ZipFile(wheel) as archive:
        held = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert held == sources
    assert {f"{package}/py.typed" for package in INSTALLED_AS.values()} <= held

    locostd = install_and_convert(wheel, tmp_path, installing={}, running={})
    trials = []
    for number, (name, write_sample) in enumerate(sample_writers().items(), 1):
        (tmp_path / name).mkdir()
        options = dict(write_sample(tmp_path / name).options)
        whose = {"subject": f"P{number}", "task": options.pop("task")}
        trials.append({"files": name, "options": {"weight_kg": 70} | options} | whose)
    recipe = {"format_version": 1, "dataset": "SIM", "population": "AB", "trials": trials}
    locostd("convert", save(tmp_path / "formats.yaml", json.dumps(recipe)), "-o", "formats")
    manifest = json.loads((tmp_path / "formats" / "locostd.json").read_text(encoding="utf-8"))
    assert len(manifest["participants"]) == len(trials)
    assert manifest["left_out"] == []


def test_the_source_distribution_installs(project, tmp_path):
    install_and_convert(build(project, "sdist"), tmp_path)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_git_url_installs(project, tmp_path):
    identity = ("-c", "user.name=Test", "-c", "user.email=test@example.invalid")
    run("git", "init", cwd=project)
    run("git", "add", ".", cwd=project)
    run("git", *identity, "commit", "--no-gpg-sign", "--message", "Release", cwd=project)
    install_and_convert(f"git+{project.as_uri()}", tmp_path)
