"""Follow the manual's page on adding a variable, in a copy of the schemas."""

import os
import re
import shutil
import subprocess
import sys

import numpy as np
import polars as pl
import yaml

import locostd
from tests.docs.pages import DOCS, ROOT, blocks

PAGE = DOCS / "extending" / "variable.md"
ANGLE, IMPULSE = "mtp_extension_angle_ipsi_rad", "knee_flexion_impulse_ipsi_Nms_kg"
RECIPE = """
format_version: 1
dataset: NEW
trials:
  - files: toes.csv
    format: table
    subject: NEW_AB01
    task: level_walking
    options:
      curves: {span: cycle, leg: right}
      columns:
        toes: right mtp_extension_angle in deg
        impulse: right knee_flexion_impulse in Nms/kg
"""


def merge(addition, into):
    for key, value in addition.items():
        into[key] = merge(value, into[key]) if key in into else value
    return into


def edited_schemas(site):
    folder = shutil.copytree(ROOT / "schemas", site / "locostd_schemas")
    for block in blocks(PAGE):
        addition = yaml.safe_load(block.code)
        path = folder / ("units.yaml" if "units" in addition else "variables.yaml")
        schema = merge(addition, yaml.safe_load(path.read_text(encoding="utf-8")))
        path.write_text(yaml.safe_dump(schema, sort_keys=False), encoding="utf-8")
    return os.environ | {"PYTHONPATH": str(site)}


def test_the_new_variables_are_converted_and_valid(tmp_path):
    named = set(re.findall(r"`(\w+_(?:ipsi|contra)_\w+)`", PAGE.read_text(encoding="utf-8")))
    assert {ANGLE, IMPULSE} <= named
    wave = np.sin(np.linspace(0, np.pi, 101)) ** 2
    pl.DataFrame({"toes": 30 * wave, "impulse": 0.1 * wave}).write_csv(tmp_path / "toes.csv")
    (tmp_path / "study.yaml").write_text(RECIPE, encoding="utf-8")
    script = f"""
import locostd
report = locostd.convert("study.yaml", "out", jobs=0).report
assert report.findings == (), report.findings
assert {named} <= set(locostd.schema("phase").to_pandera().columns)
"""
    environment = edited_schemas(tmp_path / "site")
    run = [sys.executable, "-c", script]
    subprocess.run(run, cwd=tmp_path, env=environment, check=True, timeout=300)

    assert np.isclose(locostd.open(tmp_path / "out").cycles(ANGLE).max(), np.pi / 6, atol=1e-3)
    unedited = locostd.validate(tmp_path / "out").findings
    assert {ANGLE, IMPULSE} <= {f.column for f in unedited if f.code == "column-unknown"}
