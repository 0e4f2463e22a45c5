"""One list of items and their values, which equal agents share."""

from collections.abc import Sequence
from dataclasses import replace

from hereditary_mms.files.options import Note, ReadingOptions, advised
from hereditary_mms.files.tables.cell_numbers import Cell, is_number
from hereditary_mms.files.tables.columns import Column, Columns
from hereditary_mms.files.tables.grid import Grid, Row
from hereditary_mms.files.tables.names import name_column, note_skipped, row_labels
from hereditary_mms.files.tables.table import Label, Table
from hereditary_mms.files.tables.vocabulary import (
    AGENT_FACTS,
    IDS,
    ITEM_FACTS,
    SIZES,
    Role,
)
from hereditary_mms.model.errors import InputError, shown

SHARE_IT = "say how many agents share it, as in --equal-agents 2"

_BUDGETS = (Role.BUDGET, Role.CAPACITY)


def looks_like_list(columns: Columns) -> bool:
    """A column of values, with nothing that could be a second item or the name of an agent."""
    if columns.having(Role.AGENT, Role.AGENT_ID) or columns.agent:
        return False
    items = [c for c in columns.having(Role.ITEM, Role.ITEM_ID) if c.is_text or c.index == 0]
    numeric = [c for c in columns.all if not c.is_text and c.role not in IDS and c not in items]
    roles, has_items = {column.role for column in numeric}, bool(items)
    if not has_items and len(numeric) == 1 < len(columns.all):
        return False  # "name,bid" may be people who bid for one thing
    values = {Role.VALUE, *SIZES} if has_items else {Role.VALUE}
    is_one = sum(column.role is Role.VALUE for column in numeric) < 2
    if not (is_one and roles & values and roles <= {Role.VALUE, *ITEM_FACTS, *AGENT_FACTS}):
        return False
    return all(columns.role(cell) is not Role.SIZE for cell in columns.all[0].distinct)


def with_knapsack_header(rows: Sequence[Row], options: ReadingOptions, note: Note) -> Sequence[Row]:
    """Knapsack files give a count and a capacity, then a value and a size a line.

    Some end in a line of 0s and 1s, their solution. With `--equal-agents` this gives the same list
    under a header, each row where it was.
    """
    first = next((r for r, row in enumerate(rows) if row.count("") < len(row)), None)
    if first is None or len(rows[first]) != 2 or not str(rows[first][0]).isdecimal():
        return rows
    count, capacity = rows[first]
    body = [row for row in rows[first + 1 :] if row.count("") < len(row)]
    has_solution = len(body) > 3 and len(body[-1]) > 2 and set(body[-1]) <= {"0", "1"}
    listed = body[: len(body) - has_solution]
    fits = str(count) == str(len(listed)) and len(listed) > 2 and is_number(capacity)
    if not fits or options.layout or any(len(row) != 2 for row in listed):
        return rows
    knapsack = f"a knapsack of {count} items with the capacity {capacity}"
    if options.equal_agents is None:
        if has_solution:
            raise InputError(f"row {first + 1}", f"this is {knapsack}; {SHARE_IT}")
        note(f"read as {len(body) + 1:,} agents and 2 items; if it is {knapsack}, {SHARE_IT}")
        return rows
    if options.value_column is not None:
        return rows
    note(f"read as {knapsack}, then each item's value and size")
    budget = "" if options.budget is not None else capacity
    end = len(rows) - has_solution * (list(reversed(rows)).index(body[-1]) + 1)
    below = [[*row, budget] if row else row for row in rows[first + 1 : end]]
    return [*rows[:first], ["value", "size", "budget" if budget != "" else ""], *below]


