"""Prices from the linear relaxation of a packing, by the revised simplex method.

Floats only suggest prices here. Any prices are sound: the caller works out what they imply
in whole numbers. `sum` rounds differently in each version of Python, so `fsum` is used.
"""

from collections.abc import Callable, Sequence
from heapq import nsmallest
from itertools import cycle
from math import fsum
from operator import itemgetter
from typing import TypeAlias

from hereditary_mms.exact.columns.listing import Column
from hereditary_mms.exact.encoding.bits import members
from hereditary_mms.model.effort import Effort, Search

TOLERANCE = 1e-9
PRECISION = 2**30
CHUNK = 400
SHORTLIST = 25
"""Columns are priced a chunk at a time, and pivots are taken from the best of a chunk."""

PIVOTS_A_ROW = 25

_Ones: TypeAlias = Callable[[list[float]], Sequence[float]]
"""A column of 0s and 1s. From a number for each row, it picks those of the rows with a 1."""


def suggest_prices(
    columns: Sequence[Column],
    free: int,
    missing: Sequence[int],
    effort: Effort,
    supply: Sequence[int] = (),
) -> Search[dict[int, int]]:
    """A price for each `free` item, from the dual of: maximise θ, such that fractions of the
    columns use each item at most once, or as its `supply` allows, and
    give each demand θ times its `missing` bundles.
    """
    if not columns:
        return {}
    items = members(free)
    row_of = {item: row for row, item in enumerate(items)}
    size = len(items) + len(missing)
    # A bundle has 1 in the rows of its demand and its items. An unused item has it in its own.
    bundles: list[_Ones] = [
        itemgetter(len(items) + demand, *(row_of[j] for j in members(bits)))
        for _, bits, demand in columns
    ]
    unused: list[_Ones] = [itemgetter(slice(row, row + 1)) for row in row_of.values()]
    effort.steps += 4 * len(columns)
    simplex = _Simplex([supply[j] if supply else 1 for j in items], missing)

    chunk_count = -(-len(columns) // CHUNK)
    chunks = cycle(bundles[start::chunk_count] for start in range(chunk_count))
    shortlist: list[_Ones] = []
    for _ in range(PIVOTS_A_ROW * size):
        entering = min(shortlist + unused, key=simplex.cost)
        for _ in range(chunk_count):
            if simplex.cost(entering) < -TOLERANCE:
                break
            shortlist = nsmallest(SHORTLIST, chunk := next(chunks), key=simplex.cost)
            entering = shortlist[0]
            effort.steps += len(chunk)
        effort.steps += SHORTLIST + size * size // 12
        if simplex.cost(entering) >= -TOLERANCE or not simplex.enter(entering):
            break
        yield
    duals = simplex.duals
    return {
        j: int(PRECISION * duals[row]) if 0 < duals[row] < 1e6 else 0 for j, row in row_of.items()
    }


class _Simplex:
    """The inverse of the basis, with the basic values and the duals kept up to date."""

    def __init__(self, supply: Sequence[int], missing: Sequence[int]) -> None:
        limits = [*supply, *(0 for _ in missing)]
        rows = range(len(limits))
        # An item's row is an upper limit, and a demand's a lower one.
        signs = [1.0] * len(supply) + [-1.0] * len(missing)
        self._inverse = [[signs[row] if row == k else 0.0 for k in rows] for row in rows]
        # Slightly uneven limits keep the many ties from stalling the method.
        self._values = [limit + (row * 37 % 101 + 1) * 1e-7 for row, limit in enumerate(limits)]
        self.duals = [0.0] * len(limits)
        self._pivot([0.0] * len(supply) + [float(count) for count in missing], -1.0)  # θ enters

    def cost(self, column: _Ones) -> float:
        return fsum(column(self.duals))

    def enter(self, column: _Ones) -> bool:
        return self._pivot([fsum(column(row)) for row in self._inverse], self.cost(column))

    def _pivot(self, direction: Sequence[float], cost: float) -> bool:
        ratios = [(self._values[r] / d, r) for r, d in enumerate(direction) if d > 1e-7]
        if not ratios:
            return False
        distance, leaving = min(ratios)
        pivot_row = [entry / direction[leaving] for entry in self._inverse[leaving]]
        for row, factor in enumerate(direction):
            if row != leaving and abs(factor) > 1e-12:
                pairs = zip(self._inverse[row], pivot_row, strict=True)
                self._inverse[row] = [entry - factor * pivot for entry, pivot in pairs]
                self._values[row] = max(0.0, self._values[row] - factor * distance)
        self._inverse[leaving], self._values[leaving] = pivot_row, distance
        pairs = zip(self.duals, pivot_row, strict=True)
        self.duals = [dual - cost * pivot for dual, pivot in pairs]
        return True
