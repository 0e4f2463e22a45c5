"""From a union to n bundles that are independent and as even as can be found."""

from collections.abc import Iterator, Sequence
from random import Random

from hereditary_mms.exact.encoding.bits import members
from hereditary_mms.exact.encoding.resources import Limit
from hereditary_mms.exact.encoding.schedules import Window, running_order
from hereditary_mms.exact.engines.greedy import top_up
from hereditary_mms.exact.pooling.balancing import Balancer
from hereditary_mms.exact.pooling.colouring import colour, colour_more
from hereditary_mms.exact.pooling.matroid import Circuit, pack_matroid
from hereditary_mms.exact.pooling.pooled import Pooled, Union
from hereditary_mms.exact.pooling.program import Program
from hereditary_mms.model.effort import Effort, Search

FIRST_WIDTH, MOST_BITS = 200, 60_000_000


def deal(
    pooled: Pooled, program: Program, union: Union, attempt: int, effort: Effort
) -> Search[None]:
    """Clashes and matroids first, then each limit, then the weights. Later attempts try harder."""
    goods, n, random = pooled.goods, pooled.n, Random(attempt)
    rules, weights = goods.rules, goods.weights
    doublings = min(attempt, max(0, union.items.bit_count() // n - 8))
    widest, patience = min(FIRST_WIDTH << doublings, MOST_BITS // (len(weights) + 400)), 3 + n
    clashes = _clashes(program.rivals, union.starts or {})
    binding = [limit for limit in program.limits if _load(limit, union.items) > limit.capacity]
    effort.steps += 20 + len(weights) * (2 + len(program.limits)) // 8

    if rules.free:
        bundles = [goods.own(bundle) for _, bundle in pooled.bracket.solution]
    elif union.bundles:
        bundles = list(union.bundles)
    elif program.matroids:
        bundles, _ = yield from pack_matroid(program.matroids[0], members(union.items), n, effort)
    else:
        bundles = yield from colour(clashes, weights, union.items, n, effort)
        if sum(bundles) != union.items:
            pool = union.items if binding or union.starts else goods.everything
            enough = min(goods.weight(union.items), n * pooled.aim)
            bundles = yield from colour_more(
                clashes, weights, bundles, pool, enough, random, effort
            )

    def movable(a: int, b: int) -> list[int]:
        first, second = bundles[a], bundles[b]
        if program.matroids:
            return _swaps(program.matroids[0], first, second, random, effort)
        if union.starts:  # other starts give other chains
            starts = _any_starts(program.timetables[0], (first, second), random, effort)
            return list(_chains(_clashes(program.rivals, starts), first | second))
        stuck = first & ~union.homes[b] | second & ~union.homes[a] if union.homes else 0
        return [group for group in _chains(clashes, first | second) if not group & stuck]

    balancer = Balancer(bundles, movable, random, effort)
    for limit in binding:
        yield from balancer.even_out(
            limit.sizes, (0, limit.capacity), rules.fits_matroids, widest, patience
        )
        balancer.keep(limit)
    for seat, bundle in enumerate(bundles):
        if not rules.independent(bundle):
            bundles[seat] = 0
            for item in members(bundle):
                bundles[seat] |= rules.independent(bundles[seat] | 1 << item) << item
                effort.steps += bundle.bit_count()
                yield
    weight = goods.weight(sum(bundles))
    within = min(pooled.aim, weight // n), weight
    try:
        if not attempt or within[0] > pooled.bracket.lower:
            sizes = dict(enumerate(weights))
            yield from balancer.even_out(sizes, within, rules.independent, widest, patience)
    finally:
        pooled.found(bundles)
    yield from top_up(pooled.bracket, effort)


def _any_starts(
    windows: Sequence[Window], bundles: Sequence[int], random: Random, effort: Effort
) -> dict[int, range]:
    """For each bundle a schedule, in which a job starts as early or as late as it can."""
    starts = {}
    for jobs in map(members, bundles):
        order = [jobs[k] for k in running_order([windows[j] for j in jobs], effort) or ()]
        last_starts: list[int] = []
        for _, last, length in (windows[job] for job in reversed(order)):
            last_starts.append(min([last, *(later - length for later in last_starts[-1:])]))
        now = 0
        for job in order:
            start = random.choice([max(now, windows[job][0]), last_starts.pop()])
            starts[job] = range(start, now := start + windows[job][2])
    effort.steps += 5 * len(starts)
    return starts


def _chains(clashes: Sequence[int], items: int) -> Iterator[int]:
    """The items that must change sides together, as they are joined by clashes (Kempe chains)."""
    while items:
        group = fresh = items & -items
        while fresh:
            item = fresh.bit_length() - 1
            joined = clashes[item] & items & ~group
            group, fresh = group | joined, fresh ^ 1 << item | joined
        yield group
        items ^= group


def _swaps(circuit: Circuit, first: int, second: int, random: Random, effort: Effort) -> list[int]:
    """Disjoint exchanges of one item, for one or for none, each of which keeps both independent."""
    sides = (first, second), (second, first)
    ousts = {item: circuit(other, item) for own, other in sides for item in members(own)}
    groups, taken = [], 0
    for item in random.sample(list(ousts), len(ousts)):
        if not taken >> item & 1:
            others = members((ousts[item] or 0) & ~taken)
            partners = [1 << j for j in others if (ousts[j] or -1) >> item & 1]
            if partners or ousts[item] is None:
                groups.append(1 << item | random.choice(partners or [0]))
                taken |= groups[-1]
    effort.steps += 6 * len(ousts)
    return groups


def _load(limit: Limit, items: int) -> int:
    return sum(size for item, size in limit.sizes.items() if items >> item & 1)


def _clashes(rivals: Sequence[int], starts: dict[int, range]) -> list[int]:
    clashes, running = list(rivals), list[int]()
    for job in sorted(starts, key=lambda j: starts[j].start):
        running = [other for other in running if starts[other].stop > starts[job].start]
        for other in running:
            clashes[job] |= 1 << other
            clashes[other] |= 1 << job
        running.append(job)
    return clashes
