"""What kind of thing each name stands for."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias
from unicodedata import normalize

from hereditary_mms import InputError

SORTS = ("int", "real", "bool", "item", "bundle")
"""With a capital, each is the name of its sort in SMT-LIB."""
NUMBERS = ("int", "real")
_RESERVED = ("True", "False", "implies", "neg", "chain", "range", "items", "bundles")


class Signature(NamedTuple):
    arguments: tuple[str, ...]
    result: str


Vocabulary: TypeAlias = Mapping[str, Signature]

BUILT_IN: Vocabulary = {
    "EMPTY": Signature((), "bundle"),
    "single": Signature(("item",), "bundle"),
    "in": Signature(("item", "bundle"), "bool"),
    "subset": Signature(("bundle", "bundle"), "bool"),
    "|": Signature(("bundle", "bundle"), "bundle"),
    "&": Signature(("bundle", "bundle"), "bundle"),
    "without": Signature(("bundle", "bundle"), "bundle"),
    "size": Signature(("bundle",), "int"),
    "w": Signature(("bundle",), "real"),
    "indep": Signature(("bundle",), "bool"),
    "v": Signature(("bundle",), "real"),
    "best": Signature(("bundle",), "bundle"),
}
"""Finite sets, and one agent's view of them: `w` adds her item values, `indep` is her family F,
`v` is her valuation, and `best(B)` is an independent subset of B that attains v(B)."""


def declare(text: str) -> dict[str, Signature]:
    """Groups of names with their sorts, between semicolons.

    >>> declare("n k: int; P: int -> bundle")["P"]
    Signature(arguments=('int',), result='bundle')
    """
    vocabulary: dict[str, Signature] = {}
    for group in filter(str.strip, text.split(";")):
        names, _, kind = group.partition(":")
        if not (sorts := kind.replace("->", " ").split()):
            raise InputError("let", f"give the kind of {names.strip()}, as in 'A B: bundle'")
        *arguments, result = sorts
        for name in normalize("NFKC", names).split():  # as Python reads a name
            taken = name in vocabulary or name in BUILT_IN or name in _RESERVED
            if taken or not name.isidentifier() or not set(sorts) <= set(SORTS):
                raise InputError("let", f"cannot declare {name} as {kind.strip()}")
            vocabulary[name] = Signature(tuple(arguments), result)
    return vocabulary
