"""An agent as the tuned allocator sees her."""

from collections.abc import Mapping, Sequence

from hereditary_mms.constraints.plain import Widened
from hereditary_mms.fast.bounds import densest_first, first_bound
from hereditary_mms.model.names import Agent, Bundle, Item
from hereditary_mms.model.valuation import Valuation

LEVEL_BITS = 40


class Seat:
    """Her whole `weights`, the items of use to her, and a true `bound` on her share."""

    def __init__(
        self,
        agent: Agent,
        valuation: Valuation,
        n: int,
        barred: Bundle = frozenset(),
        copy_of: Mapping[Item, Item] | None = None,
    ) -> None:
        self.agent, self.valuation, self.barred = agent, valuation, barred
        self.copy_of = copy_of or {}
        self.weights, system = valuation.weights, valuation.system
        self.system = system.own if isinstance(system, Widened) else system
        valued = [item for item, weight in self.weights.items() if weight]
        if any(self.system.factors()):
            valued = list(filter(self.system.fitting_alone(valued).__contains__, valued))
        self.best_first = sorted(valued, key=self.weights.__getitem__, reverse=True)
        self.bound = first_bound(self.system, self.weights, self.best_first, n)

    def weight(self, items: Sequence[Item] | Mapping[Item, None]) -> int:
        return sum(map(self.weights.__getitem__, items))

    @property
    def yardstick(self) -> int:
        """What her value is measured by: her bound or, if her share is 0, her best item."""
        return self.bound.weight or self.weight(self.best_first[:1]) or 1

    def level(self, weight: int) -> int:
        """Her value over her yardstick, rounded down: a higher level is always a higher ratio."""
        return (weight << LEVEL_BITS) // (self.bound.weight or self.yardstick)

    def weight_above(self, level: int) -> int:
        """The least weight that puts her above `level`."""
        return -(-(level + 1) * self.yardstick >> LEVEL_BITS)

    def thriftiest_first(self) -> list[Item] | None:
        """Her items by weight for their size or duration, if they have one."""
        for factor in self.system.factors():
            if room := factor.room(self.best_first):
                return densest_first(self.best_first, self.weights, room.sizes)
        return None
