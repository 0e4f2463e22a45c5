"""A table whose agents and items are known, and whose cells are not yet read as numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import groupby

from hereditary_mms.files.options import advised
from hereditary_mms.files.tables.cell_numbers import Cell, CellValues
from hereditary_mms.files.tables.grid import Row
from hereditary_mms.files.tables.vocabulary import Role
from hereditary_mms.model.errors import InputError, shown


@dataclass(frozen=True, slots=True)
class Label:
    """An agent or item: its `index` in the table's cells, and the `place` of its name."""

    name: str
    index: int
    place: str
    role: Role | None = None
    heads_column: bool = False

    @property
    def skipping(self) -> str:
        """The option that leaves it out."""
        return advised("--ignore-column" if self.heads_column else "--ignore-row", self.name)


@dataclass(frozen=True)
class Table:
    """`cells[agent.index][item.index]` is a value, and `place` says where the file has it.

    `measure` is what the header says of the numbers, and `override` the option that reads costs
    as values all the same. `other_names` is advice for two agents of one name.
    """

    agents: Sequence[Label]
    items: Sequence[Label]
    cells: Sequence[Row]
    place: Callable[[int, int], str]
    measure: Role | None = None
    override: str = ""
    other_names: str = ""
    is_wide: bool = False

    def transposed(self) -> "Table":
        cells = list(zip(*self.cells, strict=True))
        return replace(
            self,
            agents=self.items,
            items=self.agents,
            cells=cells,
            place=lambda i, j: self.place(j, i),
        )

    def without(self, agents: Sequence[Label], items: Sequence[Label]) -> "Table":
        rows, columns = {agent.index for agent in agents}, {item.index for item in items}
        return replace(
            self,
            agents=[agent for agent in self.agents if agent.index not in rows],
            items=[item for item in self.items if item.index not in columns],
        )

    @cached_property
    def _runs(self) -> list[slice]:
        """The items' cells in a row. They are mostly one run, which is quick to copy."""
        runs = groupby(enumerate(item.index for item in self.items), lambda at: at[1] - at[0])
        return [slice(run[0][1], run[-1][1] + 1) for run in (list(run) for _, run in runs)]

    def row(self, agent: Label) -> list[Cell]:
        cells, row = self.cells[agent.index], list[Cell]()
        for run in self._runs:
            row += cells[run]
        return row

    def value(self, agent: Label, item: Label, reader: CellValues) -> Fraction:
        try:
            return reader[self.cells[agent.index][item.index]]
        except InputError as error:
            raise InputError(self.describe(agent, item), error.cause) from None

    def describe(self, agent: Label, item: Label) -> str:
        return f"{self.place(agent.index, item.index)} ({shown(agent.name)}, {shown(item.name)})"
