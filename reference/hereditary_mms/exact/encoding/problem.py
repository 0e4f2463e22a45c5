"""The one question behind shares, ratios and verdicts: how high can the lowest bundle be?"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from hereditary_mms.exact.encoding.bits import members
from hereditary_mms.exact.encoding.goods import Goods
from hereditary_mms.exact.encoding.relaxation import Relaxation

BALANCING_ROUNDS = 40


class Claim(NamedTuple):
    """`count` equal agents. A bundle of weight w puts one of them at level w × `step`."""

    goods: Goods
    count_: int
    step: int = 1


Solution: TypeAlias = list[tuple[int, int]]
"""For each agent, the number of her claim and her bundle, in the layout's numbering."""


class Demand(NamedTuple):
    """A claim at one level: `count_` bundles of weight `target`, at the level's prices.

    A bundle that reaches the target has a price of at least `need`. What it costs beyond that
    is its *waste*, which is at least its `penalties` plus `rate` times its excess weight.
    """

    goods: Goods
    count_: int
    target: int
    rate: int
    need: int
    prices: Sequence[int]
    penalties: Sequence[int]


class Level(NamedTuple):
    """A yes-or-no question: can every demand be met from `pool`?

    All waste, with the `prices` of all unused items, comes to exactly `slack`.
    """

    demands: Sequence[Demand]
    pool: int
    prices: Sequence[int]
    slack: int


@dataclass(frozen=True)
class Problem:
    """Disjoint independent bundles from `pool` for all `claims`, the lowest as high as can be."""

    claims: Sequence[Claim]
    pool: int

    def levels(self, solution: Solution) -> list[int]:
        return [
            self.claims[c].goods.weight(self.claims[c].goods.own(bundle)) * self.claims[c].step
            for c, bundle in solution
        ]

    def at_least(self, level: int) -> int:
        """The first level from `level` up that an agent can be at."""
        return min(-(-level // claim.step) * claim.step for claim in self.claims)

    def at_most(self, level: int) -> int:
        return max(level // claim.step * claim.step for claim in self.claims)

    @cached_property
    def pools(self) -> Sequence[list[int]]:
        """For each claim, the items of the pool in its own numbering."""
        return [members(claim.goods.own(self.pool)) for claim in self.claims]

    @cached_property
    def worth(self) -> Sequence[list[int]]:
        """For each claim, what each item of the layout adds to its level. Entry -1 is 0."""
        table = [[0] * (len(claim.goods.layout.items) + 1) for claim in self.claims]
        for row, (goods, _, step) in zip(table, self.claims, strict=True):
            for place, weight in zip(goods.places, goods.weights, strict=True):
                row[place] = weight * step
        return table

    def ceiling(self) -> int:
        bounds = []
        for (goods, count, step), pool in zip(self.claims, self.pools, strict=True):
            bounds.append(step * goods.ceiling(pool, count))
            if count > 1 and goods.resource_groups:  # one bundle has none of the best items
                bounds.append(step * goods.ceiling(pool[count - 1 :], 1))
        if len(self.claims) > 1:
            bounds.append(self._balance[0])
        return self.at_most(min(bounds))

    def question(self, level: int) -> Level:
        targets = [-(-level // claim.step) for claim in self.claims]
        prices = [0] * len(self.claims[0].goods.layout.items)
        nets = []
        for claim, relaxed, target in zip(self.claims, self._relaxations, targets, strict=True):
            net = [relaxed.rate * (w if w < target else target) for w in claim.goods.weights]
            for index, toll in relaxed.tolls.items():
                net[index] -= toll
            nets.append(net)
            for place, price in zip(claim.goods.places, net, strict=True):
                if price > prices[place]:
                    prices[place] = price
        demands = []
        for (goods, count, _), relaxed, target, net in zip(
            self.claims, self._relaxations, targets, nets, strict=True
        ):
            own = [prices[place] for place in goods.places]
            penalties = [price - mine for price, mine in zip(own, net, strict=True)]
            need = relaxed.rate * target - relaxed.allowance
            demands.append(Demand(goods, count, target, relaxed.rate, need, own, penalties))
        supply = sum(map(prices.__getitem__, members(self.pool)))
        return Level(demands, self.pool, prices, supply - sum(d.count_ * d.need for d in demands))

    @cached_property
    def _relaxations(self) -> Sequence[Relaxation]:
        if len(self.claims) == 1:
            return [self.claims[0].goods.relaxation(self.pools[0], self.claims[0].count_)]
        return [Relaxation(0, rate, {}, 0) for rate in self._balance[1]]

    @cached_property
    def _balance(self) -> tuple[int, list[int]]:
        """A bound on the level of unequal agents, and the rates that give it.

        With each item priced at its highest bid, the prices bound a weighted mean of the
        levels. Raising the bids of whoever wins too little tightens that.
        """
        claims = self.claims
        emphasis = [1 << 16] * len(claims)
        tried = []
        for done in range(BALANCING_ROUNDS):
            rates = [claim.step * e for claim, e in zip(claims, emphasis, strict=True)]
            bids: dict[int, tuple[int, int]] = {}
            for c, (goods, _, _) in enumerate(claims):
                for index in self.pools[c]:
                    bid, place = (rates[c] * goods.weights[index], c), goods.places[index]
                    if place not in bids or bid > bids[place]:
                        bids[place] = bid
            won = [0] * len(claims)
            for price, c in bids.values():
                won[c] += price
            bound = sum(won) // sum(c.count_ * e for c, e in zip(claims, emphasis, strict=True))
            tried.append((bound, rates))
            for c, claim in enumerate(claims):
                behind = won[c] < bound * claim.count_ * emphasis[c]
                emphasis[c] += (emphasis[c] if behind else -emphasis[c]) // (8 + 2 * done)
        return min(tried, key=lambda entry: entry[0])


class Bracket:
    """What is known of a problem's best level: it lies in `lower`…`upper`.

    With a `goal`, the only question is whether the best level reaches it.
    """

    def __init__(self, problem: Problem, solution: Solution, goal: int | None = None) -> None:
        self.problem = problem
        self.solution = solution
        self.lower = min(problem.levels(solution))
        self.upper = problem.ceiling()
        self.goal = goal

    def found(self, solution: Solution) -> None:
        level = min(self.problem.levels(solution))
        assert level <= self.upper, "a bound was wrong"
        if level >= self.lower:
            self.solution, self.lower = solution, level

    def refuted(self, level: int) -> None:
        assert level > self.lower, "a level with a solution was refuted"
        self.upper = min(self.upper, self.problem.at_most(level - 1))

    def open_levels(self) -> tuple[int, int]:
        """The lowest and highest level that are worth asking about."""
        if self.goal is not None:
            return max(self.lower + 1, self.goal), min(self.upper, self.goal)
        return self.lower + 1, self.upper

    def settles(self, level: int) -> bool:
        return not self.lower < level <= self.upper

    @property
    def closed(self) -> bool:
        lowest, highest = self.open_levels()
        return lowest > highest
