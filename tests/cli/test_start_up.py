"""What a small run loads. Imports are most of its time."""

import subprocess
import sys

import pytest

from tests.support import ROOT

SLOW = {"z3", "sympy", "networkx", "jinja2", "rich.progress", "hereditary_mms.tracing"}
ALLOCATE = "import hereditary_mms as h; h.allocate([[3, 2, 1], [1, 2, 3]]{})"


def loaded(*arguments):
    command = [sys.executable, "-X", "importtime", *arguments]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    return {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}


@pytest.mark.parametrize("options", ["", ", algorithm='polynomial'"])
def test_the_library(options):
    modules = loaded("-c", ALLOCATE.format(options))
    assert "hereditary_mms.api.allocation" in modules
    assert not modules & {*SLOW, "typer", "rich", "pydantic"}


def test_the_command():
    modules = loaded("-m", "hereditary_mms_cli", "allocate", "examples/estate.json")
    assert "typer" in modules
    assert not modules & SLOW


def test_only_the_papers_algorithms_load_the_transcription():
    command = "-m", "hereditary_mms_cli", "allocate", "examples/estate.json"
    unused = {f"hereditary_mms.{name}" for name in ("algorithms.events", "constructions", "audit")}
    assert not loaded(*command) & unused
    assert "hereditary_mms.algorithms.events" in loaded(*command, "--algorithm", "polynomial")
