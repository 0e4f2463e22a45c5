"""A broken rule, and the words in which it is told."""

from collections.abc import Iterable, Sequence
from decimal import Context, Decimal
from fractions import Fraction

from hereditary_mms.files.json.text import Json
from hereditary_mms.model.errors import shown
from hereditary_mms.model.names import some

LONGEST_FRACTION = 10**4


class IllegalError(Exception):
    """No legal run takes this step. `rule` is the rule of Runs.v that refuses it."""

    def __init__(self, algorithm: int, line: int, rule: str, reason: str, **witness: Json) -> None:
        super().__init__(reason)
        self.algorithm, self.line, self.rule, self.reason = algorithm, line, rule, reason
        self.witness = witness


def name(text: str) -> str:
    """An agent's or item's name, quoted if it could be misread in a sentence."""
    plain = len(text) <= 60 and text.replace("-", "").replace("_", "").replace(" #", "").isalnum()
    return text if plain else shown(text)


def braces(names: Sequence[str]) -> str:
    return "{" + some(list(map(name, names))) + "}"


def each_in_braces(bundles: Iterable[Sequence[str]]) -> str:
    return ", ".join(map(braces, bundles))


def number(exact: Fraction) -> str:
    """Exactly, unless it has been lowered so often that nobody could read it."""
    if exact.denominator < LONGEST_FRACTION:
        return str(exact)
    digits = len(str(int(exact))) + 5
    return f"about {Context(digits).divide(Decimal(exact.numerator), exact.denominator)}"
