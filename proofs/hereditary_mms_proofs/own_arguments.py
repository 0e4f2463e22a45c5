"""A reader's own statement about bundles, checked as the ledger checks the paper's."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import product
from typing import TypeAlias, TypedDict

from hereditary_mms import InputError, Instance, Sets
from hereditary_mms.model.errors import shown
from hereditary_mms.model.names import counted, numbered
from hereditary_mms.model.numbers import to_integer
from hereditary_mms_proofs.checkers.arguments import ArgumentChecker
from hereditary_mms_proofs.checkers.examples import Search, shown_point
from hereditary_mms_proofs.checkers.outcomes import Status
from hereditary_mms_proofs.checkers.steps import (
    Argument,
    Chain,
    Example,
    Facts,
    Have,
    Induction,
    ProofLine,
    Use,
)
from hereditary_mms_proofs.claims import CLAIMS
from hereditary_mms_proofs.ledger.statuses import Ledger
from hereditary_mms_proofs.logic.evaluation import Value, World, members
from hereditary_mms_proofs.logic.sorts import Signature, Vocabulary, declare
from hereditary_mms_proofs.logic.terms import parse, written_arguments, written_conjuncts
from hereditary_mms_proofs.own_text import reading, require_one_spelling

MOST_ITEMS = 6
Hint: TypeAlias = str | tuple[str, str] | ProofLine
Plain: TypeAlias = Fraction | bool | str | tuple[str, ...]


@dataclass(frozen=True)
class Answer:
    """`status` is proved, refuted or unknown, and `reason` says why."""

    status: Status
    reason: str
    instance: Instance | None = None
    """If refuted: one agent, named "1", whose values and set system break the statement."""
    witness: Mapping[str, Plain] = field(default_factory=dict)
    """If refuted: what the names stand for, such as "B" or "P(0)"."""
    warning: str | None = None

    def __str__(self) -> str:
        return f"{self.status}: {self.reason}"


class Statement(TypedDict):
    """The arguments of `check_argument`."""

    let: str
    define: dict[str, str]
    assume: list[str]
    show: list[str]
    proof: list[Hint]
    mention: list[str]
    example: list[str]
    items: int


def check_argument(
    *,
    let: str,
    show: Sequence[str],
    assume: Sequence[str] = (),
    define: Mapping[str, str] | None = None,
    proof: Sequence[Hint] = (),
    mention: Sequence[str] = (),
    example: Sequence[str] = (),
    items: int = 4,
) -> Answer:
    """Whether `assume` implies all of `show`, for every hereditary system and all values.

    Formulas are in the language of docs/proof-steps.md. They are parsed, and never run.

    Args:
        let: the names and their kinds, such as "A B: bundle; x: item; t: real; P: int -> bundle".
        define: abbreviations, such as {"small(B)": "w(B) < t"}.
        proof: hints. Each is a formula to derive first, or a pair of a formula in i and the
            whole number up to which it holds by induction. One that is not derived is not used.
        mention: terms, such as "w(A - B)", that z3 should think of on its way to `show`.
        example: conditions under which to look for examples first, such as "n == 2".
        items: a counterexample is sought among at most this many, up to 6.

    Warns, and answers unknown, if the hypotheses contradict each other. Raises `InputError`
    for text outside the language.

    >>> print(check_argument(let="A B: bundle", assume=["subset(A, B)"], show=["v(A) <= v(B)"]))
    proved: z3 derived it for all sizes
    """
    define = {} if define is None else define
    if not isinstance(let, str) or not isinstance(define, Mapping):
        raise InputError("", "expected text for `let`, and a dict for `define`")
    require_one_spelling([let])
    if not show:
        raise InputError("show", "there is nothing to check")
    if not isinstance(proof, list | tuple):
        raise InputError("proof", "expected a list of hints")
    if (most := to_integer(items, "items", least=1)) > MOST_ITEMS:
        raise InputError("items", f"a counterexample is sought among at most {MOST_ITEMS}")
    hints = list(map(_line, proof))
    hinted = [x.formula for x in hints if not isinstance(x, Use)]
    lists = {"assume": assume, "show": show, "mention": mention, "example": example}
    with reading(**lists, define=[*define, *define.values()], proof=hinted):
        stated = Argument("", let=let, define=define, assume=assume, show=show, items=most)
        answer = _answer(replace(stated, proof=hints, mention=mention, example=example))
    if answer.warning:
        warnings.warn(answer.warning, stacklevel=2)
    return answer


def ledger_step(claim: str, title: str) -> Statement:
    """The step of `claim` whose title has the words `title`, to edit and pass to `check_argument`.

    Each hypothesis is an entry of its own. Raises `InputError` unless just one step matches.

    >>> ledger_step("theorem-4.5", "does not like")["assume"]
    ['indep(C)', 'v(C) < t', 'cut >= 0']
    """
    if not isinstance(claim, str) or not isinstance(title, str):
        raise InputError("", "expected the id of a claim and some words of a title, as text")
    ledger = Ledger(CLAIMS)
    steps = [
        step
        for step in ledger.steps(*ledger.claims([claim.lower()]))
        if isinstance(step, Facts | Chain | Argument) and not isinstance(step, Example)
    ]
    found = [step for step in steps if title.casefold() in step.title.casefold()]
    found = [step for step in found if step.title == title] or found
    if len(found) != 1:
        choices = "".join(f"\n  {step.title}" for step in found or steps)
        raise InputError("title", f"{shown(title)} must match one of these steps:{choices}")
    step = found[0] if isinstance(found[0], Argument) else _as_argument(found[0])
    return Statement(
        let=step.let,
        define=dict(step.define),
        assume=[part for text in step.assume for part in written_conjuncts(text)],
        show=list(step.show),
        proof=list(step.proof),
        mention=list(step.mention),
        example=list(step.example),
        items=step.items,
    )


def _as_argument(step: Facts | Chain) -> Argument:
    """A chain is there to show its first line, from the last if it solves for that."""
    names = sorted({name for text in step.where for name in parse(text).names()} - set(step.define))
    let = "; ".join(f"{x}: {'int' if x in step.integers.split() else 'real'}" for x in names)
    assume = [text for text in step.where if parse(text).args]
    if isinstance(step, Chain) and step.solves:
        assume.append(step.lines[-1])
    show = step.lines[:1] if isinstance(step, Chain) else step.lines
    return Argument(step.title, let=let, define=step.define, assume=assume, show=show, items=1)


def _line(hint: Hint) -> ProofLine:
    match hint:
        case str():
            return Have(hint)
        case (str(formula), str(up_to)):
            return Induction(formula, up_to)
        case Have() | Use() | Induction():
            return hint
    raise InputError("proof", f"expected a formula, or a pair for an induction, not {shown(hint)}")


def _answer(argument: Argument) -> Answer:
    ledger = Ledger(CLAIMS)

    def checker(*show: str, mention: Sequence[str] = ()) -> ArgumentChecker:
        asked = replace(argument, show=show, mention=[*argument.mention, *mention])
        return ArgumentChecker(asked, lambda used: ledger.outcome(used).status)

    underived = checker(*argument.show).underived()
    example = checker().smallest_example("True")
    if underived is not None:
        for goal in argument.show:
            if found := checker().smallest_example(f"not ({goal})"):
                return _refuted(checker().pretty(goal), found, declare(argument.let))
        if pieces := _pieces(argument, checker()):
            underived = checker(*argument.show, mention=pieces).underived()
    warning, few = None, counted(argument.items, "item")
    if example is None:
        if checker("0 == 1").underived() is None:
            warning = "the hypotheses contradict each other, so anything would follow"
            return Answer(Status.UNKNOWN, warning, warning=warning)
        warning = (
            f"no example of the hypotheses was found among {few}, so they may contradict each other"
        )
    if underived is None:
        # To z3 no sort is empty, and only a loop over all items or bundles can tell.
        texts = (*argument.assume, *argument.show, *argument.define.values())
        loops = {term.head for text in texts for term in parse(text).walk()} & {"items", "bundles"}
        reason = "z3 derived it for all sizes" + " from one item up" * bool(loops)
        return Answer(Status.PROVED, reason, warning=warning)
    reason = f"z3 did not derive {underived}, and found no counterexample among {few}"
    return Answer(Status.UNKNOWN, reason, warning=warning)


def _pieces(argument: Argument, checker: ArgumentChecker) -> list[str]:
    """Most proofs about v(S) cut the best subset of S along another bundle."""
    names = declare(argument.let)
    bundles = [name for name, kind in names.items() if kind == Signature((), "bundle")]
    valued = (
        s for text in (*argument.assume, *argument.show) for s in written_arguments(text, "v")
    )
    return [
        f"{function}(best({whole}) {cut} {bundle})"
        for whole in dict.fromkeys(valued)
        if parse(whole).names() <= set(names) and checker.is_closed(f"best({whole})")
        for function, cut, bundle in product(("w", "indep"), "&-", bundles)
    ]


def _refuted(goal: str, found: Search, vocabulary: Vocabulary) -> Answer:
    assert found.world is not None
    witness = {}
    for (symbol, args), value in found.read.items():
        if signature := vocabulary.get(symbol):
            witness[symbol + shown_point(args, signature)] = _plain(value, signature.result)
    reason = f"{goal} fails" + (f" at {found.text}" if found.text else "")
    return Answer(Status.REFUTED, reason, _confirmed(found.world), witness)


def _plain(value: Value, sort: str) -> Plain:
    if isinstance(value, frozenset):
        return tuple(str(j + 1) for j in sorted(value))
    return bool(value) if sort == "bool" else str(value + 1) if sort == "item" else value


def _confirmed(world: World) -> Instance:
    """The library must agree with the replay on the value and independence of every bundle."""
    names = numbered(len(world.values))
    sets = Sets([names[j] for j in sorted(maximal)] for maximal in world.maximal_sets())
    instance = Instance([list(world.values)], sets)
    for bundle in map(members, range(1 << len(names))):
        named = [names[j] for j in bundle]
        assert instance.value("1", named) == world.value(bundle)
        assert instance.is_independent("1", named) == (bundle in world.family)
    return instance
