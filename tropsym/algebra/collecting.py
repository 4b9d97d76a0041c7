"""An expression as a polynomial in some of its symbols: its terms, its coefficients and its degree."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import sympy

from tropsym.algebra.expansion import as_symbols, coefficients, expand
from tropsym.algebra.expression import TropicalExpr, ordinary
from tropsym.algebra.nodes import TropicalSymbol, base_and_exponent, factors_of
from tropsym.algebra.symbols import tropical_symbols
from tropsym.arithmetic.real import Scalar, from_sympy, sign, to_sympy
from tropsym.errors import InputError

__all__ = ["coefficient", "coefficients", "collected", "degree", "expand"]


def collected(
    expr: TropicalExpr, symbols: Any, function: Callable[[TropicalExpr], Any] | None
) -> dict[TropicalExpr, TropicalExpr]:
    """Monomial in the symbols → its coefficient, to which the function is applied."""
    semifield = expr.semifield
    is_several = isinstance(symbols, Iterable) and not isinstance(symbols, str)
    variables = as_symbols(semifield, symbols if is_several else [symbols])
    if not variables:
        raise InputError("Name the symbols to collect, as in f.collect(x) or f.collect([x, y]).")
    return {
        semifield.product(map(pow, variables, exponents)): semifield(function(value)) if function else value
        for exponents, value in coefficients(expr, variables).items()
    }


def coefficient(expr: TropicalExpr, monomial: Any, power: Any) -> TropicalExpr:
    """The coefficient of a power of a symbol or of a monomial, and 𝟘 if there is no such term."""
    semifield = expr.semifield
    if isinstance(monomial, sympy.Symbol):
        monomial = TropicalSymbol.lifted(semifield, monomial)
    bases, exponents = zip(*map(base_and_exponent, factors_of(semifield(monomial))), strict=True)
    times = from_sympy(ordinary(power))
    for found, value in coefficients(expr, bases).items():
        if not any(sign(from_sympy(a) - b * times) for a, b in zip(found, exponents, strict=True)):
            return value
    return semifield.zero


def degree(expr: TropicalExpr, symbol: Any) -> sympy.Expr:
    """The greatest exponent of the symbol, and -∞ for 𝟘."""
    symbols = tropical_symbols(expr) if symbol is None else as_symbols(expr.semifield, [symbol])
    if len(symbols) > 1:
        raise InputError(f"Say in which symbol to take the degree, as in f.degree({symbols[-1]}).")
    greatest: Scalar | None = None
    # The terms that a formal expansion adds lie between the others.
    for exponents in expand(expr, symbols, formal=False).terms:
        exponent = exponents[0] if symbols else 0
        if greatest is None or sign(exponent - greatest) > 0:
            greatest = exponent
    return -sympy.oo if greatest is None else to_sympy(greatest)
