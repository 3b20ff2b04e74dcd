"""Every snippet of the manual runs, and every link leads somewhere."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

import middlelevels as ml

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
pages = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pages
def test_snippets(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names = {"__name__": "snippet"}
    for language, code in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S):
        if language == "sh":
            # The other lines install, build or test, which is what runs this.
            for line in re.findall(r"^middlelevels .*", code, re.M):
                done = subprocess.run(line, shell=True, capture_output=True, timeout=120)
                assert done.returncode == 0, (line, done.stderr)
        elif language == "python" and ">>>" in code:
            test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner().run(test, clear_globs=False).failed
            names = test.globs
        elif language == "python":
            exec(code, names)
        else:
            assert language in ("text", "mermaid", "json")


@pages
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_listing_in_the_readme():
    cycle = ml.Cycle(1)
    rows = zip(cycle.subsets(), cycle, cycle.flips(), strict=True)
    listing = "".join(f"{{{a}, {b}}}   {bits}   {flip}\n" for (a, b), bits, flip in rows)
    assert listing in PAGES[0].read_text("utf-8")
