import re
import subprocess
import sys

from tests.docs.pages import ROOT


def test_the_site_builds_with_every_page_listed_and_every_link_whole(tmp_path):
    build = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", tmp_path]
    done = subprocess.run(build, cwd=ROOT, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    pages = {path: path.read_text(encoding="utf-8") for path in tmp_path.rglob("*.html")}
    assert tmp_path / "standard.html" in pages
    unrendered = re.compile(r"```|\|---|<code>\w+ title=")
    assert [path.name for path, html in pages.items() if unrendered.search(html)] == []


def test_the_readme_links_to_files_that_exist():
    targets = re.findall(r"\]\((?!https:)([^)#]+)", (ROOT / "README.md").read_text("utf-8"))
    assert targets
    assert [target for target in targets if not (ROOT / target).exists()] == []
