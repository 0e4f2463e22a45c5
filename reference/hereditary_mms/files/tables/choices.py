"""Columns such as "1st choice" and "2nd choice", whose cells name items."""

from collections.abc import Sequence
from itertools import chain

from hereditary_mms.files.options import Note, advised, some
from hereditary_mms.files.tables.cell_numbers import Cell
from hereditary_mms.files.tables.columns import Column, Columns
from hereditary_mms.files.tables.names import (
    name_column,
    note_lookalikes,
    note_skipped,
    once_each,
    other_names,
    row_labels,
    whole_name,
)
from hereditary_mms.files.tables.table import Label, Table
from hereditary_mms.files.tables.vocabulary import AGENT_FACTS, Role, ordinal, tokens
from hereditary_mms.model.errors import InputError, shown
from hereditary_mms.model.value_tables import require_within_limit

_NO_CHOICE = frozenset({"", "-", "–", "—", "n/a", "none", "nan", "null", "no preference"})


def is_choices(columns: Columns, note: Note) -> bool:
    """Cells that seldom repeat in a row are items, even if they are numbers."""
    found = _choice_columns(columns)
    if not found or (len(found) == 1 and not _is_lone_choice(columns, found[0])):
        return False
    rows = [
        [c for c in row if _is_choice(c)] for row in zip(*(c.cells for c in found), strict=True)
    ]
    are_distinct = 2 * sum(len(set(row)) == len(row) for row in rows) > len(rows)
    cells = {cell for row in rows for cell in row}
    if any(column.is_text for column in found):
        words = {word for column in found for word in column.words if _is_choice(word)}
        return not all(map(columns.is_answer, words))
    if not cells or not all(str(cell).isdecimal() for cell in cells):
        return False
    # "Option 1" is a likely name for an item, and "1st option" is not.
    is_settled = are_distinct and not any(tokens(c.name)[0].startswith("op") for c in found)
    numbers = f"the numbers under {some([column.name for column in found], 2)} are read as"
    note(
        f"{numbers} items; if they are values, use --layout wide"
        if is_settled
        else f"{numbers} values; if they name items, use --layout choices"
    )
    return is_settled


def _is_lone_choice(columns: Columns, choice: Column) -> bool:
    return (
        choice.role is Role.CHOICE
        and choice.is_text
        and all(c.is_text or c.role for c in columns.all)
    )


def _choice_columns(columns: Columns) -> list[Column]:
    """In the order of preference. "Rank 1 to 5 [robot]" and its like have no such order."""
    bare = [c for c in columns.all if c.role is None and len(c.name) < 8 and c.is_text]
    found = columns.having(Role.CHOICE) or [c for c in bare if not columns.is_kept(c.name)]
    numbered = {c: number for c in found if (number := ordinal(c.name)) is not None}
    if len(set(numbered.values())) < len(numbered):
        return []
    return sorted(numbered, key=numbered.__getitem__)


def _is_choice(cell: Cell) -> bool:
    return str(cell).casefold() not in _NO_CHOICE


def choices_table(columns: Columns, note: Note) -> Table:
    """With no header that numbers them, the columns after the names are the choices in order."""
    options = columns.options
    if not _choice_columns(columns):
        columns = _under_a_header(columns, note)
    grid = columns.grid
    options.refuse("a table of choices", "item_column", "value_column")
    if options.ranks is False:
        options.refuse("a table of choices", "ranks")
    found = _choice_columns(columns)
    others = [column for column in columns.all if column not in found]
    names = name_column(columns, others, of_items=False) or next(
        (c for c in others if c.role is not Role.STAMP and not c.holds_stamps), None
    )
    parts = whole_name(columns, names) if names else []
    limits = [c for c in others if c.role in AGENT_FACTS and c not in parts]
    if not found and names:
        extras = (Role.STAMP, Role.REMARK, *AGENT_FACTS)
        found = [c for c in others[names.index :] if c not in parts and c.role not in extras]
    skipped = [c for c in others if c not in (*parts, *limits, *found)]
    note_skipped(skipped, note)
    rows = row_labels(columns, parts)
    for row in rows:
        if row.role in (Role.COPIES, Role.SIZE, Role.TOTAL):  # its numbers would become items
            skip, keep = advised("--ignore-row", row.name), advised("--keep", row.name)
            cause = (
                f"{shown(row.name)} does not fit under choices; use {skip}, or for an agent {keep}"
            )
            raise InputError(row.place, cause)
    advice = other_names(skipped, "--agent-column")
    agents = once_each(rows, "agent", options.repeated, advice, note)
    note_lookalikes(agents, note)

    items: dict[str, Label] = {}
    for agent in agents:
        for column in found:
            if _is_choice(cell := grid.rows[agent.index][column.index]) and str(cell) not in items:
                items[str(cell)] = Label(
                    str(cell), len(items), grid.place(agent.index, column.index)
                )
    note_lookalikes(items.values(), note)
    require_within_limit(len(agents), len(items))
    cells = _ranks(agents, found, items, note)
    for agent, own in zip(agents, cells, strict=True):
        own += [grid.rows[agent.index][column.index] for column in limits]
    m = len(items)
    return Table(
        [Label(agent.name, k, agent.place) for k, agent in enumerate(agents)],
        [*items.values(), *(c.label(m + k) for k, c in enumerate(limits))],
        cells,
        lambda i, j: grid.place(agents[i].index, limits[j - m].index if j >= m else found[0].index),
        Role.CHOICE,
    )


def _under_a_header(columns: Columns, note: Note) -> Columns:
    """The first row is an agent's own if it names an item that others chose."""
    (name, *top), *body = columns.grid.rows
    if columns.all[0].role is None and not (set(top) - {""}).isdisjoint(chain(*body)):
        return Columns(columns.grid.with_header(), columns.options)
    if columns.all[0].role is None and name != "":
        note(f"the row of {shown(name)} is read as a header; if it is none, add one above it")
    return columns


def _ranks(
    agents: Sequence[Label], found: Sequence[Column], items: dict[str, Label], note: Note
) -> list[list[Cell]]:
    cells: list[list[Cell]] = []
    twice = []
    for agent in agents:
        ranks: list[Cell] = [""] * len(items)
        for rank, column in enumerate(found, start=1):
            item = items.get(str(column.cells[agent.index - 1]))
            if item and ranks[item.index] == "":
                ranks[item.index] = min(rank, len(items))  # gaps can push it past the last
            elif item:
                twice.append(agent.name)
        cells.append(ranks)
    if twice:
        note(f"{some(list(dict.fromkeys(twice)))} chose an item twice; its better rank counts")
    return cells
