"""The p-adic and the t-adic valuation of a coefficient that is not zero."""

from __future__ import annotations

from contextlib import suppress

import sympy
from sympy.polys.polyerrors import NotAlgebraic

from tropsym.arithmetic.real import from_sympy
from tropsym.errors import InputError, NotTropicalError
from tropsym.geometry.collecting import is_nothing, ordinary_terms


def p_adic(value: sympy.Expr, prime: int) -> sympy.Expr:
    """The power of the prime in a rational number, or in an algebraic one whose conjugates agree on it."""
    if value.is_Rational:
        return sympy.Integer(sympy.multiplicity(prime, abs(value.p)) - sympy.multiplicity(prime, value.q))
    minimal = None
    if value.is_number:
        with suppress(NotAlgebraic, NotImplementedError):
            minimal = sympy.minimal_polynomial(value, polys=True)
    if minimal is None:
        raise InputError(
            f"The coefficient {value} is no algebraic number, so it has no {prime}-adic valuation."
        )
    # The valuations of the conjugates are the slopes of the Newton polygon of the minimal polynomial.
    orders = {power: p_adic(c / minimal.LC(), prime) for (power,), c in minimal.terms()}
    mean = orders[0] / minimal.degree()
    if any(order < mean * (minimal.degree() - power) for power, order in orders.items()):
        raise InputError(
            f"The {prime}-adic valuation of {value} depends on how it is extended from the rational numbers: "
            "its conjugates have different ones."
        )
    return mean


def t_adic(value: sympy.Expr, t: sympy.Symbol) -> sympy.Expr:
    """The lowest exponent in the series of the value at t = 0."""
    with suppress(NotTropicalError):
        top, bottom = (ordinary_terms(part, [t]) for part in value.as_numer_denom())
        return min((e for (e,) in top), key=from_sympy) - min((e for (e,) in bottom), key=from_sympy)
    small = sympy.Dummy(positive=True)
    with suppress(ValueError, NotImplementedError, sympy.PoleError):
        leading, exponent = value.subs(t, small).leadterm(small)
        if not leading.has(small, sympy.AccumBounds, sympy.Subs) and not is_nothing(leading):
            return exponent
    raise InputError(f"The coefficient {value} has no series in powers of {t} that SymPy can find.")
