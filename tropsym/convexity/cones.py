"""The solutions of A x ≤ B x, by the tropical double description method of Allamigeon, Gaubert and Goubault.

The unit vectors generate everything. The rows a x ≤ b x come in one at a time: the rays g that meet a row
stay, and each ray h that fails it gives way to the combinations (a h) g ⊕ (b g) h, of which the extreme
ones are kept.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from tropsym.algebra.semifield import Semifield
from tropsym.convexity.vectors import Point, Space, Vector, Work, beside, read_rows, weighed
from tropsym.errors import InputError
from tropsym.graphs.scales import Weight
from tropsym.limiting import check_limit
from tropsym.matrices.matrix import TropicalMatrix
from tropsym.polyhedra.incidence import members
from tropsym.progress import tracked
from tropsym.typeset import Reported

_Row = tuple[Vector, Vector]
_Tie = tuple[int, int]
"""For a row that holds with equality, the bitsets of the coordinates that give each of its sides."""


@dataclass(frozen=True, repr=False)
class Cone(Reported):
    """The result of `cone`: all x with `left @ x` ≤ `right @ x`."""

    left: TropicalMatrix
    right: TropicalMatrix
    rays: tuple[Point, ...]
    """The extreme ones, each scaled so that its first entry other than 𝟘 is 𝟙. They generate the cone."""

    @property
    def semifield(self) -> Semifield:
        return self.left.semifield

    def contains(self, point: Any) -> bool:
        """Whether a point solves the inequalities. `point in C` asks the same.

        >>> from tropsym import MaxPlus
        >>> C = cone(MaxPlus.matrix([[0, MaxPlus.zero]]), MaxPlus.matrix([[MaxPlus.zero, 2]]))
        >>> C.contains((3, 1)), C.contains((4, 1))
        (True, False)
        """
        space, rays, x = beside(self.semifield, self.rays, self.left.shape[1], point)
        return space.spans(rays, x)

    __contains__ = contains


def cone(left: Any, right: Any) -> Cone:
    """All x with A x ≤ B x in the order of the semifield, for two matrices of one shape. Entries may be 𝟘.

    The result's `rays` are the fewest vectors whose tropical combinations are exactly the solutions.

    >>> from tropsym import MaxPlus
    >>> o = MaxPlus.zero
    >>> cone(MaxPlus.matrix([[0, o, o]]), MaxPlus.matrix([[o, 1, 2]])).rays
    ((-oo, -oo, 0), (-oo, 0, -oo), (0, -oo, -2), (0, -1, -oo))
    """
    semifield = next((side.semifield for side in (left, right) if isinstance(side, TropicalMatrix)), None)
    if semifield is None:
        raise InputError(
            "cone takes two tropical matrices, as in cone(MaxPlus.matrix(A), MaxPlus.matrix(B))."
        )
    left, right = TropicalMatrix(semifield, left), TropicalMatrix(semifield, right)
    if left.shape != right.shape:
        raise InputError(
            f"A x ≤ B x needs matrices of one shape, but these are {left._size} and {right._size}. "
            f"Write {semifield}.zero for an absent entry."
        )
    space, vectors = weighed(semifield, read_rows(semifield, left), read_rows(semifield, right))
    rows = list(zip(vectors[: left.shape[0]], vectors[left.shape[0] :], strict=True))
    rays = _extreme_rays(space, rows, Work("The rays", vectors))
    check_limit("terms", len(rays) * space.width, "The rays would have {} entries")

    def place(ray: Vector) -> list[tuple[Weight, ...]]:
        scaled = space.quotients(ray, dict.fromkeys(ray, ray[min(ray)]))
        return [(scaled[i],) if i in scaled else () for i in range(space.width)]

    return Cone(left, right, space.points(sorted(rays, key=place)))


class _Ray(NamedTuple):
    vector: Vector
    ties: tuple[_Tie, ...]
    """Those of the rows so far. With its coordinates they tell an extreme ray from every other vector."""

    @property
    def key(self) -> tuple[int, tuple[_Tie, ...]]:
        return sum(1 << i for i in self.vector), self.ties


def _extreme_rays(space: Space, rows: Sequence[_Row], work: Work) -> list[Vector]:
    rays = [_Ray({i: space.scale.one}, ()) for i in range(space.width)]
    waiting, done = list(rows), list[_Row]()
    for _ in tracked(rows, "finding rays"):
        work.spend(2 * len(waiting) * sum(len(ray.vector) for ray in rays))
        # The row that makes the fewest combinations comes next.
        row = waiting.pop(min(range(len(waiting)), key=lambda k: _pairs(space, waiting[k], rays)))
        done.append(row)
        inside = [ray for ray in rays if _holds(space, row, ray.vector)]
        outside = [(h, _value(space, row[0], h)[0]) for h, _ in rays if not _holds(space, row, h)]
        partners = [(g, b_g) for g, _ in inside if (b_g := _value(space, row[1], g)[0]) is not None]
        work.spend(len(done) * len(outside) * sum(1 + len(g) for g, _ in partners))
        kept = (_Ray(g, ties + _ties(space, [row], g)) for g, ties in inside)
        found = {ray.key: ray for ray in kept}
        for h, a_h in outside:
            for g, b_g in partners:
                x = space.combination([(a_h, g), (b_g, h)])
                ray = _Ray(x, _ties(space, done, x))
                if (key := ray.key) not in found and _is_extreme(*key):
                    found[key] = ray
            check_limit("generators", len(found), "The cone has at least {} rays on the way")
        rays = list(found.values())
    return [ray.vector for ray in rays]


def _value(space: Space, side: Vector, x: Vector) -> tuple[Weight | None, int]:
    """One side of a row at x, with None for 𝟘, and the bitset of the coordinates that give it."""
    best, givers, times = None, 0, space.scale.times
    for i, weight in x.items():
        if i in side:
            term = times(side[i], weight)
            if best is None or term > best:
                best, givers = term, 1 << i
            elif term >= best:
                givers |= 1 << i
    return best, givers


def _holds(space: Space, row: _Row, x: Vector) -> bool:
    a_x, b_x = _value(space, row[0], x)[0], _value(space, row[1], x)[0]
    return a_x is None or (b_x is not None and a_x <= b_x)


def _pairs(space: Space, row: _Row, rays: Sequence[_Ray]) -> int:
    inside = sum(_holds(space, row, ray.vector) for ray in rays)
    return inside * (len(rays) - inside)


def _ties(space: Space, rows: Sequence[_Row], x: Vector) -> tuple[_Tie, ...]:
    """For rows that x meets."""
    ties = []
    for a, b in rows:
        a_x, left = _value(space, a, x)
        if left:
            b_x, right = _value(space, b, x)
            if a_x >= b_x:  # type: ignore[operator]
                ties.append((left, right))
    return tuple(ties)


def _is_extreme(coordinates: int, ties: Sequence[_Tie]) -> bool:
    """Whether one entry of a solution falls in every solution just below it.

    Where all entries that give the right side of a tie fall, those that give its left side must follow.
    """
    always = coordinates
    for start in members(coordinates):
        falling, before = 1 << start, 0
        while falling != before:
            before = falling
            for left, right in ties:
                if not right & ~falling:
                    falling |= left
        if not (always := always & falling):
            return False
    return True
