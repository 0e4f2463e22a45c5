"""The encoding behind examples and `bounded`: m real item values and any hereditary family.

It uses no axiom. Bundles are bit vectors, and every loop is written out.
"""

from collections.abc import Sequence
from fractions import Fraction

from hereditary_mms_proofs.logic.evaluation import Value, World, members
from hereditary_mms_proofs.logic.smtlib import (
    Encoding,
    Scope,
    Typed,
    as_sort,
    call,
    joined,
    smt_name,
)
from hereditary_mms_proofs.logic.solver import Solver
from hereditary_mms_proofs.logic.sorts import Vocabulary
from hereditary_mms_proofs.logic.terms import Term


class SmallSizes(Encoding):
    """There are `m` items, and no range is longer than `longest`."""

    def __init__(self, vocabulary: Vocabulary, m: int, longest: int) -> None:
        super().__init__(vocabulary)
        self.m, self.longest = m, longest

    def _bits(self, mask: int) -> str:
        return f"#b{mask:0{self.m}b}"

    def _by_bundle(self, prefix: str) -> str:
        """The table `prefix`0, `prefix`1, … at the bundle A."""

        def choose(bit: int, mask: int) -> str:
            if bit == self.m:
                return f"{prefix}{mask}"
            return call("ite", _has(bit), choose(bit + 1, mask | 1 << bit), choose(bit + 1, mask))

        return choose(0, 0)

    def preamble(self) -> list[str]:
        items, empty = range(self.m), self._bits(0)
        single = self._bits(1)
        for j in items[1:]:
            single = f"(ite (= x {j}) {self._bits(1 << j)} {single})"
        total = joined("+", [f"(ite {_has(j)} value{j} 0.0)" for j in items], "0.0")
        size = joined("+", [f"(ite {_has(j)} 1 0)" for j in items], "0")
        pair = "((A Bundle) (B Bundle))"
        lines = [
            f"(define-sort Item () Int) (define-sort Bundle () (_ BitVec {self.m}))",
            *(f"(declare-const value{j} Real) (assert (>= value{j} 0.0))" for j in items),
            f"(define-fun item ((x Int)) Item (ite (and (<= 0 x) (< x {self.m})) x 0))",
            f"(define-fun h.EMPTY () Bundle {empty})",
            f"(define-fun h.single ((x Item)) Bundle {single})",
            f"(define-fun h.join {pair} Bundle (bvor A B))",
            f"(define-fun h.meet {pair} Bundle (bvand A B))",
            f"(define-fun h.without {pair} Bundle (bvand A (bvnot B)))",
            f"(define-fun h.subset {pair} Bool (= (h.without A B) {empty}))",
            "(define-fun h.holds ((x Item) (A Bundle)) Bool (h.subset (h.single x) A))",
            f"(define-fun h.size ((A Bundle)) Int {size})",
            f"(define-fun h.w ((A Bundle)) Real {total})",
        ]
        return lines + (self._valuation() if {"indep", "v", "best"} & set(self.symbols) else [])

    def _valuation(self) -> list[str]:
        lines = ["(declare-const F0 Bool) (assert F0) (define-fun V0 () Real 0.0)"]
        lines.append("(define-fun larger ((a Real) (b Real)) Real (ite (< a b) b a))")
        for mask in range(1, 1 << self.m):
            smaller = [mask ^ 1 << j for j in members(mask)]
            most = f"V{smaller[0]}"
            for other in smaller[1:]:
                most = f"(larger V{other} {most})"
            lines += [
                f"(declare-const F{mask} Bool)",
                *(f"(assert (=> F{mask} F{other}))" for other in smaller),
                f"(define-fun V{mask} () Real (ite F{mask} (h.w {self._bits(mask)}) {most}))",
            ]
        return [
            *lines,
            f"(define-fun h.indep ((A Bundle)) Bool {self._by_bundle('F')})",
            f"(define-fun h.v ((A Bundle)) Real {self._by_bundle('V')})",
            "(declare-fun h.best (Bundle) Bundle)",
        ]

    def symbol(self, name: str, args: Sequence[Typed]) -> Typed:
        typed = super().symbol(name, args)
        if name == "best":
            best, bundle = typed.text, args[0].text
            facts = f"(h.subset {best} {bundle}) (h.indep {best}) (= (h.w {best}) (h.v {bundle}))"
            self.extras[f"(assert (and {facts}))"] = None
        return Typed(call("item", typed.text), "item") if typed.sort == "item" else typed

    def binder(self, head: str, variable: str, domain: Term, body: Term, scope: Scope) -> Typed:
        cases = [
            (guard, self.term(body, {**scope, variable: value}))
            for value, guard in self._cases(domain, scope)
        ]
        sort = cases[0][1].sort
        zero = "0" if sort == "int" else "0.0"
        operator, neutral = {
            "all": ("and", "true"),
            "any": ("or", "false"),
            "sum": ("+", zero),
            "union": ("bvor", "h.EMPTY"),
        }[head]
        parts = [call("ite", guard, case.text, neutral) for guard, case in cases]
        return Typed(joined(operator, parts, neutral), sort)

    def _cases(self, domain: Term, scope: Scope) -> list[tuple[Typed, str]]:
        """Each value that a loop's variable may take, and when it does."""
        if domain.head == "range":
            end = as_sort(self.term(domain.args[0], scope), "int")
            self.extras[f"(assert (<= {end} {self.longest}))"] = None
            return [(Typed(str(j), "int"), f"(< {j} {end})") for j in range(self.longest)]
        if domain.head == "bundles":
            return [(Typed(self._bits(mask), "bundle"), "true") for mask in range(1 << self.m)]
        items = [Typed(str(j), "item") for j in range(self.m)]
        if domain.head == "items":
            return [(item, "true") for item in items]
        bundle = self.term(domain, scope)
        return [(item, self.symbol("in", [item, bundle]).text) for item in items]

    def world(self, solver: Solver) -> World:
        """The solver's model, as plain Python values."""

        def lookup(name: str, arguments: Sequence[Value]) -> Value:
            sorts, sort = self.symbols[name]
            value = solver.value(smt_name(name), *map(_code, arguments, sorts))
            if sort == "item" and not 0 <= value < self.m:
                return Fraction(0)
            return members(int(value)) if sort == "bundle" else value

        family = {members(mask) for mask in range(1 << self.m) if solver.value(f"F{mask}")}
        values = tuple(solver.value(f"value{j}") for j in range(self.m))
        return World(lookup, values, frozenset(family | {frozenset()}))


def _code(value: Value, sort: str) -> int | Fraction:
    if isinstance(value, frozenset):
        return sum(1 << j for j in value)
    return value if sort == "real" else bool(value) if sort == "bool" else int(value)


def _has(item: int) -> str:
    return f"(= ((_ extract {item} {item}) A) #b1)"
