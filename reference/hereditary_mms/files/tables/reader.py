"""From the rows of a sheet to an `Instance`."""

from collections.abc import Sequence
from dataclasses import replace

from hereditary_mms.constraints.barred import Barred
from hereditary_mms.files.limits import require_modest
from hereditary_mms.files.options import Note, ReadingOptions
from hereditary_mms.files.tables.capacities import constraints_of, copies_of, find_capacities
from hereditary_mms.files.tables.cell_numbers import CellValues
from hereditary_mms.files.tables.columns import without_ignored
from hereditary_mms.files.tables.grid import Row, to_grid
from hereditary_mms.files.tables.item_list import with_knapsack_header
from hereditary_mms.files.tables.layout import to_table
from hereditary_mms.files.tables.names import once_each
from hereditary_mms.files.tables.table import Table
from hereditary_mms.files.tables.totals import settle_sums, without_named_totals
from hereditary_mms.files.tables.values import read_values, refuse_costs
from hereditary_mms.model.errors import InputError
from hereditary_mms.model.instance import Instance
from hereditary_mms.model.names import numbered
from hereditary_mms.model.systems import all_of
from hereditary_mms.model.value_tables import require_within_limit


def instance_from_rows(
    rows: Sequence[Row],
    options: ReadingOptions,
    note: Note,
    *,
    lettered: bool = False,
    usually_point: bool = False,
) -> Instance:
    """`usually_point`: the kind of file makes 1.234 a decimal, unless another cell denies it."""
    grid = to_grid(with_knapsack_header(rows, options, note), note, lettered=lettered)
    grid = without_ignored(grid, options)
    whole = to_table(grid, options, note)
    if not whole.agents or not whole.items:
        cause = "no values: expected a row of item names, then each agent's name and values"
        raise InputError(f"row {grid.row_numbers[0]}", cause)
    refuse_costs(whole, grid.title, note)
    named = without_named_totals(whole, options.totals, note)
    has_lost_totals = (named.agents, named.items) != (whole.agents, whole.items)
    named = replace(
        named,
        agents=once_each(named.agents, "agent", options.repeated, whole.other_names, note),
        items=once_each(named.items, "item", options.repeated, "", note),
    )
    _require_values(named)
    capacities = find_capacities(named, options, note)
    table = capacities.removed_from(named)
    _require_values(table)

    cells = (cell for agent in named.agents for cell in named.row(agent))
    numbers = CellValues(cells, options.decimal, usually_point)
    values = read_values(table, numbers, options, grid.title, note)
    positions = {item.name: k for k, item in enumerate(table.items)}
    if options.totals != "keep" and not has_lost_totals and values.are_numbers:
        table = settle_sums(table, values.rows, options.totals == "drop", note)
    copies = copies_of(table, capacities.copies, numbers, note)
    table = table.without([], [item for item in table.items if copies.get(item.name) == 0])

    items = [item.name for item in table.items]
    matrix = values.rows[: len(table.agents)]
    if len(items) < len(positions):
        matrix = [[row[positions[item]] for item in items] for row in matrix]
    left = set(items)
    bars = [[j for j in values.barred.get(a.name, ()) if j in left] for a in table.agents]
    agents: Sequence[str] = [agent.name for agent in table.agents]
    if (n := options.equal_agents) is not None:
        require_modest(n, 0, 0, "--equal-agents")
        require_within_limit(n, len(items), "--equal-agents")
        agents, matrix, bars = numbered(n), [matrix[0]] * n, bars * n
    constraints = constraints_of(table, capacities, options.budget, numbers, equal=n is not None)
    if any(bars):
        constraints.append(Barred({a: own for a, own in zip(agents, bars, strict=True) if own}))
    return Instance(
        matrix,
        all_of(constraints),
        agents=agents,
        items=items,
        copies={item: count for item, count in copies.items() if count},
    )


def _require_values(table: Table) -> None:
    if not table.agents or not table.items:
        raise InputError("", "the table has no values")
