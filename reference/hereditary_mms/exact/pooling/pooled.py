"""The pooled problem: the heaviest *union* of n bundles. A share is at most 1/n of its weight."""

from collections.abc import Sequence
from typing import NamedTuple

from hereditary_mms.exact.encoding.problem import Bracket, Problem
from hereditary_mms.exact.engines.assigning import assign_items
from hereditary_mms.model.effort import Effort, Search


class Union(NamedTuple):
    """Items that keep the limits of n bundles taken together, with any hints for dealing them.

    For one bundle they are independent. For more, there may be no way to deal them.
    """

    items: int
    starts: dict[int, range] | None = None
    """The periods of each job, with at most n running at a time."""
    bundles: Sequence[int] | None = None
    homes: Sequence[int] | None = None
    """For each of `bundles`, the items that may move there."""


class Pooled:
    """What a search for unions shares with the bracket of one claim, in that claim's numbering.

    The claim has all the items, and its levels are weights.
    Such a search calls `offer`, and returns True once no union of weight `needed` is left.
    """

    def __init__(self, bracket: Bracket) -> None:
        ((self.goods, self.n, step),) = bracket.problem.claims
        self.bracket, self.items = bracket, bracket.problem.pools[0]
        assert step == 1 and len(self.items) == len(self.goods.items)
        self.best: Union | None = None
        self.heaviest = sum(self.goods.weights)
        """No union weighs more."""
        self._beyond_best = 0

    @property
    def needed(self) -> int:
        """The least weight of a union that would be news. During a search it never falls."""
        return self.n * max(self._beyond_best, self.bracket.open_levels()[0])

    @property
    def aim(self) -> int:
        """No bundle needs to be heavier."""
        return self.bracket.open_levels()[1]

    def moot(self) -> bool:
        return self.needed > self.n * self.aim

    def offer(self, union: Union) -> None:
        if (weight := self.goods.weight(union.items)) >= self.needed:
            self.best, self._beyond_best = union, weight // self.n + 1
            if self.n == 1:
                self.found([union.items])

    def settle(self, items: int, effort: Effort) -> Search[None]:
        """Get from `items` all that n bundles can, so that no subset of them is news."""
        part = Problem(self.bracket.problem.claims, self.goods.shared(items))
        while not self.bracket.closed:
            effort.steps += 10 + 2 * len(self.items)
            question = part.question(self.bracket.open_levels()[0])
            if not (solution := (yield from assign_items(question, effort))):
                return
            self.bracket.found(solution)

    def forget_unions(self) -> None:
        """From now on a union is news until it is settled. Start a new search after this."""
        self._beyond_best = 0

    def found(self, bundles: Sequence[int]) -> None:
        self.bracket.found([(0, self.goods.shared(bundle)) for bundle in bundles])

    def at_most(self, weight: int) -> None:
        """No n bundles are all heavier than `weight`."""
        self.bracket.refuted(weight + 1)

    def no_union_above(self, weight: int) -> None:
        self.heaviest = min(self.heaviest, weight)
        self.at_most(weight // self.n)
