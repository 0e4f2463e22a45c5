"""Algorithms 2 and 5 as loop invariants, for every choice of theirs and of a legal oracle.

H and L are M_H and M_L, t is the threshold αμ*, and items above `cut` are high-valued. S holds
the s single items made bundles, and D the items of the q other bundles, allocated or made.
"""

from collections.abc import Sequence

from hereditary_mms_proofs.checkers.steps import Argument, Change, Have, Induction, Use
from hereditary_mms_proofs.claims.counting import MMS_PARTITION, PARTS_LEFT, REMOVED
from hereditary_mms_proofs.claims.section_2 import LEGAL

STATE = "M H L S D: bundle; s q: int; t: real"
INVARIANT = {
    "invariant(H, L, S, D, s, q, cut)": "H | L == M - S - D and size(S) <= s and q >= 0"
    " and w(D) <= q*(t + cut)"
    " and all(v({x}) > cut for x in H) and all(v({x}) <= cut for x in L)"
}

START = Argument(
    "Lines 1 and 2 set up the invariant",
    let="M H L: bundle; ell: int; t cut: real; C: int -> bundle",
    define={**INVARIANT, "Gone": "union(C(j) for j in range(ell))"},
    assume=[
        "ell >= 0",
        "all(w(C(j)) <= t + cut for j in range(ell))",
        "subset(H, M - Gone) and all((x in H) == (v({x}) > cut) for x in M - Gone)",
        "L == M - Gone - H",
    ],
    proof=[Use(REMOVED, {"k": "ell", "c": "t + cut"})],
    show=["invariant(H, L, EMPTY, Gone, 0, ell, cut)"],
)

SINGLE = Argument(
    "Lines 3 to 6 make an independent bundle worth t, and keep the invariant",
    let=f"{STATE}; cut: real; y: item",
    define=INVARIANT,
    assume=["invariant(H, L, S, D, s, q, cut)", "t > 0", "y in H and v({y}) >= t"],
    proof=[Have("y in best({y})")],
    show=[
        "indep({y}) and w({y}) >= t and y not in S | D",
        "invariant(H - {y}, L, S | {y}, D, s + 1, q, cut)",
    ],
)

OVERSHOOT = Argument(
    "A pruned bundle overshoots t by at most one low-valued item",
    let="A B Seed L: bundle; t cut: real",
    assume=[
        "cut >= 0 and all(v({x}) <= cut for x in L)",
        "v(Seed) <= t",
        "indep(A) and subset(A, Seed | L) and subset(B, A)",
        "all(w(B - {x}) < t for x in B)",
    ],
    proof=[
        Have("indep(B)"),
        Have("all(w(B & {x}) <= v({x}) and indep(B & {x}) for x in B)"),
        Have("subset(B, Seed) or w(B) <= t + cut"),
    ],
    show=["indep(B) and w(B) <= t + cut"],
    too_strong=Change({"t + cut": "t + 9*cut/10"}),
)

GATHER = Argument(
    "Lines 7 to 15 make an independent bundle worth t, keep the invariant, and use up an item",
    let=f"{STATE}; cut: real; Seed A B: bundle",
    define=INVARIANT,
    assume=[
        "invariant(H, L, S, D, s, q, cut)",
        "t > 0 and cut >= 0",
        "subset(Seed, H) and v(Seed) <= t",
        "indep(A) and subset(A, Seed | L)",
        "subset(B, A) and w(B) >= t and all(w(B - {x}) < t for x in B)",
    ],
    proof=[Use(OVERSHOOT), Have("indep(B) and w(B) <= t + cut"), Have("subset(B, H | L)")],
    show=[
        "indep(B) and B & (S | D) == EMPTY",
        "invariant(H - B, L - B, S, D | B, s, q + 1, cut)",
        "size((H | L) - B) < size(H | L)",
    ],
    example=["q == 0"],
)

_ORACLE = "eps: real; ask: bundle -> bundle"
_SHORT = {**LEGAL, "short(X)": "legal(X) and w(ask(X)) < t"}
_LOOP_ENDED = ("all(short({x} | L) for x in H)", "short(L)")
E1 = Change({"short(L)": "True"}, "line 7 never tries the low-valued items alone", "E1")
_TWO_HIGH = {"two_high(Q)": "any(x != y and x in H and y in H for x in Q for y in Q)"}

TWO_HIGH_ITEMS = Argument(
    "When phase one ends, an intact part holds two high-valued items",
    let=f"H L Q: bundle; t: real; {_ORACLE}",
    define={**_SHORT, **_TWO_HIGH},
    assume=["eps < 1", *_LOOP_ENDED, "indep(Q) and w(Q & (H | L)) >= t/(1 - eps)", "t > 0"],
    proof=[
        Have("indep(Q & (H | L))"),
        Have("any(x not in L for x in Q & (H | L))"),
        Have("all(not subset(Q & (H | L), {x} | L) for x in H)"),
        Have("any(x in H for x in Q & (H | L))"),
        Have("all(any(x != y and y in H for y in Q & (H | L)) for x in H)"),
    ],
    show=["two_high(Q)"],
    example=["eps == 0", "all(v({x}) <= t/2 for x in L)", "all(t/2 < v({x}) < t for x in H)"],
    printed=E1,
)

