"""Formulas as trees. They are written in Python's syntax, and never executed."""

import ast
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce

from hereditary_mms import InputError
from hereditary_mms.model.errors import shown

BINDERS = ("all", "any", "sum", "union")
"""Their arguments are a variable, what it ranges over, and a body."""
RELATIONS = ("<", "<=", "==", ">=", ">")
MAX_EXPONENT = 20
MAX_COPIES = MAX_EXPONENT**3
_ARITIES = {"range": 1, "implies": 2, "neg": 1, "items": 0, "bundles": 0}

_OPERATORS: Mapping[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Mod: "%",
    ast.BitOr: "|",
    ast.BitAnd: "&",
    ast.And: "and",
    ast.Or: "or",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Eq: "==",
    ast.GtE: ">=",
    ast.Gt: ">",
    ast.NotEq: "!=",
    ast.In: "in",
    ast.NotIn: "not in",
}


@dataclass(frozen=True)
class Term:
    """`head` is a whole number, a name, an operator or a binder."""

    head: str
    args: tuple["Term", ...] = ()

    def walk(self) -> Iterator["Term"]:
        yield self
        for arg in self.args:
            yield from arg.walk()

    def names(self) -> set[str]:
        return {term.head for term in self.walk() if not term.args and term.head.isidentifier()}

    def free(self) -> set[str]:
        """Every head, but for a variable inside its own loop."""
        if self.head in BINDERS and self.args:
            return self.args[1].free() | self.args[2].free() - {self.args[0].head}
        return {self.head}.union(*(arg.free() for arg in self.args))

    def conjuncts(self) -> tuple["Term", ...]:
        """The links of `a < b <= c`, or the parts of a conjunction."""
        if self.head not in ("and", "chain"):
            return (self,)
        return tuple(part for arg in self.args for part in arg.conjuncts())

    def is_quantified(self) -> bool:
        return any(term.head in ("all", "any") for term in self.walk())


def apply(head: str, *args: Term) -> Term:
    return Term(head, args)


def conjunction(terms: tuple[Term, ...]) -> Term:
    return Term("and", terms) if terms else Term("True")


def number(value: Fraction) -> Term:
    size = Term(str(abs(value.numerator)))
    if value.denominator != 1:
        size = apply("/", size, Term(str(value.denominator)))
    return apply("neg", size) if value < 0 else size


@cache
def parse(text: str) -> Term:
    """Raises `InputError` for text outside the language."""
    try:
        node = ast.parse(f"({text})", mode="eval").body
        ast.parse(f"[{text}]")  # "a) or (b" would change its meaning inside a longer formula
        return _term(node)
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        cause = error.msg if isinstance(error, SyntaxError) else "it is too long, or is not text"
        raise InputError("formula", f"cannot read {shown(text)}: {cause}") from None


def written_conjuncts(text: str) -> list[str]:
    """The parts of `a and b`, as they are written."""
    node = ast.parse(source := f"({text})", mode="eval").body
    if not (isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And)):
        return [text]
    return [ast.get_source_segment(source, part) or "" for part in node.values]


def written_arguments(text: str, function: str) -> list[str]:
    """What `function` is applied to in `text`."""
    calls = (node for node in ast.walk(ast.parse(f"({text})")) if isinstance(node, ast.Call))
    return [ast.unparse(call.args[0]) for call in calls if ast.unparse(call.func) == function]


def _term(node: ast.expr) -> Term:
    match node:
        case ast.Constant(int(value)):
            return Term(str(value))
        case ast.Constant(float()):
            raise SyntaxError("write a decimal as a fraction, such as 2/5")
        case ast.Name(name):
            return Term(name)
        case ast.UnaryOp(ast.USub() | ast.Not() as sign, operand):
            return apply("not" if isinstance(sign, ast.Not) else "neg", _term(operand))
        case ast.BinOp(base, ast.Pow(), ast.Constant(int(power))) if 1 <= power <= MAX_EXPONENT:
            raised = apply("**", _term(base), Term(str(int(power))))
            if _copies(raised) > MAX_COPIES:
                raise SyntaxError("its powers of powers are too high")
            return raised
        case ast.BinOp(_, ast.Pow() | ast.BitXor(), _):
            raise SyntaxError(f"write a power as x**2, with an exponent of 1 to {MAX_EXPONENT}")
        case ast.BinOp(left, operator, right):
            return apply(_operator(operator), _term(left), _term(right))
        case ast.BoolOp(connective, values):
            return apply(_operator(connective), *map(_term, values))
        case ast.Compare(first, relations, others):
            sides = [_term(side) for side in (first, *others)]
            links = [apply(_operator(r), *sides[at : at + 2]) for at, r in enumerate(relations)]
            return links[0] if len(links) == 1 else apply("chain", *links)
        case ast.IfExp(test, then, otherwise):
            return apply("if", _term(test), _term(then), _term(otherwise))
        case ast.Set(members):
            singles = (apply("single", _term(member)) for member in members)
            return reduce(lambda left, right: apply("|", left, right), singles)
        case ast.Call(ast.Name(binder), [ast.GeneratorExp(body, loops)], []) if binder in BINDERS:
            term = _term(body)
            for loop in reversed(loops):
                if loop.ifs or not isinstance(loop.target, ast.Name):
                    raise SyntaxError("a loop takes one name and no condition")
                if loop.target.id in ("items", "bundles"):
                    raise SyntaxError(f"{loop.target.id} cannot be the variable of a loop")
                domain = _term(loop.iter)
                if len(domain.args) != _ARITIES.get(domain.head, len(domain.args)):
                    raise SyntaxError("a loop is over range(n), items, bundles or a bundle")
                term = apply(binder, Term(loop.target.id), domain, term)
            return term
        case ast.Call(ast.Name(name), arguments, []) if arguments and name not in (
            *BINDERS,
            "chain",
        ):
            if len(arguments) != _ARITIES.get(name, len(arguments)):
                raise SyntaxError(f"{name} cannot take {len(arguments)} arguments")
            return apply(name, *map(_term, arguments))
    raise SyntaxError(f"{ast.unparse(node)} is not part of the language")


def _copies(term: Term) -> int:
    """The most times that one subterm is written, once the powers are multiplied out."""
    most = max(map(_copies, term.args), default=1)
    return most * int(term.args[1].head) if term.head == "**" else most


def _operator(node: ast.AST) -> str:
    if type(node) not in _OPERATORS:
        raise SyntaxError(f"the operator {type(node).__name__} is not part of the language")
    return _OPERATORS[type(node)]
