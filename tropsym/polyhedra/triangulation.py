"""The upper hull of lifted points in any dimension, by adding one point at a time: beneath and beyond.

The hull is closed by upright walls, and its surface is kept as simplices. A new point removes the simplices
that it sees, and is joined to their rim. Each waiting point remembers one simplex that it sees. In random
order, n points over the plane take about n log n steps.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from math import factorial, prod
from random import Random

from flint import fmpq, fmpz_mat

from tropsym.arithmetic.real import Real, Scalar, ball, sign
from tropsym.limiting import check_limit
from tropsym.polyhedra.linear import Echelon, inverse_columns
from tropsym.polyhedra.rows import Row, dot, normalized
from tropsym.progress import tracked

Point = Sequence[Scalar]

_BELOW = -1
"""Stands for a corner infinitely far below the inside. The simplices that have it make up the walls."""
_SPARE_BITS = 48


def affine_basis(points: Sequence[Point]) -> tuple[list[int], Echelon]:
    """The indices of as many independent points as there are, and the span of their differences."""
    basis, span = [0], Echelon()
    for index, point in enumerate(points):
        if len(basis) > len(point):
            break
        if span.add((*(a - b for a, b in zip(point, points[0], strict=True)), 0)):
            basis.append(index)
    return basis, span


def barycentric(corners: Sequence[Point]) -> list[list[Scalar]]:
    """For each corner of a simplex, the row that is 1 there and 0 at the others."""
    rows = inverse_columns([(*corner, 1) for corner in corners])
    assert rows is not None
    return rows


def walls(points: Sequence[Point]) -> dict[Row, list[int]]:
    """The facets of the hull of points that span their space: each as a row, with the points on it."""
    rows: dict[tuple[int, ...], Row] = {}
    for row in dict.fromkeys(Triangulation(points, [0] * len(points)).wall_rows()):
        # Irrational rows can be equal in value alone, so a facet is known by its points.
        rows.setdefault(tuple(i for i, point in enumerate(points) if not sign(dot(row, (*point, 1)))), row)
    return {row: list(on_it) for on_it, row in rows.items()}


@dataclass(eq=False, slots=True)
class _Simplex:
    corners: tuple[int, ...]
    plane: Sequence[Scalar]
    """Its product with (point, 1, height) is positive beyond the simplex."""
    neighbours: dict[int, _Simplex] = field(default_factory=dict)
    """By the corner that they lack."""
    watchers: list[int] = field(default_factory=list)


class Triangulation:
    """The points are distinct and span their space. The heights hold no symbols.

    Over integer points, heights that are no integers are rounded, and are used only where the error is
    proven too small to matter.
    """

    def __init__(self, points: Sequence[Point], heights: Sequence[Scalar]) -> None:
        self._points, self._heights, self._error = points, heights, 0
        self._is_integral = set(map(type, chain(*points))) == {int}
        if self._is_integral and set(map(type, heights)) != {int}:
            heights, self._error = _rounded(points, heights)
        self._lifted = [(*point, 1, height) for point, height in zip(points, heights, strict=True)]
        basis = affine_basis(points)[0]
        self._inside = [sum(axis) for axis in zip(*(self._lifted[i][:-1] for i in basis), strict=True)]
        self._simplices: dict[_Simplex, None] = {}
        self._seen_by: dict[int, _Simplex] = {}
        corners = [_BELOW, *basis]
        self._check_room(len(corners))
        first = {lacked: self._new(tuple(c for c in corners if c != lacked)) for lacked in corners}
        for simplex in first.values():
            simplex.neighbours = {corner: first[corner] for corner in simplex.corners}
        waiting = sorted(set(range(len(points))) - set(basis))
        self._watch(waiting, list(first.values()))
        Random(0).shuffle(waiting)
        for index in tracked(waiting, "subdividing"):
            if index in self._seen_by:
                self._add(index)

    def cells(self) -> Iterator[list[int]]:
        """For each facet of the upper hull, its corners, and perhaps other points on it."""
        left = {simplex: None for simplex in self._simplices if simplex.corners[0] != _BELOW}
        while left:
            cell = [left.popitem()[0]]
            for simplex in cell:
                for other in simplex.neighbours.values():
                    if other in left and not self._side(simplex, _opposite(other, simplex)):
                        del left[other]
                        cell.append(other)
            yield sorted({corner for simplex in cell for corner in simplex.corners})

    def wall_rows(self) -> Iterator[Row]:
        return (normalized(each.plane[:-1]) for each in self._simplices if each.corners[0] == _BELOW)

    def _add(self, index: int) -> None:
        seen = [self._seen_by[index]]
        is_seen, rim = {seen[0]: True}, []
        for simplex in seen:
            for lacked, other in simplex.neighbours.items():
                if other not in is_seen:
                    is_seen[other] = self._side(other, index) > 0
                    if is_seen[other]:
                        seen.append(other)
                if not is_seen[other]:
                    rim.append((simplex, lacked, other))
        self._check_room(len(self._simplices) - len(seen) + len(rim))
        created = []
        unpaired: dict[tuple[int, ...], tuple[_Simplex, int]] = {}
        for simplex, lacked, other in rim:
            ridge = tuple(sorted(corner for corner in simplex.corners if corner != lacked))
            created.append(new := self._new((*ridge, index)))
            new.neighbours[index] = other
            other.neighbours[_opposite(other, simplex)] = new
            for place, corner in enumerate(ridge):
                twin, its_corner = unpaired.setdefault(ridge[:place] + ridge[place + 1 :], (new, corner))
                if twin is not new:
                    new.neighbours[corner], twin.neighbours[its_corner] = twin, new
        for simplex in seen:
            del self._simplices[simplex]
            simplex.neighbours.clear()
            self._watch([each for each in simplex.watchers if each != index], created)

    def _watch(self, indices: Sequence[int], simplices: Sequence[_Simplex]) -> None:
        """A point that sees none of the new simplices lies under the hull, and is forgotten."""
        for index in indices:
            for simplex in simplices:
                if self._side(simplex, index) > 0:
                    self._seen_by[index] = simplex
                    simplex.watchers.append(index)
                    break
            else:
                self._seen_by.pop(index, None)

    def _new(self, corners: tuple[int, ...]) -> _Simplex:
        rows = [self._inside if corner == _BELOW else self._lifted[corner][:-1] for corner in corners]
        is_wall = corners[0] == _BELOW
        values = [-(corner == _BELOW) if is_wall else -self._lifted[corner][-1] for corner in corners]
        plane: list[Scalar]
        if self._is_integral:
            top, bottom = fmpz_mat(rows).solve(fmpz_mat(len(rows), 1, values)).numer_denom()  # type: ignore[arg-type, attr-defined]
            plane = [*map(int, top.entries()), 0 if is_wall else int(bottom)]
        else:
            columns = inverse_columns(rows)
            assert columns is not None
            plane = [*(dot(row, values) for row in zip(*columns, strict=True)), int(not is_wall)]
        simplex = _Simplex(corners, tuple(plane))
        self._simplices[simplex] = None
        return simplex

    def _side(self, simplex: _Simplex, index: int) -> int:
        """1 if the point lies beyond the simplex, 0 if it lies in its plane, and else -1."""
        value = dot(simplex.plane, self._lifted[index])
        if self._error and -(doubt := self._error * simplex.plane[-1]) < value < doubt:
            rows = barycentric([self._points[corner] for corner in simplex.corners])
            weights = [dot(row, (*self._points[index], 1)) for row in rows]
            value = self._heights[index] - dot(weights, [self._heights[c] for c in simplex.corners])
        if (side := sign(value)) or simplex.corners[0] != _BELOW:
            return side
        # In the plane of a wall, a point is beyond it if it is above its top.
        return self._side(simplex.neighbours[_BELOW], index)

    def _check_room(self, count: int) -> None:
        cost = count * max(1, len(self._points[0]) - 1)
        check_limit("generators", cost, "The subdivision would cost as much as {} generators")


def _opposite(simplex: _Simplex, neighbour: _Simplex) -> int:
    """The corner that the neighbour lacks."""
    return next(corner for corner, other in simplex.neighbours.items() if other is neighbour)


def _rounded(points: Sequence[Point], heights: Sequence[Scalar]) -> tuple[list[int], int]:
    """Integers near a multiple of the heights, and a bound on the error in a point's height over a plane."""
    # That height weighs the corners of a simplex by quotients of determinants, which the bounding box bounds.
    widths = [int(max(axis) - min(axis)) for axis in zip(*points, strict=True)]
    weight = 1 + factorial(len(widths) + 1) * prod(widths)
    bits = _SPARE_BITS + weight.bit_length()
    rounded, error = [], 1
    for height in heights:
        if isinstance(height, Real):
            enclosure = ball(height, 2 * bits)
            height = enclosure.mid().fmpq()
            error = max(error, int((enclosure.rad().fmpq() * 2**bits).ceil()) + 1)
        rounded.append(int((fmpq(height) * 2**bits).floor()))
    return rounded, weight * error + 1
