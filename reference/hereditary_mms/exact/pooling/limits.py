"""Linear limits that every independent bundle keeps, each with the rule that proves it."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import accumulate
from operator import or_

from hereditary_mms.constraints.budget import Knapsack
from hereditary_mms.constraints.cardinality import Cardinality
from hereditary_mms.constraints.forest import Forest
from hereditary_mms.constraints.sets import Sets
from hereditary_mms.exact.encoding.bits import bits_of, members
from hereditary_mms.exact.encoding.goods import Goods
from hereditary_mms.exact.encoding.resources import Limit, counting
from hereditary_mms.exact.encoding.schedules import Window
from hereditary_mms.model.effort import Effort, Search

MOST_CELLS = 100_000
"""Stretches times jobs."""


def plain_limits(goods: Goods) -> Iterator[Limit]:
    """Those that can be read off the constraints, apart from jobs and conflicts."""
    number = {item: index for index, item in enumerate(goods.items)}
    everything, budgets = number.values(), 0
    for factor in goods.system.factors():
        match factor:
            case Knapsack():
                sizes = {index: size for j, index in number.items() if (size := factor.sizes[j])}
                yield Limit(sizes, factor.capacity, ("budget", budgets, 0))
                filled = accumulate(sorted(sizes.values()))
                yield counting(sizes, sum(size <= factor.capacity for size in filled))
                budgets += 1
            case Cardinality():
                for category in factor.categories:
                    own = (number[j] for j in category.items if j in number)
                    yield counting(own, category.limit)
            case Sets():
                longest = max((len(number.keys() & listed) for listed in factor.sets), default=0)
                yield counting(everything, longest)
            case Forest():
                yield counting(everything, len(list(factor.spanning(number))))


def stretches(windows: Sequence[Window], which: int) -> Iterator[Limit]:
    """The work that is due by each deadline, and that is left from each release on."""
    firsts = sorted({release for release, _, _ in windows})
    ends = sorted({start + length for _, start, length in windows})

    def thinned(times: list[int]) -> list[int]:
        return times[:: 1 + len(times) * len(windows) // MOST_CELLS]

    for end in reversed(thinned(ends[::-1])):
        yield stretch(windows, which, firsts[0], end)
    for first in thinned(firsts[1:]):
        yield stretch(windows, which, first, ends[-1])


def stretch(windows: Sequence[Window], which: int, first: int, end: int) -> Limit:
    """However it is placed, a job takes so many of the periods from `first` up to `end`."""
    sizes = {}
    for j, (release, start, length) in enumerate(windows):
        if (inside := min(length, end - first, release + length - first, end - start)) > 0:
            sizes[j] = inside
    return Limit(sizes, end - first, ("time", which, first))


def odd_cycles(rivals: Sequence[int], among: int, effort: Effort) -> Iterator[Limit]:
    """Disjoint ones. A bundle holds under half of each."""
    while among:
        layers, seen = [among & -among], among & -among
        while layers[-1]:
            layer = members(layers[-1])
            effort.steps += 2 + len(layer)
            if (a := next((j for j in layer if rivals[j] & layers[-1]), None)) is not None:
                b = (rivals[a] & layers.pop()).bit_length() - 1
                cycle = {a, b}
                while a != b:
                    nearer = layers.pop()
                    both = rivals[a] & rivals[b] & nearer
                    a, b = ((both or rivals[j] & nearer).bit_length() - 1 for j in (a, b))
                    cycle |= {a, b}
                yield counting(sorted(cycle), len(cycle) // 2)
                seen = bits_of(cycle)
                break
            layers.append(reduce(or_, (rivals[j] for j in layer)) & among & ~seen)
            seen |= layers[-1]
        among &= ~seen


def cliques(rivals: Sequence[int], effort: Effort) -> Search[list[Limit]]:
    """Maximal cliques that cover every conflict."""
    uncovered = list(rivals)
    found = []
    for item in range(len(rivals)):
        while uncovered[item]:
            clique, joinable, fresh = [item], rivals[item], uncovered[item]
            while joinable:
                choice = joinable & fresh or joinable
                clique.append(other := (choice & -choice).bit_length() - 1)
                joinable &= rivals[other]
            bits = bits_of(clique)
            for member in clique:
                uncovered[member] &= ~bits
            found.append(counting(members(bits), 1))
            effort.steps += 3 + len(clique)
        yield
    return found