_ENDED = f"{STATE}; n: int; mu: real; P: int -> bundle; {_ORACLE}"
_ENDED_TERMS = {
    **INVARIANT,
    **_SHORT,
    **_TWO_HIGH,
    "parts_with_a_pair(k)": "sum(1 if two_high(P(j)) else 0 for j in range(k))",
}
_ENDED_TOO_EARLY = (
    *MMS_PARTITION,
    "invariant(H, L, S, D, s, q, t/2)",
    *_LOOP_ENDED,
    "s >= 0 and s + q < n",
)
"""Phase one has ended, and fewer than n bundles are allocated or made."""

ENOUGH_PAIRS = Argument(
    "If the counting inequality holds, phase two finds a pair for each missing bundle",
    let=_ENDED,
    define=_ENDED_TERMS,
    assume=[*_ENDED_TOO_EARLY, "t > 0 and eps < 1", "t/(1 - eps) + (t + t/2)*(n - 1)/n <= mu"],
    proof=[
        Use(PARTS_LEFT, {"R": "H | L", "need": "t/(1 - eps)", "c": "t + t/2"}),
        Induction(
            "parts_with_a_pair(i) >="
            " sum(1 if w(P(j) & (H | L)) >= t/(1 - eps) else 0 for j in range(i))",
            "n",
            using=[Use(TWO_HIGH_ITEMS, {"Q": "P(i)"})],
        ),
    ],
    show=["parts_with_a_pair(n) >= n - s - q"],
    example=["n == 2", "eps == 0", "q == 0"],
)


def enough_pairs_with(
    title: str,
    *constants: str,
    bounds: str = "t > 0",
    also: Sequence[str] = (),
    items: int = 4,
    example: str = "eps == 1/3",
) -> Argument:
    """`ENOUGH_PAIRS` for `constants` that tie ε, the estimate and t to n and μ."""
    return Argument(
        title,
        let=f"{_ENDED}; est: real",
        define=_ENDED_TERMS,
        assume=[*_ENDED_TOO_EARLY, *constants],
        proof=[Have(bounds), Have("t/(1 - eps) + (t + t/2)*(n - 1)/n <= mu"), Use(ENOUGH_PAIRS)],
        show=["parts_with_a_pair(n) >= n - s - q", *also],
        items=items,
        example=["n == 2", example, "q == 0"],
    )


_PAIR = "x != y and t/2 < v({x}) < t and t/2 < v({y}) < t"

PAIR_IS_AN_EDGE = Argument(
    "With ε ≤ 1/3, line 16 joins two high-valued items just when they are independent",
    let=f"x y: item; t: real; {_ORACLE}",
    define=LEGAL,
    assume=["0 <= eps <= ONE_THIRD", _PAIR, "legal({x, y})"],
    proof=[
        Have("x in best({x}) and y in best({y})"),
        Have("w({x}) == v({x}) and w({y}) == v({y})"),
        Have("w({x, y}) == w({x}) + w({y})"),
        Have("implies(indep({x, y}), w({x}) > v({x, y})/3 and w({y}) > v({x, y})/3)"),
        Have("w(ask({x, y})) >= 2*v({x, y})/3"),
        Have("ask({x, y}) == {x, y} or w(ask({x, y})) <= w({x}) or w(ask({x, y})) <= w({y})"),
    ],
    show=["(w(ask({x, y})) >= t) == indep({x, y})", "w({x, y}) > t"],
    too_strong=Change({"eps <= ONE_THIRD": "eps <= 7/20"}),
)


def pair_is_tested(printed: Change | None = None) -> Argument:
    return Argument(
        "For any ε, a test for pairs joins just the independent ones, and they are worth t",
        let=f"x y: item; t: real; {_ORACLE}",
        define={**LEGAL, "edge": "indep({x, y})"},
        assume=["0 <= eps < 1", _PAIR, "legal({x, y})"],
        proof=[Have("x in best({x}) and y in best({y})"), Have("{x} & {y} == EMPTY")],
        show=["edge == (v({x, y}) >= t)", "w({x, y}) > t"],
        example=["eps == 1/2"],
        printed=printed,
    )


STEPS = (START, SINGLE, GATHER, ENOUGH_PAIRS, PAIR_IS_AN_EDGE)
LINKS = (
    "The invariant holds throughout, by induction on the bundles made. In line 8 the seed is one "
    "high-valued item, which lines 3 to 6 left below t, or is empty. The bundle need not keep "
    "its seed; it has at most one high-valued item.",
    "The parts of the MMS partition are first made independent (Lemma 2.1).",
    "M_H only shrinks, so the items of phase two are below t as well.",
    "Pairs from different parts are disjoint, so a maximum matching has at least that many edges.",
)
