"""The same calls go to locostd and to gaitmap, which runs in an environment of its own."""

import json
import os
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from locostd import datatypes
from tests.datatypes import gaitmap_calls
from tests.datatypes.strategies import CONVERSIONS, HELPERS, VERDICTS

PYTHON = os.environ.get("LOCOSTD_GAITMAP_PYTHON")
EXAMPLES = int(os.environ.get("LOCOSTD_GAITMAP_EXAMPLES", "60"))
CALLS = VERDICTS | CONVERSIONS | HELPERS

pytestmark = pytest.mark.skipif(not PYTHON, reason="no gaitmap: set LOCOSTD_GAITMAP_PYTHON")


@pytest.fixture(scope="module")
def ask_gaitmap():
    # -P keeps this folder, with its own modules, off gaitmap's import path.
    command = [PYTHON, "-P", gaitmap_calls.__file__]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as peer:

        def ask(call):
            print(json.dumps(call), file=peer.stdin, flush=True)
            return json.loads(peer.stdout.readline())

        yield ask


@pytest.mark.parametrize("family", CALLS)
@settings(max_examples=EXAMPLES)
@given(data=st.data())
def test_same_answer(ask_gaitmap, family, data):
    call = data.draw(CALLS[family])
    assert gaitmap_calls.answer(datatypes, call) == ask_gaitmap(call)


def test_same_functions_arguments_and_defaults(ask_gaitmap):
    theirs = ask_gaitmap("signatures")
    assert len(theirs) > 20
    assert gaitmap_calls.signatures(datatypes, theirs) == theirs


@pytest.mark.parametrize("name", [name for name in datatypes.__all__ if name.isupper()])
def test_same_constants(ask_gaitmap, name):
    assert ask_gaitmap({"name": name}) == {"value": getattr(datatypes, name)}