def list_table(grid: Grid, options: ReadingOptions, note: Note) -> Table:
    """A table of one agent, with rows for the sizes and copies, and a column for the budget."""
    options.refuse("one list of items", "layout", "agent_column")
    if options.value_column is None and _runs_across(Columns(grid, options)):
        grid = grid.transposed()
    columns = Columns(grid.with_header() if any(map(is_number, grid.rows[0])) else grid, options)
    names = _names(columns)
    numeric = [c for c in columns.all if c is not names and not columns.holds_names(c)]
    value = columns.value or _value_column(numeric)
    facts = [c for c in numeric if c is not value and c.role in (*ITEM_FACTS, *AGENT_FACTS)]
    facts = [column for column in facts if column.distinct]

    grid = columns.grid
    items = row_labels(columns, [names] if names else [])
    # What holds for every agent stands once: at the top of a column, or in a row of its own.
    shared = [_in_row(grid, item, names) for item in items if item.role in AGENT_FACTS]
    has_sizes = any(column.role is Role.SIZE for column in facts)
    for column in facts:
        is_budget = column.role is Role.CAPACITY and has_sizes and len(column.distinct) == 1
        if is_budget or column.role in (Role.BUDGET, Role.LIMIT):
            shared.append(_only(column.label(0), column.distinct))
    facts = [c for c in facts if all(c.place != label.place for label, _ in shared)]
    if options.budget is None and not any(label.role in _BUDGETS for label, _ in shared):
        facts = [c for c in facts if c.role not in (Role.AMOUNT, Role.COST)]
    used = {label.place for label, _ in shared}
    note_skipped(
        [c for c in columns.all if c not in (names, value, *facts) and c.place not in used], note
    )

    lines, height = [value, *facts], len(grid.rows)
    cells = [["", *line.cells, *([""] * len(shared))] for line in lines]
    cells[0][height:] = [cell for _, cell in shared]
    return Table(
        [
            Label(value.name or "value", 0, value.place),
            *(c.label(k) for k, c in enumerate(facts, 1)),
        ],
        [
            Label(i.name, i.index, i.place, i.role if i.role is Role.TOTAL else None)
            for i in items
            if i.role not in AGENT_FACTS
        ]
        + [replace(label, index=height + k) for k, (label, _) in enumerate(shared)],
        cells,
        lambda k, r: grid.place(r, lines[k].index) if r < height else shared[r - height][0].place,
        *_measure(columns, names, value),
    )


def _runs_across(columns: Columns) -> bool:
    """Whether one row holds the values, rather than one column."""
    rows = columns.grid.rows
    if columns.having(Role.VALUE) and not any(map(is_number, rows[0])):
        return False
    facts = (*ITEM_FACTS, *IDS, Role.ITEM, Role.NAME)
    valued = [row for row in rows if any(map(is_number, row)) and columns.role(row[0]) not in facts]
    return len(valued) == 1 and sum(map(is_number, valued[0])) > 1


def _names(columns: Columns) -> Column | None:
    others = [column for column in columns.all if column is not columns.value]
    text = [c for c in others if columns.holds_names(c) and not c.holds_stamps]
    names = name_column(columns, others, of_items=True)
    if names is None or (names.role is Role.ID and names not in columns.named):
        names = next((c for c in text if not c.repeats and "" not in c.cells), names)
    names = names or next(iter(text), None)
    return names if len(columns.all) > 1 else None


def _value_column(numeric: Sequence[Column]) -> Column:
    for roles in ((Role.VALUE,), (None, Role.PREFERENCE, Role.RANK), (Role.AMOUNT,), SIZES):
        found = [column for column in numeric if column.role in roles and column.distinct]
        if len(found) > 1:
            options = " or ".join(column.advice("--value-column") for column in found[:4])
            raise InputError("", f"a list has one column of values; use {options}")
        if found:
            return found[0]
    raise InputError("", "a list needs a column of values, and this has none")


def _measure(columns: Columns, names: Column | None, value: Column) -> tuple[Role, str]:
    role = Role.RANK if value.role is Role.RANK else Role.VALUE
    if not columns.value and names and names.role is Role.CHORE:
        role = Role.CHORE
    elif not columns.value and value.role is Role.COST:
        role = Role.COST
    return role, value.advice("--value-column")


def _in_row(grid: Grid, label: Label, names: Column | None) -> tuple[Label, Cell]:
    numbers = {c for k, c in enumerate(grid.rows[label.index]) if names and k != names.index}
    return _only(label, set(filter(is_number, numbers)))


def _only(label: Label, cells: set[Cell]) -> tuple[Label, Cell]:
    if len(cells) != 1:
        cause = f"equal agents have one {shown(label.name)}, not {len(cells)}"
        raise InputError(
            label.place, f"{cause}; if it is an item, use {advised('--keep', label.name)}"
        )
    return label, next(iter(cells))
