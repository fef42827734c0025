"""Run each page's `sh` and `python` blocks in order, in a folder with a copy of examples/.

A command must exit with 0, unless its line ends in `# exit status N`. A block with `title="name"`
is saved as that file. What cannot run there is marked `text` or `py`.
"""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.command import Result, command
from tests.docs.pages import PAGES, ROOT, blocks, page_name

RUN = ("sh", "python")


def run_line(line):
    stated = re.search(r"# exit status (\d+)$", line)
    program, *arguments = shlex.split(line, comments=True)
    target = None
    if arguments[-2:-1] == [">"]:
        *arguments, _, target = arguments
    if program == "locostd":
        result = command(*arguments)
    else:
        assert program == "python", f"{line}: only locostd and python work in every shell"
        if arguments[0] == "run.py":  # it installs, and runs these very tests
            return
        done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
        result = Result(done.returncode, done.stdout, done.stderr)
    assert result.status == (int(stated[1]) if stated else 0), f"{line}\n{result.out}{result.err}"
    if target:
        Path(target).write_text(result.out, encoding="utf-8")


def follow(page):
    namespace = {"__name__": "__main__"}
    for block in blocks(page):
        if block.title:
            Path(block.title).parent.mkdir(parents=True, exist_ok=True)
            Path(block.title).write_text(block.code, encoding="utf-8")
        elif block.language == "python":
            exec(compile("\n" * block.line + block.code, page, "exec"), namespace)
        elif block.language == "sh":
            for line in block.code.replace("\\\n", " ").splitlines():
                if line.strip() and not line.startswith("#"):
                    run_line(line)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    "page", [page for page in PAGES if any(b.language in RUN for b in blocks(page))], ids=page_name
)
def test_the_page_can_be_followed(page, scratch):
    follow(page)


@pytest.mark.parametrize(
    "block",
    [
        "sh\nlocostd validate absent.csv",
        "sh\nlocostd formats  # exit status 1",
        "sh\npython -c 'raise SystemExit(3)'",
        "sh\nls examples",
        "python\nassert 1 > 2",
    ],
)
def test_a_wrong_block_fails(block, scratch):
    (scratch / "page.md").write_text(f"Words.\n\n```{block}\n```\n", encoding="utf-8")
    with pytest.raises(AssertionError):
        follow(scratch / "page.md")
