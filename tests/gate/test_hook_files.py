import re
from pathlib import Path

import pytest
import yaml

from locostd.reading.opening import PARQUET_SUFFIXES, SHEET_SUFFIXES

HOOKS = Path(__file__).parents[2] / ".pre-commit-hooks.yaml"


@pytest.mark.parametrize("suffix", [*PARQUET_SUFFIXES, *SHEET_SUFFIXES, ".CSV", ".tsv", ".csv.gz"])
def test_the_hook_is_given_every_file_that_a_search_of_its_folder_would_check(suffix):
    (hook,) = yaml.safe_load(HOOKS.read_text(encoding="utf-8"))
    assert re.search(hook["files"], f"datasets/new/dataset_phase{suffix}")
