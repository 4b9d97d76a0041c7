"""The covector decomposition of a tropical polytope, after Develin and Sturmfels.

Sector i of a point v holds the x for which vᵢ / xᵢ is the greatest quotient: xₖ ≥ xᵢ vₖ / vᵢ for all k.
An intersection of sectors is kept as the Kleene star of these inequalities, whose rows generate it. It is a
closed cell of the polytope once it lies in a sector of each point, and in one for each coordinate.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from tropsym.convexity.vectors import Space, Vector, Work

Covector = tuple[frozenset[int], ...]
"""For each coordinate, the numbers of the points in whose sector of that coordinate something lies."""
_Star = dict[int, Vector]
"""Entry k of row i is the least that xₖ / xᵢ can be."""
_Sector = tuple[int, int]
"""The number of a point, and a coordinate."""


def covector_of(space: Space, points: Sequence[Vector], x: Vector) -> Covector:
    return _grouped(space, ((j, i) for j, sectors in enumerate(space.sectors(points, x)) for i in sectors))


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

    def holds(sector: _Sector, star: _Star) -> bool:
        row = star[sector[1]]
        return all(k in row and row[k] >= weight for k, weight in bounds[sector].items())

    def meets(sector: _Sector, star: _Star) -> bool:
        i = sector[1]
        return not any(i in star[k] and times(w, star[k][i]) > one for k, w in bounds[sector].items())

    def within(sector: _Sector, star: _Star) -> _Star:
        i, onward = sector[1], space.combination((w, star[k]) for k, w in bounds[sector].items())
        return {
            k: space.combination([(one, row), (row[i], onward)]) if i in row else row
            for k, row in star.items()
        }

    # A set waits with the sectors that hold it, and those that cut it. Only these can divide its parts.
    everything: _Star = {i: {i: one} for i in sorted(support)}
    holding = frozenset(sector for sector in bounds if holds(sector, everything))
    waiting = [(everything, holding, [sector for sector in bounds if sector not in holding])]
    seen = {holding}
    while waiting:
        star, holding, cutting = waiting.pop()
        work.spend(2 * (len(holding) + len(cutting)))
        # A point or a coordinate without a sector must get one. That with the fewest to choose from is next.
        unplaced, uncovered = set(numbers) - {j for j, _ in holding}, support - {i for _, i in holding}
        needs = [[(j, i) for j, i in cutting if j == number] for number in sorted(unplaced)[:1]]
        needs += [[(j, i) for j, i in cutting if i == coordinate] for coordinate in sorted(uncovered)[:1]]
        if not needs:
            yield holding, star
        choices = min(needs, key=len, default=cutting)
        for choice in choices:
            work.spend(4 * (len(cutting) + len(star) ** 2))
            part = within(choice, star)
            if (sectors := holding.union(each for each in cutting if holds(each, part))) not in seen:
                seen.add(sectors)
                waiting.append((part, sectors, [s for s in cutting if s not in sectors and meets(s, part)]))


def _distinct_rows(space: Space, star: _Star) -> list[Vector]:
    """Rows i and k are multiples of each other if xₖ / xᵢ is fixed."""

    def is_fixed(i: int, k: int) -> bool:
        return k in star[i] and i in star[k] and space.scale.times(star[i][k], star[k][i]) >= space.scale.one

    return [row for i, row in star.items() if not any(is_fixed(i, k) for k in star if k < i)]
