"""Tables and styled text for a terminal, by rich."""

from collections.abc import Iterable
from typing import TextIO

from rich import box
from rich.console import Console, RenderableType
from rich.table import Column, Table

PIPED_WIDTH = 100


def table(*headers: str, right: Iterable[str] = (), rows: Iterable[Iterable[str]] = ()) -> Table:
    """A table whose cells wrap and are never cut. The columns named in `right` hold numbers."""
    numeric = set(right)
    columns = (
        Column(header, justify="right" if header in numeric else "left", overflow="fold")
        for header in headers
    )
    made = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in rows:
        made.add_row(*row)
    return made


def write(parts: Iterable[RenderableType], file: TextIO, width: int | None) -> None:
    """Text is never read as markup. With no `width`, that of the terminal is used."""
    console = Console(
        file=file, width=width, markup=False, emoji=False, highlight=False, force_jupyter=False
    )
    for part in parts:
        console.print(part, soft_wrap=isinstance(part, str))
