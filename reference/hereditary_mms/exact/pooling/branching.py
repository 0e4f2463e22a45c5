"""Unions under any constraints: branch and cut on the linear relaxation."""

from collections.abc import Sequence

from hereditary_mms.exact.encoding.bits import bits_of, members
from hereditary_mms.exact.encoding.resources import Limit, counting
from hereditary_mms.exact.pooling import limits
from hereditary_mms.exact.pooling.matroid import pack_matroid
from hereditary_mms.exact.pooling.pooled import Pooled, Union
from hereditary_mms.exact.pooling.program import Program
from hereditary_mms.model.effort import Effort, Search

WHOLE = 1e-5
MOST_CUTS, MOST_FIXED = 1000, 3_000_000


def branch_and_cut(
    pooled: Pooled, program: Program, effort: Effort, settling: bool = False
) -> Search[bool]:
    """Gives up, with False, when it outgrows its memory.

    A case is closed only by a bound in whole numbers, or when every column is fixed. When
    `settling`, each union is searched for its best partition, and is then cut off.
    """
    x, weights = program.simplex.x, pooled.goods.weights
    columns = range(len(weights) if settling else len(program.uppers))
    stack: list[dict[int, int]] = [{}]
    most_rows = len(program.rows) + MOST_CUTS
    while stack:
        too_deep = len(stack) * len(columns) > MOST_FIXED
        if too_deep or program.simplex.full or len(program.rows) > most_rows:
            return False
        _, net, bound = yield from program.solve(fixed := stack.pop())
        effort.steps += 5 + len(columns) // 3
        if not fixed:
            pooled.no_union_above(max(bound // program.scale, pooled.needed - 1))
        if bound < pooled.needed * program.scale:
            continue
        free = [column for column in columns if column not in fixed]
        split = [column for column in free if WHOLE < x[column] < 1 - WHOLE]
        if (not split or not fixed) and (program.add_broken() or _add_cycles(program, effort)):
            stack.append(fixed)
            continue
        if not split:
            chosen = [column for column in columns if fixed.get(column, x[column]) > 0.5]
            cuts = yield from _cuts(pooled, program, chosen, effort)
            if not cuts and settling:
                yield from pooled.settle(bits_of(chosen), effort)
                others = sorted(set(pooled.items).difference(chosen))
                cuts = [Limit(dict.fromkeys(others, -pooled.n), -1)]  # one of them is needed
            elif not cuts:
                items = [column for column in chosen if column < len(weights)]
                starts = (program.starts[column - len(weights)] for column in chosen[len(items) :])
                pooled.offer(Union(bits_of(items), dict(starts)))
            if program.add_broken(cuts):
                stack.append(fixed)
                continue
        spare = bound - pooled.needed * program.scale
        if spare < 0 or not free:
            continue
        if not split:  # the weights are too fine for floats, so only the items themselves can tell
            if sum(weights[j] for j in pooled.items if fixed.get(j, 1)) < pooled.needed:
                continue
            split = [column for column in free if column < len(weights)]
        settled = {c: int(net[c] > 0) for c in free if abs(net[c]) > spare}
        # Items before starts, and of those the one with the most weight in doubt.
        column = max(
            split or free,
            key=lambda c: (c < len(weights) and weights[c] * int(1024 * min(x[c], 1 - x[c])), x[c]),
        )
        values = [settled[column]] if column in settled else [0, 1]
        stack += [fixed | settled | {column: value} for value in values]
    return True


def _add_cycles(program: Program, effort: Effort) -> bool:
    if program.n > 2 or not any(program.rivals):
        return False
    x, rivals = program.simplex.x, program.rivals
    among = bits_of(j for j in range(len(rivals)) if x[j] > 0.45 * program.n)
    return program.add_broken(list(limits.odd_cycles(rivals, among, effort)))


def _cuts(
    pooled: Pooled, program: Program, chosen: Sequence[int], effort: Effort
) -> Search[list[Limit]]:
    """Limits that the `chosen` columns break. For one bundle, there are some if it is dependent."""
    m, rules, n = len(pooled.goods.items), pooled.goods.rules, pooled.n
    items = [column for column in chosen if column < m]
    union = bits_of(items)
    for circuit in program.matroids:
        (first, *_), full = yield from pack_matroid(circuit, items, n, effort)
        for basis in (first & own for own in full[:1]):
            effort.steps += 3 * len(pooled.items)
            spanned = (j for j in pooled.items if basis >> j & 1 or circuit(basis, j) is not None)
            return [counting(spanned, basis.bit_count())]
    effort.steps += 5 + len(items)
    if n > 1 or rules.independent(union):
        return []
    for item in reversed(items):
        if not rules.independent(union ^ 1 << item):
            union ^= 1 << item
        effort.steps += len(items)
        yield
    core = members(union)
    cuts = [counting(core, len(core) - 1)]
    for which, windows in enumerate(program.timetables):
        first, end = min(windows[j][0] for j in core), max(sum(windows[j][1:]) for j in core)
        cuts.append(limits.stretch(windows, which, first, end))
    return cuts
