"""Unions under one budget: dynamic programming over a growing core (Pisinger's method).

It starts from the greedy solution, and lets the items nearest to its edge change sides first.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from hereditary_mms.exact.encoding.bits import bits_of
from hereditary_mms.exact.pooling.pooled import Pooled, Union
from hereditary_mms.model.effort import Effort, Search

MAX_BYTES = 100_000_000
STATES_A_TURN, MOST_FEES = 2000, 64
STEPS_BEFORE_COUNTING = 20
"""For each item. Most knapsacks are done by then, and need no second bound."""


def fill_knapsack(
    pooled: Pooled, sizes: Sequence[int], capacity: int, effort: Effort
) -> Search[bool]:
    """Gives up, with False, if the table outgrows its memory."""
    weights = pooled.goods.weights
    order = _densest_first(pooled.items, weights, sizes)
    edge = bisect_right(list(accumulate(sizes[j] for j in order)), capacity)
    greedy = order[:edge]
    size, weight = sum(sizes[j] for j in greedy), sum(weights[j] for j in greedy)
    pooled.offer(Union(bits_of(greedy)))
    effort.steps += 4 * len(order)
    if edge == len(order):
        return True
    # In units of 1/`per`: the fractional bound, which a change of sides lowers by its loss.
    rate, per = weights[order[edge]], sizes[order[edge]]
    fractional = weight * per + (capacity - size) * rate
    states = [(size, -weight, bits_of(greedy))]
    inside, outside = edge - 1, edge
    counting_at: int | None = effort.steps + STEPS_BEFORE_COUNTING * len(order)

    while states and (inside >= 0 or outside < len(order)):
        if outside < len(order) and (inside < 0 or outside - edge < edge - inside):
            item, sign, outside = order[outside], 1, outside + 1
        else:
            item, sign, inside = order[inside], -1, inside - 1
        effort.steps += 2
        if fractional - abs(weights[item] * per - sizes[item] * rate) < pooled.needed * per:
            continue
        if len(states) * (400 + len(weights) // 4) > MAX_BYTES:
            return False
        more, gain, bit = sign * sizes[item], sign * weights[item], 1 << item
        merged = sorted(states + [(s + more, w - gain, bits ^ bit) for s, w, bits in states])
        fitting = merged[: bisect_right(merged, (capacity + 1,))]
        if fitting:
            pooled.offer(Union(min(fitting, key=lambda state: state[1])[2]))
        # Room is filled at best at the next rate outside, and made at least at the next inside.
        filling = (weights[order[outside]], sizes[order[outside]]) if order[outside:] else (0, 1)
        making = (weights[order[inside]], sizes[order[inside]]) if inside >= 0 else (1, 0)
        states, lightest, needed = [], 1, pooled.needed
        for start in range(0, len(merged), STATES_A_TURN):
            for state in merged[start : start + STATES_A_TURN]:
                if state[1] < lightest:
                    lightest, room = state[1], capacity - state[0]
                    worth, taken = filling if room >= 0 else making
                    if room * worth >= (needed + lightest) * taken:
                        states.append(state)
            effort.steps += 5 + min(len(merged) - start, STATES_A_TURN) // 2
            yield
        if counting_at is not None and effort.steps > counting_at:
            counting_at = None
            most = _most_items(sizes, capacity)
            fewest = 1 + bisect_right(list(accumulate(weights)), needed - 1)
            bound = yield from _by_counting(pooled, sizes, capacity, (fewest, most), effort)
            pooled.no_union_above(max(bound, needed - 1))
    return True


def shortest_bundle(
    pooled: Pooled, sizes: Sequence[int], capacity: int, effort: Effort
) -> Search[int]:
    """A bound on the weight of the bundle that has the fewest items."""
    most = _most_items(sizes, pooled.n * capacity) // pooled.n
    return _by_counting(pooled, sizes, capacity, (0, most), effort)


def _most_items(sizes: Sequence[int], capacity: int) -> int:
    return bisect_right(list(accumulate(sorted(sizes))), capacity)


def _densest_first(items: Sequence[int], weights: Sequence[int], sizes: Sequence[int]) -> list[int]:
    exact = 2 * max(sizes).bit_length()  # so many bits tell any two rates apart
    return sorted(items, key=lambda j: (sizes[j] > 0, -(weights[j] << exact) // (sizes[j] or 1)))


def _by_counting(
    pooled: Pooled, sizes: Sequence[int], capacity: int, counts: tuple[int, int], effort: Effort
) -> Search[int]:
    """A bound on a set that fits, and has a number of items within `counts` (Martello and Toth).

    It charges every item a fee, or pays it one, and bisects for the best fee.
    """
    items, weights = pooled.items, pooled.goods.weights
    low, high = -weights[0] * bool(counts[0]), weights[0]
    best = sum(weights)
    for _ in range(MOST_FEES):
        if low > high:
            break
        fee = (low + high) // 2
        net = [weight - fee for weight in weights]
        limit, room = counts[fee >= 0], capacity
        bound, count = fee * limit, 0  # in halves, so that a part of an item shows
        for item in _densest_first([j for j in items if net[j] > 0], net, sizes):
            weight, size = net[item], sizes[item]
            if size > room:
                bound, count = bound + weight * room // size, count + (room > 0)
                break
            bound, count, room = bound + weight, count + 2, room - size
        best = min(best, bound)
        low, high = (fee + 1, high) if count > 2 * limit else (low, fee - 1)
        effort.steps += 5 + len(items)
        yield
    return best
