import re

import pytest

import locostd
from scripts.write_reference import FOLDER, PAGES, page_text, table
from tests.docs.pages import DOCS


@pytest.mark.parametrize("name", PAGES)
def test_the_generated_page_is_current(name):
    current = (FOLDER / name).read_text(encoding="utf-8") == page_text(name)
    assert current, f"docs/reference/{name} is stale. Run: python -m scripts.write_reference"


def test_every_reference_page_is_generated():
    assert {path.name for path in FOLDER.iterdir()} == set(PAGES)


def test_a_schemas_words_stay_text_in_a_table():
    row = table(["A"], [["<sensor> * 2 | `<side>*`"]]).splitlines()[-1]
    assert row == r"| &lt;sensor> \* 2 &#124; `<side>*` |"


def test_the_python_page_names_everything_public():
    words = set(re.findall(r"\w+", (DOCS / "python.md").read_text(encoding="utf-8")))
    assert {*dir(locostd), *locostd.standard.__all__} - words == set()
