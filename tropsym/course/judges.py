"""The ways in which an answer can be right. A judge returns its objection, or None if it has none."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import Any, TypeAlias

import sympy

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import denied
from tropsym.algebra.constraints import Equation
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, terms_of, tropical_symbols
from tropsym.algebra.semifield import MaxPlus
from tropsym.arithmetic.exact import exact, is_value
from tropsym.arithmetic.real import from_sympy, sign
from tropsym.errors import InputError

Judge: TypeAlias = Callable[[Any], str | None]

_CLOSE = sympy.Rational(1, 200)


def as_number(answer: Any) -> sympy.Expr:
    """The ordinary value of a Python, SymPy or tropical number, or of text such as "3/7"."""
    value = MaxPlus.parse(answer) if isinstance(answer, str) else answer
    value = value.conventional() if isinstance(value, TropicalExpr) else value
    if not is_value(value) or exact(value).free_symbols:
        kind = "a formula with symbols" if is_value(value) else f"a {type(answer).__name__}"
        raise InputError(f"A number is wanted here, not {kind}.")
    return exact(value)


def as_numbers(answer: Any, count: int) -> list[sympy.Expr]:
    """The entries of a list, a tuple, a vector, or a point as `Solution.point` gives it."""
    entries = answer.values() if isinstance(answer, Mapping) else answer
    entries = list(islice(entries, count + 1)) if isinstance(entries, Iterable) else []
    if isinstance(answer, str | set) or len(entries) != count:
        raise InputError(f"A list of {count} numbers is wanted here.")
    return [as_number(entry) for entry in entries]


def as_expression(answer: Any, names: Iterable[str]) -> TropicalExpr:
    """A max-plus expression, or text for one, in no other symbols than those named."""
    if not isinstance(answer, str) and not is_value(answer):
        raise InputError(f"A max-plus expression is wanted here, not a {type(answer).__name__}.")
    expr = MaxPlus.parse(answer) if isinstance(answer, str) else MaxPlus(answer)
    if ordinary := expr.free_symbols - set(tropical_symbols(expr)):
        raise InputError(f"{min(map(str, ordinary))} is an ordinary symbol. Take it from MaxPlus.symbols.")
    if strangers := {symbol.name for symbol in expr.free_symbols} - set(names):
        raise InputError(f"The answer does not depend on {', '.join(sorted(strangers))}.")
    return expr


def _same(first: sympy.Expr, second: sympy.Expr) -> bool:
    if first.is_infinite or second.is_infinite:
        return first == second
    return sign(from_sympy(first) - from_sympy(second)) == 0


def number(right: Any, slips: Mapping[Any, str] | None = None) -> Judge:
    """Exactly this number. `slips` maps likely wrong answers to what went wrong."""

    def judge(answer: Any) -> str | None:
        given, wanted = as_number(answer), as_number(right)
        if _same(given, wanted):
            return None
        for slip, objection in (slips or {}).items():
            if _same(given, as_number(slip)):
                return objection
        if abs(given - wanted) < _CLOSE * abs(wanted):
            return "That is close. The answer is wanted exactly, as a fraction or a root."
        return f"It is not {given}."

    return judge


def numbers(right: Mapping[str, Any]) -> Judge:
    """These numbers in this order. The keys say which one is wrong."""

    def judge(answer: Any) -> str | None:
        pairs = zip(right.items(), as_numbers(answer, len(right)), strict=True)
        wrong = [name for (name, wanted), given in pairs if not _same(given, as_number(wanted))]
        rest = " The rest is right." if len(wrong) < len(right) else ""
        return f"Look again at {', '.join(wrong)}.{rest}" if wrong else None

    return judge


def function(right: str, *, terms: int | None = None) -> Judge:
    """Any max-plus expression for the same function; given `terms`, a sum of at most so many monomials."""

    def judge(answer: Any) -> str | None:
        wanted = MaxPlus.parse(right)
        given = as_expression(answer, (symbol.name for symbol in wanted.free_symbols))
        if not given.equals(wanted):
            return f"That is a different function{_difference(given, wanted)}."
        if terms is not None and any(term.has(TropicalAdd) for term in terms_of(given)):
            return "That is the right function. Now write it as a sum of monomials."
        if terms is not None and len(terms_of(given)) > terms:
            return "That is the right function, but it has a term that never matters."
        return None

    return judge


def _difference(given: TropicalExpr, wanted: TropicalExpr) -> str:
    """A point at which a student can see the difference by hand."""
    point = Assumptions(MaxPlus).decide(denied(Equation.unevaluated(MaxPlus, given, wanted))).example
    if not point:
        return ""
    theirs, ours = (as_number(expr.subs(point)) for expr in (given, wanted))
    where = ", ".join(f"{symbol} = {value}" for symbol, value in point.items())
    return f": at {where} yours is {theirs}, and it should be {ours}"


def multiplicities(right: Mapping[int, int]) -> Judge:
    """These roots, each with its multiplicity."""

    def judge(answer: Any) -> str | None:
        if not isinstance(answer, Mapping):
            raise InputError("A dictionary is wanted here, from each value to how often it counts.")
        given = {as_number(root): as_number(count) for root, count in answer.items()}
        if strangers := [root for root in given if root not in right]:
            return f"{strangers[0]} is not among them."
        if len(given) < len(right):
            return "There is more to find."
        return None if given == right else "The values are right, but not how often each counts."

    return judge
