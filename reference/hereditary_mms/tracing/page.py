"""What the step-through page says of a run, or of two."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from hereditary_mms.algorithms.events import Line
from hereditary_mms.display.page import page_html
from hereditary_mms.display.text import printable
from hereditary_mms.files.json.text import Json
from hereditary_mms.model.names import counted
from hereditary_mms.tracing import comparison
from hereditary_mms.tracing.context import Context
from hereditary_mms.tracing.outcome import (
    OUTCOME_HEADERS,
    least_ratio,
    outcome_notes,
    outcome_rows,
    reading,
)
from hereditary_mms.tracing.page_data import Pool, RunData, compact
from hereditary_mms.tracing.steps import TraceStep

BUDGET = 4_000_000
"""Bytes of steps. Failed rounds beyond it are folded."""


@dataclass(frozen=True)
class Opening:
    """`reason` tells the reader why she starts there. `button` labels a way back, if needed."""

    row: int
    reason: str = ""
    button: str = ""


def page(contexts: Sequence[Context], wanted: Collection[int], parting: int | None) -> str:
    """The page of one run, or of two that first differ in round `parting`."""
    instance, pool = contexts[0].recording.instance, Pool()
    runs: list[Json] = []
    stories: list[list[TraceStep]] = []
    asked = min(wanted, default=None)
    if len(contexts) > 1:  # what the runs share is told alike in both
        end = parting or len(contexts[0].recording.rounds)
        wanted = {*wanted, *(number for number in contexts[0].recording.kept if number < end)}
    for context in contexts:
        data = RunData(context, pool)
        told = data.steps(wanted, BUDGET // len(contexts))
        stories.append([step for step, _ in told])
        runs.append(
            {
                "steps": [index for _, index in told],
                "rounds": len(context.recording.rounds),
                "charts": data.charts(),
            }
        )
    start = _opening(stories, parting, asked)
    trace: dict[str, Json] = {
        "items": [printable(item) for item in instance.items],
        "runs": runs,
        "rows": comparison.rows(stories, parting),
        "opening": start.row,
    }
    return page_html(
        instance,
        compact(trace),
        pool.as_json(),
        parting=parting,
        opening=start,
        headers=OUTCOME_HEADERS,
        runs=[
            {
                "reading": reading(context),
                "plan": _plan(context),
                "least_ratio": least_ratio(context),
                "rows": list(outcome_rows(context)),
                "notes": list(outcome_notes(context)),
                "folded": any(step.folded for step in steps),
                "in_rounds": any(step.at == Line(3, 10) for step in steps),
            }
            for context, steps in zip(contexts, stories, strict=True)
        ],
    )


def _opening(
    runs: Sequence[Sequence[TraceStep]], parting: int | None, asked: int | None
) -> Opening:
    """Where two runs part, else round `asked`, else a claim that fails, else the last round.

    Most of a run is failed rounds, which are much alike.
    """
    if (row := comparison.parting_row(runs, parting)) is not None:
        return Opening(row, "This is where the two runs part.", "Parting")
    steps = runs[0]  # runs that never part have the same rows
    rounds = [step.round for step in steps]
    if asked is not None and asked in rounds:
        return Opening(
            rounds.index(asked), "This is the round that you asked for.", f"Round {asked}"
        )
    for row, step in enumerate(steps):
        if step.invariant and step.invariant.holds is False:
            return Opening(row, "This is the first step at which a claim fails.", "First ✗")
    if (last := max(filter(None, rounds), default=1)) > 1:
        skipped = counted(last - 1, "failed round")
        return Opening(rounds.index(last), f"After {skipped}, this one succeeds.")
    return Opening(0)


def _plan(context: Context) -> str:
    """What the reader is about to see."""
    rounds, alpha = len(context.recording.rounds), context.theory.alpha
    if context.algorithm == "existence":
        return f"The lone divider gives each agent {alpha} of her share, from her MMS partition."
    if not rounds:
        return "Fewer than two agents have a positive share, so the lone divider is not needed."
    plan = f"Each round tries to give every agent {alpha} of an estimate of her share."
    if rounds == 1:
        return f"{plan} The first round succeeds."
    return f"{plan} A round that fails lowers one estimate. Round {rounds:,} succeeds."
