"""Which column names the rows, and what to do with a name that is missing or comes twice."""

from collections.abc import Iterable, Sequence
from unicodedata import normalize

from hereditary_mms.files.options import Note, Repeated, some
from hereditary_mms.files.tables.cell_numbers import UNUSABLE
from hereditary_mms.files.tables.columns import Column, Columns
from hereditary_mms.files.tables.table import Label
from hereditary_mms.files.tables.vocabulary import (
    FAMILY_NAMES,
    GIVEN_NAMES,
    IDS,
    NAMING,
    Role,
    tokens,
)
from hereditary_mms.model.errors import InputError, shown
from hereditary_mms.model.names import counted

KEEP_ONE = "keep one with --repeated first or --repeated last"

_FEW = 20  # columns


def name_column(columns: Columns, among: Sequence[Column], of_items: bool) -> Column | None:
    """The column that names the rows, by the best evidence that there is."""
    if named := columns.item if of_items else columns.agent:
        return named
    own, own_id = (Role.ITEM, Role.ITEM_ID) if of_items else (Role.AGENT, Role.AGENT_ID)
    text = [
        c for c in among if c.is_text and not columns.is_kept(c.name) and columns.holds_names(c)
    ]
    plain = [c for c in text if c.role in (None, *NAMING) and not c.holds_stamps]
    first = next(
        (c for c in among if not c.holds_stamps and (c.is_text or c.role is not Role.STAMP)), None
    )
    fitting = NAMING if first and first.is_text else (own, Role.NAME)
    numbers = [c for c in among if c.role is own_id and c.distinct]
    numbered = any("" not in column.cells for column in numbers)
    for candidates in (
        [c for c in text if c.role in (own, Role.NAME) and not (numbered and "" in c.cells)],
        numbers,
        [first] if first and (first in plain or first.role in fitting) else [],
        [c for c in text if c.is_mail and len(c.distinct) > 1],
        [c for c in among if c.role in IDS and c.distinct][:1],
    ):
        if candidates:
            return max(candidates, key=lambda column: len(column.distinct))
    return None


def whole_name(columns: Columns, names: Column) -> list[Column]:
    """`names`, or the two columns of given and family names if it is one of them."""
    halves = [
        next((c for c in columns.having(Role.NAME) if " ".join(tokens(c.name)) in half), None)
        for half in (GIVEN_NAMES, FAMILY_NAMES)
    ]
    return list(filter(None, halves)) if names in halves else [names]


def joined(parts: Sequence[Column]) -> list[str]:
    """The names in the rows below the header."""
    if len(parts) == 1:
        return list(map(str, parts[0].cells))
    return [f"{a} {b}".strip() for a, b in zip(*(part.cells for part in parts), strict=True)]


def row_labels(columns: Columns, parts: Sequence[Column]) -> list[Label]:
    """The rows below the header. With no `parts` of a name, they are numbered."""
    place = columns.grid.place
    if not parts:
        return [Label(str(r), r, place(r, 0)) for r in range(1, len(columns.grid.rows))]
    column = parts[0].index
    return [columns.label(name, r, place(r, column)) for r, name in enumerate(joined(parts), 1)]


def other_names(skipped: Iterable[Column], option: str) -> str:
    """Advice for two rows of one name, which may be two people."""
    for column in skipped:
        can_name = column.role in (*IDS, *NAMING) or column.is_mail
        if can_name and len(column.distinct) == len(column.cells):
            return f", or tell them apart with {column.advice(option)}"
    return ""


def long_form(names: Column, others: Sequence[Column]) -> str:
    """Advice for names that repeat because each row is one pair, under headers that we lack."""
    if (
        not names.repeats
        or len(others) < 2
        or len(others) > _FEW
        or 2 * len(names.distinct) > len(names.cells)
    ):
        return ""
    for column in sorted(others, key=lambda column: not column.is_text):
        is_pairs = len(set(zip(names.cells, column.cells, strict=True))) == len(names.cells)
        if is_pairs and column.role is not Role.STAMP and not column.holds_stamps:
            options = f"{names.advice('--agent-column')} {column.advice('--item-column')}"
            return f", or if each row is one agent and one item, use {options}"
    return ""


def note_skipped(skipped: Sequence[Column], note: Note, remedy: str = "") -> None:
    if skipped:
        names = [column.name or column.grid.column_numbers[column.index] for column in skipped]
        note(f"skipped {counted(len(names), 'column')}: {some(names)}{remedy}")


def once_each(
    labels: Sequence[Label], what: str, repeated: Repeated | None, advice: str, note: Note
) -> list[Label]:
    """`labels`, each with a name of its own. Which of two responses counts is the user's to say."""
    chosen: dict[str, Label] = {}
    for label in labels:
        if not label.name:
            raise InputError(label.place, f"an {what} has no name")
        if label.name in UNUSABLE:
            raise InputError(label.place, UNUSABLE[label.name])
        if (first := chosen.setdefault(label.name, label)) is not label and repeated is None:
            cause = f"the {what} {shown(label.name)} appears twice, first at {first.place}"
            raise InputError(label.place, f"{cause}; {KEEP_ONE}{advice}")
        if repeated == "last":
            chosen[label.name] = label
    if len(chosen) < len(labels):
        again = dict.fromkeys(label.name for label in labels if chosen[label.name] is not label)
        note(f"kept only the {repeated} entry of {some(list(again))}")
    return list(chosen.values())


def note_lookalikes(labels: Iterable[Label], note: Note) -> None:
    """Where people type a name again, one slip makes a new agent or item."""
    first: dict[str, Label] = {}
    for label in labels:
        plain = " ".join(normalize("NFKC", label.name).casefold().rstrip(".").split())
        if (other := first.setdefault(plain, label)).name != label.name:
            note(f"{shown(label.name)} ({label.place}) is kept apart from {shown(other.name)}")
            return
