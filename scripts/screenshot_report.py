"""Remake docs/images/report.png, the top of the example study's report. It needs Chromium.

python -m scripts.screenshot_report

The study is simulated and sound, so one subject's knee is flipped first.
"""

from __future__ import annotations

import io
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

import polars as pl
from PIL import Image

import locostd
from locostd.report.html import write_report
from tests.browser import CHROMIUM, WHY_NOT, browser

ROOT = Path(__file__).resolve().parents[1]
KNEES = "^knee_flexion_(angle|velocity)_.*$"


def main() -> None:
    if not CHROMIUM:
        sys.exit(f"This {WHY_NOT}.")
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        locostd.convert(ROOT / "examples" / "study" / "study.yaml", "study")
        sign = pl.when(pl.col("subject") == "SIM_AB02").then(-1).otherwise(1)
        table = pl.read_parquet("study/dataset_phase.parquet")
        table.with_columns(pl.col(KNEES) * sign).write_parquet("example_phase.parquet")
        write_report(locostd.validate("example_phase.parquet"), "report.html")
        with browser() as tab:
            tab.open(Path("report.html").resolve())
            shot = tab.screenshot(tab.value("document.getElementById('checked').offsetTop") - 8)
    image = Image.open(io.BytesIO(shot)).convert("RGB")
    image.save(ROOT / "docs" / "images" / "report.png", optimize=True)


if __name__ == "__main__":
    main()
