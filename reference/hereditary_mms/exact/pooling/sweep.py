"""Unions of jobs with short windows: dynamic programming along the time line.

A state is when each machine is free, and which jobs could start now. Budgets and quotas are
counted along each path, and their tolls bound what the rest of the path can add.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from heapq import heappop, heappush
from typing import TypeAlias

from hereditary_mms.exact.encoding.bits import bits_of, in_rising_order, members
from hereditary_mms.exact.encoding.resources import Limit
from hereditary_mms.exact.encoding.schedules import Window
from hereditary_mms.exact.pooling.pooled import Pooled, Union
from hereditary_mms.model.effort import Effort, Search

MOST_WAITING, MOST_STATES, MOST_LABELS = 14, 150_000, 600_000

_State: TypeAlias = tuple[tuple[int, ...], int]
_Graph: TypeAlias = dict[_State, list[tuple[int, _State]]]
"""In order of time: each job that can start in a state, or -1 to wait, and what follows."""
_Path: TypeAlias = "tuple[int, int, _Path] | None"
"""The last job, its start, and the path before."""


def sweep_jobs(
    pooled: Pooled,
    windows: Sequence[Window],
    tolled: Sequence[tuple[int, Limit]],
    scale: int,
    effort: Effort,
) -> Search[bool]:
    """Each limit comes with a toll, in weights times `scale`. False if it is too large."""
    if not (graph := (yield from _states(windows, pooled.n, effort))):
        return False
    # A path's loads are the fields of one integer, and a field that overflows sets a guard.
    net = [scale * weight for weight in pooled.goods.weights] + [0]
    loads, empty, guards, allowance = [0] * len(net), 0, 0, 0
    for toll, (sizes, capacity, _) in tolled:
        room, shift = pooled.n * capacity, guards.bit_length()
        width = max(room, *sizes.values()).bit_length()
        empty, guards = empty + ((1 << width) - 1 - room << shift), guards | 1 << width + shift
        allowance += toll * room
        for item, size in sizes.items():
            net[item], loads[item] = net[item] - toll * size, loads[item] + (size << shift)
    ahead: dict[_State, int] = {}
    for state, moves in reversed(graph.items()):
        ahead[state] = max((net[job] + ahead[after] for job, after in moves), default=0)
        effort.steps += 1 + len(moves) // 2
        yield
    start, stride = next(iter(graph)), 1
    top = (ahead[start] + allowance) // scale
    while top >= pooled.needed:
        pooled.no_union_above(top)
        least = max(pooled.needed, top + 1 - stride)
        floor, count = least * scale - allowance, 0
        labels: dict[_State, dict[int, tuple[int, _Path]]] = {start: {empty: (0, None)}}
        for state, moves in graph.items():
            if not moves or not (own := labels.pop(state, None)):
                continue
            for job, after in moves:
                following, wanted = labels.setdefault(after, {}), floor - ahead[after] - net[job]
                for load, (gain, path) in own.items():
                    if gain < wanted or (grown := load + loads[job]) & guards:
                        continue
                    if grown not in following or following[grown][0] < gain + net[job]:
                        following[grown] = gain + net[job], (job, state[0][0], path)
            effort.steps += 1 + len(moves) * (2 + len(own)) // 3
            if (count := count + len(own)) > MOST_LABELS:
                return False
            yield
        for _, path in (label for ends in labels.values() for label in ends.values()):
            pooled.offer(_union(path, windows))
            effort.steps += len(windows)
            yield
        top, stride = least - 1, 2 * stride + pooled.goods.weights[-1] // 8
    return True


def _union(path: _Path, windows: Sequence[Window]) -> Union:
    starts = {}
    while path:
        job, start, path = path
        if job >= 0:
            starts[job] = range(start, start + windows[job][2])
    return Union(bits_of(starts), starts)


def _states(windows: Sequence[Window], n: int, effort: Effort) -> Search[_Graph]:
    """Empty if they are too many."""
    releases, released = in_rising_order([first for first, _, _ in windows])
    latest, expired = in_rising_order([last for _, last, _ in windows])

    def at(times: Sequence[int], waiting: int, before: int) -> _State:
        now = min(times)
        waiting |= released[bisect_right(releases, now)] ^ released[before]
        return tuple(sorted(times)), waiting & ~expired[bisect_left(latest, now)]

    effort.steps += 3 * len(windows)
    if any(at([time], 0, 0)[1].bit_count() > MOST_WAITING for time in releases):
        return {}
    graph: _Graph = {}
    queue = [at([releases[0]] * n, 0, 0)]
    while queue:
        if (state := heappop(queue)) not in graph:
            (now, *others), waiting = state
            known = bisect_right(releases, now)
            graph[state] = moves = [
                (job, at([now + windows[job][2], *others], waiting ^ 1 << job, known))
                for job in members(waiting)
            ]
            if known < len(releases):
                times = [max(time, releases[known]) for time in state[0]]
                moves.append((-1, at(times, waiting, known)))
            elif waiting:
                moves.append((-1, at([latest[-1] + 1] * n, 0, known)))
            for _, after in moves:
                heappush(queue, after)
            if len(graph) * (1 + len(windows) // 2000) > MOST_STATES:
                return {}
            effort.steps += 2 + 3 * len(moves)
            yield
    return graph
