"""The same calls, on locostd and on paradigma 1.0.4 in its own environment."""

import json
import os
import subprocess

import numpy as np
import pytest

from tests.preprocessing import calls

PYTHON = os.environ.get("LOCOSTD_PARADIGMA_PYTHON")
pytestmark = pytest.mark.skipif(
    not PYTHON, reason="set LOCOSTD_PARADIGMA_PYTHON to a Python that has paradigma 1.0.4"
)


@pytest.fixture(scope="module")
def both(tmp_path_factory):
    path = tmp_path_factory.mktemp("oracle") / "outcomes.json"
    subprocess.run([PYTHON, calls.__file__, "paradigma", path], check=True)
    return calls.outcomes("locostd"), json.loads(path.read_text())


def test_signatures(both):
    ours, theirs = both
    assert ours["signatures"] == theirs["signatures"]


def test_configs(both):
    for ours, theirs in zip(*(side["configs"] for side in both), strict=True):
        # Theirs also maps the columns of later steps, which preprocessing does not touch.
        assert ours["column_mapping"].items() <= theirs.pop("column_mapping").items()
        assert {name: ours[name] for name in theirs} == theirs


def test_results_and_errors(both):
    for number, (ours, theirs) in enumerate(zip(*(side["results"] for side in both), strict=True)):
        if isinstance(theirs, str) or isinstance(ours, str):
            # An empty table makes ParaDigMa index past its end.
            assert ours == theirs.replace("IndexError", "ValueError"), number
            continue
        for (our_labels, our_values), (labels, values) in zip(ours, theirs, strict=True):
            assert our_labels == labels, number
            np.testing.assert_allclose(our_values, values, rtol=0, atol=1e-9, err_msg=str(number))
