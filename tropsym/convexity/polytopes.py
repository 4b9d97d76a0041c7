"""The tropical convex hull of some points: all their tropical combinations, up to scaling."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.numerals import mentioned
from tropsym.convexity.covectors import Covector, covector_of, decomposition
from tropsym.convexity.rank import rank
from tropsym.convexity.vectors import Point, Space, Vector, Work, beside, read_rows, weighed
from tropsym.errors import InputError, LimitError
from tropsym.matrices.containers import is_sequence, items_of
from tropsym.matrices.matrix import TropicalMatrix
from tropsym.progress import tracked
from tropsym.typeset import Reported


@dataclass(frozen=True, repr=False)
class Cell(Reported):
    """One of a polytope's `cells`: the points that share a covector, and have 𝟘 in the same places.

    >>> from tropsym import MaxPlus, polytope
    >>> cell = polytope(MaxPlus, [(0, 0), (0, 3)]).cells[0]
    >>> cell.dimension, cell.vertices
    (1, ((0, 0), (0, 3)))
    """

    semifield: Semifield
    covector: Covector
    vertices: tuple[Point, ...]
    """Those of its closure as a tropical polytope. As an ordinary polytope it may have more."""

    @property
    def dimension(self) -> int:
        """The dimension up to scaling: 0 for a point, 1 for a segment, and so on."""
        return len(self.vertices) - 1


@dataclass(frozen=True, repr=False)
class Polytope(Reported):
    """The result of `polytope`. Each point is scaled so that its first entry other than 𝟘 is 𝟙.

    >>> from tropsym import MaxPlus, polytope
    >>> segment = polytope(MaxPlus, [(0, 0), (1, 2), (1, 4)])
    >>> segment.vertices, (0, 2) in segment
    (((0, 0), (0, 3)), True)
    """

    semifield: Semifield
    points: tuple[Point, ...]
    """All that were given, in their order."""
    vertices: tuple[Point, ...]
    """Those that are no combination of the others, each once."""

    def contains(self, point: Any) -> bool:
        """Whether a point is a tropical combination of the vertices. `point in P` asks the same.

        >>> from tropsym import MaxPlus
        >>> segment = polytope(MaxPlus, [(0, 0, 0), (0, 2, 5)])
        >>> segment.contains((0, 0, 3)), segment.contains((0, 1, 1))
        (True, False)
        """
        space, vertices, x = self._beside(self.vertices, point)
        return bool(x) and space.spans(vertices, x)

    __contains__ = contains

    def project(self, point: Any) -> Point:
        """The greatest combination of the vertices that stays below a point, scaled as they are.

        No point of the polytope is nearer in the tropical distance. If the entries 𝟘 of the point leave room
        for no vertex, all entries of the result are 𝟘.

        >>> from tropsym import MaxPlus
        >>> polytope(MaxPlus, [(0, 0, 0), (0, 2, 5), (0, 3, 1)]).project((0, 7, -1))
        (0, 2, 0)
        """
        space, vertices, x = self._beside(self.vertices, point)
        return space.points([space.projection(vertices, x)])[0]

    def covector(self, point: Any) -> Covector:
        """For each coordinate i of a point x, the numbers of those v in `points` whose vᵢ / xᵢ is greatest.

        They count from 0. A point without 𝟘 lies in the polytope exactly if none of the sets is empty.

        >>> from tropsym import MaxPlus
        >>> [sorted(each) for each in polytope(MaxPlus, [(0, 0, 0), (0, 2, 5)]).covector((0, 0, 3))]
        [[0], [0, 1], [1]]
        """
        return covector_of(*self._beside(self.points, point))

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        """The parts into which the covectors divide the polytope, of all dimensions, the highest first.

        >>> from tropsym import MaxPlus
        >>> [cell.dimension for cell in polytope(MaxPlus, [(0, 0, 0), (0, 2, 5)]).cells]
        [1, 1, 0, 0, 0]
        """
        space, points = weighed(self.semifield, read_rows(self.semifield, self.points))
        found = sorted(
            decomposition(space, points), key=lambda cell: (-len(cell[1]), [*map(sorted, cell[0])])
        )
        return tuple(Cell(self.semifield, covector, space.points(vertices)) for covector, vertices in found)

    @cached_property
    def dimension(self) -> int:
        """The highest dimension of a cell. It is one less than the tropical rank of the vertices."""
        matrix = self.semifield.matrix(self.vertices)
        if matrix.shape[0] == matrix.shape[1] and not matrix.is_singular():
            return len(self.vertices) - 1
        with suppress(LimitError):  # many vertices of a low rank may still have few cells
            return rank(*weighed(self.semifield, read_rows(self.semifield, matrix))) - 1
        return self.cells[0].dimension

    def _beside(self, generators: Sequence[Point], point: Any) -> tuple[Space, Sequence[Vector], Vector]:
        return beside(self.semifield, generators, len(self.points[0]), point)


def polytope(semifield: Semifield, points: Any) -> Polytope:
    """The tropical convex hull of a list of points, or of the rows of a matrix. Entries may be 𝟘.

    A point and its tropical multiples count as one, so three coordinates give a figure in the plane.
    The result is a `Polytope`.

    >>> from tropsym import MaxPlus, MinTimes
    >>> polytope(MaxPlus, [(0, 0, 0), (1, 3, 6), (0, 3, 1), (0, 2, 1)]).vertices
    ((0, 0, 0), (0, 2, 5), (0, 3, 1))
    >>> polytope(MinTimes, [(2, 4), (1, 3), (2, 5)]).vertices
    ((1, 2), (1, 3))
    """
    if not isinstance(semifield, Semifield):
        raise InputError(f"The first argument is a semifield such as MaxPlus, not {mentioned(semifield)}.")
    if not isinstance(points, TropicalMatrix):
        listed = items_of(points, semifield.zero) if is_sequence(points) else []
        if not listed or not all(map(is_sequence, listed)):
            raise InputError(
                f"A polytope needs a list of points, as in [(0, 0, 0), (0, 2, 5)], not {mentioned(points)}."
            )
        points = listed
    space, vectors = weighed(semifield, read_rows(semifield, points))
    if not all(vectors):
        number = [bool(vector) for vector in vectors].index(False) + 1
        raise InputError(f"All entries of row {number} are 𝟘, so it is no point. Leave it out.")
    scaled = space.points(vectors)
    return Polytope(semifield, scaled, tuple(scaled[index] for index in _extreme(space, vectors)))


def _extreme(space: Space, vectors: Sequence[Vector]) -> list[int]:
    """The indices of the vectors that the others do not span. Of multiples, the first stays."""
    work = Work("The vertices", vectors)
    kept: dict[int, Vector] = {}

    def is_spanned(index: int) -> bool:
        work.spend(len(kept) * space.width)
        return space.spans((vector for other, vector in kept.items() if other != index), vectors[index])

    # Whenever the list has doubled it is thinned out, so that it stays about as short as the result.
    thinned = 1
    for index in tracked(range(len(vectors)), "finding vertices"):
        if not is_spanned(index):
            kept[index] = vectors[index]
        if len(kept) > 2 * thinned or index == len(vectors) - 1:
            for other in list(kept):
                if is_spanned(other):
                    del kept[other]
            thinned = len(kept)
    return list(kept)
