"""Names and numbers as text. A user's text stays text, and never steers what shows it."""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil


def printable(text: str) -> str:
    """`text` with control and direction characters spelt out, so they cannot steer a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def listed(names: Iterable[str]) -> str:
    """Names with commas between; one that could be misread in such a list is quoted."""
    return ", ".join(
        repr(name) if "," in name or name != name.strip() or not name else printable(name)
        for name in names
    )


def named(name: str, noun: str = "agent") -> str:
    """A bare number could be taken for a value, so it gets a noun."""
    return f"{noun} {name}" if name.isdecimal() else listed([name])


def quantity(number: Fraction) -> str:
    """Exactly: as a decimal where that is short, else as a fraction."""
    if number.denominator == 1 or 10**6 % number.denominator:
        return str(number)
    return decimal_floor(number, 6).rstrip("0")


def decimal_floor(number: Fraction, places: int = 2) -> str:
    """Rounded down, so that a lower bound stays one."""
    whole, part = divmod(int(number * 10**places), 10**places)
    return f"{whole}.{part:0{places}}"


def decimal_ceiling(number: Fraction, places: int = 2) -> str:
    return decimal_floor(Fraction(ceil(number * 10**places), 10**places), places)


def value_range(lower: Fraction, upper: Fraction) -> str:
    return quantity(lower) if lower == upper else f"{quantity(lower)} to {quantity(upper)}"


def ratio_range(bounds: tuple[Fraction, Fraction]) -> str:
    lower, upper = bounds
    if lower < upper:
        return f"between {decimal_floor(lower, 4)} and {decimal_ceiling(upper, 4)}"
    return str(lower) if lower.denominator == 1 else f"{lower} ({decimal_floor(lower, 4)})"
