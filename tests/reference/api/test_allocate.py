from fractions import Fraction

import pytest
from hypothesis import given

from hereditary_mms import (
    ApproximateOracle,
    ExactOracle,
    IndependenceTest,
    InputError,
    Matroid,
    NoGuaranteeError,
    OracleError,
    allocate,
    example,
)
from hereditary_mms.algorithms import events
from hereditary_mms.files.json.instance import instance_from_document
from tests.support.brute import Truth
from tests.support.checks import assert_guarantee
from tests.support.documents import SHARED_KINDS, documents

ROW = dict.fromkeys("abcdefghijkl", 1)
TWINS = {"ada": ROW, "ben": ROW}


def assert_both_keep_two_fifths(truth, constraint):
    result = allocate(truth.values, constraint, algorithm="polynomial", complete=True)
    assert_guarantee(truth, result, Fraction(2, 5))
    default = allocate(truth.values, constraint)
    assert_guarantee(truth, default, max(default.guarantee, Fraction(2, 5)))


@given(documents(SHARED_KINDS))
def test_a_callers_independence_test(document):
    truth = Truth(document)
    assert_both_keep_two_fifths(truth, IndependenceTest(lambda b: truth.independent("1", b)))


@given(documents(["forest"]))
def test_a_callers_matroid(document):
    truth = Truth(document)
    assert_both_keep_two_fifths(truth, Matroid(lambda b: truth.independent("1", b)))


@given(documents(most_items=7))
def test_a_callers_exact_oracle(document):
    truth = Truth(document)
    assert_guarantee(truth, allocate(truth.values, ExactOracle(truth.value)), Fraction(2, 5))


@given(documents())
def test_observing_changes_nothing(document):
    instance, seen = instance_from_document(document), []
    assert allocate(instance, observe=seen.append) == allocate(
        instance, algorithm="polynomial", complete=True
    )
    assert seen
    assert all(isinstance(event, events.Event) for event in seen)


def test_the_free_choices_are_followed():
    seen = []
    result = allocate(
        TWINS,
        algorithm="polynomial",
        divider=lambda agents: agents[-1],
        item_order=list("lkjihgfedcba"),
        observe=seen.append,
    )
    assert {e.divider for e in seen if isinstance(e, events.DividerChosen)} == {"ben"}
    assert next(e.item for e in seen if isinstance(e, events.Pruned)) == "l"
    assert result != allocate(TWINS, algorithm="polynomial")


def test_an_agent_with_no_share_causes_no_endless_loop():
    assert allocate([[1, 0], [1, 0]], algorithm="polynomial").unallocated == ("1", "2")
    assert allocate([[1, 0], [1, 1]], algorithm="polynomial").allocation == {
        "1": (),
        "2": ("1", "2"),
    }


@pytest.mark.parametrize(
    ("constraint", "message"),
    [
        (ApproximateOracle(lambda i, b: {*b, "z"}, 0), "returned item 'z', which it was not given"),
        (ApproximateOracle(lambda i, b: None, 0), "gave no bundle"),
        (ApproximateOracle(lambda i, b: b if len(b) == 1 else [], 0), "broke its error bound"),
        (ApproximateOracle(lambda i, b: [] if b == {"a"} else b, 0), "rejects when asked alone"),
        (ApproximateOracle(lambda i, b: b if len(b) > 9 else sorted(b)[:1], 0), "lost more than"),
        (ExactOracle(lambda i, b: -1), "gave no value: -1 is negative"),
        (ExactOracle(lambda i, b: 2 * len(b)), "the items that count add up to 1"),
        (IndependenceTest(lambda b: None), "returned None"),
        (Matroid(lambda b: len(b) == 1 or len(b) > 5), "not hereditary"),
    ],
)
def test_a_broken_oracle_is_named(constraint, message):
    with pytest.raises(OracleError, match=message):
        allocate(TWINS, constraint, algorithm="polynomial")
    with pytest.raises(OracleError, match=message):
        allocate(TWINS, constraint)


def whole(agent, bundle):
    return bundle


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((example("random-budget"),), {"epsilon": "1/2"}, "too weak for Algorithm 4.*'optimal'"),
        ((TWINS, ApproximateOracle(whole, "1/2")), {}, "too weak for Algorithm 4"),
        ((TWINS, ApproximateOracle(whole, "1/2", shared=True)), {}, "needs a pair_test"),
        ((TWINS, ApproximateOracle(whole, "1/4")), {"epsilon": 0}, "yours allows 1/4"),
        ((TWINS, ApproximateOracle(whole, "1/4")), {"algorithm": "k-bundles"}, "yours allows 1/4"),
        ((TWINS, ApproximateOracle(whole, 0)), {"algorithm": "existence"}, "decide independence"),
    ],
)
def test_no_guarantee_is_claimed_without_a_theorem(arguments, options, message):
    with pytest.raises(NoGuaranteeError, match=message):
        allocate(*arguments, **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "polynomal"}, "did you mean 'polynomial'"),
        ({"epsilon": 1}, "below 1"),
        ({"algorithm": "existence", "epsilon": "1/4"}, "exact oracles only"),
        ({"k": 3}, "only the algorithm 'k-bundles'"),
        ({"algorithm": "k-bundles", "k": 0}, "from 1 up"),
        ({"item_order": ["a"]}, "item 'b' is missing"),
        ({"divider": lambda agents: "eve"}, "'eve' is not one of the agents"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        allocate(TWINS, **options)
