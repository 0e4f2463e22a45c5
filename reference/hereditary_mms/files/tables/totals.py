"""Rows and columns of totals, which would otherwise pass for an agent or an item."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate

from hereditary_mms.files.options import Note, Totals
from hereditary_mms.files.tables.table import Label, Table
from hereditary_mms.files.tables.vocabulary import Role
from hereditary_mms.model.errors import InputError, shown


def without_named_totals(table: Table, totals: Totals | None, note: Note) -> Table:
    """Settle the agents and items with a name such as "Total", and a last one with no name."""
    if totals == "keep":
        return table
    agents, items = _suspects(table.agents), _suspects(table.items)
    for role, labels in {"an agent": agents, "an item": items}.items():
        for label in labels:
            if totals is None and label.name:
                cause = f"may hold totals (--totals drop) or be {role} (--totals keep); say which"
                raise InputError(label.place, f"{shown(label.name)} {cause}")
            if totals is None:
                cause = f"{role} has no name; if these are totals, use --totals drop"
                raise InputError(label.place, cause)
            note(f"dropped the totals at {label.place}")
    return table.without(agents, items)


def _suspects(labels: Sequence[Label]) -> list[Label]:
    named = [label for label in labels if label.role is Role.TOTAL]
    unnamed = [label for label in labels if not label.name]
    return named + unnamed if unnamed == list(labels[-1:]) else named


def settle_sums(
    table: Table, values: Sequence[Sequence[Fraction]], drop: bool, note: Note
) -> Table:
    """Sums under an ordinary name may be chance, so they stay unless the user says otherwise."""
    agents = table.agents[-1:] if _end_in_sums(zip(*values, strict=True)) else []
    items = table.items[-1:] if _end_in_sums(values) else []
    for role, labels in {"agent": agents, "item": items}.items():
        for label in labels:
            note(
                f"dropped the totals at {label.place}"
                if drop
                else f"the {role} {shown(label.name)} has the sums of the others' values; "
                "if they are totals, use --totals drop"
            )
    return table.without(agents, items) if drop else table


def _end_in_sums(lines: Iterable[Sequence[Fraction]]) -> bool:
    """Whether the last value of each line is the sum of the others."""
    real_sums = 0  # of two or more terms: zeros and copies are too often chance
    for *terms, last in lines:
        if any(partial > last for partial in accumulate(terms)) or sum(terms) != last:
            return False
        real_sums += last not in terms and last > 0
    return real_sums >= 2
