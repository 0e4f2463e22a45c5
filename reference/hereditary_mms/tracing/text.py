"""A trace as text."""

from collections.abc import Iterator, Sequence
from textwrap import wrap

from rich.console import RenderableType
from rich.text import Text

from hereditary_mms.display.console import table
from hereditary_mms.tracing import comparison
from hereditary_mms.tracing.context import Context
from hereditary_mms.tracing.outcome import OUTCOME_HEADERS, outcome_notes, outcome_rows, reading
from hereditary_mms.tracing.steps import TraceStep

_MARGIN = 10
_DEPTH = {3: 0, 1: 1, 4: 1, 2: 2, 5: 2}


def paragraphs(
    runs: Sequence[tuple[Context, Sequence[TraceStep]]],
    parting: int | None,
    invariants: bool,
    width: int,
) -> Iterator[RenderableType]:
    """The steps of one run, or of two side by side, and how each ended."""
    contexts, stories = zip(*runs, strict=True)
    if len(runs) > 1:
        yield from _side_by_side(contexts, stories, parting, invariants)
    else:
        yield from _listing(stories[0], invariants, width)
    for context in contexts:
        yield from _outcome(context, titled=len(runs) > 1)


def _remarks(step: TraceStep, invariants: bool) -> Iterator[tuple[str, str]]:
    """Lines under a step, with their styles. A claim that fails is always among them."""
    if step.flag:
        yield f"! {step.flag.title}: {step.flag.text}", "yellow"
    if (claim := step.invariant) and claim.holds is False:
        yield f"✗ Fails: {claim.text}", "bold red"
    elif claim and invariants:
        yield f"{'✓' if claim.holds else '·'} {claim.text}", "dim"


def _listing(steps: Sequence[TraceStep], invariants: bool, width: int) -> Iterator[RenderableType]:
    """One paragraph a step, indented as the algorithms call each other."""
    yield Text("Alg Line  Step", "bold")
    outermost = min((_DEPTH[step.algorithm] for step in steps if step.algorithm), default=0)
    lines = Text(overflow="ignore", no_wrap=True)
    for step in steps:
        margin, indent = "", _MARGIN
        if step.algorithm:
            margin = f"{step.algorithm:>3} {step.line:>4}"
            indent += 2 * (_DEPTH[step.algorithm] - outermost)
        for paragraph, style in [(step.text, ""), *_remarks(step, invariants)]:
            for line in wrap(paragraph, max(20, width - indent), break_on_hyphens=False):
                lines.append(margin.ljust(indent), "cyan").append(line + "\n", style)
                margin = ""
    yield lines


def _side_by_side(
    contexts: Sequence[Context],
    runs: Sequence[Sequence[TraceStep]],
    parting: int | None,
    invariants: bool,
) -> Iterator[RenderableType]:
    start = comparison.parting_row(runs, parting)
    if start is None:
        yield "The two readings take the same steps on this instance.\n"
        return
    yield f"The two readings part in round {parting}:\n"
    columns = table(*map(reading, contexts))
    for row in comparison.rows(runs, parting)[start:]:
        cells = [Text() for _ in row]
        for cell, steps, index in zip(cells, runs, row, strict=True):
            if index is not None:
                cell.append(f"{steps[index].place}: ", "cyan").append(steps[index].text)
                for remark, style in _remarks(steps[index], invariants):
                    cell.append("\n" + remark, style)
        columns.add_row(*cells)
    yield columns
    yield ""


def _outcome(context: Context, titled: bool) -> Iterator[RenderableType]:
    if titled:
        yield Text(reading(context), "bold")
    yield table(*OUTCOME_HEADERS, right=OUTCOME_HEADERS[2:], rows=outcome_rows(context))
    yield ""
    yield from outcome_notes(context)
    if titled:
        yield ""
