"""Names and numbers in sentences."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, partial

from hereditary_mms.display.text import decimal_floor, listed, named, quantity
from hereditary_mms.model.names import Item

LONGEST_EXACT = 8
"""Characters. An estimate that was lowered 100 times has hundreds of digits."""
MOST_PLACES = 30
LONGEST_LIST = 12

agent, item = named, partial(named, noun="item")


@lru_cache(maxsize=4096)
def number(value: Fraction, places: int = 2) -> str:
    """Exactly where that is short, and otherwise rounded and marked with ≈."""
    if value.denominator == 1:
        return str(value)
    if value.denominator < 10**LONGEST_EXACT:
        exact = quantity(value)
        if len(exact) <= (3 if "/" in exact else LONGEST_EXACT):
            return exact
    while value * 10**places < 10:
        places += 1
    shown = decimal_floor(value + Fraction(1, 2 * 10**places), places)
    return shown if Fraction(shown) == value else f"≈{shown}"


def versus(left: Fraction, right: Fraction, right_name: str = "") -> str:
    """The two numbers with <, = or > between, and digits enough to bear that out."""
    places = 2
    while 0 < abs(left - right) * 10**places < 1 and places < MOST_PLACES:
        places += 1
    sign = "<" if left < right else "=" if left == right else ">"
    return " ".join(filter(None, [number(left, places), sign, right_name, number(right, places)]))


def times(factor: Fraction, value: Fraction) -> str:
    given, product = number(value), number(factor * value)
    sign = "≈" if "≈" in given + product else "="
    return f"{factor} × {given.lstrip('≈')} {sign} {product.lstrip('≈')}"


def series(parts: Sequence[str], between: str = ", ") -> str:
    """The parts, cut where they are too many to read."""
    if len(parts) > LONGEST_LIST:
        parts = [*parts[: LONGEST_LIST - 2], f"and {len(parts) - LONGEST_LIST + 2} more"]
    return between.join(parts)


def braces(items: Sequence[Item]) -> str:
    return "{" + series([listed([name]) for name in items]) + "}"


def ordinal(n: int) -> str:
    endings = {} if n % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}
    return f"{n}{endings.get(n % 10, 'th')}"
