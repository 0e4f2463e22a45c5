"""What a search found, for programs and for people."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from rich.console import RenderableType

from hereditary_mms import Budget, Cardinality, Conflicts, Instance, PerAgent, Sets
from hereditary_mms.display.console import table
from hereditary_mms.display.text import listed, printable
from hereditary_mms.files.json.text import Json
from hereditary_mms.files.json.writer import as_string, instance_document
from hereditary_mms.model.names import counted

if TYPE_CHECKING:  # `hmms --help` must not load z3
    from hereditary_mms_proofs.search import AllocatorSearch, WorstCase

CASES_SHOWN = 5


def worst_case_document(result: "WorstCase", below: Fraction | None) -> Json:
    found = result.ratio is not None and result.ratio < (below or 1)
    return {
        "status": result.status,
        "ratio": as_string(result.ratio),
        "lower": str(result.lower),
        "found": _found(found, result.undecided),
        "undecided": result.undecided,
        "instance": None if result.instance is None else instance_document(result.instance),
    }


def algorithm_document(result: "AllocatorSearch") -> Json:
    failure = result.failure
    return {
        "found": _found(failure is not None, result.undecided),
        "guarantee": str(result.guarantee),
        "epsilon": str(result.epsilon),
        "undecided": result.undecided,
        "instance": instance_document(failure.instance) if failure else None,
        "options": failure.options if failure else None,
        "agent": failure.agent if failure else None,
        "value": str(failure.value) if failure else None,
        "share": str(failure.share) if failure else None,
    }


def _found(found: bool, undecided: tuple[str, ...]) -> bool | None:
    return None if undecided and not found else found


def size_text(agents: int, items: int | None, qualifier: str = "") -> str:
    size = "any number of items" if items is None else qualifier + counted(items, "item")
    return f"{counted(agents, 'agent')}, {size}"


def worst_case_tables(
    result: "WorstCase", size: str, below: Fraction | None
) -> Iterator[RenderableType]:
    if result.status == "exact":
        yield f"{size}: the lowest best ratio is {result.ratio}."
    elif below is None and not result.undecided:
        yield f"{size}: the lowest best ratio is between {result.lower} and {result.ratio}."
    elif below is None:
        yield f"{size}: the lowest best ratio is at most {result.ratio}."
    elif result.instance is not None:
        yield f"{size}: this instance has the best ratio {result.ratio}, below {below}."
    elif result.undecided:
        yield f"{size}: whether an instance lies below {below} is not known."
    else:
        yield f"{size}: no instance has a best ratio below {below}."
    if result.instance is not None and result.ratio != 1:
        yield from _instance_tables(result.instance)
    yield from _undecided_lines(result.undecided)


def algorithm_tables(
    result: "AllocatorSearch", size: str, output: str | None
) -> Iterator[RenderableType]:
    if failure := result.failure:
        yield (
            f"{size}: agent {printable(failure.agent)} gets {failure.value} of a share of "
            f"{failure.share}, which is less than {result.guarantee} of it."
        )
        yield from _instance_tables(failure.instance)
        yield f"Replay: hmms allocate {printable(output or 'FILE')} {' '.join(failure.options)}"
        if failure.worst_oracle:
            yield "This needs the worst answers that the error allows, not the default oracle's."
    elif result.undecided:
        yield f"{size}: whether an input misses {result.guarantee} is not known."
        yield from _undecided_lines(result.undecided)
    else:
        yield f"{size}: no input with a shared set system misses {result.guarantee}."
        oracle = f"oracle with error at most {result.epsilon}" if result.epsilon else "exact oracle"
        yield f"That covers every {oracle} and every free choice, not only the defaults."


def _instance_tables(instance: Instance) -> Iterator[RenderableType]:
    items = list(map(printable, instance.items))
    rows = ((printable(agent), *map(str, row.values())) for agent, row in instance.values.items())
    yield from ("", table("Agent \\ item", *items, right=items, rows=rows), "")
    match instance.constraint:
        case Conflicts() as graph:
            yield f"Conflicts: {' '.join(f'{{{listed(edge)}}}' for edge in graph.edges) or 'none'}"
        case Cardinality() as limited:
            yield from (f"At most {c.limit} of {{{listed(c.items)}}}" for c in limited.categories)
        case Budget() as budget:
            yield f"Sizes: {', '.join(str(budget.sizes[item]) for item in instance.items)}"
            yield f"Budgets: {', '.join(str(budget.of(agent)) for agent in instance.agents)}"
    for agent, valuation in instance.valuations.items():
        if isinstance(system := valuation.system, Sets):
            sets = " ".join(f"{{{listed(items)}}}" for items in system.sets)
            if not isinstance(instance.constraint, PerAgent):
                yield f"Maximal independent sets: {sets}"
                return
            yield f"Maximal independent sets of agent {printable(agent)}: {sets}"


def _undecided_lines(undecided: tuple[str, ...]) -> Iterator[str]:
    if undecided:
        yield f"Undecided: {counted(len(undecided), 'case')}"
        yield from (f"  {case}" for case in undecided[:CASES_SHOWN])
    if len(undecided) > CASES_SHOWN:
        yield "  (--json lists all)"
