"""The commands and code of the manual run as shown, each page in an empty folder.

A ``python`` block that begins with ``# NAME.py`` is added to that file; any other is run. In a
``console`` block, ``...`` stands for any output. DOCS_PYTHON names another interpreter to test.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

PYTHON = Path(os.environ.get("DOCS_PYTHON", sys.executable))
PAGES = [ROOT / "README.md", ROOT / "reports/README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


def shell(command, folder, code=None):
    path = f"{PYTHON.parent}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        ["bash", "-c", command],
        input=code or "",
        cwd=folder,
        env={**os.environ, "PATH": path},
        capture_output=True,
        encoding="utf-8",
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(text_of(page))], ids=lambda page: page.stem
)
def test_a_page_runs_as_shown(page, tmp_path):
    for kind, block in BLOCK.findall(text_of(page)):
        if kind == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
                ran = shell(command, tmp_path)
                output = ran.stderr + ran.stdout
                matches = doctest.OutputChecker().check_output(shown, output, doctest.ELLIPSIS)
                assert matches, f"$ {command}\n{output}"
                assert (ran.returncode > 1) == shown.startswith("error: "), command
        elif name := re.match(r"# (\w+\.py)\n", block):
            with open(tmp_path / name[1], "a", encoding="utf-8") as file:
                file.write(block)
        else:
            ran = shell("python -", tmp_path, block)
            assert ran.returncode == 0, ran.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[\w-]+)?\)", text_of(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []
