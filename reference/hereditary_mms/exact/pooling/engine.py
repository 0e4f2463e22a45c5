"""Closing a bracket of equal agents through the pooled problem."""

from hereditary_mms.constraints.budget import Knapsack
from hereditary_mms.constraints.cardinality import Cardinality
from hereditary_mms.constraints.intervals import Intervals
from hereditary_mms.constraints.sets import Sets
from hereditary_mms.exact.encoding.problem import Bracket, Problem
from hereditary_mms.exact.encoding.relaxation import relax
from hereditary_mms.exact.encoding.resources import Limit
from hereditary_mms.exact.pooling import LONG_BUNDLE
from hereditary_mms.exact.pooling.branching import branch_and_cut
from hereditary_mms.exact.pooling.dealing import deal
from hereditary_mms.exact.pooling.divisors import by_remainders, near_divisors
from hereditary_mms.exact.pooling.knapsack import fill_knapsack, shortest_bundle
from hereditary_mms.exact.pooling.listed_sets import choose_sets
from hereditary_mms.exact.pooling.pooled import Pooled, Union
from hereditary_mms.exact.pooling.program import Program
from hereditary_mms.exact.pooling.sweep import sweep_jobs
from hereditary_mms.model.effort import Effort, Search, counted, until, within

FIRST_BUDGET, ATTEMPTS = 30_000, 200
MOST_SETTLED = 4
"""With more bundles than this, searching each union in full is too slow."""


def by_pooling(bracket: Bracket, effort: Effort) -> Search[None]:
    """It always closes the bracket of one bundle, memory allowing. For more it may end before."""
    pooled = Pooled(bracket)
    supply = [1] * len(pooled.items)
    program = Program(pooled.goods, pooled.goods.weights, supply, pooled.n, effort)
    search, budget, dealt = _bound(pooled, program, effort), FIRST_BUDGET, None
    while not (yield from within(search, budget, effort)):
        if pooled.n > 1 and pooled.best and pooled.best is not dealt:
            yield from deal(pooled, program, dealt := pooled.best, 0, effort)
        budget *= 2
    if pooled.n == 1 or not pooled.best:
        return
    length = pooled.best.items.bit_count() // pooled.n
    settles = pooled.n <= MOST_SETTLED and length >= LONG_BUNDLE and program.built
    settling = _settle_each(pooled, program, effort) if settles else None
    # Short bundles have few exchanges, so that more attempts would only repeat them.
    for attempt in range(min(ATTEMPTS, max(1, length - LONG_BUNDLE, 20 * (length - 10)))):
        _, steps = yield from counted(deal(pooled, program, pooled.best, attempt, effort), effort)
        yield
        if settling and (yield from within(settling, steps, effort)):
            settling = None
    yield from settling or ()


def _settle_each(pooled: Pooled, program: Program, effort: Effort) -> Search[None]:
    pooled.forget_unions()
    search = branch_and_cut(pooled, program, effort, settling=True)
    # Once the question is moot, the last union may have been left half searched.
    if (yield from until(search, pooled.moot)) == (True,) and not pooled.moot():
        pooled.no_union_above(pooled.needed - 1)


def _bound(pooled: Pooled, program: Program, effort: Effort) -> Search[None]:
    weights, n = pooled.goods.weights, pooled.n
    divisors, total = near_divisors(weights, effort) if n > 1 else [], pooled.heaviest
    for divisor in divisors:
        pooled.at_most((yield from by_remainders(weights, divisor, n, total, effort)))
    if (yield from until(_find_unions(pooled, program, effort), pooled.moot)) == (True,):
        pooled.no_union_above(pooled.needed - 1)
    for divisor in divisors if pooled.heaviest < total else ():
        pooled.at_most((yield from by_remainders(weights, divisor, n, pooled.heaviest, effort)))


def _find_unions(pooled: Pooled, program: Program, effort: Effort) -> Search[bool]:
    """By the quickest method that suits the constraints."""
    goods, n, bits = pooled.goods, pooled.n, pooled.goods.rules.bits
    binding = [
        factor
        for factor in goods.system.factors()
        if not isinstance(factor, Cardinality)
        or any(bits(c.items).bit_count() > n * c.limit for c in factor.categories)
    ]
    match binding:
        case []:
            pooled.offer(Union(goods.everything))
            return True
        case [Knapsack(sizes, capacity)]:
            own = [sizes[item] for item in goods.items]
            if n > 1:
                pooled.at_most((yield from shortest_bundle(pooled, own, capacity, effort)))
            if (yield from fill_knapsack(pooled, own, n * capacity, effort)):
                return True
        case [Sets() as system]:
            sets = list(dict.fromkeys(map(bits, system.sets)))
            return (yield from choose_sets(pooled, sets, effort))
        case [Intervals()] if n == 1:
            if (yield from sweep_jobs(pooled, program.timetables[0], [], 1, effort)):
                return True
    yield from program.build()
    priced = yield from program.solve_in_full()
    if n > 1:
        _adopt(program.tolls(priced.prices), pooled)
    if len(binding) == len(program.packings) == 1:
        bundles = program.packings[0].bundles
        pooled.offer(Union(sum(bundles), bundles=bundles))
        return True
    others = [factor for factor in binding if not isinstance(factor, Knapsack | Cardinality)]
    # Jobs alone for one bundle were swept above. For more, columns for starts do better.
    worth_a_sweep = len(binding) > 1 if n == 1 else not program.starts
    if len(program.timetables) == len(others) == 1 and worth_a_sweep:
        windows, tolled = program.timetables[0], program.tolled_limits(priced.prices)
        if (yield from sweep_jobs(pooled, windows, tolled, program.scale, effort)):
            return True
    return (yield from branch_and_cut(pooled, program, effort))


def _adopt(tolls: Limit, pooled: Pooled) -> None:
    """If they give a better bound, the other searches start again with these tolls."""
    goods, items, n, bracket = pooled.goods, pooled.items, pooled.n, pooled.bracket
    if relax(goods.weights, items, [tolls], n).ceiling < goods.relaxation(items, n).ceiling:
        goods.resource_groups.append([tolls])
        bracket.problem = Problem(bracket.problem.claims, bracket.problem.pool)
