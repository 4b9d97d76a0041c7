"""The covector decomposition of a tropical polytope, after Develin and Sturmfels.

Sector i of a point v holds the x for which vᵢ / xᵢ is the greatest quotient: xₖ ≥ xᵢ vₖ / vᵢ for all k.
An intersection of sectors is kept as the Kleene star of these inequalities, whose rows generate it. It is a
closed cell of the polytope once it lies in a sector of each point, and in one for each coordinate.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from tropsym.convexity.vectors import Space, Vector, Work

Covector = tuple[frozenset[int], ...]
"""For each coordinate, the numbers of the points in whose sector of that coordinate something lies."""
_Star = dict[int, Vector]
"""Entry k of row i is the least that xₖ / xᵢ can be."""
_Sector = tuple[int, int]
"""The number of a point, and a coordinate."""


def covector_of(space: Space, points: Sequence[Vector], x: Vector) -> Covector:
    return _grouped(space, ((j, i) for j, point in enumerate(points) for i in space.sectors(point, x)))


def decomposition(space: Space, points: Sequence[Vector]) -> Iterator[tuple[Covector, list[Vector]]]:
    """Each cell as its covector and its tropical vertices."""
    work = Work("The cells", points)
    # The coordinates in which a combination is not 𝟘 are those of some of the points together.
    supports: set[frozenset[int]] = set()
    for support in {frozenset(point) for point in points}:
        work.spend(len(supports) * len(points) * space.width)
        supports |= {support, *(support | other for other in supports)}
    for support in supports:
        # A point with an entry outside them lies in the sectors of those entries, and in no others.
        outside = {(j, i) for j, point in enumerate(points) for i in point.keys() - support}
        for sectors, star in _cells(space, points, support, work):
            yield _grouped(space, sectors | outside), _distinct_rows(space, star)


def _grouped(space: Space, sectors: Iterable[_Sector]) -> Covector:
    members: list[set[int]] = [set() for _ in range(space.width)]
    for j, i in sectors:
        members[i].add(j)
    return tuple(map(frozenset, members))


def _cells(
    space: Space, points: Sequence[Vector], support: frozenset[int], work: Work
) -> Iterator[tuple[frozenset[_Sector], _Star]]:
    """The cells whose points have these coordinates other than 𝟘, each with the sectors that hold it."""
    one, times = space.scale.one, space.scale.times
    numbers = [j for j, point in enumerate(points) if point.keys() <= support]
    work.spend(sum(len(points[j]) ** 2 for j in numbers))
    bounds = {
        (j, i): space.combination([(space.scale.inverse(weight), points[j])])
        for j in numbers
        for i, weight in points[j].items()
    }

    def holding(star: _Star) -> frozenset[_Sector]:
        def holds(row: Vector, bound: Vector) -> bool:
            return all(k in row and row[k] >= weight for k, weight in bound.items())

        return frozenset(sector for sector, bound in bounds.items() if holds(star[sector[1]], bound))

    def within(star: _Star, sector: _Sector) -> _Star | None:
        i, bound = sector[1], bounds[sector]
        if any(i in star[k] and times(weight, star[k][i]) > one for k, weight in bound.items()):
            return None
        work.spend(4 * (len(bounds) + len(star) ** 2))
        onward = space.combination((weight, star[k]) for k, weight in bound.items())
        return {
            k: space.combination([(one, row), (row[i], onward)]) if i in row else row
            for k, row in star.items()
        }

    everything: _Star = {i: {i: one} for i in sorted(support)}
    waiting = [(holding(everything), everything)]
    seen = {waiting[0][0]}
    while waiting:
        sectors, star = waiting.pop()
        if uncovered := support - {i for _, i in sectors}:
            choices = bounds.keys() & product(numbers, [min(uncovered)])
        elif unplaced := set(numbers) - {j for j, _ in sectors}:
            choices = bounds.keys() & product([min(unplaced)], support)
        else:
            yield sectors, star
            choices = bounds.keys() - sectors
        work.spend(2 * len(bounds))
        for sector in choices:
            if (smaller := within(star, sector)) and (its_sectors := holding(smaller)) not in seen:
                seen.add(its_sectors)
                waiting.append((its_sectors, smaller))


def _distinct_rows(space: Space, star: _Star) -> list[Vector]:
    """Rows i and k are multiples of each other if xₖ / xᵢ is fixed."""

    def is_fixed(i: int, k: int) -> bool:
        return k in star[i] and i in star[k] and space.scale.times(star[i][k], star[k][i]) >= space.scale.one

    return [row for i, row in star.items() if not any(is_fixed(i, k) for k in star if k < i)]
