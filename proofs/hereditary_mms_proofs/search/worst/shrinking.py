"""From z3's arbitrary fractions to a lower ratio, fewer items and small whole numbers."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import permutations
from math import floor

from hereditary_mms.model.numbers import common_denominator
from hereditary_mms_proofs.search import smt
from hereditary_mms_proofs.search.worst import encoding
from hereditary_mms_proofs.search.worst.allocations import allocations_reaching, can_exceed
from hereditary_mms_proofs.search.worst.layout import Items, Layout, Values

LARGEST_ROUNDING = 24


def lowest_nearby(
    layout: Layout, start: Values, bound: Fraction, deadline: float
) -> tuple[Values, Fraction]:
    """Values on the items of `start`, and a number below `bound` that no allocation beats.

    Each allocation is blamed on the agent who is worst off under `start`, which leaves a linear
    program. There are finitely many of those, so a search that keeps lowering its bound ends.
    """
    unknowns = encoding.unknowns(layout)
    names = [encoding.value(*unknown) for unknown in unknowns]
    used = set[int]().union(*start)
    script = encoding.normal_form(layout) + "(declare-const ratio Real)(assert (>= ratio 0.0))"
    script += smt.assertions(
        f"(= {encoding.value(i, j)} 0.0)" for i, j in unknowns if j not in used
    )
    while True:
        ratio, *solution = smt.minimum(script, "ratio", ["ratio", *names], deadline)
        values: list[dict[int, Fraction]] = [{} for _ in layout.agents]
        for (agent, item), value in zip(unknowns, solution, strict=True):
            if value:
                values[agent][item] = value
        better = allocations_reaching(layout, values, ratio, deadline, strictly=True)
        if not better:
            assert ratio < bound, "`start` satisfies the program"
            return values, ratio
        for bundles in better:
            blamed = min(layout.agents, key=lambda i: _worth(start[i], bundles[i]))
            script += f"(assert (<= {encoding.worth(layout, blamed, bundles[blamed])} ratio))"


def simplified(layout: Layout, values: Values, ratio: Fraction, deadline: float) -> Values:
    """Merge and round while no allocation beats `ratio`."""

    def is_as_hard(simpler: Values) -> bool:
        return not can_exceed(layout, simpler, ratio, deadline)

    while simpler := next(filter(is_as_hard, _simpler(layout, values)), None):
        values = simpler
    return values


def _simpler(layout: Layout, values: Values) -> Iterator[Values]:
    """Each has fewer positive values, or no more and a smaller denominator."""
    for agent, row in enumerate(values):
        for changed in (*_roundings(layout, agent, row), *_merges(layout, agent, row)):
            yield [*values[:agent], changed, *values[agent + 1 :]]


def _roundings(
    layout: Layout, agent: int, row: Mapping[int, Fraction]
) -> Iterator[dict[int, Fraction]]:
    for share in range(1, min(common_denominator(row.values()), LARGEST_ROUNDING + 1)):
        units = {j: floor(value * share) for j, value in row.items()}
        for part in layout.parts[agent]:
            by_remainder = sorted(sorted(part & row.keys()), key=lambda j: -(row[j] * share % 1))
            for j in by_remainder[: share - sum(units[j] for j in by_remainder)]:
                units[j] += 1
        yield {j: Fraction(count, share) for j, count in units.items() if count}


def _merges(
    layout: Layout, agent: int, row: Mapping[int, Fraction]
) -> Iterator[dict[int, Fraction]]:
    for part in layout.parts[agent]:
        for dropped, kept in permutations(sorted(part & row.keys()), 2):
            merged = {**row, kept: row[kept] + row[dropped]}
            yield {j: value for j, value in merged.items() if j != dropped}


def _worth(row: Mapping[int, Fraction], items: Items) -> Fraction:
    return sum((row.get(j, Fraction(0)) for j in items), Fraction(0))
