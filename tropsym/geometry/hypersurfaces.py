"""Tropical hypersurfaces, read off the subdivision of the Newton polytope to which they are dual."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import comb
from operator import sub
from typing import Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Scalar
from tropsym.errors import InputError
from tropsym.geometry.curves import lattice_length, primitive, ties_at
from tropsym.geometry.hulls import Cell, flattened, is_face, tie_point, upper_cells, wall_sets
from tropsym.geometry.newton import polynomial_support
from tropsym.geometry.plane import Point
from tropsym.geometry.support import Support
from tropsym.geometry.variables import all_variables
from tropsym.limiting import check_limit
from tropsym.pausing import collector_paused
from tropsym.polyhedra.triangulation import affine_basis, walls
from tropsym.typeset import Reported

Vector = tuple[sympy.Expr, ...]
"""A point or a direction, in ordinary SymPy numbers."""


@dataclass(frozen=True, repr=False)
class Facet(Reported):
    """The part of a hypersurface on which two given terms tie for the value.

    It is the convex hull of `points`, extended along the `rays`, and both ways along the `lines`. In the
    times semifields this holds on log axes.

    >>> from tropsym import MaxPlus, hypersurface
    >>> facet = hypersurface(MaxPlus.parse("x ⊕ y ⊕ z ⊕ 0")).facets[0]
    >>> facet.dual, facet.weight
    (((0, 0, 0), (0, 0, 1)), 1)
    """

    semifield: Semifield
    dual: tuple[Vector, Vector]
    """The exponents of the two terms."""
    weight: sympy.Expr
    """The lattice length of `dual`."""
    points: tuple[Vector, ...]
    """Its vertices. If there are `lines`, it has none, and each point stands for a flat along them."""
    rays: tuple[Vector, ...]
    lines: tuple[Vector, ...]

    @property
    def vertices(self) -> tuple[Vector, ...]:
        """The `points`, or none if the facet holds a whole line."""
        return () if self.lines else self.points


@dataclass(frozen=True, repr=False)
class Hypersurface(Reported):
    """The result of `hypersurface`. `point in surface` tests a tuple of ordinary numbers.

    >>> from tropsym import MaxPlus, hypersurface
    >>> plane = hypersurface(MaxPlus.parse("x ⊕ y ⊕ z ⊕ 0"))
    >>> plane.vertices, len(plane.facets), (1, 1, 0) in plane
    (((0, 0, 0),), 6, True)
    """

    polynomial: TropicalExpr
    variables: tuple[TropicalSymbol, ...]
    vertices: tuple[Vector, ...]
    """Each is dual to the cell with the same index in `subdivision`. There are none if there are `lines`."""
    facets: tuple[Facet, ...]
    """One for each edge of the subdivision."""
    subdivision: tuple[tuple[Vector, ...], ...]
    """The corners of each cell into which the coefficients divide the Newton polytope."""
    lines: tuple[Vector, ...]
    """A basis of the directions in which nothing changes, as the Newton polytope has no width in them."""

    @property
    def semifield(self) -> Semifield:
        return self.polynomial.semifield

    def __contains__(self, point: Any) -> bool:
        return ties_at(self.polynomial, self.variables, point)


@collector_paused()
def hypersurface(polynomial: TropicalExpr, *variables: Any) -> Hypersurface:
    """The points at which two or more terms tie for the value of a polynomial in any number of variables.

    The coefficients subdivide the Newton polytope. Each cell gives a vertex, and each edge of a cell a facet
    at a right angle to it. Name the variables to fix their order, or if there are parameters.
    The result is a `Hypersurface`.

    >>> from tropsym import MaxPlus, MinPlus
    >>> plane = hypersurface(MinPlus.parse("3x ⊕ 6y ⊕ 5z ⊕ 1"))
    >>> plane.vertices, len(plane.facets), (-2, -5, 7) in plane
    (((-2, -5, -4),), 6, True)
    >>> [facet.weight for facet in hypersurface(MaxPlus.parse("x^2 ⊕ y^2 z^4")).facets]
    [2]
    """
    symbols = all_variables(polynomial, variables, "hypersurface")
    support = polynomial_support(polynomial, symbols)
    if not (cells := upper_cells(support)):
        raise InputError("The polynomial 𝟘 vanishes everywhere, which is no hypersurface.")
    dual = _Dual(support, cells)
    subdivision = tuple(tuple(map(support.exponents, cell)) for cell in cells)
    vertices = () if dual.lines else dual.points
    return Hypersurface(polynomial, symbols, vertices, tuple(dual.facets()), subdivision, dual.lines)


class _Dual:
    """Turns faces of the subdivision into those of the hypersurface.

    It works on as many axes as the Newton polytope has dimensions. The other coordinates are 𝟙.
    """

    def __init__(self, support: Support, cells: Sequence[Cell]) -> None:
        self._support, self._cells = support, cells
        self._width = len(support.points[0])
        pairs = sum(comb(len(cell), 2) for cell in cells)
        cost = pairs + self._width * (self._width + pairs // 10)
        check_limit("terms", cost, "The facets would cost as much as {} terms")
        span = affine_basis(support.points)[1].pivots
        self._axes = sorted(span)
        self.lines = tuple(
            primitive(tuple(-span[j][free] if j in span else int(j == free) for j in range(self._width)))
            for free in range(self._width)
            if free not in span
        )
        levels = (self._padded(tie_point(support, cell, self._axes)) for cell in cells if self._axes)
        self.points = tuple(tuple(map(support.semifield.value_at, point)) for point in levels)

    def facets(self) -> Iterator[Facet]:
        """That of an edge has a point for each cell around it, and a ray for each wall that it lies on."""
        if not self._axes:
            return
        support, flat = self._support, flattened(self._support.points)
        around: dict[tuple[int, int], list[Vector]] = {}
        for cell, point in zip(self._cells, self.points, strict=True):
            for edge in _edges(flat, sorted(cell, key=support.points.__getitem__)):
                around.setdefault(edge, []).append(point)
        corners = sorted({index for cell in self._cells for index in cell})
        rays: list[Vector] = []
        on_walls: dict[int, set[int]] = {index: set() for index in corners}
        for row, on_wall in sorted(walls([flat[i] for i in corners]).items(), key=lambda wall: wall[1]):
            for i in on_wall:
                on_walls[corners[i]].add(len(rays))
            rays.append(primitive(tuple(e * support.semifield.direction for e in self._padded(row[:-1]))))
        for tail, head in sorted(around, key=lambda edge: [support.points[index] for index in edge]):
            yield Facet(
                support.semifield,
                (support.exponents(tail), support.exponents(head)),
                lattice_length(tuple(map(sub, support.points[head], support.points[tail]))),
                tuple(around[tail, head]),
                tuple(rays[wall] for wall in sorted(on_walls[tail] & on_walls[head])),
                self.lines,
            )

    def _padded(self, entries: Sequence[Scalar]) -> list[Scalar]:
        known = dict(zip(self._axes, entries, strict=True))
        return [known.get(axis, 0) for axis in range(self._width)]


def _edges(points: Sequence[Point], corners: Sequence[int]) -> Iterable[tuple[int, int]]:
    if len(corners) == len(points[0]) + 1:
        return combinations(corners, 2)
    facets = wall_sets([points[index] for index in corners])
    pairs = combinations(range(len(corners)), 2)
    return [(corners[i], corners[k]) for i, k in pairs if is_face({i, k}, len(corners), facets)]
