"""The wide form: a row for each agent and a column for each item, or the other way round."""

from collections import Counter
from collections.abc import Sequence

from hereditary_mms.files.options import Note, advised, some
from hereditary_mms.files.tables.cell_numbers import UNUSABLE, is_number
from hereditary_mms.files.tables.columns import Column, Columns
from hereditary_mms.files.tables.names import (
    long_form,
    note_lookalikes,
    note_skipped,
    other_names,
    row_labels,
    whole_name,
)
from hereditary_mms.files.tables.table import Label, Table
from hereditary_mms.files.tables.vocabulary import (
    AGENT_FACTS,
    IDS,
    NAMING,
    Role,
    ordinal,
    role_of_word,
    tokens,
)
from hereditary_mms.model.errors import InputError, shown
from hereditary_mms.model.value_tables import require_within_limit

_SENTENCE = 6  # words; answers on a scale are seldom longer, and then they recur
_PHONE_DIGITS = 7


def wide_table(columns: Columns, names: Column | None, transpose: bool, note: Note) -> Table:
    """The first row names the columns, and `names` the rows. Numbers stand in if it is None."""
    grid = columns.grid
    parts = whole_name(columns, names) if names else []
    others = [column for column in columns.all if column not in parts]
    skipped = _extras(columns, others)
    left_out = set(skipped)
    valued = [column for column in others if column not in left_out]
    require_within_limit(len(grid.rows) - 1, len(valued))
    if skipped and not valued:
        cause = f"no column holds values, only text: {some([column.name for column in skipped])}"
        raise InputError(skipped[0].place, f"{cause}; add a column 'value'")
    one, option = ("an agent", "--item-column") if transpose else ("an item", "--agent-column")
    doubted = next((c for c in skipped if _may_be_item(columns, c)), None)
    remedy = (
        f"; if {shown(doubted.name)} is {one}, use {advised('--keep', doubted.name)}"
        if doubted
        else ""
    )
    note_skipped(skipped, note, remedy)
    if names:
        _note_doubts(columns, names, valued, transpose, note)
    rows = row_labels(columns, parts)
    if skipped:  # a form, into which each types her own name
        note_lookalikes(rows, note)
    return Table(
        rows,
        [column.label(column.index) for column in valued],
        grid.rows,
        grid.place,
        *_measure(columns, names, valued),
        other_names(skipped, option) + (long_form(names, others) if names else ""),
        is_wide=True,
    )


def bare_table(columns: Columns, has_names: bool) -> Table:
    """A table with no header."""
    left = int(has_names)
    require_within_limit(len(columns.grid.rows), len(columns.all) - left)
    columns = Columns(grid := columns.grid.with_header(), columns.options)
    numbered = [Label(str(c.index + 1 - left), c.index, c.place) for c in columns.all[left:]]
    return Table(row_labels(columns, columns.all[:left]), numbered, grid.rows, grid.place)


def _extras(columns: Columns, among: Sequence[Column]) -> list[Column]:
    """The columns that hold no values: timestamps, addresses, numbers of people, remarks."""
    open_ = [c for c in among if not columns.is_kept(c.name)]
    extras = {c for c in open_ if _is_extra_by_header(columns, c)}
    text = [c for c in open_ if c.is_text and c not in extras]
    uses = Counter(word for column in text for word in column.words)
    answers = {
        c for c in text if any(uses[word] > 1 or word in columns.given_words for word in c.words)
    }
    has_numbers = any(
        not c.is_text and c not in extras and c.role not in AGENT_FACTS for c in among
    )
    for column in text:
        if column.holds_stamps and column.words.isdisjoint(columns.given_words):
            extras.add(column)
        elif column in answers or column.role in AGENT_FACTS:
            continue
        elif any(len(word.split()) > _SENTENCE for word in column.words):
            extras.add(column)
        elif not _may_be_values(columns, column):
            is_personal = bool(answers) and len(column.distinct) > 2 and not column.repeats
            if has_numbers or is_personal or column.role in NAMING:
                extras.add(column)
    return [column for column in among if column in extras]


def _is_extra_by_header(columns: Columns, column: Column) -> bool:
    if column.role in (Role.STAMP, Role.AGENT_ID, Role.ITEM_ID):
        return True
    if column.role in IDS or (column.index == 0 and not column.name):
        is_numbering = not column.repeats and all(str(cell).isdecimal() for cell in column.cells)
        return is_numbering or column.is_text
    if column.role is Role.REMARK:
        digits = (sum(map(str.isdigit, str(cell).partition(".")[0])) for cell in column.distinct)
        return column.is_text or all(count >= _PHONE_DIGITS for count in digits)
    return column.role is Role.NAME and (not column.distinct or columns.holds_names(column))


def _may_be_item(columns: Columns, column: Column) -> bool:
    is_open = column.role in (Role.ID, Role.REMARK) and bool(column.name)
    return is_open and not columns.holds_names(column)


def _may_be_values(columns: Columns, column: Column) -> bool:
    """Values in words, or mistyped, must be asked about rather than skipped."""
    return any(map(is_number, column.distinct)) or any(
        word in UNUSABLE or columns.is_answer(word) or word[0].isdigit() or ordinal(word)
        for word in column.words
    )


def _note_doubts(
    columns: Columns, names: Column, valued: Sequence[Column], transpose: bool, note: Note
) -> None:
    rows, one = ("items", "an agent") if transpose else ("agents", "an item")
    if names not in columns.named:
        opposite = (Role.AGENT, Role.AGENT_ID) if transpose else (Role.ITEM, Role.ITEM_ID)
        read = f"the names under {shown(names.name)} are read as {rows}"
        if names.role in opposite:
            note(f"{read}; if not, {'drop' if transpose else 'add'} --transpose")
        elif names.role is Role.STAMP or (names.index and names.role not in (*NAMING, *IDS)):
            note(f"{read}; --{rows[:-1]}-column names another column")
    for column in valued:
        is_plain = column.role is None and not columns.is_kept(column.name)
        if column.index < names.index and is_plain:
            cause = f"{shown(column.name)} stands before the names, but is read as {one}"
            note(f"{cause}; if it is none, use {column.advice('--ignore-column')}")
            return


def _measure(
    columns: Columns, names: Column | None, valued: Sequence[Column]
) -> tuple[Role | None, str]:
    """A word such as "rank" in the corner, or in each header, as in "Rank the days [Monday]"."""
    if names and names not in columns.named and names.role in (Role.RANK, Role.COST, Role.CHORE):
        lists_items = names.role is Role.CHORE or columns.options.transpose
        return names.role, names.advice("--item-column" if lists_items else "--agent-column")
    headers = [c.name for c in valued if c.role not in (*AGENT_FACTS, Role.TOTAL)]
    shared = tokens(headers[0]) if len(headers) > 1 else []
    for word in shared:
        role = role_of_word(word)
        is_telling = role in (Role.RANK, Role.COST, Role.CHORE) and not columns.is_kept(word)
        # "Choice A" and "Choice B" are items.
        if is_telling and word != "choice" and all(word in tokens(h) for h in headers):
            return role, advised("--keep", word)
    return None, ""
