"""Ordinary polynomials with any real exponents, multiplied out so that all that cancels is gone."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import add

import sympy

from tropsym.arithmetic.exact import exact_power
from tropsym.errors import InputError, NotTropicalError, UndecidableError
from tropsym.limiting import check_limit

Terms = dict[tuple[sympy.Expr, ...], sympy.Expr]
"""Exponents → a coefficient that is not zero."""


def ordinary_terms(expr: sympy.Expr, variables: Sequence[sympy.Symbol]) -> Terms:
    """Raises `NotTropicalError` if the expression is no sum of monomials in the variables."""
    origin = (sympy.S.Zero,) * len(variables)
    if not expr.has(*variables):
        return _collected([(origin, expr)])
    if expr in variables:
        return {tuple(sympy.Integer(expr == variable) for variable in variables): sympy.S.One}
    if expr.is_Add:
        return _collected(term for part in expr.args for term in ordinary_terms(part, variables).items())
    result = {origin: sympy.S.One}
    if expr.is_Mul:
        for part in expr.args:
            result = _product(result, ordinary_terms(part, variables))
        return result
    if expr.is_Pow and not expr.exp.has(*variables) and expr.exp.is_real is not False:
        base = ordinary_terms(expr.base, variables)
        if not base and not expr.exp.is_positive:
            raise InputError(f"{expr} divides by zero.")
        if len(base) < 2:
            return {tuple(e * expr.exp for e in key): exact_power(c, expr.exp) for key, c in base.items()}
        if expr.exp.is_Integer and expr.exp > 0:
            for _ in range(expr.exp):
                cost = len(result) * len(base) * int(expr.exp)
                check_limit("terms", cost, "Expanding the power would cost as much as {} terms")
                result = _product(result, base)
            return result
    names = ", ".join(map(str, variables))
    raise NotTropicalError(f"Not a polynomial in {names}: {expr} is no sum of powers of them.", expr)


def is_nothing(value: sympy.Expr) -> bool:
    """Whether a coefficient is zero. Its symbols are indeterminates, which satisfy no equation."""
    if value.is_Rational:
        return not value
    numerator = sympy.expand(value.as_numer_denom()[0])
    parts = [part for term in sympy.Add.make_args(numerator) for part in sympy.Mul.make_args(term)]
    if all(part.is_Rational or _is_power_of_symbol(part) for part in parts):
        return numerator == 0
    known = numerator.is_zero
    if known is None and (known := numerator.equals(0)) is None:
        raise UndecidableError(f"Cannot decide whether the coefficient {value} is zero. Simplify it first.")
    return known


def _is_power_of_symbol(part: sympy.Expr) -> bool:
    base, exponent = part.as_base_exp()
    return base.is_Symbol and exponent.is_Rational


def _product(left: Terms, right: Terms) -> Terms:
    check_limit("terms", len(left) * len(right), "Multiplying out would take {} terms")
    return _collected(
        (tuple(map(add, p, q)), a * b if a.is_Atom and b.is_Atom else sympy.expand_mul(a * b))
        for p, a in left.items()
        for q, b in right.items()
    )


def _collected(terms: Iterable[tuple[tuple[sympy.Expr, ...], sympy.Expr]]) -> Terms:
    groups: dict[tuple[sympy.Expr, ...], list[sympy.Expr]] = {}
    for exponents, coefficient in terms:
        key = tuple(e if e.is_Atom else sympy.expand(e) for e in exponents)
        groups.setdefault(key, []).append(coefficient)
    sums = {exponents: sympy.Add(*group) for exponents, group in groups.items()}
    return {exponents: total for exponents, total in sums.items() if not is_nothing(total)}
