"""Unions in a matroid: greedy, with Edmonds's exchanges to make room for each next item."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple, TypeAlias

from hereditary_mms.constraints.cardinality import Cardinality
from hereditary_mms.constraints.forest import Forest
from hereditary_mms.exact.encoding.bits import bits_of, members
from hereditary_mms.exact.encoding.goods import Goods
from hereditary_mms.model.effort import Effort, Search

Circuit: TypeAlias = Callable[[int, int], int | None]
"""(independent bundle, another item) → the items that it could replace; None if it fits."""


class Packing(NamedTuple):
    """`bundles` have the heaviest union. Each of them spans each of the growing sets `full`."""

    bundles: list[int]
    full: list[int]


def pack_matroid(
    circuit: Circuit, best_first: Sequence[int], n: int, effort: Effort
) -> Search[Packing]:
    bundles, chain, full = [0] * n, list[int](), 0
    for item in best_first:
        # Breadth first: an item may enter a bundle in place of one that moves on in its turn.
        pushed_by: dict[int, tuple[int, int]] = {}
        queue, seen, end = [item], full | 1 << item, None
        for moving in queue:
            for seat in sorted(range(n), key=lambda seat: bundles[seat].bit_count()):
                if not bundles[seat] >> moving & 1:
                    if (replaceable := circuit(bundles[seat], moving)) is None:
                        end = moving, seat
                        break
                    queue += (new := members(replaceable & ~seen))
                    pushed_by |= dict.fromkeys(new, (moving, seat))
                    seen |= replaceable
            effort.steps += 3 * n
            yield
            if end:
                break
        if end is None:
            if queue[1:] or not chain:
                chain.append(0)
            chain[-1] = full = seen
        while end:
            moving, seat = end
            bundles[seat] |= 1 << moving
            if end := pushed_by.get(moving):
                bundles[end[1]] ^= 1 << moving
    return Packing(bundles, chain)


def matroids(goods: Goods, n: int, effort: Effort) -> Iterator[Circuit]:
    """Those of her constraints that are matroids, quotas apart."""
    for factor in goods.system.factors():
        if isinstance(factor, Forest):
            yield _cycles([factor.endpoints[item] for item in goods.items], n, effort)
        elif not isinstance(factor, Cardinality) and factor.is_matroid():
            yield partial(_circuit, partial(goods.rules.ask, factor))


def _circuit(independent: Callable[[int], bool], bundle: int, item: int) -> int | None:
    if independent(grown := bundle | 1 << item):
        return None
    return bits_of(other for other in members(bundle) if independent(grown ^ 1 << other))


def _cycles(ends: Sequence[tuple[str, str]], n: int, effort: Effort) -> Circuit:
    @lru_cache(2 * n)
    def rooted(bundle: int) -> dict[str, tuple[str, int]]:
        """Each vertex's root, and the edges on the way there."""
        around: dict[str, list[tuple[str, int]]] = {}
        for edge in members(bundle):
            for here, there in ends[edge], ends[edge][::-1]:
                around.setdefault(here, []).append((there, edge))
        ways: dict[str, tuple[str, int]] = {}
        for root in around:
            stack = [] if root in ways else [(root, 0)]
            while stack:
                here, way = stack.pop()
                ways[here] = root, way
                stack += [(v, way | 1 << edge) for v, edge in around[here] if v not in ways]
        effort.steps += 2 + 2 * bundle.bit_count()
        return ways

    def circuit(bundle: int, item: int) -> int | None:
        (root, way), (other_root, other_way) = (rooted(bundle).get(v, (v, 0)) for v in ends[item])
        return way ^ other_way if root == other_root else None

    return circuit
