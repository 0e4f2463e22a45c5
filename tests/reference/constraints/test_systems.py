import pytest
from hypothesis import given
from hypothesis import strategies as st

from hereditary_mms import (
    Cardinality,
    Category,
    Instance,
    Intervals,
    Job,
    PerAgent,
    TooLargeError,
    example,
)
from hereditary_mms.files.json.instance import instance_from_document
from hereditary_mms.model.nesting import Asymmetric, Entitled, Shared, nesting_of
from hereditary_mms.model.share_bounds import proportional_bound
from tests.support.brute import Truth, subsets
from tests.support.checks import assert_schedule
from tests.support.documents import ALL_KINDS, documents


@pytest.mark.parametrize("kind", ALL_KINDS)
@given(st.data())
def test_independence_matches_its_definition(kind, data):
    document = data.draw(documents([kind], most_agents=2, most_items=7))
    truth = Truth(document)
    for agent, valuation in instance_from_document(document).valuations.items():
        for bundle in subsets(truth.items):
            assert valuation.system.is_independent(bundle) == truth.independent(agent, bundle)


@given(documents(["intervals"]))
def test_a_schedule_places_every_job(document):
    system = instance_from_document(document).constraint
    for bundle in subsets(system.jobs):
        if (schedule := system.schedule(bundle)) is not None:
            assert set(schedule) == bundle
            assert_schedule(document["constraint"]["jobs"], schedule)


def test_a_hard_schedule_is_unknown_to_the_quick_test():
    # Even jobs cannot fill the odd gap before the fixed one, but only a search shows it.
    jobs = {str(j): Job(0, 306, 2 * j) for j in range(1, 18)} | {"fixed": Job(153, 153, 1)}
    system = Intervals(jobs)
    assert system.quick_test(frozenset(jobs)) is None
    with pytest.raises(TooLargeError):
        system.schedule(frozenset(jobs), steps=50)


def test_crossing_categories_are_not_taken_for_a_matroid():
    assert Cardinality([Category([1, 2, 3], 2), Category([1, 2], 1), Category([4], 1)]).is_matroid()
    assert not Cardinality([Category([1, 2], 1), Category([2, 3], 1)]).is_matroid()


@given(documents(["budgets", "nested", "asymmetric"], most_items=6))
def test_nesting_matches_the_families(document):
    truth = Truth(document)
    family = {i: {b for b in subsets(truth.items) if truth.independent(i, b)} for i in truth.agents}
    match nesting_of(instance_from_document(document)):
        case Shared():
            assert all(own == family["1"] for own in family.values())
        case Entitled(rank):
            assert all(family[i] <= family[j] for i in rank for j in rank if rank[i] <= rank[j])
        case Asymmetric(i, j):
            assert not family[i] <= family[j]
            assert not family[j] <= family[i]
        case other:
            pytest.fail(f"six items are always decided, not {other}")


def test_nesting_of_large_systems_follows_from_rules():
    assert isinstance(nesting_of(example("random-per-agent", items=60)), Entitled)
    assert isinstance(nesting_of(example("random-asymmetric", items=60)), Asymmetric)
    limits = {i: Cardinality([Category(range(1, 61), 20 + i)]) for i in (2, 1)}
    assert nesting_of(Instance([[1] * 60] * 2, PerAgent(limits))) == Entitled({"1": 0, "2": 1})


@given(documents())
def test_the_proportional_bound_is_an_upper_bound(document):
    truth = Truth(document)
    alone = sorted((int(30 * truth.value("1", frozenset({j}))) for j in truth.items), reverse=True)
    assert proportional_bound(alone, len(truth.agents)) >= 30 * truth.share("1")
