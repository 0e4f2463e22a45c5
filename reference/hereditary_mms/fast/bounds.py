"""True upper bounds on a share, each with its reason. All are in an agent's whole weights.

The judge has bounds of its own, on purpose: it must not inherit a fault from these.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from hereditary_mms.fast.bags import Bag
from hereditary_mms.model.guards import Room
from hereditary_mms.model.names import Item
from hereditary_mms.model.share_bounds import Reason, proportional_bound
from hereditary_mms.model.systems import SetSystem


class Bound(NamedTuple):
    weight: int
    reason: Reason


def first_bound(
    system: SetSystem, weights: Mapping[Item, int], best_first: Sequence[Item], n: int
) -> Bound:
    """`best_first` are the items that can add to her value."""
    bounds = [Bound(proportional_bound([weights[item] for item in best_first], n), "proportional")]
    for factor in system.factors() if bounds[0].weight else ():
        for whole, single in _by_constraint(factor, weights, best_first, n):
            bounds += [Bound(whole, "capacity"), Bound(single, "best bundle")]
    return min(bounds, key=lambda bound: bound.weight)


def _by_constraint(
    system: SetSystem, weights: Mapping[Item, int], best_first: Sequence[Item], n: int
) -> Iterator[tuple[int, int]]:
    """Bounds from what n bundles can hold, and from the one with none of the n − 1 best items."""
    lesser = best_first[n - 1 :]

    def capacity(group: Mapping[Item, int], limits: Sequence[int]) -> int:
        kept = _within_quotas(best_first, group, limits, n)
        return proportional_bound([weights[item] for item in kept], n)

    if room := system.room(best_first):
        densest = densest_first(best_first, weights, room.sizes)
        top = set(best_first[: n - 1])
        others = (item for item in densest if item not in top)
        yield _filled(densest, weights, room, n) // n, _filled(others, weights, room, 1)
    elif quotas := system.quotas(best_first):
        if (best := system.best_weight(weights, lesser)) is None:
            best = sum(weights[item] for item in _within_quotas(lesser, *quotas, 1))
        yield capacity(*quotas), best
    elif system.is_matroid():
        rank = len(greedy(system, best_first))
        best = sum(weights[item] for item in greedy(system, lesser))
        yield capacity(dict.fromkeys(best_first, 0), [rank]), best


def greedy(system: SetSystem, items: Sequence[Item]) -> list[Item]:
    """Each of `items` in turn, if it fits."""
    bag = Bag(system)
    for item in items:
        if bag.fits(item):
            bag.add(item)
    return list(bag.items)


def _within_quotas(
    best_first: Sequence[Item], group: Mapping[Item, int], limits: Sequence[int], bundles: int
) -> Iterator[Item]:
    """The best items of each group, as many as `bundles` bundles can hold."""
    taken: Counter[int] = Counter()
    for item in best_first:
        if (number := group.get(item)) is None:
            yield item
        elif taken[number] < bundles * limits[number]:
            taken[number] += 1
            yield item


def densest_first(
    items: Sequence[Item], weights: Mapping[Item, int], sizes: Mapping[Item, int]
) -> list[Item]:
    """By weight over size, exactly."""
    shift = 2 * max(sizes.values(), default=0).bit_length()
    sized = [item for item in items if sizes[item]]
    sized.sort(key=lambda item: (weights[item] << shift) // sizes[item], reverse=True)
    return [item for item in items if not sizes[item]] + sized


def _filled(densest: Iterable[Item], weights: Mapping[Item, int], room: Room, bundles: int) -> int:
    """The fractional knapsack bound on what so many `bundles` hold."""
    total, left = 0, bundles * room.capacity
    for item in densest:
        if (size := room.sizes[item]) > left:
            return total + weights[item] * left // size
        total += weights[item]
        left -= size
    return total
