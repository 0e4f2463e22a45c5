"""Our own source of each algorithm, and where its printed lines are."""

import ast
import inspect
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from hereditary_mms.algorithms import k_bundles, two_phase_bundles
from hereditary_mms.algorithms.completion import complete_allocation
from hereditary_mms.algorithms.entitled_lone_divider import entitled_lone_divider
from hereditary_mms.algorithms.estimates import lower_estimates
from hereditary_mms.algorithms.events import Line
from hereditary_mms.algorithms.existence import existence_allocation
from hereditary_mms.algorithms.lone_divider import lone_divider
from hereditary_mms.algorithms.polynomial import approximate_allocation
from hereditary_mms.tracing.context import Context
from hereditary_mms.tracing.steps import Aside

_MARK = re.compile(r"(?<=\S)  # lines? (\d+(?:, \d+)*)$")


@dataclass(frozen=True)
class Listing:
    """Source without the calls that only report to the observer."""

    title: str
    file: str
    lines: Sequence[str]
    marks: Sequence[Sequence[int]]
    """The printed numbers of each line, taken out of it for the margin."""

    def printed_line(self, number: int) -> range:
        """The source line marked `number`, and those up to the next mark or blank line."""
        indices = range(len(self.lines))
        start = next(i for i in indices if number in self.marks[i])
        ends = (i for i in indices[start + 1 :] if not self.lines[i] or self.marks[i])
        return range(start, next(ends, len(self.lines)))


@dataclass(frozen=True)
class Frame:
    """An entry of the call stack: `lit` has the indices of the running lines of `listing`."""

    listing: Listing
    line: int | None
    lit: range


def _listing(title: str, *functions: Callable[..., object]) -> Listing:
    source = [line for function in functions for line in (*_silent_source(function), "")][:-1]
    lines = [_MARK.sub("", line) for line in source]
    marks = [list(map(int, m[1].split(", "))) if m else [] for m in map(_MARK.search, source)]
    return Listing(title, Path(inspect.getfile(functions[0])).name, lines, marks)


def _silent_source(function: Callable[..., object]) -> Iterator[str]:
    source = inspect.getsource(function)
    reports: set[int] = set()
    for node in ast.walk(ast.parse(source)):
        for block in (getattr(node, "body", None), getattr(node, "orelse", None)):
            # A block that holds nothing else keeps its call, so that the listing still reads.
            if isinstance(block, list) and len(block) > 1:
                for statement in block:
                    if ast.unparse(statement).startswith(("observe(", "report")):
                        reports.update(range(statement.lineno, statement.end_lineno + 1))
    return (line for n, line in enumerate(source.splitlines(), start=1) if n not in reports)


class Sources:
    """The listings of one run."""

    def __init__(self, context: Context) -> None:
        self._context = context
        phases = (
            two_phase_bundles._two_phases,
            two_phase_bundles.gather,
            two_phase_bundles.spare_item,
        )
        by_k = context.algorithm == "k-bundles"
        self._numbered = {
            1: _listing("Algorithm 1", lone_divider),
            2: _listing("Algorithm 2", *((k_bundles.k_bundles,) if by_k else phases)),
            3: _listing("Algorithm 3", lower_estimates),
            4: _listing("Algorithm 4", entitled_lone_divider),
            5: _listing("Algorithm 5", *phases),
        }
        self._existence = _listing("Corollary 3.2", existence_allocation)
        approximate = _listing("Theorem 4.5", approximate_allocation)
        self._asides = {
            Aside.PARTITION: _frame_at(self._existence, "agent: alpha * min"),
            Aside.SET_ASIDE: _frame_at(approximate, "if has_positive_share"),
            Aside.LONE_AGENT: _frame_at(approximate, "bundle = "),
            Aside.COMPLETION: _frame_at(
                _listing("Completion", complete_allocation), "bundles[agent] |= "
            ),
        }

    def stack(self, at: Line | Aside) -> Sequence[Frame]:
        """The outermost call first."""
        if isinstance(at, Aside):
            return [self._asides[at]]
        listing = self._numbered[at.algorithm]
        frame = Frame(listing, at.number, listing.printed_line(at.number))
        return [*self._callers(at.algorithm), frame]

    def _callers(self, algorithm: int) -> Sequence[Frame]:
        if algorithm in (2, 5):
            return self.stack(Line(4 if 4 in self._context.ran else 1, 3))
        if algorithm == 3:
            return []
        if self._context.algorithm == "existence":
            call = "outcome = lone_divider" if algorithm == 1 else "outcome = entitled"
            return [_frame_at(self._existence, call)]
        return self.stack(Line(3, 5))


def _frame_at(listing: Listing, start: str) -> Frame:
    index = next(i for i, line in enumerate(listing.lines) if line.lstrip().startswith(start))
    return Frame(listing, None, range(index, index + 1))
