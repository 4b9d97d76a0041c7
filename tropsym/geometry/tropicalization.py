"""From an ordinary polynomial over a valued field to a tropical one."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from numbers import Integral
from typing import Any

import sympy

from tropsym.algebra.expansion import as_symbols
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import exact, is_value
from tropsym.arithmetic.logarithms import logarithm
from tropsym.arithmetic.real import from_sympy
from tropsym.errors import InputError, NotTropicalError
from tropsym.geometry.collecting import ordinary_terms
from tropsym.geometry.valuations import p_adic, t_adic


def tropicalize(
    polynomial: Any,
    semifield: Semifield,
    valuation: Any = "trivial",
    *,
    variables: Iterable[Any] | None = None,
) -> TropicalExpr:
    """Multiply an ordinary polynomial out, and replace each coefficient c by way of its valuation v(c).

    `valuation` is "trivial", a prime p, or the symbol t. The new coefficient is v(c) in min-plus, −v(c) in
    max-plus, the absolute value |c| = p^−v(c) in max-times and 1/|c| in min-times; for t, e stands for p.
    `variables` are by default the generators of a `Poly`, or all symbols but t.
    The result is a polynomial in `semifield`.

    >>> from tropsym import MaxPlus, MaxTimes, MinPlus
    >>> x, t = sympy.symbols("x t")
    >>> tropicalize(x**2 - 12 * x + 32, MinPlus, 2), tropicalize(x**2 - 12 * x + 32, MaxTimes, 2)
    (x**2 + 2*x + 5, x**2 + (1/4)*x + 1/32)
    >>> tropicalize((x + t) * (x - t), MaxPlus, t)
    x**2 + (-2)
    """
    if not isinstance(semifield, Semifield):
        raise InputError(f"The second argument is a semifield, such as MinPlus, not {semifield!r}.")
    expr = _expression(polynomial)
    symbols = _by_name(expr)
    if isinstance(valuation, sympy.Symbol):
        valuation = symbols.get(name_of(valuation), sympy.Symbol(valuation.name))
    order, base = _valuation(valuation, polynomial)
    if variables is None:
        carriers = polynomial.gens if isinstance(polynomial, sympy.Poly) else [expr]
        variables = sorted({s for each in carriers for s in each.free_symbols} - {valuation}, key=str)
    tropical = as_symbols(semifield, [variables] if isinstance(variables, str | sympy.Symbol) else variables)
    plain = [symbols.get(name_of(symbol), symbol.conventional()) for symbol in tropical]
    if valuation in plain:
        raise InputError(f"{valuation} gives the valuation, so it cannot be one of the variables too.")
    try:
        terms = ordinary_terms(expr, plain)
    except NotTropicalError:
        if not expr.is_rational_function(*plain):
            raise
        terms = ordinary_terms(sympy.cancel(expr), plain)
    unit = logarithm(base) if semifield.is_multiplicative else 1
    coefficients = [
        TropicalConstant.at_level(semifield, -from_sympy(order(c)) * unit) for c in terms.values()
    ]
    return semifield.polynomial(coefficients, terms, tropical)


def _expression(polynomial: Any) -> sympy.Expr:
    expr = polynomial.as_expr() if isinstance(polynomial, sympy.Poly) else polynomial
    if isinstance(expr, TropicalExpr) or not is_value(expr):
        kind = "tropical expression" if isinstance(expr, TropicalExpr) else type(expr).__name__
        raise InputError(
            f"tropicalize takes an ordinary SymPy expression or Poly, not this {kind}. "
            "Build one from sympy.symbols('x y')."
        )
    if not isinstance(expr, sympy.Expr):
        expr = exact(expr)
    if expr.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.Order):
        raise InputError(f"{expr} has a coefficient that is not finite or not exact.")
    return expr.xreplace({number: exact(number) for number in expr.atoms(sympy.Float)})


def _by_name(expr: sympy.Expr) -> dict[str, sympy.Symbol]:
    found: dict[str, sympy.Symbol] = {}
    for symbol in expr.free_symbols:
        if isinstance(symbol, sympy.Dummy) or not isinstance(symbol, sympy.Symbol):
            raise InputError(f"{symbol} has no name of its own. Replace it by a sympy.Symbol.")
        if found.setdefault(name_of(symbol), symbol) != symbol:
            raise InputError(f"Two different symbols are both written {symbol}. Rename one of them.")
    return found


def _valuation(given: Any, polynomial: Any) -> tuple[Callable[[sympy.Expr], sympy.Expr], sympy.Expr]:
    """The valuation as a function, and the base of its absolute value."""
    if isinstance(given, sympy.Symbol):
        return lambda value: t_adic(value, given), sympy.E
    if isinstance(given, str) and given == "trivial":
        return lambda value: sympy.S.Zero, sympy.E
    if not (isinstance(given, Integral) and sympy.isprime(int(given))):
        raise InputError(
            'The valuation is "trivial", a prime such as 2, or a symbol such as sympy.Symbol("t"), '
            f"not {given!r}."
        )
    if isinstance(polynomial, sympy.Poly) and polynomial.domain.characteristic():
        raise InputError(f"There is no {given}-adic valuation on {polynomial.domain}.")
    return lambda value: p_adic(value, int(given)), sympy.Integer(int(given))
