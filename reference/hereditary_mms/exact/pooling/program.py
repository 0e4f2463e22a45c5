"""The linear relaxation of the pooled problem.

Its columns are the items, and then each start of each job if those are few. Its rows are the
limits, each n times over. Long rows wait outside until a solution breaks them.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hereditary_mms.exact.encoding.bits import members
from hereditary_mms.exact.encoding.goods import Goods
from hereditary_mms.exact.encoding.resources import Limit, counting
from hereditary_mms.exact.pooling import limits
from hereditary_mms.exact.pooling.matroid import Packing, matroids, pack_matroid
from hereditary_mms.exact.pooling.simplex import Simplex
from hereditary_mms.model.effort import Effort, Search

STARTS_A_JOB, SHORT_ROW, ROWS_AT_ONCE = 10, 16, 3
FLOAT_BITS = 50


class Priced(NamedTuple):
    """What some `prices` of the rows imply, in exact weights times `scale`."""

    prices: list[int]
    net: list[int]
    """Each column's weight less what it pays."""
    bound: int


class Program:
    """`supply` says how many of each item there are."""

    def __init__(
        self, goods: Goods, weights: Sequence[int], supply: Sequence[int], n: int, effort: Effort
    ) -> None:
        self.goods, self.n, self._effort = goods, n, effort
        self._weights = weights
        self.timetables, self.rivals = goods.rules.timetables, goods.rules.rivals
        self.matroids = list(matroids(goods, n, effort))
        self.packings: list[Packing] = []
        self.starts: list[tuple[int, range]] = []
        """For each column after the items, its job and its periods."""
        for windows in self.timetables[:1]:
            if sum(last + 1 - first for first, last, _ in windows) <= STARTS_A_JOB * len(windows):
                self.starts = [
                    (job, range(start, start + length))
                    for job, (first, last, length) in enumerate(windows)
                    for start in range(first, last + 1)
                ]
        self.uppers = [*supply, *(supply[job] for job, _ in self.starts)]
        self.limits = list(limits.plain_limits(goods))
        """Those that a bundle may break though it has no conflict and no two starts overlap."""
        self.rows: list[Limit] = []
        self.built = False
        self._units: list[int] = []
        self._fixed: Mapping[int, int] = {}
        self._outside: list[Limit] = []
        self._top = top = weights[0]
        sizes = [max(limit.sizes.values(), default=0) for limit in self.limits]
        sizes += [length for windows in self.timetables for _, _, length in windows]
        self.scale = max(sizes, default=0) + 1 << 24
        # Slightly uneven gains keep ties from stalling the method.
        noise = 1 / (10_000 * top * len(self.uppers) + 10**8)
        gains = [weight / top for weight in weights] + [0.0] * len(self.starts)
        gains = [gain - noise * (1 + column * 37 % 101) for column, gain in enumerate(gains)]
        self.simplex = Simplex(gains, self.uppers, effort)
        effort.steps += 30 + 2 * len(gains) + sum(len(limit.sizes) for limit in self.limits)

    def build(self) -> Search[None]:
        items, effort = range(len(self._weights)), self._effort
        for which, windows in enumerate(self.timetables):
            for limit in limits.stretches(windows, which) if which or not self.starts else ():
                self.limits.append(limit)
                effort.steps += len(items) // 2
                yield
        given = self.limits + (yield from limits.cliques(self.rivals, effort))
        for circuit in self.matroids:
            packing = yield from pack_matroid(circuit, items, self.n, effort)
            self.packings.append(packing)
            ranks = ((full, (full & packing.bundles[0]).bit_count()) for full in packing.full)
            given += [counting(members(full), rank) for full, rank in ranks]
        for limit in given:
            if len(limit.sizes) > SHORT_ROW:
                self._outside.append(limit)
            elif sum(s * self.uppers[j] for j, s in limit.sizes.items()) > self.n * limit.capacity:
                self.add(limit)
            effort.steps += 2
            yield
        yield from self._add_starts()
        self.built = True

    def _add_starts(self) -> Search[None]:
        """A job needs one of its starts, and a period takes one job."""
        links: dict[int, dict[int, int]] = {}
        events, first = [], len(self.goods.items)
        for column, (job, periods) in enumerate(self.starts, first):
            links.setdefault(job, {job: 1})[column] = -1
            events += [(periods.start, 1, column), (periods.stop, 0, column)]
        for link in links.values():
            self.add(Limit(link, 0, ("start", 0, 0)))
            yield
        running: dict[int, int] = {}
        grown = False
        for time, begins, column in sorted(events):
            if begins:
                running[column] = 1
            else:
                if grown and len({self.starts[c - first][0] for c in running}) > self.n:
                    self.add(Limit(dict(running), 1, ("period", 0, time - 1)))
                    yield
                del running[column]
            grown = bool(begins)

    def add(self, limit: Limit) -> None:
        unit = max(map(abs, limit.sizes.values()), default=1)
        self.rows.append(limit)
        self._units.append(unit)
        sizes = {column: size / unit for column, size in limit.sizes.items()}
        self.simplex.add_row(sizes, self.n * limit.capacity / unit)

    def excess(self, limit: Limit) -> float:
        """By how much the solution breaks `limit`, as a part of its capacity."""
        x, room = self.simplex.x, self.n * limit.capacity
        self._effort.steps += 1 + len(limit.sizes) // 6
        load = sum(size * int(x[column] * 2**24) for column, size in limit.sizes.items())
        return max(-1, load - (room << 24)) / (max(room, load >> 24, 1) << 24)

    def add_broken(self, candidates: Sequence[Limit] | None = None) -> bool:
        """Of the `candidates` all that are broken; by default the worst of the rows outside."""
        offered = self._outside if candidates is None else candidates
        ranked = sorted((-self.excess(limit), k) for k, limit in enumerate(offered))
        broken = [k for minus_excess, k in ranked if minus_excess < -1e-6]
        for k in sorted(broken[: ROWS_AT_ONCE if candidates is None else None], reverse=True):
            self.add(self._outside.pop(k) if candidates is None else candidates[k])
        return bool(broken)

    def solve(self, fixed: Mapping[int, int]) -> Search[Priced]:
        earlier, self._fixed = self._fixed, fixed
        self.simplex.set_bounds(
            {c: (0, self.uppers[c]) for c in earlier if c not in fixed}
            | {c: (value, value) for c, value in fixed.items() if earlier.get(c) != value}
        )
        suggested = yield from self.simplex.solve()
        factor = self._top * self.scale
        prices = [
            int(price * 2**FLOAT_BITS) * factor // unit >> FLOAT_BITS if 0 < price < 1e30 else 0
            for price, unit in zip(suggested, self._units, strict=True)
        ]
        net = [weight * self.scale for weight in self._weights] + [0] * len(self.starts)
        bound, cells = 0, 0
        for price, (sizes, capacity, _) in zip(prices, self.rows, strict=True):
            if price:
                bound, cells = bound + price * self.n * capacity, cells + len(sizes)
                for column, size in sizes.items():
                    net[column] -= price * size
        for column, gain in enumerate(net):
            bound += gain * fixed.get(column, self.uppers[column] if gain > 0 else 0)
        self._effort.steps += 5 + (3 * len(prices) + 2 * len(net) + cells) // 8
        yield
        return Priced(prices, net, bound)

    def solve_in_full(self) -> Search[Priced]:
        priced = yield from self.solve({})
        while not self.simplex.full and self.add_broken():
            priced = yield from self.solve({})
        return priced

    def tolled_limits(self, prices: Sequence[int]) -> list[tuple[int, Limit]]:
        """The budgets and quotas that a union could break, each with its price."""
        of_row = {id(row): price for price, row in zip(prices, self.rows, strict=True)}
        return [
            (of_row.get(id(limit), 0), limit)
            for limit in self.limits
            if limit.rule[0] != "time" and sum(limit.sizes.values()) > self.n * limit.capacity
        ]

    def tolls(self, prices: Sequence[int]) -> Limit:
        """The rows at their prices, as one limit on a bundle. A job pays for its cheapest start."""
        m = len(self.goods.items)
        tolls, allowance = [0] * len(self.uppers), 0
        for price, (sizes, capacity, rule) in zip(prices, self.rows, strict=True):
            if price and rule[0] != "start":
                allowance += price * capacity
                for column, size in sizes.items():
                    tolls[column] += price * size
        cheapest: dict[int, int] = {}
        for (job, _), toll in zip(self.starts, tolls[m:], strict=True):
            cheapest[job] = min(toll, cheapest.get(job, toll))
        own = ((item, tolls[item] + cheapest.get(item, 0)) for item in range(m))
        return Limit({item: toll for item, toll in own if toll}, allowance)
