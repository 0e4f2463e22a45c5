"""Bipartite graphs, written as instances so that they shrink: an agent likes what she values."""

from collections.abc import Sequence
from itertools import permutations
from random import Random

from hereditary_mms.model.instance import Instance
from hereditary_mms.testing.curated import Case
from hereditary_mms.testing.scope import Scope


def graph_cases() -> list[Case]:
    named = (
        ("complete", "a matching that is too small", ["11", "11"]),
        ("no-edges", "an agent who likes nothing", ["00", "00"]),
        ("one-bundle", "a matching that is not envy-free", ["10", "10"]),
        ("two-want-one", "a matching that is not envy-free", ["111", "100", "100"]),
        ("staircase", "a matching that is found greedily", ["111", "110", "100"]),
        ("chain", "envy that is followed for one step only", ["110", "100", "100"]),
        ("long-chain", "envy that is not followed to its end", ["1111", "0110", "1100", "1000"]),
        ("envied-chain", "envy that is followed for one step", ["1111", "1100", "1100", "1000"]),
    )
    return [
        Case(f"graph-{name}-{number}", catches, _graph(rows))
        for name, catches, likes in named
        for number, rows in enumerate(dict.fromkeys(permutations(likes)), 1)
    ]


def draw_graph(random: Random, scope: Scope) -> Instance:
    """Sparse, as dense graphs have perfect matchings. Half have a divider, who likes all."""
    n = random.randint(2, min(scope.max_agents, 12))
    liked = random.randint(1, n)
    rows = [
        ["1" if bundle < liked and random.randrange(liked) < 2 else "0" for bundle in range(n)]
        for _ in range(n)
    ]
    if random.randrange(2):
        rows[random.randrange(n)] = ["1"] * n
    order = random.sample(range(n), n)
    return _graph([[row[bundle] for bundle in order] for row in rows])


def _graph(rows: Sequence[Sequence[str]]) -> Instance:
    return Instance([list(row) for row in rows])
