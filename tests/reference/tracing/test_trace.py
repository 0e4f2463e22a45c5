"""`trace`, as a student calls it."""

import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hereditary_mms
from hereditary_mms import (
    ApproximateOracle,
    Conflicts,
    InputError,
    Repairs,
    allocate,
    example,
    load,
    trace,
)
from hereditary_mms.model.effort import OutOfEffortError
from hereditary_mms.tracing.outcome import outcome_rows
from tests.support import ROOT
from tests.support.bids import bids
from tests.support.command import hmms

OFFICES = ROOT / "examples/offices.json"


def test_it_prints_what_the_command_prints():
    text = trace(load(OFFICES)).text(invariants=True)
    hint = "\nTo see a folded round, add --round and its number.\n"
    assert hmms("trace", OFFICES, "--invariants").stdout == text + hint
    assert "✓" in text
    assert "✓" not in str(trace(load(OFFICES)))


def test_the_page_is_one_file():
    assert trace([[1, 1]] * 2).html().startswith("<!doctype html>")


def test_steps_are_data():
    """Each of 12 unit items is low-valued at the first estimate, so only E1 makes bundles."""
    run = trace(example("erratum-1"), algorithm="polynomial")
    assert [(s.algorithm, s.line, s.round) for s in run.steps[:3]] == [
        (3, 2, None),
        (3, 2, None),
        (3, 5, 1),
    ]
    assert [(s.algorithm, s.line) for s in run.steps if s.repair == "E1"] == [(2, 8)] * 2
    assert run.result.values == {"1": 5, "2": 5}
    assert run.steps[-1].invariant.holds is True
    assert trace(example("erratum-1"), true_shares=False).steps[-1].invariant.holds is None


def test_the_free_choices_are_those_of_allocate():
    values, conflicts = [[5, 4, 3, 2, 2], [1, 2, 6, 3, 3]], Conflicts([(1, 2)])
    options = {"divider": max, "algorithm": "polynomial"}
    run = trace(values, conflicts, item_order=iter("54321"), compare=True, **options)
    assert run.result == allocate(
        values, conflicts, item_order=["5", "4", "3", "2", "1"], **options
    )
    assert run.result != allocate(values, conflicts, algorithm="polynomial")


def test_a_comparison_holds_the_other_run():
    run = trace(example("erratum-2"), algorithm="polynomial", repairs=Repairs(e2=False), compare=1)
    assert (run.parting_round, run.result.guarantee) == (1, Fraction(2, 5))
    assert min(run.printed.result.values.values()) == 31
    assert str(run).startswith("The two readings part in round 1")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "fast"}, "not in the paper"),
        ({"detail": "full"}, "outline, lines or all"),
        ({"rounds": [0]}, "the run has 1 round, so no 0"),
        ({"rounds": ["last"]}, "round: "),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        trace(example("erratum-1"), **options)


def test_the_names_that_load_late_can_be_found():
    assert {"Trace", "trace"} <= set(dir(hereditary_mms))
    assert not hasattr(hereditary_mms, "traces")


@settings(max_examples=25)
@given(bids(), st.sampled_from(["polynomial", "existence", "k-bundles"]))
def test_with_bars_and_copies(document, algorithm):
    instance = load(document)
    run = trace(instance, algorithm=algorithm, complete=True)
    assert run.result == allocate(instance, algorithm=algorithm, complete=True)
    assert "✗" not in str(run)
    assert run.html()
    for agent, bundle, *_ in outcome_rows(run._context):
        named = re.findall(r"(?<!#)\b\d+", bundle)
        assert sorted(named) == sorted(run.result.allocation[agent])


def test_a_time_limit_leaves_the_papers_run_whole():
    run = trace(load(OFFICES), time_limit=0)
    assert (run.result.algorithm, run.result.cut_short) == ("polynomial", False)
    assert trace(load(OFFICES), algorithm="existence", time_limit=0).result.cut_short


def test_a_run_that_falls_back_on_another_algorithm_is_not_told(monkeypatch):
    def too_slow(*arguments):
        raise OutOfEffortError

    monkeypatch.setattr("hereditary_mms.api.paper_runs.run_existence", too_slow)
    with pytest.raises(InputError, match="allow more time"):
        trace(load(OFFICES), algorithm="existence", time_limit=0)


def test_behind_an_approximate_oracle_the_shares_stay_unknown():
    first_two = ApproximateOracle(lambda agent, bundle: sorted(bundle)[:2], "1/4", shared=True)
    run = trace([[1] * 4] * 2, first_two)
    assert run.result.values == {"1": 2, "2": 2}
    assert run.steps[-1].invariant.holds is None
    assert "unknown" in run.html()
