"""The solutions of A x ≤ B x, by the tropical double description method of Allamigeon, Gaubert and Goubault.

The unit vectors generate everything. The rows a x ≤ b x come in one at a time: the rays g that meet a row
stay, and each ray h that fails it gives way to the combinations (a h) g ⊕ (b g) h, of which the extreme
ones are kept.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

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
_Tie = tuple[int, int, int]
"""The number of a row that holds with equality, and the bitsets of the coordinates that give its sides."""


@dataclass(frozen=True, repr=False)
class Cone(Reported):
    """The result of `cone`: all x with `left @ x` ≤ `right @ x`.

    >>> from tropsym import MaxPlus, cone
    >>> cone(MaxPlus.matrix([[1, 0]]), MaxPlus.matrix([[0, 2]])).rays
    ((-oo, 0), (0, -1))
    """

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
    """The `Cone` of all x with `left @ x` ≤ `right @ x`, for two matrices of one shape. Entries may be 𝟘.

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
        scaled = space.scaled(ray)
        return [(scaled[i],) if i in scaled else () for i in range(space.width)]

    return Cone(left, right, space.points(sorted(rays, key=place)))


class _Ray:
    """A vector, with the `_value` of the right side of each row, and the rows that it fails or ties in."""

    __slots__ = ("coordinates", "failed", "right", "ties", "vector")

    def __init__(self, space: Space, rows: Sequence[_Row], vector: Vector) -> None:
        self.vector, self.coordinates = vector, sum(1 << i for i in vector)
        self.right = [_value(space, b, vector) for _, b in rows]
        self.failed: set[int] = set()
        self.ties: dict[int, int] = {}  # for each row that ties, the coordinates that give its left side
        for k, ((a, _), (b_x, _)) in enumerate(zip(rows, self.right, strict=True)):
            a_x, givers = _value(space, a, vector)
            if givers and (b_x is None or a_x > b_x):
                self.failed.add(k)
            elif givers and a_x >= b_x:
                self.ties[k] = givers


def _extreme_rays(space: Space, rows: Sequence[_Row], work: Work) -> list[Vector]:
    def ray_of(vector: Vector) -> _Ray:
        work.spend(len(rows) * (4 + len(vector)))
        return _Ray(space, rows, vector)

    rays = [ray_of({i: space.scale.one}) for i in range(space.width)]
    done: set[int] = set()
    for _ in tracked(rows, "finding rays"):
        if not (failures := Counter(chain.from_iterable(ray.failed for ray in rays))):
            break
        # The row that makes the fewest combinations comes next.
        k = min((count * (len(rays) - count), k) for k, count in failures.items())[1]
        inside = [(g, sorted(done & g.ties.keys())) for g in rays if k not in g.failed]
        outside = [(h, sorted(done & h.ties.keys())) for h in rays if k in h.failed]
        partners = [(g, tied) for g, tied in inside if g.right[k][1]]
        work.spend(failures.total() + len(outside) * sum(4 + 2 * len(tied) for _, tied in partners))
        done.add(k)
        # Its coordinates and its ties tell an extreme ray from every other vector.
        found = {
            (g.coordinates, frozenset((r, g.ties[r], g.right[r][1]) for r in done & g.ties.keys())): g
            for g, _ in inside
        }
        for h, h_tied in outside:
            a_h, givers = _value(space, rows[k][0], h.vector)
            for g, g_tied in partners:
                b_g, right = g.right[k]
                ties = {(k, givers | g.ties.get(k, 0), right)}
                ties.update(_lasting(space, g_tied, a_h, g, b_g, h), _lasting(space, h_tied, b_g, h, a_h, g))
                key = g.coordinates | h.coordinates, frozenset(ties)
                if key not in found and _is_extreme(*key):
                    found[key] = ray_of(space.combination([(a_h, g.vector), (b_g, h.vector)]))
            check_limit("generators", len(found), "The cone has at least {} rays on the way")
        rays = list(found.values())
    return [ray.vector for ray in rays]


def _lasting(space: Space, tied: Sequence[int], p: Weight, g: _Ray, q: Weight, h: _Ray) -> Iterator[_Tie]:
    """The ties of p g ⊕ q h in rows that h meets and g ties in: those in which h does not outweigh g."""
    times = space.scale.times
    for k in tied:
        (b_g, right), (b_h, its_right) = g.right[k], h.right[k]
        if b_h is None or (mine := times(p, b_g)) > (theirs := times(q, b_h)):
            yield k, g.ties[k], right
        elif mine >= theirs:
            yield k, g.ties[k] | h.ties.get(k, 0), right | its_right


def _value(space: Space, side: Vector, x: Vector) -> tuple[Weight, int]:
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


def _is_extreme(coordinates: int, ties: Collection[_Tie]) -> bool:
    """Whether one entry of a solution falls in every solution just below it.

    Where all entries that give the right side of a tie fall, those that give its left side must follow.
    """
    if len(ties) < coordinates.bit_count() - 1:
        return False
    always = coordinates
    for start in members(coordinates):
        falling, before = 1 << start, 0
        while falling != before:
            before = falling
            for _, left, right in ties:
                if not right & ~falling:
                    falling |= left
        if not (always := always & falling):
            return False
    return True
