"""Run the action's own steps, as GitHub's runner would."""

import json
import re
import shutil
import subprocess
import sys
from importlib.metadata import files
from pathlib import Path

import jsonschema
import polars as pl
import pytest
import yaml

from tests.data_repository import (
    EXAMPLE_REPOSITORY,
    PROJECT,
    WHILE_INSTALLING,
    WHILE_RUNNING,
    copy_project,
    in_degrees,
    plain_environment,
    save,
)

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the steps are run with bash")

ACTION = yaml.safe_load((PROJECT / "action.yml").read_text())
WORKFLOW = yaml.safe_load((EXAMPLE_REPOSITORY / ".github/workflows/data.yml").read_text())
SET_UP_PYTHON, INSTALL, VALIDATE = ACTION["runs"]["steps"]


def run_step(step, context, environment):
    def filled(text):
        return re.sub(r"\$\{\{ (\S+) \}\}", lambda match: context[match[1]], text)

    assert "${{" not in step["run"]
    return subprocess.run(
        [step["shell"], "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]],
        cwd=filled(step.get("working-directory", ".")),
        env=plain_environment() | environment | {k: filled(v) for k, v in step["env"].items()},
        capture_output=True,
        encoding="utf-8",
        timeout=900,
    )


def install(runner):
    """The outputs of the steps before the last. The Python of the tests stands in for GitHub's."""
    context = {f"steps.{SET_UP_PYTHON['id']}.outputs.python-path": sys.executable}
    outputs = save(runner / "outputs", "")
    environment = WHILE_INSTALLING | {
        "RUNNER_OS": "Linux",
        "RUNNER_TEMP": str(runner),
        "GITHUB_ACTION_PATH": str(copy_project(runner / "the action")),
        "GITHUB_OUTPUT": str(outputs),
    }
    done = run_step(INSTALL, context, environment)
    assert done.returncode == 0, done.stderr
    pairs = (line.split("=", 1) for line in outputs.read_text().splitlines())
    return {f"steps.{INSTALL['id']}.outputs.{name}": value for name, value in pairs}


# One test, so that it installs once however the tests are shared out.
def test_the_action_gates_the_example_repository(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(EXAMPLE_REPOSITORY, tmp_path / "a repository"))
    for module in ("venv", "pip", "locostd"):
        save(f"{module}.py", "raise SystemExit('a file of the repository was run')")
    outputs = install(tmp_path / "a runner")
    summary = tmp_path / "summary.md"

    def job(inputs):
        assert inputs.keys() <= ACTION["inputs"].keys()
        given = {name: spec.get("default", "") for name, spec in ACTION["inputs"].items()} | inputs
        context = outputs | {f"inputs.{name}": value for name, value in given.items()}
        runner = {"GITHUB_WORKSPACE": str(Path.cwd()), "GITHUB_STEP_SUMMARY": str(summary)}
        return run_step(VALIDATE, context, WHILE_RUNNING | runner)

    done = job(WORKFLOW["jobs"]["validate"]["steps"][1]["with"])
    assert done.returncode == 0, done.stdout + done.stderr
    assert "locostd: passed" in summary.read_text(encoding="utf-8")
    assert Path("locostd.html").is_file()

    name = '-new $(touch ran) `touch ran` "it\'s"; *'
    sound = pl.read_parquet("datasets/knee_study/dataset_phase.parquet")
    save(f"datasets/{name}/t.csv", in_degrees(sound, "SIM2_ACL02"))
    Path("locostd.toml").rename("our rules.toml")
    inputs = {
        "working-directory": "datasets",
        "paths": f"  legacy\r\n\n{name}\n",
        "config": "../our rules.toml",
        "baseline": "../locostd-baseline.json",
        "ranges": "../ranges.yaml",
        "fail-on": "error",
        "report": "out/a b.sarif\nout/a b.xml",
    }
    done = job(inputs)
    assert done.returncode == 1, done.stdout + done.stderr
    assert f"::error file=datasets/{name}/t.csv,line=" in done.stdout
    assert "file=datasets/legacy" not in done.stdout
    assert sorted(path.name for path in Path("datasets/out").iterdir()) == ["a b.sarif", "a b.xml"]
    assert not list(tmp_path.rglob("ran"))

    assert job({"paths": ""}).returncode == 2


@pytest.mark.parametrize(
    ("document", "name"), [(ACTION, "github-actions.json"), (WORKFLOW, "github-workflows.json")]
)
def test_it_follows_the_schema_for_github(document, name):
    (schema,) = (file for file in files("check-jsonschema") if file.name == name)
    # YAML 1.1 reads the key `on` as true.
    document = {"on" if key is True else key: value for key, value in document.items()}
    jsonschema.validate(document, json.loads(schema.read_text(encoding="utf-8")))
