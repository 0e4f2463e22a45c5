"""Every snippet of the README and the docs runs. CONTRIBUTING.md lists the kinds of block."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import hereditary_mms
from hereditary_mms.files.json.instance import instance_from_json
from tests.support import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(
    r'^```(\w+)(?: title="([^"]+)")?(?: needs="(\w+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL
)
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(block):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, expected = entry.replace("\\\n", "").partition("\n")
        status = re.search(r"# exit (\d)$", command)
        run = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            env=os.environ | {"PATH": path, "PYTHONIOENCODING": "utf-8"},
            timeout=240,
            check=False,
        )
        assert run.returncode == int(status[1] if status else 0), f"{command}\n{run.stdout}"
        if expected.strip():
            matches = doctest.OutputChecker().check_output(expected, run.stdout, LOOSELY)
            assert matches, f"{command}\n{run.stdout}"


def run_page(text):
    names, missing = {}, set()
    for language, title, needs, block in BLOCK.findall(text):
        if needs and not (shutil.which(needs) or find_spec(needs)):
            missing.add(needs)
        elif title:
            Path(title).write_text(block, encoding="utf-8")
        elif language == "console":
            run_console(block)
        elif language == "python":
            exec(block, names)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, "page", None, 0)
            runner = doctest.DocTestRunner(optionflags=LOOSELY)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs
        elif language == "json" and '"valuations"' in block:
            instance_from_json(block)
    if missing:
        pytest.skip(f"all snippets ran but those that need {', '.join(sorted(missing))}")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_snippets_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    run_page(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_tour_of_python_names_all_that_is_exported():
    words = set(re.findall(r"\w+", (ROOT / "docs/python.md").read_text(encoding="utf-8")))
    assert set(hereditary_mms.__all__) - words == set()


@pytest.mark.parametrize(
    "text", ["```console\n$ echo 1\n2\n```", "```console\n$ false\n```", "```pycon\n>>> 1\n2\n```"]
)
def test_a_wrong_snippet_fails(text):
    with pytest.raises(AssertionError):
        run_page(text)
