"""The upper hull of lifted points over a line and over the plane.

Both are found by gift wrapping, which compares a term only with the faces of the final hull. So parameters
raise `UndecidableError` only where the hull itself is in doubt.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import chain, pairwise

from flint import fmpq

from tropsym.arithmetic.real import Real, Scalar, ball, is_symbolic
from tropsym.geometry.plane import Point, convex_hull, cross, difference, sides, turn
from tropsym.geometry.support import Gap, Support
from tropsym.polyhedra.rows import dot, integral, is_rational

Cell = tuple[int, ...]
"""The indices of the corners of a face, anticlockwise."""

_SIEVE_BITS = 48


def upper_chain(support: Support, positions: Mapping[int, Scalar]) -> list[int]:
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


def upper_cells(support: Support) -> tuple[list[int], list[Cell]]:
    """The corners of the Newton polygon, and the cells of the subdivision that the heights induce.

    If the polygon is a segment or a point, so are the cells.
    """
    points = _scaled_to_integers(support.points)
    outline = convex_hull(points, range(len(points)))
    if len(outline) < 2:
        return outline, [(index,) for index in outline]
    first, second = points[outline[0]], points[outline[1]]
    along = difference(second, first)
    border = upper_chain(
        support, {i: dot(along, p) for i, p in enumerate(points) if not turn(first, second, p)}
    )
    if len(outline) == 2:
        return outline, list(pairwise(border))
    wrapper = _Wrapper(support, points)
    cells: list[Cell] = []
    closed: set[tuple[int, int]] = set()
    waiting = [(border[0], border[1])]
    while waiting:
        side = waiting.pop()
        if side not in closed and (cell := wrapper.cell_left_of(*side)):
            cells.append(cell)
            closed.update(sides(cell))
            waiting += [(head, tail) for tail, head in sides(cell)]
    return outline, cells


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


class _Wrapper:
    """Turns a plane about an edge of the hull until it meets the lifted points on the left."""

    def __init__(self, support: Support, points: Sequence[Point]) -> None:
        self._support = support
        self._points = points
        self._rounded: list[tuple[int, int, int]] = []
        self._error = 0
        if is_rational(chain(*points)) and not any(map(is_symbolic, support.heights)):
            heights, errors = zip(*map(_rounded, support.heights), strict=True)
            self._rounded = [(x, y, h) for (x, y), h in zip(points, heights, strict=True)]  # type: ignore[misc]
            # A rise in `_sieved` weighs three heights with products of the sides of the bounding box.
            self._error = (
                4 * max(errors) * sum((max(axis) - min(axis)) ** 2 for axis in zip(*points, strict=True))
            )

    def cell_left_of(self, tail: int, head: int) -> Cell:
        """Empty if the edge lies on the border of the Newton polygon."""
        touching = self._sieved(tail, head) if self._rounded else self._left_of(tail, head)
        if len(touching) > 1:
            touching = _tied(self._support, touching, partial(self._excess, tail, head))
        return tuple(convex_hull(self._points, [tail, head, *touching])) if touching else ()

    def _left_of(self, tail: int, head: int) -> list[int]:
        points = self._points
        return [index for index, point in enumerate(points) if turn(points[tail], points[head], point) > 0]

    def _sieved(self, tail: int, head: int) -> list[int]:
        """The points on the left, without those that the rounded heights prove to lie below the face."""
        x0, y0, h0 = self._rounded[tail]
        dx, dy, dh = (a - b for a, b in zip(self._rounded[head], (x0, y0, h0), strict=True))
        length, error = dx * dx + dy * dy, self._error
        runs_and_rises = [
            (index, run, length * (h - h0) - dh * (dx * (x - x0) + dy * (y - y0)))
            for index, (x, y, h) in enumerate(self._rounded)
            if (run := dx * (y - y0) - dy * (x - x0)) > 0
        ]
        floor = max([(rise - error) // run for _, run, rise in runs_and_rises], default=0)
        return [index for index, run, rise in runs_and_rises if rise + error >= floor * run]

    def _excess(self, tail: int, head: int, high: int, low: int) -> Gap:
        """Positive if `low` lies below the plane through the edge and `high`."""
        edge, to_high, to_low = (difference(self._points[i], self._points[tail]) for i in (head, high, low))
        weights = cross(to_low, to_high), cross(edge, to_low), -cross(edge, to_high)
        return (tail, -sum(weights)), *zip((head, high, low), weights, strict=True)


def _scaled_to_integers(points: Sequence[Point]) -> Sequence[Point]:
    """Scaling the plane keeps the subdivision, and integers are quickest."""
    entries = list(chain(*points))
    if not entries or not is_rational(entries):
        return points
    scaled = integral(entries)
    return list(zip(scaled[::2], scaled[1::2], strict=True))


def _rounded(height: Scalar) -> tuple[int, int]:
    """An integer near the height, in units of 2^-_SIEVE_BITS, and a proven bound on its error."""
    if isinstance(height, Real):
        enclosure = ball(height, 2 * _SIEVE_BITS)
        middle, radius = enclosure.mid().fmpq(), enclosure.rad().fmpq()
    else:
        middle, radius = fmpq(height), fmpq(0)
    return int((middle * 2**_SIEVE_BITS).floor()), int((radius * 2**_SIEVE_BITS).ceil()) + 1
