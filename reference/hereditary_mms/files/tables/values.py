"""From the cells of a table to values: numbers, words and ranks. Costs are refused."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter

from hereditary_mms.files.options import Note, ReadingOptions, some
from hereditary_mms.files.scales import (
    BARRING,
    MISSING,
    OPTION,
    USUAL,
    Worth,
    filled_in,
    folded,
    parse_scale,
    rank_rule,
    rank_value,
)
from hereditary_mms.files.tables.cell_numbers import UNUSABLE, Cell, CellValues, is_number, is_word
from hereditary_mms.files.tables.table import Label, Table
from hereditary_mms.files.tables.vocabulary import Role, ordinal, role_of_word, tokens
from hereditary_mms.model.errors import InputError, shown
from hereditary_mms.model.names import counted
from hereditary_mms.model.numbers import common_denominator

GOODS_ONLY = "the paper divides goods, not chores"

_MOST_WORDS = 20


@dataclass(frozen=True)
class Values:
    """A row for each agent, and the items that are barred to her."""

    rows: Sequence[Sequence[Fraction]]
    barred: Mapping[str, Sequence[str]]
    are_numbers: bool


def refuse_costs(table: Table, title: str, note: Note) -> None:
    """An allocator that maximises costs gives each what she least wants."""
    if table.measure in (Role.COST, Role.CHORE):
        what = "the items are chores" if table.measure is Role.CHORE else "less is better"
        cause = f"by the header {what}, but {GOODS_ONLY}, and its guarantees do not carry over"
        raise InputError(
            "", f"{cause}; if a larger number is better after all, use {table.override}"
        )
    roles = {role_of_word(word) for word in tokens(title)} if table.measure is None else set()
    if roles & {Role.COST, Role.CHORE}:
        note(
            f"the title speaks of costs or chores, but larger numbers count as better: {GOODS_ONLY}"
        )


def read_values(
    table: Table, numbers: CellValues, options: ReadingOptions, title: str, note: Note
) -> Values:
    in_order, given = parse_scale(options.category_values)
    if in_order:
        raise InputError(OPTION, "a table's words have no order, so name them, as in yes=2,no=0")
    says_ranks = table.measure in (Role.RANK, Role.CHOICE)
    if not given and not (says_ranks if options.ranks is None else options.ranks):
        try:
            rows = [list(map(numbers.__getitem__, table.row(agent))) for agent in table.agents]
        except InputError:
            pass  # a word, or a fault that is named below
        else:
            _note_empty_cells(table, note)
            if options.ranks is None and table.measure is not Role.VALUE:
                _note_likely_ranks(table, rows, title, note)
            return Values(rows, {}, are_numbers=True)

    worth = _worth_of_cells(table, numbers, options, given, note)
    zero = Fraction(0)
    value = {cell: zero if own is None else own for cell, own in worth.items()}
    rows = [list(map(value.__getitem__, table.row(agent))) for agent in table.agents]
    barred = {}
    for agent in table.agents if None in worth.values() else ():
        pairs = zip(table.items, table.row(agent), strict=True)
        barred[agent.name] = [item.name for item, cell in pairs if worth[cell] is None]
    return Values(rows, barred, are_numbers=False)


def _worth_of_cells(
    table: Table, numbers: CellValues, options: ReadingOptions, given: dict[str, Worth], note: Note
) -> dict[Cell, Worth]:
    first: dict[Cell, tuple[Label, Label]] = {}
    for agent in table.agents:
        for item, cell in zip(table.items, table.row(agent), strict=True):
            if cell not in first:
                first[cell] = agent, item
    worth: dict[Cell, Worth] = {"": given.get(MISSING, Fraction(0))}
    for cell in first:
        if cell in UNUSABLE:
            table.value(*first[cell], numbers)  # which says why
        if (
            cell != ""
            and table.measure is not Role.CHOICE
            and (folded(cell) in given or folded(cell) in BARRING)
        ):
            worth[cell] = given.get(folded(cell))
    if unasked := sorted({folded(c) for c in worth if c != ""} - given.keys()):
        note(f"the items marked {some(unasked)} are barred")
    if given.keys() - {MISSING} and given.keys().isdisjoint(map(folded, first)):
        note(f"the table has none of the words of {OPTION}")

    rest = [cell for cell in first if cell not in worth]
    words = [cell for cell in rest if is_word(cell) or str(cell).startswith(("-", "−"))]
    ranks = {c: r for c in words if "option" not in folded(c) and (r := ordinal(c)) is not None}
    ranks = {} if options.ranks is False else ranks
    if unknown := [cell for cell in words if cell not in ranks and not _is_zero(cell, numbers)]:
        known = given | dict.fromkeys(unasked)
        raise InputError(table.describe(*first[unknown[0]]), _ask(table, unknown, known))
    read = {c: Fraction(ranks[c]) if c in ranks else table.value(*first[c], numbers) for c in rest}

    says_ranks = bool(ranks) or table.measure in (Role.RANK, Role.CHOICE)
    m = len(table.items)
    if read and (says_ranks if options.ranks is None else options.ranks):
        for cell, rank in read.items():
            if not 1 <= rank <= m:
                cause = f"{shown(cell)} is no rank from 1 to {m:,}; if it means unranked, use "
                cause += filled_in(given | {folded(cell): Fraction(0)}, [])
                undo = "drop --ranks" if options.ranks and not says_ranks else "use --no-ranks"
                raise InputError(
                    table.describe(*first[cell]), f"{cause}, and if more is better, {undo}"
                )
        read = {cell: rank_value(rank, m) for cell, rank in read.items()}
        is_settled = options.ranks or ranks or table.measure is Role.CHOICE
        undo = "" if is_settled else "; if more is better, use --no-ranks"
        note(f"read as ranks: {rank_rule(m)}{undo}")
        _note_empty_cells(table, note, are_zeros=False)
    else:
        _note_empty_cells(table, note, are_zeros=MISSING not in given)
    return worth | read


def _is_zero(cell: Cell, numbers: CellValues) -> bool:
    """Such as -0, the one value that starts with a minus."""
    try:
        return numbers[cell] == 0
    except InputError:
        return False


def _ask(table: Table, cells: Sequence[Cell], given: Mapping[str, Worth]) -> str:
    words = list(dict.fromkeys(map(folded, cells)))
    if is_word(cells[0]):
        cause = f"{shown(cells[0])} is not a finite number"
    else:
        cause = f"{shown(str(cells[0]))[1:-1]} is negative, and {GOODS_ONLY}"
    advice = []
    if len(words) <= _MOST_WORDS and not any("=" in word for word in words):
        found = "it is" if len(words) == 1 else f"{some(words, _MOST_WORDS)} are"
        advice.append(f"say what {found} worth, as in {filled_in(given, words)}")
    if is_word(cells[0]) and table.is_wide:
        advice += _other_readings(table, set(cells))
    elif is_word(cells[0]) and not advice:
        advice.append("if another column holds the values, name it with --value-column")
    return "; ".join([cause, ", or ".join(advice)]) if advice else cause


def _other_readings(table: Table, unknown: set[Cell]) -> Iterable[str]:
    """Words that are no answers may be items in the order of preference, or a column too many."""
    rows = [[cell for cell in table.row(agent) if cell != ""] for agent in table.agents]
    odd = {cell for cell in unknown if folded(cell) not in USUAL}
    if len(table.items) > 1 and all(len(odd.intersection(row)) == len(row) for row in rows):
        yield "if each row lists items, best first, use --layout choices"
        return
    columns = {
        item: {table.cells[a.index][item.index] for a in table.agents} for item in table.items
    }
    uses = Counter(folded(cell) for cells in columns.values() for cell in cells & unknown)
    has_numbers = any(map(is_number, set().union(*rows)))
    alone = [
        item
        for item, cells in columns.items()
        if cells - {""} <= unknown
        and all(uses[folded(cell)] == 1 for cell in cells & unknown)
        and cells & (unknown if has_numbers else odd)
    ]
    if 0 < len(alone) <= 3 and len(alone) < len(columns):
        yield "skip what holds no values with " + " ".join(item.skipping for item in alone)


def _note_likely_ranks(
    table: Table, rows: Sequence[Sequence[Fraction]], title: str, note: Note
) -> None:
    """Rows that hold 1, 2, 3 and so on once each are mostly ranks, and sometimes points."""
    allowed, seen = len(rows) // 4, 0
    for agent, row in zip(table.agents, rows, strict=True):
        if len(row) > 1 and not _is_ranking(table.row(agent), row):
            allowed -= 1
        elif seen < 2:
            seen = sum(map(bool, row))
        if allowed < 0:
            break
    speaks_of_ranks = Role.RANK in {role_of_word(word) for word in tokens(title)}
    if (allowed >= 0 and seen > 1) or speaks_of_ranks or table.measure is Role.PREFERENCE:
        note("larger numbers count as better; if these are ranks, with 1 the best, use --ranks")


def _is_ranking(cells: Sequence[Cell], row: Sequence[Fraction]) -> bool:
    """Whether `row` has ranks with no gaps but those after a tie, and else zeros."""
    distinct = set(cells)  # cells are quicker to look at than fractions
    unranked = sum(map(cells.count, distinct & {"", "0", "0.0", "0,0", 0}))
    if 2 * len(distinct) <= len(cells) - unranked or distinct.isdisjoint(("1", "1.0", "1,0", 1)):
        return False
    ranks = sorted(filter(None, map(attrgetter("numerator"), row)))
    if ranks[:1] != [1] or 2 * len(set(ranks)) <= len(ranks):
        return False
    pairs = enumerate(zip([0, *ranks], ranks, strict=False), start=1)
    return all(rank in (k, before) for k, (before, rank) in pairs) and common_denominator(row) == 1


def _note_empty_cells(table: Table, note: Note, are_zeros: bool = True) -> None:
    empty = [table.row(a).count("") if not all(table.cells[a.index]) else 0 for a in table.agents]
    if any(empty) and are_zeros:
        note(f"{counted(sum(empty), 'empty cell')} read as 0")
    # A footnote below the table looks just like an agent who filled nothing in.
    idle = [a for a, count in zip(table.agents, empty, strict=True) if count == len(table.items)]
    if idle:
        note(f"{shown(idle[-1].name)} ({idle[-1].place}) has no values, but counts as an agent")
