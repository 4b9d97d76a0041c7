"""The double description method of Motzkin, Raiffa, Thompson and Thrall: from rows to generators."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from math import gcd
from operator import mul

from flint import fmpq

from tropsym.polyhedra.incidence import members, sharing
from tropsym.progress import tracked

Vector = Sequence[int]


@dataclass(frozen=True)
class Description:
    facets: dict[int, int]
    """For each row that is a facet, the bitset of the generators on which it is tight."""
    dimension: int
    """Of the cone, without the lines that it holds."""
    generators: Iterable[tuple[Vector, int]]
    """Each extreme ray with the bitset of the rows that are tight on it; can be read once."""


def describe(rows: Sequence[Vector], budget: int) -> Description | None:
    """Describe the full-dimensional cone row·z ≤ 0, or give up with None past `budget` generators.

    No two rows may be multiples of each other.
    """
    cone = _Cone(len(rows[0]))
    order = sorted(range(len(rows)), key=lambda index: _urgency(rows[index]))
    for index in tracked(order, "finding generators"):
        if not cone.cut(rows[index], budget):
            return None
    everyone = (1 << len(rows)) - 1
    facets = [
        (order[j], rays) for j, rays in enumerate(cone.on_row) if sharing(rays, cone.on_ray, everyone, 1 << j)
    ]
    generators = (
        (ray, sum(1 << order[j] for j in members(cone.on_ray[slot]))) for slot, ray in cone.rays.items()
    )
    return Description(dict(sorted(facets)), cone.dimension, generators)


def _urgency(row: Vector) -> tuple[bool, fmpq]:
    """The sides of a box first, then the deepest cuts: half as many rays are made only to be cut off."""
    slopes = [abs(slope) for slope in row[:-1] if slope]
    return len(slopes) > 1, fmpq(-row[-1], sum(slopes) or 1)


class _Cone:
    """Lines and extreme rays. Each ray has a slot, which is its bit in `alive` and in `on_row`."""

    def __init__(self, width: int) -> None:
        self._lines: list[Vector] = [[int(i == j) for j in range(width)] for i in range(width)]
        self.rays: dict[int, Vector] = {}
        self._vacant: list[int] = []
        self.dimension = 0
        self.alive = 0
        self.on_ray: list[int] = []
        self.on_row: list[int] = []

    def cut(self, row: Vector, budget: int) -> bool:
        """Intersect with one more half-space. False if that takes more rays than the budget."""
        values = {slot: sum(map(mul, row, ray)) for slot, ray in self.rays.items()}
        slopes = [sum(map(mul, row, line)) for line in self._lines]
        if any(slopes):
            self._break_line(values, slopes)
            return True
        outside = [slot for slot, value in values.items() if value > 0]
        touching = [slot for slot, value in values.items() if value == 0]
        inside = self.alive - sum(1 << slot for slot in (*outside, *touching))
        created = []
        for out in outside:
            for slot in self._neighbours(out, inside):
                ray = _blend(-values[slot], self.rays[out], values[out], self.rays[slot])
                created.append((ray, self.on_ray[out] & self.on_ray[slot]))
            if len(values) - len(outside) + len(created) > budget:
                return False
        self._remove(outside)
        self._add_row(touching + [self._add_ray(*new) for new in created])
        return True

    def _break_line(self, values: dict[int, int], slopes: list[int]) -> None:
        """A line crosses the hyperplane: half of it becomes a ray, and the rest slides along it."""
        index = next(i for i, slope in enumerate(slopes) if slope)
        line, slope = self._lines.pop(index), slopes.pop(index)
        inward = [-entry if slope > 0 else entry for entry in line]
        self._lines = [_blend(abs(slope), v, s, inward) for v, s in zip(self._lines, slopes, strict=True)]
        self.rays = {slot: _blend(abs(slope), ray, values[slot], inward) for slot, ray in self.rays.items()}
        self._add_ray(inward, (1 << len(self.on_row)) - 1)
        self._add_row(list(values))
        self.dimension += 1

    def _neighbours(self, slot: int, among: int) -> Iterator[int]:
        """Two rays are adjacent if they share dimension - 2 rows, and no third ray lies on all they share."""
        rows = self.on_ray[slot]
        # missing[m] holds the rays that have missed at most m of the rows so far.
        missing = [among] * (rows.bit_count() - self.dimension + 3)
        for row in members(rows):
            on_row = self.on_row[row]
            for m in range(len(missing) - 1, 0, -1):
                missing[m] = missing[m] & on_row | missing[m - 1]
            missing[0] &= on_row
        simple = len(missing) == 2  # then all its rows are independent, and the count alone decides
        for other in members(missing[-1]):
            if simple or sharing(rows & self.on_ray[other], self.on_row, self.alive, 1 << slot | 1 << other):
                yield other

    def _remove(self, slots: list[int]) -> None:
        stale = 0
        for slot in slots:
            del self.rays[slot]
            self.alive ^= 1 << slot
            stale |= self.on_ray[slot]
        for row in members(stale):
            self.on_row[row] &= self.alive
        self._vacant += slots

    def _add_ray(self, ray: Vector, rows: int) -> int:
        if not self._vacant:
            self._vacant.append(len(self.on_ray))
            self.on_ray.append(0)
        slot = self._vacant.pop()
        self.rays[slot], self.on_ray[slot] = ray, rows
        bit = 1 << slot
        self.alive |= bit
        for row in members(rows):
            self.on_row[row] |= bit
        return slot

    def _add_row(self, slots: list[int]) -> None:
        bit = 1 << len(self.on_row)
        for slot in slots:
            self.on_ray[slot] |= bit
        self.on_row.append(sum(1 << slot for slot in slots))


def _blend(p: int, first: Vector, q: int, second: Vector) -> Vector:
    vector = [p * a + q * b for a, b in zip(first, second, strict=True)]
    divisor = gcd(*vector)
    return [entry // divisor for entry in vector] if divisor > 1 else vector
