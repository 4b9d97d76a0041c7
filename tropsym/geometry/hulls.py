"""The upper hull of lifted points, whose facets subdivide the Newton polytope.

Numbers go to `polyhedra.triangulation`. With parameters the hull is found by gift wrapping, which is slower,
but compares a term only with the faces of the final hull. So parameters raise `UndecidableError` only where
the hull itself is in doubt.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, pairwise

from tropsym.arithmetic.real import Scalar, is_symbolic, sign, whole
from tropsym.errors import UndecidableError
from tropsym.geometry.plane import Point, convex_hull, cross, difference, sides, turn
from tropsym.geometry.support import Gap, Support
from tropsym.limiting import check_limit
from tropsym.polyhedra.linear import inverse_columns
from tropsym.polyhedra.rows import Row, dot, integral, is_rational, negated
from tropsym.polyhedra.triangulation import Triangulation, affine_basis, barycentric, walls

Cell = tuple[int, ...]
"""The indices of the corners of a face. In the plane they run anticlockwise."""

# A comparison of coefficients with parameters costs about as much as so many terms.
_TERMS_PER_COMPARISON = 2


def upper_corners(support: Support) -> list[int]:
    """The terms that matter in a polynomial in one variable, by increasing exponent."""
    return _upper_chain(support, {index: point[0] for index, point in enumerate(support.points)})


def _upper_chain(support: Support, positions: Mapping[int, Scalar]) -> list[int]:
    """The corners over a line, in the order of their `positions` along it.

    With parameters, a corner may flatten at special values of them.
    """

    def excess(start: int, high: int, low: int) -> Gap:
        """Positive if the slope from `start` to `high` is greater than that to `low`."""
        near, far = positions[high] - positions[start], positions[low] - positions[start]
        return (high, far), (low, -near), (start, near - far)

    # A scan drops the points that are surely no corners, which for numbers is all of the work.
    corners: list[int] = []
    settled = True
    for index in sorted(positions, key=positions.__getitem__):
        while len(corners) > 1:
            bend = support.sign(excess(corners[-2], corners[-1], index))
            settled &= bend is not None
            if bend is None or bend > 0:
                break
            corners.pop()
        corners.append(index)
    if settled:
        return corners
    wrapped, rest = corners[:1], corners[1:]
    while rest:
        wrapped.append(_steepest(support, rest, partial(excess, wrapped[-1]), support.never_negative))
        rest = rest[rest.index(wrapped[-1]) + 1 :]
    return wrapped


def upper_cells(support: Support) -> list[Cell]:
    """The cells of the subdivision that the heights induce, in the order of their corners.

    They have the dimension of the Newton polytope, which may be less than the number of variables.
    """
    if not support.points:
        return []
    points = dict(enumerate(flattened(support.points)))
    cells = [_in_order(support, points, on_face) for on_face in _faces(support, points)]
    return sorted(cells, key=lambda cell: [support.points[index] for index in cell])


def flattened(points: Sequence[Point]) -> Sequence[Point]:
    """The points in as few of their coordinates as tell them apart, scaled to integers if they can be."""
    try:
        axes = sorted(affine_basis(points)[1].pivots)
    except UndecidableError:
        if len(points[0]) != 2:
            raise
        # Of exponents with symbols, the outline of a polygon asks less than elimination does.
        axes = [0, 1] if len(convex_hull(points, range(len(points)))) > 2 else [0]
    entries: Sequence[Scalar] = [point[axis] for point in points for axis in axes]
    entries = integral(entries) if is_rational(entries) else entries
    return [entries[i * len(axes) : (i + 1) * len(axes)] for i in range(len(points))]


def wall_sets(points: Sequence[Point]) -> list[set[int]]:
    """The indices of the points on each facet of their hull, which they span."""
    if len(points) == len(points[0]) + 1:
        return [set(range(len(points))) - {index} for index in range(len(points))]
    return [set(on_wall) for on_wall in walls(points).values()]


def is_face(indices: set[int], count: int, facets: Sequence[set[int]]) -> bool:
    """Whether these, and no others of `count` points, lie on some face of a polytope."""
    return set(range(count)).intersection(*(facet for facet in facets if indices <= facet)) == indices


def tie_point(support: Support, cell: Cell, axes: Sequence[int]) -> list[Scalar]:
    """The levels at which the terms of a cell tie, on as many axes as the cell has dimensions."""
    points = [[support.points[index][axis] for axis in axes] for index in cell]
    first, *others = _independent(points, len(axes) + 1)
    columns = inverse_columns(
        [[a - b for a, b in zip(points[i], points[first], strict=True)] for i in others]
    )
    assert columns is not None
    drops = [support.heights[cell[first]] - support.heights[cell[i]] for i in others]
    return [whole(dot(row, drops)) for row in zip(*columns, strict=True)]


def greatest_terms(support: Support, point: Point) -> list[int]:
    """The terms that tie for the greatest level at a point, which is given in levels too."""
    heights = [
        h + dot(exponents, point) for exponents, h in zip(support.points, support.heights, strict=True)
    ]
    values = Support(support.semifield, support.points, heights)
    return _tied(values, range(len(heights)), lambda high, low: ((high, 1), (low, -1)))


def _tied(support: Support, among: Sequence[int], excess: Callable[[int, int], Gap]) -> list[int]:
    """The points that no other exceeds."""
    best = _steepest(support, among, excess, lambda gap: support.sign(gap) in (0, 1))
    return [index for index in among if support.sign(excess(best, index)) == 0]


def _steepest(
    support: Support, among: Sequence[int], excess: Callable[[int, int], Gap], holds: Callable[[Gap], bool]
) -> int:
    """The last point whose excess over every other `holds`."""
    best = among[0]
    for index in among[1:]:
        if holds(excess(index, best)):
            best = index
    for index in among:
        if index != best and not holds(gap := excess(best, index)):
            raise support.undecided(gap)
    return best


def _independent(corners: Sequence[Point], count: int) -> Sequence[int]:
    """The indices of a simplex among the corners of a face whose simplices have `count` corners."""
    return range(count) if len(corners) == count else affine_basis(corners)[0]


def _in_order(support: Support, points: Mapping[int, Point], on_face: Sequence[int]) -> Cell:
    if len(points[0]) == len(support.points[0]) == 2:
        return tuple(convex_hull(points, on_face))
    return tuple(sorted(_corners(points, on_face), key=support.points.__getitem__))


def _corners(points: Mapping[int, Point], among: Sequence[int]) -> list[int]:
    if len(among) == len(points[among[0]]) + 1:
        return sorted(among)
    if len(points[among[0]]) == 2:
        return sorted(convex_hull(points, among))
    facets = wall_sets([points[index] for index in among])
    return sorted(index for i, index in enumerate(among) if is_face({i}, len(among), facets))


def _faces(support: Support, points: Mapping[int, Point]) -> Iterator[Sequence[int]]:
    """For each facet of the upper hull over points that span their space, its corners and perhaps more."""
    indices, places = list(points), list(points.values())
    if not places[0]:
        yield indices
    elif len(places[0]) == 1:
        yield from pairwise(_upper_chain(support, {index: point[0] for index, point in points.items()}))
    elif any(map(is_symbolic, chain((support.heights[i] for i in indices), *places))):
        yield from _wrapped(support, points)
    else:
        for cell in Triangulation(places, [support.heights[i] for i in indices]).cells():
            yield [indices[i] for i in cell]


def _wrapped(support: Support, points: Mapping[int, Point]) -> Iterator[Sequence[int]]:
    """Start from a ridge over a lower wall of the Newton polytope, and turn a plane about each ridge."""
    least = min(points, key=lambda index: tuple(points[index]))
    at_least = (side for side in _sides(points, list(points)) if least in side[1])
    row, on_wall = min(at_least, key=lambda side: sign(side[0][-2]))
    border = dict(zip(on_wall, flattened([points[index] for index in on_wall]), strict=True))
    # The ridges with a cell on one side only, each with a row that is positive on the other side.
    waiting = {tuple(_corners(border, next(_faces(support, border)))): negated(row)}
    turns = 0
    while waiting:
        ridge, row = waiting.popitem()
        turns += 1
        cost = _TERMS_PER_COMPARISON * turns * len(points)
        check_limit("terms", cost, "With parameters, the subdivision would cost as much as {} terms")
        if beyond := [index for index, point in points.items() if sign(dot(row, (*point, 1))) > 0]:
            hinge = [ridge[i] for i in _independent([points[index] for index in ridge], len(row) - 1)]
            cell = _corners(points, [*ridge, *_tied(support, beyond, _excess(points, hinge, beyond[0]))])
            yield cell
            for row, side in _sides(points, cell):
                if side != ridge and waiting.pop(side, None) is None:
                    waiting[side] = row


def _sides(points: Mapping[int, Point], among: Sequence[int]) -> list[tuple[Row, Cell]]:
    """The facets of the hull of some of the points, each as its row and its points."""
    places = [points[index] for index in among]
    found = dict(_polygon_sides(places)) if len(places[0]) == 2 else walls(places)
    return sorted(
        ((row, tuple(among[i] for i in on_it)) for row, on_it in found.items()), key=lambda side: side[1]
    )


def _polygon_sides(points: Sequence[Point]) -> Iterator[tuple[Row, list[int]]]:
    """As `walls`, but points are compared only with the final sides, as exponents with symbols need."""
    for tail, head in sides([points[index] for index in convex_hull(points, range(len(points)))]):
        dx, dy = difference(head, tail)
        on_it = [index for index, point in enumerate(points) if not turn(tail, head, point)]
        yield (dy, -dx, cross(head, tail)), on_it


def _excess(points: Mapping[int, Point], hinge: Sequence[int], other: int) -> Callable[[int, int], Gap]:
    """Gives the gap that is positive if `low` lies below the plane through the hinge and `high`."""
    rows = barycentric([points[index] for index in (*hinge, other)])

    def excess(high: int, low: int) -> Gap:
        *up, near = (dot(row, (*points[high], 1)) for row in rows)
        *down, far = (dot(row, (*points[low], 1)) for row in rows)
        weights = (near * b - far * a for a, b in zip(up, down, strict=True))
        return *zip(hinge, weights, strict=True), (high, far), (low, -near)

    return excess
