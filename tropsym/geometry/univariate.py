"""Polynomials in one variable: their roots, their linear factors and their pieces."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalConstant,
    TropicalSymbol,
    base_and_exponent,
    factors_of,
    power,
)
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Scalar, divide, is_symbolic, order_key, to_sympy, whole
from tropsym.errors import InputError
from tropsym.geometry.hulls import upper_chain
from tropsym.geometry.multiplicities import Multiplicities
from tropsym.geometry.support import Support
from tropsym.geometry.variables import variables_of


@dataclass(frozen=True, repr=False, eq=False)
class Roots(Multiplicities):
    """The result of `roots`: ordinary root → multiplicity. Numbers come in increasing order."""

    polynomial: TropicalExpr
    variable: TropicalSymbol
    lowest_exponent: sympy.Expr
    """The power of the variable that `factor` splits off. Some books call it the multiplicity of 𝟘."""

    @property
    def semifield(self) -> Semifield:
        return self.polynomial.semifield


def roots(polynomial: TropicalExpr, variable: Any = None) -> Roots:
    """The points at which the graph bends, each with the jump in its exponent as multiplicity.

    They are the ties of neighbouring corners of the Newton polygon. 𝟘 is never listed.

    >>> from tropsym import MaxPlus, MinPlus
    >>> dict(roots(MaxPlus.parse("x^3 ⊕ 4x ⊕ 1"))), dict(roots(MinPlus.parse("x^3 ⊕ 1")))
    ({-3: 1, 2: 2}, {1/3: 3})

    Name the variable if there are parameters. Roots with parameters may meet at special values of them.

    >>> dict(roots(MaxPlus.parse("a x^2 ⊕ b"), "x"))
    {-a/2 + b/2: 2}
    """
    x = _variable(polynomial, variable, "roots")
    if not (found := _factored(polynomial, x)):
        raise InputError("Every point is a root of the polynomial 𝟘, so its roots cannot be listed.")
    items = {root.conventional(): to_sympy(multiplicity) for root, multiplicity in found.roots.items()}
    return Roots(items, polynomial, x, to_sympy(found.lowest_exponent))


def factor(polynomial: TropicalExpr, variable: Any = None) -> TropicalExpr:
    """The same function as a monomial times powers of x ⊕ root, one for each root.

    Multiplied out it may have other terms than the polynomial had, but only such as never matter.

    >>> from tropsym import MaxPlus, MinTimes
    >>> factor(MaxPlus.parse("x^3 ⊕ 4x ⊕ 1")), factor(MinTimes.parse("2 x^3 ⊕ 18 x"))
    ((x + (-3))*(x + 2)**2, 2*x*(x + 3)**2)
    """
    x = _variable(polynomial, variable, "factor")
    semifield = polynomial.semifield
    if not (found := _factored(polynomial, x)):
        return semifield.zero
    linear = (power(x + root, multiplicity) for root, multiplicity in found.roots.items())
    return semifield.product([found.leading, power(x, found.lowest_exponent), *linear])


def piecewise(polynomial: TropicalExpr, variable: Any = None) -> sympy.Expr:
    """The ordinary function as a SymPy `Piecewise`, from left to right. A single piece stands alone.

    >>> from tropsym import MaxPlus, MinTimes
    >>> piecewise(MaxPlus.parse("x^3 ⊕ 4x ⊕ 1"))
    Piecewise((1, x <= -3), (x + 4, x <= 2), (3*x, True))
    >>> piecewise(MinTimes.parse("x^2 ⊕ 9"))
    Piecewise((x**2, x <= 3), (9, True))
    """
    x = _variable(polynomial, variable, "piecewise")
    support, corners = corners_of(polynomial, x)
    corners = corners[:: polynomial.semifield.direction]
    pieces = [(support.coefficient(i) * power(x, support.points[i][0])).conventional() for i in corners]
    if len(pieces) < 2:
        return pieces[0] if pieces else polynomial.semifield.zero.value
    ends = [sympy.Le(x.conventional(), _tie(support, *pair).conventional()) for pair in pairwise(corners)]
    return sympy.Piecewise(*zip(pieces, [*ends, True], strict=True))


def corners_of(polynomial: TropicalExpr, variable: TropicalSymbol) -> tuple[Support, list[int]]:
    """The terms, and the indices of those that matter by increasing exponent."""
    support = Support.of(polynomial, [variable])
    return support, upper_chain(support, {index: point[0] for index, point in enumerate(support.points)})


@dataclass(frozen=True)
class _Factored:
    leading: TropicalExpr
    lowest_exponent: Scalar
    roots: dict[TropicalExpr, Scalar]


def _variable(polynomial: TropicalExpr, named: Any, function: str) -> TropicalSymbol:
    return variables_of([polynomial], [] if named is None else [named], [1], function)[0]


def _factored(polynomial: TropicalExpr, x: TropicalSymbol) -> _Factored | None:
    """None for 𝟘."""
    semifield = polynomial.semifield
    leading: list[TropicalExpr] = []
    lowest: Scalar = 0
    found: dict[TropicalExpr, Scalar] = {}
    for part, times in _parts(polynomial, x):
        support, corners = corners_of(part, x)
        if not corners:
            return None
        leading.append(power(support.coefficient(corners[-1]), times))
        lowest += support.points[corners[0]][0] * times
        for low, high in list(pairwise(corners))[:: semifield.direction]:
            root = _tie(support, low, high)
            found[root] = whole(
                found.get(root, 0) + (support.points[high][0] - support.points[low][0]) * times
            )
    if polynomial.free_symbols - {x}:
        found = dict(sorted(found.items(), key=lambda item: _size(item[0])))
    return _Factored(semifield.product(leading), whole(lowest), found)


def _parts(polynomial: TropicalExpr, x: TropicalSymbol) -> list[tuple[TropicalExpr, Scalar]]:
    """With parameters a product is taken apart: (x ⊕ a)(x ⊕ b) has the roots a and b in either order."""
    if polynomial.free_symbols <= {x}:
        return [(polynomial, 1)]
    parts = []
    for each in factors_of(polynomial):
        base, exponent = base_and_exponent(each)
        # An exponent with symbols stays, so that the expansion sees whether the variable is among them.
        plain = not is_symbolic(exponent) and exponent > 0
        parts.append((base, exponent) if plain else (each, 1))
    return parts


def _size(root: TropicalExpr) -> tuple[Any, ...]:
    if isinstance(root, TropicalConstant) and not root.free_symbols:
        return order_key((root.level or 0) * root.semifield.direction)
    return 1, 0, str(root.conventional())


def _tie(support: Support, first: int, second: int) -> TropicalExpr:
    """The point at which two terms are equal."""
    run = support.points[second][0] - support.points[first][0]
    if support.written:
        return power(support.coefficient(first) / support.coefficient(second), divide(1, run))
    level = divide(support.heights[first] - support.heights[second], run)
    return TropicalConstant.at_level(support.semifield, level)
