"""Tropical plane curves, read off the subdivision of the Newton polygon to which they are dual."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import sympy

from tropsym.algebra.expression import TropicalExpr, ordinary
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.numerals import mentioned
from tropsym.arithmetic.real import divide, from_sympy, sign, to_sympy
from tropsym.errors import InputError
from tropsym.geometry.hulls import Cell, greatest_terms, tie_point
from tropsym.geometry.newton import NewtonPolygon, Pair, subdivided
from tropsym.geometry.plane import Point, area, difference, sides
from tropsym.geometry.support import Support
from tropsym.geometry.variables import variables_of
from tropsym.pausing import collector_paused
from tropsym.phrases import counted
from tropsym.polyhedra.rows import Row, normalized
from tropsym.typeset import Reported


@dataclass(frozen=True, repr=False)
class Edge(Reported):
    """A segment, a ray or a whole line of a curve. In the times semifields it is straight on log axes.

    >>> from tropsym import MaxPlus, curve
    >>> edge = curve(MaxPlus.parse("x ⊕ y ⊕ 0")).edges[0]
    >>> edge.kind, edge.start, edge.direction, edge.weight
    ('ray', (0, 0), (0, -1), 1)
    """

    semifield: Semifield
    kind: Literal["segment", "ray", "line"]
    start: Pair
    """A vertex; for a line, its point on an axis."""
    end: Pair | None
    """The other vertex of a segment."""
    direction: Pair
    """The primitive integer vector that leads away from `start`."""
    weight: sympy.Expr
    """The lattice length of `dual`."""
    dual: tuple[Pair, Pair]
    """The exponents of the two terms that tie along the edge."""


@dataclass(frozen=True, repr=False)
class Curve(Reported):
    """The result of `curve`. `point in curve` tests a pair of ordinary numbers.

    >>> from tropsym import MaxPlus, curve
    >>> line = curve(MaxPlus.parse("x ⊕ y ⊕ 0"))
    >>> line.vertices, len(line.rays), (2, 2) in line
    (((0, 0),), 3, True)
    """

    newton_polygon: NewtonPolygon
    vertices: tuple[Pair, ...]
    """Each is dual to the cell with the same index in `subdivision`."""
    edges: tuple[Edge, ...]
    """All of them: the segments, then the rays; or else the lines."""

    @property
    def polynomial(self) -> TropicalExpr:
        """The polynomial whose curve this is."""
        return self.newton_polygon.polynomial

    @property
    def variables(self) -> tuple[TropicalSymbol, ...]:
        """The two symbols, in the order of the coordinates."""
        return self.newton_polygon.variables

    @property
    def semifield(self) -> Semifield:
        return self.polynomial.semifield

    @property
    def subdivision(self) -> tuple[tuple[Pair, ...], ...]:
        """The corners of each cell of the Newton polygon, in the order of `vertices`."""
        return self.newton_polygon.subdivision

    @property
    def segments(self) -> tuple[Edge, ...]:
        """The edges that join two vertices."""
        return tuple(edge for edge in self.edges if edge.kind == "segment")

    @property
    def rays(self) -> tuple[Edge, ...]:
        """The edges that leave a vertex and never end."""
        return tuple(edge for edge in self.edges if edge.kind == "ray")

    @property
    def lines(self) -> tuple[Edge, ...]:
        """The edges that are whole lines. Only a curve without vertices has any."""
        return tuple(edge for edge in self.edges if edge.kind == "line")

    @property
    def genus(self) -> int:
        """The number of independent cycles in the graph."""
        return len(self.segments) - len(self.vertices) + 1 if self.vertices else 0

    @property
    def is_smooth(self) -> bool:
        """Whether all edges have weight 1 and all vertices are dual to lattice triangles of area 1/2."""
        if not all(edge.weight == 1 and all(d.is_Integer for d in edge.direction) for edge in self.edges):
            return False
        cells = self.subdivision if self.vertices else ()
        return all(2 * area([list(map(from_sympy, corner)) for corner in cell]) == 1 for cell in cells)

    def __contains__(self, point: Any) -> bool:
        return ties_at(self.polynomial, self.variables, point)


def ties_at(polynomial: TropicalExpr, variables: Sequence[TropicalSymbol], point: Any) -> bool:
    """Whether two or more terms give the value at an ordinary point. Never so if it has an entry 𝟘."""
    is_listed = isinstance(point, Sequence | sympy.Tuple) or getattr(point, "ndim", None) == 1
    if not is_listed or isinstance(point, str | bytes) or len(point) != len(variables):
        raise InputError(
            f"A point is a tuple of {counted(len(variables), 'number')}, for "
            f"{', '.join(map(str, variables))}, not {mentioned(point)}."
        )
    levels = [polynomial.semifield.level_of(ordinary(entry)) for entry in point]
    finite = [level for level in levels if level is not None]
    return len(finite) == len(levels) and len(greatest_terms(Support.of(polynomial, variables), finite)) > 1


@collector_paused()
def curve(polynomial: TropicalExpr, *variables: Any) -> Curve:
    """The points of the plane at which two or more terms tie for the value of the polynomial.

    Each cell of the subdivided Newton polygon gives a vertex, and each of its sides an edge at a right angle.
    Name the two variables to fix their order, or if there are parameters. The result is a `Curve`.

    >>> from tropsym import MaxPlus, MinPlus
    >>> line = curve(MinPlus.parse("x ⊕ 1 y ⊕ 3"))
    >>> line.vertices, [ray.direction for ray in line.rays]
    (((3, 2),), [(0, 1), (-1, -1), (1, 0)])
    >>> [(edge.kind, edge.weight) for edge in curve(MaxPlus.parse("x^2 ⊕ y^2")).edges]
    [('line', 2)]
    """
    polygon, support, cells = subdivided(polynomial, variables_of([polynomial], variables, [2], "curve"))
    if not cells:
        raise InputError("The polynomial 𝟘 vanishes on the whole plane, which is no curve.")
    if len(polygon.vertices) < 3:
        return Curve(polygon, (), tuple(_line(support, *cell) for cell in cells if len(cell) == 2))
    vertices = tuple(vertex_of(support, cell) for cell in cells)
    edges = sorted(_edges(support, cells, vertices), key=lambda edge: edge.kind == "ray")
    return Curve(polygon, vertices, tuple(edges))


def vertex_of(support: Support, cell: Cell) -> Pair:
    """The point at which the terms of a cell tie."""
    return tuple(map(support.semifield.value_at, tie_point(support, cell[:3], (0, 1))))


def _edges(support: Support, cells: Sequence[Cell], vertices: Sequence[Pair]) -> Iterator[Edge]:
    owners = {side: number for number, cell in enumerate(cells) for side in sides(cell)}
    for (tail, head), number in owners.items():
        neighbour = owners.get((head, tail))
        if neighbour is None:
            yield _edge(support, "ray", vertices[number], None, tail, head)
        elif number < neighbour:
            yield _edge(support, "segment", vertices[number], vertices[neighbour], tail, head)


def _line(support: Support, tail: int, head: int) -> Edge:
    dx, dy = difference(support.points[head], support.points[tail])
    drop = support.heights[tail] - support.heights[head]
    start: Point = (0, divide(drop, dy)) if sign(dy) else (divide(drop, dx), 0)
    # A line has two directions: take the one that leads to the right, or else upwards.
    if (sign(dy) or -sign(dx)) != support.semifield.direction:
        tail, head = head, tail
    return _edge(support, "line", tuple(map(support.semifield.value_at, start)), None, tail, head)


def _edge(
    support: Support,
    kind: Literal["segment", "ray", "line"],
    start: Pair,
    end: Pair | None,
    tail: int,
    head: int,
) -> Edge:
    """The edge dual to a side of a cell: it leaves along the outer normal for max, and the inner for min."""
    semifield = support.semifield
    dx, dy = difference(support.points[head], support.points[tail])
    direction = primitive((dy * semifield.direction, -dx * semifield.direction))
    dual = support.exponents(tail), support.exponents(head)
    return Edge(semifield, kind, start, end, direction, lattice_length((dx, dy)), dual)


def primitive(vector: Row) -> tuple[sympy.Expr, ...]:
    """The least positive multiple in integers. If there is none, the last entry other than 0 is ±1."""
    return _shared(normalized((*vector, 0))[:-1])


def lattice_length(vector: Row) -> sympy.Expr:
    """The length in primitive steps. On an irrational slope, a step is 1 in the first entry that changes."""
    first = next(index for index, entry in enumerate(vector) if sign(entry))
    step = normalized((*reversed(vector[first:]), 0))[-2]
    return _shared((divide(vector[first], step),))[0]


@lru_cache(maxsize=1024)
def _shared(entries: Row) -> tuple[sympy.Expr, ...]:
    """In SymPy's numbers. Few directions and weights occur, each many times."""
    return tuple(map(to_sympy, entries))
