"""What `sympify` hands to the few SymPy functions that should work but ask no method of their argument.

`collect`, `factor` and the like get a stand-in that holds the tropical answer where they look for theirs.
A function of an ordinary expression gets the ordinary symbol that a tropical one stands for.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any

import sympy
from sympy.core.cache import clear_cache
from sympy.logic.boolalg import BooleanFunction

from tropsym.algebra.border import EXTREMUM, Call, admit, calls_from, refusal
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.protocols import SympyProtocols, name_of
from tropsym.errors import InputError, OperationError


def sympified(tropical: SympyProtocols) -> Any:
    """SymPy's converter for all tropical objects."""
    calls = calls_from(sys._getframe(1))
    if not calls or any(call.name == "__eq__" for call in calls):
        return tropical
    inner, outer = calls[0], calls[-1]
    if inner.name == "sympify_old":
        return _key(tropical, next(call for call in calls if call.name == "subs"))
    if outer.path in _ANSWERS:
        if inner is outer and tropical is outer.subject and isinstance(tropical, TropicalExpr):
            return _ANSWERS[outer.path](tropical, outer)
        if isinstance(outer.subject, _Answer):
            return tropical
    if isinstance(tropical, TropicalExpr) and (taken := _as_operand(tropical, calls)) is not None:
        return taken
    if outer.name in _TAKE_VARIABLES and not _holds_tropical(outer.subject):
        return _ordinary_symbol(tropical, outer)
    try:
        admit(calls, tropical)
    except OperationError as error:
        # On the items of a list, `sympify` takes a TypeError for a sign that the list is no container.
        if sys._getframe(2).f_code.co_qualname.partition(".")[0] == "sympify":
            raise InputError(str(error)) from None
        raise
    return tropical


def _as_operand(expr: TropicalExpr, calls: list[Call]) -> Any:
    """What powers, extrema and sets get where their result is sure to be right, and else None."""
    inner, outer = calls[0], calls[-1]
    builder = next((call for call in calls if call.name != "<genexpr>"), outer)
    if builder.name == "__new__" and issubclass(builder.subject, BooleanFunction):
        raise OperationError(
            f"{builder.subject} joins constraints such as f <= g, but {expr} is an expression."
        )
    if inner.path == "core.power.Pow.__new__" and inner is outer and inner["evaluate"]:
        # For these exponents SymPy does not ask the base.
        return expr if expr is inner["b"] and inner["e"] not in (0, sympy.oo, sympy.zoo, sympy.nan) else None
    if outer.path == EXTREMUM and outer["evaluate"] and expr.semifield.direction > 0:
        if inner.path != f"{EXTREMUM}.<locals>.<genexpr>":
            return expr
        # Only the generator still has the arguments. In the min semifields "greater" has two meanings.
        _, (arguments,), *_ = inner[".0"].__reduce__()
        return expr if all(_is_constant(each, expr) for each in arguments) else None
    if outer.path in _MEMBERSHIP and _holds_tropical(outer.subject):
        return expr if isinstance(outer.subject, sympy.FiniteSet) else None
    return expr.conventional() if outer.path in _MEMBERSHIP and not expr.free_symbols else None


def _is_constant(argument: Any, like: TropicalExpr) -> bool:
    """An argument that is no element of the same semifield raises."""
    return not isinstance(argument, str) and not like.semifield(argument).free_symbols


def _check_branches(ordinary: sympy.Expr) -> sympy.Expr:
    """A sum, product or power asks nothing of the values inside a `Piecewise`, so this looks."""
    for part in ordinary.args:
        for value, _ in part.args if isinstance(part, sympy.Piecewise) else ():
            if tropical := value.atoms(TropicalExpr):
                raise refusal(type(ordinary).__name__, value if value in tropical else tropical.pop())
    return ordinary


sympy.Basic._constructor_postprocessor_mapping[sympy.Piecewise] = {
    name: [_check_branches] for name in ("Add", "Mul", "Pow")
}
clear_cache()  # SymPy remembers which classes have no such check


