"""Agents and items are known by name, and a name is text."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from numbers import Integral
from typing import NamedTuple, TypeAlias, TypeVar

from hereditary_mms.model.errors import InputError, shown

Agent: TypeAlias = str
Item: TypeAlias = str
Bundle: TypeAlias = frozenset[Item]
Allocation: TypeAlias = Mapping[Agent, Bundle]
Name: TypeAlias = str | int
"""A name as a caller may write it: the integer 3 is the name "3"."""

K = TypeVar("K", bound=Name)
V = TypeVar("V")


class Renaming(NamedTuple):
    """The new name of each agent who stays, and of each item: none, one, or one a copy."""

    agents: Mapping[Agent, Agent]
    items: Mapping[Item, Sequence[Item]]

    def of(self, items: Iterable[Item]) -> tuple[Item, ...]:
        return tuple(new for item in items for new in self.items.get(item, ()))

    def by_item(self, mapping: Mapping[Item, V]) -> dict[Item, V]:
        return {new: mapping[item] for item, names in self.items.items() for new in names}

    def by_agent(self, mapping: Mapping[Agent, V]) -> dict[Agent, V]:
        return {new: mapping[agent] for agent, new in self.agents.items() if agent in mapping}


def to_name(name: object, place: str) -> str:
    if isinstance(name, str):
        return str(name)
    if isinstance(name, Integral) and not isinstance(name, bool):
        return str(name)
    raise InputError(place, f"a name is text or an integer, not {shown(name)}")


def to_names(names: Iterable[object], place: str) -> tuple[str, ...]:
    # Text is iterable, and would otherwise be read as one name a letter.
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise InputError(place, f"expected a list of names, not {shown(names)}")
    given = tuple(names)
    if set(map(type, given)) <= {str, int}:
        texts = tuple(map(str, given))
    else:
        texts = tuple(to_name(name, f"{place}[{index}]") for index, name in enumerate(given))
    return tuple(sorted(texts)) if isinstance(names, set | frozenset) else texts


def to_distinct_names(names: Iterable[object], place: str) -> tuple[str, ...]:
    texts = to_names(names, place)
    if len(set(texts)) < len(texts):
        repeated = next(text for text, count in Counter(texts).items() if count > 1)
        raise InputError(place, f"{shown(repeated)} appears twice")
    return texts


def to_pair(names: Iterable[Name], place: str) -> tuple[str, str]:
    pair = to_names(names, place)
    if len(pair) != 2:
        raise InputError(place, f"expected two names, not {len(pair)}")
    return pair[0], pair[1]


def by_name(mapping: Mapping[K, V] | Mapping[int, V], place: str) -> Iterator[tuple[str, V, str]]:
    """Each entry of `mapping` as (name, value, place of the value)."""
    if not isinstance(mapping, Mapping):
        raise InputError(place, f"expected a mapping from names, not {shown(mapping)}")
    for name, value in zip(to_distinct_names(mapping, place), mapping.values(), strict=True):
        yield name, value, child(place, name)


def child(place: str, name: str) -> str:
    """The place of the entry `name` in the mapping at `place`."""
    plain = name.replace("-", "").replace("_", "").isalnum() and len(name) <= 60
    return f"{place}.{name}" if plain else f"{place}[{shown(name)}]"


def numbered(count: int) -> tuple[str, ...]:
    """The paper's names: "1" to `count`."""
    return tuple(str(number) for number in range(1, count + 1))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some(parts: Sequence[str], most: int = 20) -> str:
    """A list for a sentence, which says so if it leaves some out."""
    more = f" and {len(parts) - most:,} more" if len(parts) > most else ""
    return ", ".join(parts[:most]) + more


def braces(items: Sequence[Item]) -> str:
    return "{" + some(items) + "}"


def nearest(name: str, known: Iterable[str]) -> str:
    """A hint to append to a message about a misspelt name, or nothing."""
    names = sorted(known)
    same = [other for other in names if other.casefold() == name.strip().casefold()]
    close = same or get_close_matches(name[:200], names, n=1)
    return f" (did you mean {shown(close[0])}?)" if close else ""


def require_known(names: Iterable[str], known: Collection[str], what: str, place: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(place, f"unknown {what} {shown(name)}{nearest(name, known)}")


def require_each(names: Collection[str], known: Collection[str], what: str, place: str) -> None:
    """`names` are exactly the `known` ones."""
    require_known(names, known, what, place)
    for name in known:
        if name not in names:
            raise InputError(place, f"{what} {shown(name)} is missing")
