"""The encoding behind `proved`: items and bundles are abstract, so `unsat` holds for all sizes."""

from collections.abc import Iterable

from hereditary_mms import InputError
from hereditary_mms_proofs.logic import axioms
from hereditary_mms_proofs.logic.smtlib import (
    Encoding,
    Scope,
    Typed,
    as_sort,
    call,
    declaration,
    joined,
    smt_name,
)
from hereditary_mms_proofs.logic.sorts import BUILT_IN, Signature, Vocabulary, declare
from hereditary_mms_proofs.logic.terms import Term, parse


class AllSizes(Encoding):
    """`mention` lists terms that the axioms should be applied to. It asserts nothing of them."""

    def __init__(self, vocabulary: Vocabulary, mention: Iterable[Term] = ()) -> None:
        super().__init__(vocabulary)
        self._series: dict[tuple[str, Typed], str] = {}
        for at, term in enumerate(mention):
            typed = self.term(term, {})
            self.extras[declaration(f"mention{at}", Signature((typed.sort,), "bool"))] = None
            self.extras[f"(assert (mention{at} {typed.text}))"] = None

    def preamble(self) -> list[str]:
        lines: dict[axioms.Axiom, str] = {}
        for symbol, group in axioms.BY_SYMBOL.items():
            if symbol in self.symbols:
                lines |= {axiom: self._axiom(axiom) for axiom in group}
        built_in = [declaration(smt_name(n), s) for n, s in self.symbols.items() if n in BUILT_IN]
        return ["(declare-sort Item 0)", "(declare-sort Bundle 0)", *built_in, *lines.values()]

    def _axiom(self, axiom: axioms.Axiom) -> str:
        formula = parse(axiom.formula)
        scope = {
            name: Typed(f"?{name}", signature.result)
            for name, signature in declare(axioms.VARIABLES).items()
            if name in formula.names()
        }
        text = self.term(formula, scope).text
        if not scope:
            return call("assert", text)
        variables = " ".join(f"({typed.text} {typed.sort.title()})" for typed in scope.values())
        patterns = " ".join(
            f":pattern ({' '.join(self.term(parse(part), scope).text for part in trigger)})"
            for trigger in axiom.triggers
        )
        return f"(assert (forall ({variables}) (! {text} {patterns})))"

    def binder(self, head: str, variable: str, domain: Term, body: Term, scope: Scope) -> Typed:
        if head in ("sum", "union"):
            return self._partial_result(head, variable, domain, body, scope)
        if domain.head == "range" and domain.args[0].head.isdecimal():  # a few cases: list them
            cases = (Typed(str(j), "int") for j in range(int(domain.args[0].head)))
            parts = [as_sort(self.term(body, {**scope, variable: j}), "bool") for j in cases]
            link, neutral = ("and", "true") if head == "all" else ("or", "false")
            return Typed(joined(link, parts, neutral), "bool")
        depth = 1 + max((int(t.text[2:]) for t in scope.values() if t.text[:2] == "??"), default=0)
        sort = {"range": "int", "bundles": "bundle"}.get(domain.head, "item")
        bound = Typed(f"??{depth}", sort)
        if domain.head == "range":
            end = as_sort(self.term(domain.args[0], scope), "int")
            guard = f"(and (<= 0 {bound.text}) (< {bound.text} {end}))"
        elif domain.head in ("items", "bundles"):
            guard = "true"
        else:
            guard = self.symbol("in", [bound, self.term(domain, scope)]).text
        inner = as_sort(self.term(body, {**scope, variable: bound}), "bool")
        quantifier, link = ("forall", "=>") if head == "all" else ("exists", "and")
        text = f"({quantifier} (({bound.text} {sort.title()})) ({link} {guard} {inner}))"
        return Typed(text, "bool")

    def _partial_result(
        self, head: str, variable: str, domain: Term, body: Term, scope: Scope
    ) -> Typed:
        """A sum or union over j < t is a function of t, known by its value at 0 and at t + 1."""
        if domain.head != "range" or set(scope) & (domain.names() | body.names() - {variable}):
            raise InputError("formula", f"'{head}' needs a range, and no variable of an outer loop")
        generic = self.term(body, {variable: Typed("??0", "int")})
        function = self._series.setdefault((head, generic), f"{head}{len(self._series)}")
        self.extras[declaration(function, Signature(("int",), generic.sort))] = None

        def up_to(end: Term) -> Typed:
            return Typed(call(function, as_sort(self.term(end, {}), "int")), generic.sort)

        end = domain.args[0]
        if end == Term("0"):
            start = self.term(Term("0" if head == "sum" else "EMPTY"), {})
            self.extras[f"(assert (= {up_to(end).text} {as_sort(start, generic.sort)}))"] = None
        elif end.head == "+" and end.args[1] == Term("1"):
            last = self.term(end.args[0], {})
            parts = [
                up_to(end.args[0]),
                Typed(generic.text.replace("??0", last.text), generic.sort),
            ]
            grown = self._operation("+" if head == "sum" else "|", parts).text
            self.extras[f"(assert (=> (<= 0 {last.text}) (= {up_to(end).text} {grown})))"] = None
        return up_to(end)
