"""Newton polygons: of the coefficients in one variable, and of the exponents in two."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalSymbol
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import to_sympy
from tropsym.errors import NotTropicalError
from tropsym.geometry.hulls import Cell, upper_cells, upper_corners
from tropsym.geometry.plane import area, convex_hull
from tropsym.geometry.support import Support
from tropsym.geometry.variables import variables_of
from tropsym.typeset import Reported

Pair = tuple[sympy.Expr, ...]
"""A point of the plane, in ordinary SymPy numbers."""


@dataclass(frozen=True, repr=False)
class NewtonDiagram(Reported):
    """The Newton polygon in one variable: the upper hull of the terms for max, and the lower one for min.

    >>> from tropsym import MaxPlus, newton_polygon
    >>> newton_polygon(MaxPlus.parse("x^3 ⊕ 4 x ⊕ 1")).vertices
    ((0, 1), (1, 4), (3, 0))
    """

    polynomial: TropicalExpr
    variable: TropicalSymbol
    vertices: tuple[Pair, ...]
    """(exponent, ordinary coefficient) of the terms that matter, by increasing exponent."""

    @property
    def semifield(self) -> Semifield:
        return self.polynomial.semifield


@dataclass(frozen=True, repr=False)
class NewtonPolygon(Reported):
    """The convex hull of the exponents of a polynomial in two variables, subdivided by its coefficients.

    >>> from tropsym import MaxPlus, newton_polygon
    >>> triangle = newton_polygon(MaxPlus.parse("x^2 ⊕ y^2 ⊕ 0"))
    >>> triangle.vertices, triangle.area
    (((0, 0), (2, 0), (0, 2)), 2)
    """

    polynomial: TropicalExpr
    variables: tuple[TropicalSymbol, ...]
    vertices: tuple[Pair, ...]
    """The corners, anticlockwise."""
    subdivision: tuple[tuple[Pair, ...], ...]
    """The corners of each cell, anticlockwise. If the polygon is a segment or a point, so are the cells."""
    area: sympy.Expr

    @property
    def semifield(self) -> Semifield:
        return self.polynomial.semifield


def newton_polygon(polynomial: TropicalExpr, *variables: Any) -> NewtonDiagram | NewtonPolygon:
    """The Newton polygon: a `NewtonDiagram` for one variable, and a `NewtonPolygon` for two.

    Name the `variables` to fix their order, or if the polynomial has parameters.

    >>> from tropsym import MaxPlus, MinPlus
    >>> newton_polygon(MaxPlus.parse("x^3 ⊕ x^2 ⊕ 4x ⊕ 1")).vertices
    ((0, 1), (1, 4), (3, 0))
    >>> newton_polygon(MinPlus.parse("1 x y ⊕ x ⊕ y ⊕ 0")).subdivision
    (((0, 0), (1, 0), (0, 1)), ((0, 1), (1, 0), (1, 1)))
    """
    symbols = variables_of([polynomial], variables, [1, 2], "newton_polygon")
    if len(symbols) == 2:
        return subdivided(polynomial, symbols)[0]
    support = polynomial_support(polynomial, symbols)
    vertices = (
        (*support.exponents(i), support.coefficient(i).conventional()) for i in upper_corners(support)
    )
    return NewtonDiagram(polynomial, symbols[0], tuple(vertices))


def subdivided(
    polynomial: TropicalExpr, variables: Sequence[TropicalSymbol]
) -> tuple[NewtonPolygon, Support, list[Cell]]:
    """The polygon, with the terms and the cells that it was written from."""
    support = polynomial_support(polynomial, variables)
    cells = upper_cells(support)
    outline = convex_hull(support.points, {index for cell in cells for index in cell})
    polygon = NewtonPolygon(
        polynomial,
        tuple(variables),
        tuple(map(support.exponents, outline)),
        tuple(tuple(map(support.exponents, cell)) for cell in cells),
        to_sympy(area([support.points[index] for index in outline])),
    )
    return polygon, support, cells


def polynomial_support(polynomial: TropicalExpr, variables: Sequence[TropicalSymbol]) -> Support:
    """The lifted terms. For a quotient, the error says what to ask instead."""
    try:
        return Support.of(polynomial, variables)
    except NotTropicalError as error:
        if not isinstance(error.part, TropicalAdd):
            raise
        raise NotTropicalError(
            f"{error} A quotient has no Newton polygon and no curve: take those of its numerator and of its "
            "denominator. plot(f) shows where it bends, and in one variable roots(f) lists those points.",
            error.part,
        ) from None
