"""The page in a real browser."""

import re

import pytest

from examples.simulate import phase_table
from tests.browser import CHROMIUM, WHY_NOT, browser
from tests.report.html.pages import MARKUP, hostile, report_of, times
from tests.tables import KNEE

pytestmark = pytest.mark.skipif(not CHROMIUM, reason=WHY_NOT)


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    table = hostile(times(phase_table(6, subjects=2), KNEE, -1))
    return report_of(tmp_path_factory.mktemp("report"), table)


@pytest.fixture(scope="module")
def tab(page):
    with browser() as tab:
        # The page's own policy would hide a request or a script. Some mail viewers drop it.
        tab.ask("Page.setBypassCSP", enabled=True)
        yield tab


def test_a_request_and_a_script_would_be_noticed(tab, tmp_path):
    (tmp_path / "bad.html").write_text(MARKUP, encoding="utf-8")
    assert tab.open(tmp_path / "bad.html") == [(tmp_path / "x").as_uri()]
    assert tab.value("document.title") == "1"


def test_the_page_asks_for_nothing_runs_nothing_and_shows_its_pictures(tab, page):
    assert tab.open(page.path) == []
    assert tab.value("document.title") == "Failed: walk.parquet"
    assert MARKUP in tab.value("document.body.innerText")
    widths = tab.value("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) >= 2 and all(widths)


@pytest.mark.parametrize("width", [400, 1060])
def test_the_page_fits_the_screen(tab, page, width):
    tab.open(page.path, width)
    assert tab.value("document.documentElement.scrollWidth") <= width


def test_nothing_is_cut_off_in_print(tab, page):
    tab.open(page.path, 690)  # A4, less the margins
    tab.ask("Emulation.setEmulatedMedia", media="print")
    try:
        assert tab.value("document.documentElement.scrollWidth") <= 690
        assert tab.value("Math.max(...[...document.images].map(image => image.height))") < 920
        assert 2 <= len(re.findall(rb"/Type /Page\b", tab.pdf())) <= 8
    finally:
        tab.ask("Emulation.setEmulatedMedia", media="")
