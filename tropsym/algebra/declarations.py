"""What SymPy's assumptions, as in `Symbol("x", positive=True)`, declare about a quantity."""

from __future__ import annotations

from collections.abc import Collection

import sympy

from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError

RELATIONS = {"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
"""The signs of a - b for which a stands in each relation to b."""

SIGN_WORDS = {
    "<": "negative",
    "<=": "nonpositive",
    "==": "zero",
    "!=": "nonzero",
    ">=": "nonnegative",
    ">": "positive",
}
"""The assumption that declares a symbol to stand in each relation to 0."""

_SIGNS = {-1: "negative", 0: "zero", 1: "positive"}
# Properties in which all real numbers agree, and those that only tell their signs apart.
_OF_REALS = {"commutative", "complex", "finite", "hermitian", "imaginary", "infinite", "real"}
_OF_SIGNS = set(SIGN_WORDS.values())


def declared(symbol: sympy.Expr) -> dict[str, bool]:
    """The assumptions of a symbol as they were typed, without those that SymPy derives from them."""
    typed = getattr(symbol, "_assumptions_orig", symbol.assumptions0)
    return {name: value for name, value in typed.items() if (name, value) != ("commutative", True)}


def possible_signs(symbol: sympy.Symbol) -> set[int]:
    """Which of -1, 0 and 1 can be the sign of the symbol's ordinary value."""
    known = symbol.assumptions0
    return {
        sign
        for sign, name in _SIGNS.items()
        if False not in (known.get(name), known.get(f"extended_{name}"))
        and not (sign and known.get("nonzero") is False)
        and not (sign <= 0 and False in (known.get("nonpositive"), known.get("extended_nonpositive")))
        and not (sign >= 0 and False in (known.get("nonnegative"), known.get("extended_nonnegative")))
    }


def relation_for(signs: Collection[int]) -> str:
    """The relation to 0 that allows just these one or two signs."""
    return next(relation for relation, allowed in RELATIONS.items() if allowed == set(signs))


def declared_relation(symbol: sympy.Expr) -> str | None:
    """How an ordinary symbol, or each member of a family, is declared to compare with 0, if at all."""
    signs = possible_signs(symbol)
    return relation_for(signs) if signs in RELATIONS.values() else None


def against_declaration(symbol: sympy.Expr, word: str, value: sympy.Expr) -> InputError:
    """The error for a value that breaks an assumption, such as "positive"."""
    return InputError(
        f"{symbol} is declared with {word}=True, and the result may rest on that, so it cannot be "
        f"{mentioned(value)}. Build it anew from a symbol without that declaration."
    )


def beyond_signs(symbol: sympy.Symbol) -> list[str]:
    """The declarations that no inequality can express, such as integer=True."""
    if symbol.is_zero:
        return []
    return [
        f"{name}={value}"
        for name, value in declared(symbol).items()
        if name.removeprefix("extended_") not in _OF_REALS | _OF_SIGNS
    ]


def require_real_range(unknown: sympy.Symbol) -> None:
    """Refuse an unknown that is declared to take only some of the values of an interval."""
    if declarations := beyond_signs(unknown):
        raise InputError(
            f"The unknown {unknown} is declared with {', '.join(declarations)}, but unknowns range over real "
            "numbers, and only a sign can be honoured. Declare it without that."
        )


def admits(symbol: sympy.Symbol, value: sympy.Expr) -> bool:
    """Whether a number has all the properties that are declared for the symbol."""
    return not sympy.failing_assumptions(value, **declared(symbol))


def joined(first: sympy.Symbol, second: sympy.Symbol) -> sympy.Symbol:
    """One symbol with all that is declared for two symbols of one name."""
    if second.assumptions0.items() <= first.assumptions0.items():
        return first
    if first.assumptions0.items() <= second.assumptions0.items():
        return second
    if any(second.assumptions0.get(name, value) != value for name, value in first.assumptions0.items()):
        raise InputError(
            f"{sympy.srepr(first)} and {sympy.srepr(second)} have one name, so they stand for one quantity, "
            "but their assumptions contradict each other. Rename one of them."
        )
    return sympy.Symbol(first.name, **declared(first) | declared(second))
