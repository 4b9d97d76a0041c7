"""Where an expression is one monomial, and where constraints hold, as convex parts of the plane of levels.

A row (a, b, c) stands for a x + b y + c. With one unknown b is 0, and the plane shrinks to its x-axis.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import product
from operator import add, sub

from tropsym.algebra.constraints import StrictInequality
from tropsym.algebra.expansion import expand
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalConstant, TropicalSymbol, base_and_exponent, factors_of
from tropsym.arithmetic.real import Scalar, divide, split_symbolic
from tropsym.errors import NotTropicalError
from tropsym.geometry.plane import area, sides
from tropsym.optimization.tableau import is_worth_expanding
from tropsym.plots.coordinates import rounded, rounded_row, size
from tropsym.plots.polygons import Piece, Point, Polygon, clipped, height, rectangle
from tropsym.polyhedra.projection import irredundant
from tropsym.polyhedra.rows import Row, negated, normalized
from tropsym.reasoning.sets import SolutionSet

_HORIZON = 10**200
_FAR = 10**10


@dataclass(frozen=True)
class Region:
    """The monomial `term` is exact. The `rows` that bound its `polygon` are rounded, since it has an area."""

    term: Row
    rows: tuple[Row, ...]
    polygon: Polygon


@dataclass(frozen=True)
class Plane:
    """The levels of one or two unknowns, out to a horizon far beyond `scale`, which stands for infinity."""

    unknowns: tuple[TropicalSymbol, ...]
    scale: Scalar

    @classmethod
    def around(
        cls, unknowns: Sequence[TropicalSymbol], pieces: Iterable[Piece], *exprs: TropicalExpr
    ) -> Plane:
        # A constant may hold an unknown in its ordinary form, as 2 q + 1 does.
        constants = (constant for expr in exprs for constant in expr.atoms(TropicalConstant))
        levels = [split_symbolic(constant.level or 0)[0] for constant in constants]
        return cls(tuple(unknowns), 1 + size(0, *levels, *(row[-1] for each in pieces for row in each.rows)))

    @cached_property
    def whole(self) -> Polygon:
        reach = self.scale * _HORIZON
        return rectangle([(-reach, reach)] * 2) if len(self.unknowns) == 2 else [(-reach, 0), (reach, 0)]

    def is_near(self, point: Point) -> bool:
        return size(*point) < self.scale * _FAR

    def landmarks(self, polygons: Iterable[Polygon]) -> Iterator[Point]:
        """The corners short of the horizon, and a point of each line that has no corner."""
        for start, end in (side for polygon in polygons for side in sides(polygon)):
            ends = [point for point in (start, end) if self.is_near(point)]
            yield from ends
            x, y, dx, dy = map(rounded, (*start, end[0] - start[0], end[1] - start[1]))
            if not ends and (dx or dy):
                share = divide(-x * dx - y * dy, dx * dx + dy * dy)
                if 0 < share < 1 and self.is_near(nearest := (x + share * dx, y + share * dy)):
                    yield nearest

    def terms(self, f: TropicalExpr) -> list[Row] | None:
        """The monomials of a polynomial. None for a quotient, or if they would be too many."""
        with suppress(NotTropicalError):
            return _rows_of(f, self.unknowns) if is_worth_expanding(f) else None
        return None

    def regions(self, f: TropicalExpr) -> list[Region]:
        """Convex regions that fill the plane, in each of which f is one monomial. None at all for 𝟘."""
        if (terms := self.terms(f)) is not None:
            return self._of_polynomial(terms)
        if isinstance(f, TropicalAdd):
            return reduce(self._sum, map(self.regions, f.operands))
        if len(factors := factors_of(f)) > 1:
            return reduce(self._product, map(self.regions, factors))
        base, exponent = base_and_exponent(f)
        return [Region(tuple(e * exponent for e in r.term), r.rows, r.polygon) for r in self.regions(base)]

    def _of_polynomial(self, terms: list[Row]) -> list[Region]:
        """Which terms lead somewhere is decided exactly."""
        lifted = {normalized((a, b, -1, c)): (a, b, c) for a, b, c in terms}
        needed = set(irredundant(list(lifted)).rows) if lifted else set()
        leading = {term: rounded_row(term) for row, term in lifted.items() if row in needed}
        found, ordered = [], sorted(leading.values())
        for term, own in leading.items():
            place = bisect_left(ordered, own)
            # On a line only the next slopes are neighbours. In the plane like slopes are the likely ones.
            rivals = ordered[max(place - 1, 0) : place + 2] if len(self.unknowns) == 1 else ordered
            rows = sorted(
                (tuple(map(sub, other, own)) for other in rivals), key=lambda r: abs(r[0]) + abs(r[1])
            )
            found += self._cut(Region(term, (), self.whole), term, rows)
        return found

    def _product(self, first: list[Region], second: list[Region]) -> list[Region]:
        pairs = product(first, second)
        return self._joined(
            r for p, q in pairs for r in self._cut(p, tuple(map(add, p.term, q.term)), q.rows)
        )

    def _sum(self, first: list[Region], second: list[Region]) -> list[Region]:
        found = []
        for p, q in product(first, second):
            lead = tuple(rounded(b) - rounded(a) for a, b in zip(p.term, q.term, strict=True))
            for shared in self._cut(p, p.term, q.rows):
                found += self._cut(shared, p.term, [lead])
                found += self._cut(shared, q.term, [negated(lead)]) if any(lead) else []
        return self._joined(found)

    def _cut(self, region: Region, term: Row, rows: Sequence[Row]) -> list[Region]:
        """The part of a region within some rows, under a new term, unless it is too thin to be a region."""
        polygon, count = clipped(region.polygon, rows), len(self.unknowns)
        if len(polygon) <= count:
            return []
        walls = (row for row in (*region.rows, *rows) if any(row[:2]))
        touching = (row for row in walls if sum(not height(row, point) for point in polygon) >= count)
        return [Region(term, tuple(dict.fromkeys(touching)), polygon)]

    def _joined(self, regions: Iterable[Region]) -> list[Region]:
        """Two regions of one term become one if together they are convex."""
        groups: dict[Row, list[Region]] = {}
        for region in regions:
            group = groups.setdefault(region.term, [])
            while pair := next(((old, both) for old in group if (both := self._union(old, region))), None):
                group.remove(pair[0])
                region = pair[1]
            group.append(region)
        return [region for group in groups.values() for region in group]

    def _union(self, first: Region, second: Region) -> Region | None:
        corners = first.polygon + second.polygon
        rows = [row for row in first.rows + second.rows if all(height(row, point) <= 0 for point in corners)]
        (around,) = self._cut(Region(first.term, (), self.whole), first.term, rows)
        return around if _extent(around) == _extent(first) + _extent(second) else None


def _extent(region: Region) -> Scalar:
    polygon = region.polygon
    return area(polygon) if len(polygon) > 2 else size(polygon[1][0] - polygon[0][0])


def _rows_of(polynomial: TropicalExpr, unknowns: Sequence[TropicalSymbol]) -> list[Row]:
    terms = expand(polynomial, unknowns, formal=False).terms.items()
    return [(*(*exponents[: len(unknowns)], 0)[:2], level) for exponents, level in terms]


def pieces_of(solutions: SolutionSet) -> list[Piece]:
    """The convex pieces of a set in one or two unknowns, without parameters."""
    found = []
    for piece in solutions.pieces:
        rows = [
            (row, isinstance(constraint, StrictInequality))
            for constraint in piece.constraints
            for side in constraint.inequalities
            for row in _rows_of(side.lhs / side.rhs, solutions.unknowns)
        ]
        found.append(Piece(tuple(row for row, _ in rows), tuple(row for row, is_open in rows if is_open)))
    return found
