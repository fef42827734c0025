"""Real files from other labs. They are not ours to ship, so they are read in place."""

import os
from pathlib import Path

import pytest

ROOT = Path(os.environ.get("LOCOSTD_REAL_DATA", Path(__file__).parents[2] / "shared"))
DATA = ROOT / "data"
EXPECTED = ROOT / "expected"

needs_real_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="no folder of real lab files: set LOCOSTD_REAL_DATA"
)
