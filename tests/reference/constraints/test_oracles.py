from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hereditary_mms import Budget, Conflicts, Instance, Intervals, Job, TooLargeError, example
from hereditary_mms.api.worst_oracle import least_valuable_subset
from hereditary_mms.constraints.intervals.oracle import JobsOracle
from hereditary_mms.files.json.instance import instance_from_document
from hereditary_mms.model.oracles import subset_finder
from hereditary_mms.model.reach import Reach
from tests.support import PUBLIC_DATA
from tests.support.brute import Truth, subsets
from tests.support.checks import assert_schedule
from tests.support.documents import SHARED_KINDS, documents, randoms

epsilons = st.sampled_from([Fraction(e) for e in ("0", "1/20", "1/3", "1/2", "3/5")])


def first_agent(document):
    return Truth(document), instance_from_document(document).valuations["1"]


@pytest.mark.parametrize("kind", SHARED_KINDS)
@given(st.data(), epsilons)
def test_every_answer_is_independent_and_within_epsilon(kind, data, epsilon):
    truth, valuation = first_agent(data.draw(documents([kind], most_items=7)))
    for error in (Fraction(0), epsilon):
        ask = subset_finder(valuation, error)
        for bundle in subsets(truth.items):
            answer = ask(bundle)
            assert answer <= bundle
            assert truth.independent("1", answer)
            assert truth.total("1", answer) >= (1 - error) * truth.value("1", bundle)


@given(documents(), epsilons)
def test_the_worst_oracle_gives_the_least_legal_value(document, epsilon):
    truth, valuation = first_agent(document)
    answer = least_valuable_subset(valuation, epsilon, frozenset(truth.items))
    legal = truth.legal_answers("1", truth.items, epsilon)
    assert answer in legal
    assert truth.total("1", answer) == truth.total("1", legal[0])


@given(documents(["intervals"], most_items=10))
def test_the_jobs_oracle_returns_its_schedule_and_is_exact_on_pairs(document):
    truth, valuation = first_agent(document)
    oracle = JobsOracle(valuation, valuation.system.jobs)
    schedule = oracle.schedule(frozenset(truth.items))
    assert_schedule(document["constraint"]["jobs"], schedule)
    assert 2 * truth.total("1", schedule) >= truth.value("1", frozenset(truth.items))
    for pair in map(frozenset, combinations(truth.items, 2)):
        assert truth.total("1", oracle(pair)) == truth.value("1", pair)


def test_the_jobs_oracle_is_not_fooled_by_one_long_heavy_job():
    jobs = {"long": Job(1, 10, 10)} | {str(t): Job(t, t, 1) for t in range(1, 11)}
    valuation = Instance({"a": dict.fromkeys(jobs, 10) | {"long": 11}}, Intervals(jobs)).valuations[
        "a"
    ]
    assert valuation.total(subset_finder(valuation, Fraction(1, 2))(frozenset(jobs))) >= 50


def test_the_jobs_oracle_does_not_walk_through_time():
    jobs = {str(j): Job(j * 10**9, 10**15, 10**9 + j) for j in range(40)}
    valuation = Instance({"a": dict.fromkeys(jobs, 1)}, Intervals(jobs)).valuations["a"]
    assert len(subset_finder(valuation, Fraction(1, 2))(frozenset(jobs))) >= 20


@given(randoms, st.integers(1, 8))
def test_conflicts_against_networkx_cliques(random, tenths):
    graph = nx.gnp_random_graph(24, tenths / 10, seed=random.randint(0, 10**6))
    weights = {v: random.randint(1, 30) for v in graph}
    complement = nx.complement(graph)
    nx.set_node_attributes(complement, weights, "weight")
    valuation = Instance({"a": weights}, Conflicts(graph.edges)).valuations["a"]
    answer = subset_finder(valuation)(frozenset(valuation.values))
    assert valuation.system.is_independent(answer)
    assert valuation.total(answer) == nx.max_weight_clique(complement)[1]


@pytest.mark.parametrize(
    "graph",
    [nx.random_labeled_tree(600, seed=1), nx.bipartite.random_graph(150, 150, 0.05, seed=1)],
)
def test_bipartite_graphs_need_no_search(graph):
    valuation = Instance({"a": dict.fromkeys(graph, 10**30)}, Conflicts(graph.edges)).valuations[
        "a"
    ]
    answer = subset_finder(valuation, reach=Reach(0))(frozenset(valuation.values))
    assert valuation.system.is_independent(answer)
    assert len(answer) == len(graph) - len(nx.max_weight_matching(graph))  # König's theorem


def test_an_exact_search_past_its_limit_says_so():
    valuation = example("random-all", items=40).valuations["1"]
    with pytest.raises(TooLargeError, match="steps"):
        subset_finder(valuation, reach=Reach(100))(frozenset(valuation.values))


def knapsack_value(values, sizes, capacity, epsilon):
    valuation = Instance([values], Budget(dict(enumerate(sizes, 1)), capacity)).valuations["1"]
    answer = subset_finder(valuation, Fraction(epsilon))(frozenset(valuation.values))
    assert sum(Fraction(sizes[int(item) - 1]) for item in answer) <= Fraction(capacity)
    return valuation.total(answer)


def test_the_fptas_does_not_depend_on_the_size_of_the_numbers():
    # Values equal to sizes leave the exact method 2^60 subsets; the first three fill the budget.
    sizes = [Random(j).randint(10**17, 2 * 10**17) for j in range(60)]
    value = knapsack_value(sizes, sizes, sum(sizes[:3]), "1/100")
    assert value >= Fraction(99, 100) * sum(sizes[:3])


PUBLISHED_OPTIMA = {
    "f1_l-d_kp_10_269": "295",
    "f5_l-d_kp_15_375": "481.069368",
    "f8_l-d_kp_23_10000": "9767",
    "knapPI_1_100_1000_1": "9147",
    "knapPI_3_100_1000_1": "2397",
}


@pytest.mark.skipif(not PUBLIC_DATA.is_dir(), reason="no public data; see CONTRIBUTING.md")
@pytest.mark.parametrize("name", PUBLISHED_OPTIMA)
@pytest.mark.parametrize("epsilon", ["0", "1/100", "1/10", "1/3"])
def test_pisingers_knapsacks(name, epsilon):
    count, capacity, *numbers = (PUBLIC_DATA / "knapsack" / name).read_text().split()
    values, sizes = numbers[: 2 * int(count) : 2], numbers[1 : 2 * int(count) : 2]
    optimum = Fraction(PUBLISHED_OPTIMA[name])
    assert (
        (1 - Fraction(epsilon)) * optimum
        <= knapsack_value(values, sizes, capacity, epsilon)
        <= optimum
    )
