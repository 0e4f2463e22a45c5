"""The choices that settle how an ambiguous file is read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from shlex import quote
from typing import Literal, TypeAlias, get_args

from hereditary_mms.model.errors import InputError, shown
from hereditary_mms.model.names import some as abridged
from hereditary_mms.model.numbers import Number

Layout: TypeAlias = Literal["wide", "long", "matrix", "no-header", "no-names", "choices"]
DecimalMark: TypeAlias = Literal["point", "comma"]
Totals: TypeAlias = Literal["drop", "keep"]
Repeated: TypeAlias = Literal["first", "last"]
CategoryValues: TypeAlias = str | Sequence[Number] | Mapping[str, Number]

Note: TypeAlias = Callable[[str], None]
"""Receives a sentence on each thing that a reader assumed or left out."""


@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    """See `load`."""

    layout: Layout | None = None
    transpose: bool = False
    sheet: str | None = None
    decimal: DecimalMark | None = None
    totals: Totals | None = None
    category_values: CategoryValues | None = None
    agent_column: str | None = None
    item_column: str | None = None
    value_column: str | None = None
    ignore_column: tuple[str, ...] = ()
    ignore_row: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    ranks: bool | None = None
    repeated: Repeated | None = None
    equal_agents: int | None = None
    budget: Fraction | None = None

    def __post_init__(self) -> None:
        kinds = {"layout": Layout, "decimal": DecimalMark, "totals": Totals, "repeated": Repeated}
        for name, choices in kinds.items():
            chosen = getattr(self, name)
            if chosen is not None and chosen not in get_args(choices):
                cause = f"use one of {', '.join(get_args(choices))}, not {shown(chosen)}"
                raise InputError(f"--{name}", cause)

    def refuse(self, form: str, *names: str) -> None:
        """An option that would have no effect is refused, as its user expects one."""
        for option in fields(self):
            if option.name in names and getattr(self, option.name) is not option.default:
                flag = "no-ranks" if option.name == "ranks" and not self.ranks else option.name
                raise InputError("", f"--{flag.replace('_', '-')} does not apply to {form}")

    def allow_only(self, form: str, *allowed: str) -> None:
        self.refuse(form, *(option.name for option in fields(self) if option.name not in allowed))


def some(names: Sequence[object], most: int = 6) -> str:
    """The first of `names`, quoted, for a message."""
    return abridged([shown(name) for name in names], most)


def advised(option: str, name: object) -> str:
    """`option` with a name from the file, as a shell needs it."""
    return f"{option} {quote(' '.join(str(name).split()))}"
