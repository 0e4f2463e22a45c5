"""Evening out bundles, two at a time, by exchanges that are found by meeting in the middle.

A bundle is packed into one integer: its items, above them its load of each limit, and on top
the quantity to even out. So an exchange is one addition, and one AND tests every limit.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from random import Random

from hereditary_mms.exact.encoding.bits import members
from hereditary_mms.exact.encoding.resources import Limit
from hereditary_mms.model.effort import Effort, Search

NEAREST, MOST_TESTS = 3000, 40
"""Of the exchanges that come nearest, so many are looked at and so many tested."""


class Balancer:
    """Changes `bundles` in place. `movable` gives groups of items that two of them could swap."""

    def __init__(
        self,
        bundles: list[int],
        movable: Callable[[int, int], list[int]],
        random: Random,
        effort: Effort,
    ) -> None:
        self.bundles, self._movable, self._random, self._effort = bundles, movable, random, effort
        self._packed = {item: 1 << item for item in members(sum(bundles))}
        self._top, self._offsets, self._guards = sum(bundles).bit_length(), 0, 0
        self._items = (1 << self._top) - 1

    def keep(self, limit: Limit) -> None:
        """From now on no exchange breaks `limit`."""
        own = {item: size for item, size in limit.sizes.items() if item in self._packed}
        width = max(limit.capacity, sum(own.values())).bit_length()
        for item, size in own.items():
            self._packed[item] += size << self._top
        self._offsets += (1 << width) - 1 - limit.capacity << self._top
        self._guards |= 1 << width + self._top
        self._top += width + 1
        self._effort.steps += 3 + len(limit.sizes) // 3

    def even_out(
        self,
        sizes: Mapping[int, int],
        within: tuple[int, int],
        allowed: Callable[[int], bool],
        widest: int,
        patience: int,
    ) -> Search[None]:
        """Until every bundle's `sizes` sum to a number `within` these two, or `patience` ends."""
        bundles, random = self.bundles, self._random
        loads = [sum(sizes.get(j, 0) for j in members(bundle)) for bundle in bundles]
        packed = {j: own + (sizes.get(j, 0) << self._top) for j, own in self._packed.items()}
        self._effort.steps += 5 + len(packed) // 2
        mean, width, failures = sum(loads) // len(loads), 0, 0
        record: tuple[int, list[int]] | None = None
        while True:
            faults = [max(0, within[0] - load, load - within[1]) for load in loads]
            if record is None or max(faults) < record[0]:
                record, failures = (max(faults), list(bundles)), 0
            if not record[0] or failures > patience:
                bundles[:] = record[1]
                return
            a = faults.index(max(faults))
            side = 1 if loads[a] < within[0] else -1
            others = [seat for seat in range(len(bundles)) if seat != a]
            b = max(random.choices(others, k=3), key=lambda seat: side * loads[seat])
            width = max(width, bundles[a].bit_count() + 1)
            # One of the two goes right to the mean, so that it need not be touched again.
            move = min(side * (mean - loads[a]), side * (loads[b] - mean))
            move = move if move > 0 else side * (loads[b] - loads[a]) // 2
            target = loads[a] + side * move
            # Now and then an exchange that does not help shakes the bundles up.
            miss = None if failures % 3 == 2 else move
            new = yield from self._exchange((a, b), packed, width, target, miss, allowed)
            if new is None or miss is None:
                width, failures = min(widest, 4 * width), failures + (width >= widest)
            if new is not None:
                loads[a], loads[b] = new >> self._top, loads[a] + loads[b] - (new >> self._top)
                hers = new & self._items
                bundles[a], bundles[b] = hers, bundles[a] ^ bundles[b] ^ hers

    def _exchange(
        self,
        seats: tuple[int, int],
        packed: Mapping[int, int],
        width: int,
        target: int,
        miss: int | None,
        allowed: Callable[[int], bool],
    ) -> Search[int | None]:
        """The first bundle, packed, as near to `target` as found, and nearer than `miss`."""
        a, b = seats
        first, second, top, effort = self.bundles[a], self.bundles[b], self._top, self._effort
        own, other = (sum(packed[j] for j in members(bundle)) for bundle in (first, second))
        changes = [
            sum(packed[j] if second >> j & 1 else -packed[j] for j in members(group))
            for group in self._movable(a, b)
        ]
        # For a fine adjustment, two exchanges that nearly cancel make one (Karmarkar and Karp).
        enough, away = max(2, 2 * width.bit_length() - 2), abs((target << top) - own)
        while 2 * len(changes) > 3 * enough and self._random.randrange(8):
            finer = _differences(self._random.sample(changes, len(changes) * 9 // 10))
            if len(finer) < enough or abs(finer[enough // 2]) < away:
                break
            changes = finer
        if away < sum(map(abs, smallest := sorted(changes, key=abs)[:enough])) // 4:
            changes = self._random.choice([smallest, changes])
        self._random.shuffle(changes)
        changes.sort(key=lambda change: change > 0)
        gives = _sums(changes[: len(changes) // 2], width)
        takes = sorted(_sums(changes[len(changes) // 2 :], width))
        effort.steps += 20 + 3 * (first | second).bit_count() + (len(gives) + len(takes)) // 3
        yield
        total, offsets, guards = own + other, self._offsets, self._guards
        reach = max(1, min(NEAREST // len(gives), width // 16))
        middle, rest, found = target << top, total + offsets, []
        for give in gives:
            start = own + give
            at = bisect_left(takes, middle - start)
            for take in takes[max(0, at - reach) : at + reach]:
                if not ((new := start + take) + offsets | rest - new) & guards:
                    found.append((abs((new >> top) - target), new))
        effort.steps += len(gives) * (2 + reach) // 3 + len(found) // 2
        yield
        found.sort(key=lambda entry: entry[0])
        for difference, new in found[:MOST_TESTS]:
            hers = new & self._items
            if miss is not None and difference >= miss:
                break
            if hers not in (first, second):
                effort.steps += (first | second).bit_count() // 2
                if allowed(hers) and allowed(first ^ second ^ hers):
                    return new
                yield
        return None


def _differences(changes: Sequence[int]) -> list[int]:
    """Pairs of opposite changes of like size, each pair as one. The smallest come first."""
    unpaired: list[int] = []
    pairs = []
    for change in sorted(changes, key=abs):
        if unpaired and (unpaired[-1] < 0) != (change < 0):
            pairs.append(unpaired.pop() + change)
        else:
            unpaired.append(change)
    return sorted(pairs + unpaired, key=abs)


def _sums(changes: Sequence[int], most: int) -> list[int]:
    """Of none of the `changes`, of one, of two and so on, until there are about `most`."""
    sums, last, ends = [0], [0], [1] * len(changes)
    while last and len(sums) < most:
        before, last = last, []
        for index, change in enumerate(changes):
            count, ends[index] = ends[index], len(last)
            if len(sums) + len(last) < most:
                last += [earlier + change for earlier in before[:count]]
        sums += last
    return sums