class _Answer(SimpleNamespace):
    __sympy__ = True


def _collected(expr: TropicalExpr, call: Call) -> _Answer:
    """`collect` returns `func(*args)` of a product."""
    if call["evaluate"] is False or call["exact"] is None:
        raise OperationError("On a tropical expression f, use f.collect(x, evaluate=False) or f.terms(x).")
    result = expr.collect(call["syms"], call["func"], exact=call["exact"])
    return _Answer(is_Add=False, is_Mul=True, args=(), func=lambda: result)


def _degree(expr: TropicalExpr, call: Call) -> _Answer:
    """`degree` asks a `Poly`, and takes any answer that is no `int` for -∞."""
    gen = call["gen"]
    degree = expr.degree(None if isinstance(gen, int) and gen == 0 else gen)
    if not (degree.is_Integer or degree is -sympy.oo):
        raise OperationError(f"sympy.degree knows only integers, but this is {degree}. Use f.degree(x).")
    whole = int(degree) if degree.is_Integer else None
    return _Answer(is_Poly=True, as_expr=lambda: expr, gens=[gen], degree=lambda _: whole)


def _factored(expr: TropicalExpr, call: Call) -> _Answer:
    """`factor` has a hook, but does not pass it the variable. It rebuilds anything else as `func(*args)`."""
    if call["deep"] or call["args"]:
        raise OperationError("sympy.factor takes no options for a tropical expression. Use f.factor(x).")
    result = expr.factor(*call["gens"])
    return _Answer(args=(), func=lambda: result)


def _exact_already(expr: TropicalExpr, call: Call) -> _Answer:
    """`nsimplify` would round a number. In a formula it looks for floats, and ends with `subs`."""
    formula = _Answer(free_symbols=True, atoms=lambda _: (), subs=lambda *_, **__: expr)
    return _Answer(xreplace=lambda _: formula)


_ANSWERS: dict[str, Callable[[TropicalExpr, Call], _Answer]] = {
    "simplify.radsimp.collect": _collected,
    "polys.polytools.degree": _degree,
    "polys.polytools.factor": _factored,
    "simplify.simplify.nsimplify": _exact_already,
}
_MEMBERSHIP = ("sets.sets.Set.contains", "sets.sets.Set.__contains__")
_TAKE_VARIABLES = {"diff", "solve", "replace", "match", "find", "count"}


def _key(tropical: SympyProtocols, subs: Call) -> Any:
    """Tropical parts match a symbol by its name, so the ordinary symbol serves as the key for all parts."""
    if tropical.is_Symbol or not _holds_tropical(subs.subject):
        return _ordinary_symbol(tropical, subs)
    return tropical


def _nodes(subject: Any) -> Iterator[sympy.Basic]:
    """All nodes of an expression, a matrix or a list of them."""
    if isinstance(subject, sympy.Basic):
        yield from sympy.preorder_traversal(subject)
    elif isinstance(subject, list | tuple | set | sympy.MatrixBase):
        for item in subject:
            yield from _nodes(item)


def _holds_tropical(subject: Any) -> bool:
    return any(isinstance(part, SympyProtocols) for part in _nodes(subject))


def _ordinary_symbol(tropical: SympyProtocols, call: Call) -> sympy.Symbol:
    """The symbol of the same name in the call's first argument, with the assumptions that it has there."""
    if not tropical.is_Symbol:
        raise refusal(call.name, tropical)
    name = name_of(tropical)
    symbols = (p for p in _nodes(call.subject) if p.is_Symbol and not isinstance(p, SympyProtocols))
    first, *others = {symbol for symbol in symbols if name_of(symbol) == name} or [tropical.ordinary]
    if others:
        raise InputError(
            f"The tropical symbol {tropical} could stand for {sympy.srepr(first)} or for "
            f"{sympy.srepr(others[0])}. Give {call.name} the ordinary symbol that you mean."
        )
    return first
