"""Polynomials and quotients in one variable: their roots, their linear factors and their pieces."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol, power
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import to_sympy
from tropsym.errors import InputError, NotTropicalError
from tropsym.geometry.factoring import factored, tie
from tropsym.geometry.hulls import upper_corners
from tropsym.geometry.multiplicities import Multiplicities
from tropsym.geometry.support import Support
from tropsym.geometry.variables import variables_of


@dataclass(frozen=True, repr=False, eq=False)
class Roots(Multiplicities):
    """The result of `roots`: maps each root, as an ordinary number, to its multiplicity.

    Numbers come in increasing order.

    >>> from tropsym import MaxPlus, roots
    >>> dict(roots(MaxPlus.parse("x^3 ⊕ 4 x ⊕ 1")))
    {-3: 1, 2: 2}
    """

    polynomial: TropicalExpr
    variable: TropicalSymbol
    lowest_exponent: sympy.Expr
    """The power of the variable that `factor` splits off. Some books call it the multiplicity of 𝟘."""

    @property
    def semifield(self) -> Semifield:
        return self.polynomial.semifield


def roots(polynomial: TropicalExpr, variable: Any = None) -> Roots:
    """The `Roots` of a polynomial in one variable: the points at which its graph bends.

    The multiplicity of each is the jump in the exponent there. They are the ties of neighbouring corners of
    the Newton polygon. 𝟘 is never listed. A quotient also bends the other way, at its poles, which have
    negative multiplicities.

    >>> from tropsym import MaxPlus, MinPlus
    >>> dict(roots(MaxPlus.parse("x^3 ⊕ 4x ⊕ 1"))), dict(roots(MinPlus.parse("x^3 ⊕ 1")))
    ({-3: 1, 2: 2}, {1/3: 3})
    >>> dict(roots(MaxPlus.parse("(x ⊕ 0) / (x ⊕ 1)^2")))
    {0: 1, 1: -2}

    Name the variable if there are parameters. Roots with parameters may meet at special values of them.

    >>> dict(roots(MaxPlus.parse("a x^2 ⊕ b"), "x"))
    {-a/2 + b/2: 2}
    """
    x = _variable(polynomial, variable, "roots")
    if not (found := factored(polynomial, x)):
        raise InputError("Every point is a root of the polynomial 𝟘, so its roots cannot be listed.")
    items = {root.conventional(): to_sympy(multiplicity) for root, multiplicity in found.roots.items()}
    return Roots(items, polynomial, x, to_sympy(found.lowest_exponent))


def factor(polynomial: TropicalExpr, variable: Any = None) -> TropicalExpr:
    """The same function as a monomial times powers of x ⊕ root, one for each root or pole.

    Multiplied out it may have other terms than the polynomial had, but only such as never matter.

    >>> from tropsym import MaxPlus, MinTimes
    >>> factor(MaxPlus.parse("x^3 ⊕ 4x ⊕ 1")), factor(MinTimes.parse("2 x^3 ⊕ 18 x"))
    ((x + (-3))*(x + 2)**2, 2*x*(x + 3)**2)
    """
    x = _variable(polynomial, variable, "factor")
    found = factored(polynomial, x)
    return found.product() if found else polynomial.semifield.zero


def piecewise(polynomial: TropicalExpr, variable: Any = None) -> sympy.Expr:
    """The ordinary function as a SymPy `Piecewise`, from left to right. A single piece stands alone.

    >>> from tropsym import MaxPlus, MinTimes
    >>> piecewise(MaxPlus.parse("x^3 ⊕ 4x ⊕ 1"))
    Piecewise((1, x <= -3), (x + 4, x <= 2), (3*x, True))
    >>> piecewise(MinTimes.parse("x^2 ⊕ 9"))
    Piecewise((x**2, x <= 3), (9, True))
    """
    x = _variable(polynomial, variable, "piecewise")
    terms, bends = pieces_of(polynomial, x)
    values = [term.conventional() for term in terms]
    if len(values) < 2:
        return values[0] if values else polynomial.semifield.zero.value
    ends = [sympy.Le(x.conventional(), bend.conventional()) for bend in bends]
    return sympy.Piecewise(*zip(values, [*ends, True], strict=True))


def pieces_of(f: TropicalExpr, x: TropicalSymbol) -> tuple[list[TropicalExpr], list[TropicalExpr]]:
    """The monomials that f follows, and the points between them, in the ordinary order."""
    direction = f.semifield.direction
    if f.free_symbols - {x}:
        with suppress(NotTropicalError):  # multiplied out, (x ⊕ a)(x ⊕ b) needs no order of a and b
            support = Support.of(f, [x])
            corners = upper_corners(support)[::direction]
            terms = [support.coefficient(i) * power(x, support.points[i][0]) for i in corners]
            return terms, [tie(support, *pair) for pair in pairwise(corners)]
    found = factored(f, x)
    terms, bends = found.pieces() if found else ([], [])
    return terms[::direction], bends[::direction]


def _variable(polynomial: TropicalExpr, named: Any, function: str) -> TropicalSymbol:
    return variables_of([polynomial], [] if named is None else [named], [1], function)[0]
