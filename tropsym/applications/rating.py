"""Ratings from pairwise comparisons, by log-Chebyshev approximation in max-times.

The entry aᵢⱼ says how many times i is preferred to j, and ratings x say xᵢ/xⱼ. The error is the largest
factor between the two: ⊕ᵢⱼ (aᵢⱼ xⱼ/xᵢ ⊕ xᵢ/(aᵢⱼ xⱼ)). If A is reciprocal, the second terms repeat the first.
A missing comparison is 𝟘, and has neither term.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, groupby, product
from typing import Any

import sympy

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.conventional import symbolic_level
from tropsym.algebra.frame import LAMBDA
from tropsym.algebra.points import ByUnknown
from tropsym.algebra.semifield import MaxTimes
from tropsym.applications.arrays import Array
from tropsym.applications.comparisons import read_comparisons, require_connected, warn_unless_reciprocal
from tropsym.applications.deviations import Deviation, Model, ModelSolution
from tropsym.applications.unknowns import name_unknowns, read_box, read_names
from tropsym.arithmetic.numerals import mentioned
from tropsym.arithmetic.real import Scalar, sign
from tropsym.errors import InputError
from tropsym.graphs.differences import Differences
from tropsym.graphs.parametric import Arc, graph_at
from tropsym.graphs.products import closure
from tropsym.optimization.network import between
from tropsym.polyhedra.linear import Echelon
from tropsym.polyhedra.rows import Row, tightest, unit_row
from tropsym.polyhedra.simplex import Optimal, solve
from tropsym.polyhedra.table import RowTable


@dataclass(frozen=True, eq=False)
class RatingModel(Model):
    """The deviations |log aᵢⱼ + log xⱼ − log xᵢ|."""

    comparisons: Array

    @cached_property
    def levels(self) -> list[list[Any]]:
        """The logarithms of the comparisons, with None for a missing one."""

        def level(i: int, j: int, value: sympy.Expr | None) -> Scalar | None:
            if value is None:
                return None
            if value.free_symbols:
                with suppress(InputError):  # a monomial such as a b has the parameters a and b
                    return symbolic_level(MaxTimes.from_conventional(value))
            with suppress(InputError):
                if (result := MaxTimes.level_of(value)) is not None:
                    return result
            raise InputError(
                f"A comparison is a positive ratio, such as 3 or 1/3, but {self.comparisons.place(i, j)} "
                f"is {mentioned(value)}."
            )

        rows = map(self.comparisons.values, range(len(self.box)))
        return [[level(i, j, value) for j, value in enumerate(row)] for i, row in enumerate(rows)]

    @cached_property
    def cells(self) -> list[tuple[int, int]]:
        """The cells, without those that say nothing more than their mirror image or than xᵢ/xᵢ = 1."""
        size, a = len(self.box), self.levels
        given = ((i, j) for i, j in product(range(size), repeat=2) if a[i][j] is not None)
        return [(i, j) for i, j in given if i < j or a[j][i] is None or a[i][j] + a[j][i]] or [(0, 0)]

    def __len__(self) -> int:
        return len(self.cells)

    def deviation(self, index: int) -> Deviation:
        i, j = self.cells[index]
        return Deviation([(k == j) - (k == i) for k in range(len(self.box))], self.levels[i][j] or 0)


class RatingSolution(ModelSolution[RatingModel]):
    """The result of `rate_alternatives`. Its `error` is a factor, which is 1 for consistent comparisons.

    Any positive multiple of optimal ratings is optimal too. `bounds`, `contains` and `interval` describe
    all of those. `point()`, `ratings` and `ranges` take the multiple in which the largest rating is 1.

    >>> from tropsym import rate_alternatives
    >>> rated = rate_alternatives([[1, 3], [1/3, 1]], names="rail road")
    >>> rated.error, rated.ratings
    (1, (1, 1/3))
    """

    @property
    def alternatives(self) -> tuple[str, ...]:
        """The names of the alternatives, in the order of the rows."""
        return tuple(x.name for x in self.unknowns)

    @property
    def uncompared(self) -> tuple[tuple[str, str], ...]:
        """The pairs whose comparison is missing both ways."""
        a, names = self._model.levels, self.alternatives
        pairs = combinations(range(len(names)), 2)
        return tuple((names[i], names[j]) for i, j in pairs if a[i][j] is None and a[j][i] is None)

    @cached_property
    def ratings(self) -> tuple[sympy.Expr, ...]:
        """The optimal ratings whose second largest error is least, then the third largest, and so on."""
        top = max(self._chosen)
        return tuple(MaxTimes.value_at(level - top) for level in self._chosen)

    def point(self) -> ByUnknown[sympy.Expr]:
        """The `ratings`, by unknown."""
        return ByUnknown(zip(self.unknowns, self.ratings, strict=True))

    @property
    def is_unique(self) -> bool:
        """Whether the optimal ratings are unique up to scale."""
        return len(self._face.echelon.pivots) == len(self.unknowns)

    @cached_property
    def ranking(self) -> tuple[tuple[str, ...], ...]:
        """The alternatives by their `ratings`, the best first, with equal ones together."""
        levels, names = self._chosen, self.alternatives
        places = [sum(other > level for other in levels) for level in levels]
        order = sorted(range(len(names)), key=places.__getitem__)
        return tuple(tuple(names[i] for i in tied) for _, tied in groupby(order, places.__getitem__))

    @cached_property
    def ranges(self) -> tuple[tuple[sympy.Expr, sympy.Expr], ...]:
        """The lowest and the highest rating of each alternative, over all optimal ratings with largest 1."""
        least = self._least_differences
        ends = ((min(row), -max(column)) for row, column in zip(least, zip(*least, strict=True), strict=True))
        return tuple((MaxTimes.value_at(low), MaxTimes.value_at(high)) for low, high in ends)

    def ratio(self, first: Any, second: Any) -> tuple[sympy.Expr, sympy.Expr]:
        """The lowest and the highest ratio of one rating to another, over all optimal ratings."""
        i, j = (self.unknowns.index(self.problem.unknown(key)) for key in (first, second))
        least = self._least_differences
        return MaxTimes.value_at(least[i][j]), MaxTimes.value_at(-least[j][i])

    @cached_property
    def unsettled(self) -> tuple[tuple[str, str], ...]:
        """The pairs whose order (above, equal or below) is not the same in all optimal ratings."""
        least, names = self._least_differences, self.alternatives
        pairs = combinations(range(len(names)), 2)
        return tuple((names[i], names[j]) for i, j in pairs if sign(least[i][j]) != -sign(least[j][i]))

    @cached_property
    def bounds(self) -> ByUnknown[Bounds]:
        """For each unknown, its bounds in the earlier ones. The first is arbitrary, and sets the scale."""
        if self.parameters:
            return super().bounds
        least = self._least_differences
        paths = zip(least, zip(*least, strict=True), strict=True)
        heaviest = ((dict(enumerate(inward)), dict(enumerate(outward))) for inward, outward in paths)
        sides = map(self._differences.sides, range(len(least)), heaviest)
        return ByUnknown(
            {x: between(x, self.unknowns, *side) for x, side in zip(self.unknowns, sides, strict=True)}
        )

    @cached_property
    def _differences(self) -> Differences:
        size = len(self.unknowns)
        rows = (row for row in self._face.table.rows if any(row[:size]))
        arcs = (Arc(row.index(1), row.index(-1), (-1,), row[-1]) for row in rows)
        return Differences(graph_at(size, arcs, self._face.optimum.point[-1:]))

    @cached_property
    def _least_differences(self) -> list[list[Scalar]]:
        """The least level of xᵢ/xⱼ at an optimal point: the heaviest path from j to i."""
        star: Any = closure(self._differences.graph.reversed)
        return [[row[j] for j in range(star.width)] for row in star.rows]

    @cached_property
    def _chosen(self) -> list[Scalar]:
        return self._levels if self.is_unique else _most_even(self._face.table.rows, len(self.unknowns))


def _most_even(rows: Sequence[Row], size: int) -> list[Scalar]:
    """The point whose largest row is least, then its next largest, and so on. It is unique up to a shift.

    A row with a dual weight has the same value at all minimisers. Fix it there, and minimise the rest.
    """
    width = len(rows[0]) - 1
    fixed = Echelon()
    while rows := [row for row in map(fixed.reduced, rows) if any(row[:size])]:
        rows = [rows[index] for index in tightest(rows)]
        result = solve(RowTable(rows, width), unit_row(width, width - 1)[:-1])
        assert isinstance(result, Optimal)
        for index in result.weights:
            fixed.add((*rows[index][:LAMBDA], 0, rows[index][-1] - result.point[-1]))
    return [-fixed.pivots[j][-1] if j in fixed.pivots else 0 for j in range(size)]


def rate_alternatives(A: Any, *, names: Any = None) -> RatingSolution:
    """The ratings x whose ratios xᵢ/xⱼ differ from the comparisons aᵢⱼ by the least factor.

    `A` is a square matrix of positive numbers, in any form that `chebyshev_fit` takes; symbols in it are
    parameters. The alternatives take the names of its rows or its columns, or `names`.
    A comparison may be missing (None, NaN or masked), as long as the others connect all alternatives.
    A `DataWarning` names the cells where aᵢⱼ aⱼᵢ is not 1. The result is a `RatingSolution`.

    >>> rated = rate_alternatives([[1, 2, 6], [1 / 2, 1, 1], [1 / 6, 1, 1]], names="rail road air")
    >>> rated.error, rated.ratings
    (3**(1/3), (1, 3**(2/3)/6, 3**(1/3)/6))
    >>> rated.ranking, rated.is_unique
    ((('rail',), ('road',), ('air',)), True)
    """
    matrix = read_comparisons(A)
    names = read_names(names, len(matrix), "alternative") or matrix.labels or matrix.names
    box = read_box(name_unknowns(MaxTimes, names, len(matrix), "x", matrix.symbols), None)
    labels = None if names is None else tuple(each.variable.name for each in box)
    model = RatingModel(box, names is not None, replace(matrix, names=labels, labels=labels))
    require_connected([x.name for x in model.unknowns], model.cells)
    warn_unless_reciprocal(model.comparisons, model.levels)
    return RatingSolution(model)
