"""The rectangle of cells that is left of a sheet without its title and empty rows and columns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from hereditary_mms.files.limits import most_values
from hereditary_mms.files.options import Note
from hereditary_mms.files.tables.cell_numbers import Cell, is_number, is_word
from hereditary_mms.files.tables.vocabulary import AGENT_FACTS, ITEM_FACTS, Role, role_of
from hereditary_mms.model.errors import InputError, shown
from hereditary_mms.model.names import counted

Row: TypeAlias = Sequence[Cell]

_FAR = 100  # rows


@dataclass(frozen=True)
class Grid:
    """`row_numbers` and `column_numbers` count from 1 in the file. Workbooks are `lettered`."""

    rows: Sequence[Row]
    row_numbers: Sequence[int]
    column_numbers: Sequence[int]
    lettered: bool
    title: str = ""
    flipped: bool = False

    def place(self, row: int, column: int) -> str:
        down, across = self.row_numbers[row], self.column_numbers[column]
        if self.flipped:
            down, across = across, down
        return f"row {down}, column {column_letters(across) if self.lettered else across}"

    def transposed(self) -> "Grid":
        return replace(
            self,
            rows=list(zip(*self.rows, strict=True)),
            row_numbers=self.column_numbers,
            column_numbers=self.row_numbers,
            flipped=not self.flipped,
        )

    def with_header(self) -> "Grid":
        """With an empty first row, for a table that has no header."""
        rows = [[""] * len(self.rows[0]), *self.rows]
        return replace(self, rows=rows, row_numbers=[self.row_numbers[0], *self.row_numbers])

    def with_only(self, rows: Sequence[int], columns: Sequence[int]) -> "Grid":
        cut = {r: [self.rows[r][c] for c in columns] for r in rows}
        filled = {r: row for r, row in cut.items() if _filled(row)}
        if not filled:
            raise InputError("", "nothing is left of the table")
        return replace(
            self,
            rows=list(filled.values()),
            row_numbers=[self.row_numbers[r] for r in filled],
            column_numbers=[self.column_numbers[c] for c in columns],
        )


def to_grid(rows: Sequence[Row], note: Note, *, lettered: bool = False) -> Grid:
    numbers = [number for number, row in enumerate(rows, start=1) if row.count("") < len(row)]
    if not numbers:
        raise InputError("", "the table is empty")
    title = ""
    if titles := _title_rows(rows, numbers):
        title = str(next(cell for cell in rows[numbers[0] - 1] if cell != ""))
        note(f"skipped {counted(titles, 'row')} above the table as a title: {shown(title)}")
    numbers = numbers[titles:]
    header, last = rows[numbers[0] - 1], rows[numbers[-1] - 1]
    if len(numbers) > 2 and _is_stray(last, header, numbers[-1] - numbers[-2]):
        column = _extent(last)
        place = f"row {numbers.pop()}, column {column_letters(column) if lettered else column}"
        note(f"skipped {shown(last[column - 1])} ({place}), which stands apart from the table")
    kept = _rectangle([rows[number - 1] for number in numbers], numbers)
    columns = [c for c in range(len(kept[0])) if any(row[c] != "" for row in kept)]
    if len(columns) < len(kept[0]):
        kept = [[row[c] for c in columns] for row in kept]
    return Grid(kept, numbers, [c + 1 for c in columns], lettered, title)


def _is_stray(row: Row, header: Row, gap: int) -> bool:
    """A lone cell in the last row, far down or under no header, would pass for a nameless agent."""
    column = _extent(row) - 1
    if column == 0 or _filled(row) > 1:
        return False
    is_outside = gap > 1 and is_word(row[column]) and (*header[column:], "")[0] == ""
    return is_outside or gap > _FAR


def _filled(row: Row) -> int:
    return len(row) - row.count("")


def _extent(row: Row) -> int:
    """The length of `row` without its empty cells at the end."""
    end = len(row)
    while row[end - 1] == "":
        end -= 1
    return end


def _title_rows(rows: Sequence[Row], numbers: Sequence[int]) -> int:
    """How many of the first filled rows stand above the table.

    A title is one cell of text, or a much shorter row above a full row of names. Pairs such as
    "Exported, 3 May" count if an empty row follows them.
    """
    widest = max(map(_filled, rows))
    last, titles = rows[numbers[-1] - 1], 0
    for index, number in enumerate(numbers[:-1]):
        row, below = rows[number - 1], rows[numbers[index + 1] - 1]
        filled = _filled(row)
        above_fuller = _filled(below) >= max(filled + 1, widest - 1, 3) and below is not last
        if above_fuller and not any(map(is_number, below)) and filled < widest - 1:
            return index + 1
        if filled > 2 or filled >= widest:
            break
        start = next(c for c, cell in enumerate(row) if cell != "")
        # A header with an empty corner is short of one cell, too.
        is_header = start > 0 and filled == widest - 1 and _extent(row) >= _extent(below)
        if is_header or not is_word(row[start]):
            break
        if (filled == 1 and titles == index) or numbers[index + 1] > number + 1:
            titles = index + 1
    return titles


def _rectangle(rows: Sequence[Row], numbers: Sequence[int]) -> list[Row]:
    """`rows` at one length. Only empty cells at the end may be too many."""
    width = min(len(rows[0]), max(map(_extent, rows)))
    even: list[Row] = []
    for row, number in zip(rows, numbers, strict=True):
        if len(row) < width and _may_end_early(row, rows[0][len(row) : width]):
            if len(rows) * width > most_values(len(rows) + width):
                raise InputError(f"row {number}", "too short for so large a table; fill it up")
            row = [*row, *[""] * (width - len(row))]
        if len(row) < width or (len(row) > width and _extent(row) > width):
            cause = f"{counted(len(row), 'cell')}, but row {numbers[0]} has {len(rows[0]):,}"
            hint = "; a cell that holds the separator needs quotation marks" * (len(row) > width)
            raise InputError(f"row {number}", cause + hint)
        even.append(row if len(row) == width else row[:width])
    return even


def _may_end_early(row: Row, headers_left: Row) -> bool:
    """People stop after their last choice, and write nothing where sizes and budgets cross."""
    optional = {Role.CHOICE, Role.REMARK}
    if role_of(row[0]) in (*ITEM_FACTS, *AGENT_FACTS):
        optional |= {*ITEM_FACTS, *AGENT_FACTS, Role.TOTAL}
    return all(role_of(header) in optional for header in set(headers_left))


def column_letters(number: int) -> str:
    before, last = divmod(number - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)
