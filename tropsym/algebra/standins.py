"""What `sympify` hands to the few SymPy functions that should work but ask no method of their argument.

`collect`, `degree` and `factor` get a stand-in that holds the tropical answer where they look for theirs.
A function of an ordinary expression gets the ordinary symbol that a tropical one stands for.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import sympy

from tropsym.algebra.border import Call, admit, calls_from, parts_of, refusal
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


_ANSWERS: dict[str, Callable[[TropicalExpr, Call], _Answer]] = {
    "simplify.radsimp.collect": _collected,
    "polys.polytools.degree": _degree,
    "polys.polytools.factor": _factored,
}
_TAKE_VARIABLES = {"diff", "solve", "replace", "match", "find", "count"}


def _key(tropical: SympyProtocols, subs: Call) -> Any:
    """Tropical parts match a symbol by its name, so the ordinary symbol serves as the key for all parts."""
    if tropical.is_Symbol or not _holds_tropical(subs.subject):
        return _ordinary_symbol(tropical, subs)
    return tropical


def _holds_tropical(subject: Any) -> bool:
    return any(isinstance(part, SympyProtocols) for part in parts_of(subject))


def _ordinary_symbol(tropical: SympyProtocols, call: Call) -> sympy.Symbol:
    """The symbol of the same name in the call's first argument, with the assumptions that it has there."""
    if not tropical.is_Symbol:
        raise refusal(call.name, tropical)
    name = name_of(tropical)
    symbols = (p for p in parts_of(call.subject) if p.is_Symbol and not isinstance(p, SympyProtocols))
    first, *others = {symbol for symbol in symbols if name_of(symbol) == name} or [tropical.ordinary]
    if others:
        raise InputError(
            f"The tropical symbol {tropical} could stand for {sympy.srepr(first)} or for "
            f"{sympy.srepr(others[0])}. Give {call.name} the ordinary symbol that you mean."
        )
    return first
