"""Sets of small numbers, held as the bits of an integer."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from operator import getitem, or_


def members(bits: int) -> list[int]:
    """In rising order."""
    if bits.bit_count() > 12:
        return [index for index, digit in enumerate(f"{bits:b}"[::-1]) if digit == "1"]
    found = []
    while bits:
        found.append(highest := bits.bit_length() - 1)
        bits ^= 1 << highest
    found.reverse()
    return found


def bits_of(indices: Iterable[int]) -> int:
    bits = 0
    for index in indices:
        bits |= 1 << index
    return bits


def in_rising_order(numbers: Sequence[int]) -> tuple[list[int], list[int]]:
    """`numbers` sorted, and for each k the indices of the first k of them, as bits."""
    order = sorted(range(len(numbers)), key=numbers.__getitem__)
    return sorted(numbers), list(accumulate((1 << index for index in order), or_, initial=0))


def adder(numbers: Sequence[int]) -> Callable[[int], int]:
    """Bits → the sum of their `numbers`, by looking up a byte at a time."""
    tables = []
    for start in range(0, len(numbers), 8):
        table = [0]
        for number in numbers[start : start + 8]:
            table += [entry + number for entry in table]
        tables.append(table)
    size = len(tables)
    if size <= 5:  # written out, it is three times as quick
        a, b, c, d, e = tables + [[0]] * (5 - size)
        return lambda x: (
            a[x & 255] + b[x >> 8 & 255] + c[x >> 16 & 255] + d[x >> 24 & 255] + e[x >> 32]
        )
    return lambda bits: sum(map(getitem, tables, bits.to_bytes(size, "little")))


def transposed(rows: Sequence[int], width: int) -> list[int]:
    """For each column below `width`, the rows that have its bit. Text slicing does it in C."""
    top = 1 << width
    text = "".join([bin(row | top) for row in reversed(rows)])
    stride = width + 3  # each row starts with "0b1"
    return [int(text[stride - 1 - column :: stride] or "0", 2) for column in range(width)]
