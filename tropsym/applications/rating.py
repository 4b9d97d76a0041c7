"""Ratings from pairwise comparisons, by log-Chebyshev approximation in max-times.

The entry aᵢⱼ says how many times i is preferred to j, and ratings x say xᵢ/xⱼ. The error is the largest
factor between the two: ⊕ᵢⱼ (aᵢⱼ xⱼ/xᵢ ⊕ xᵢ/(aᵢⱼ xⱼ)). If A is reciprocal, the second terms repeat the first.
"""

from __future__ import annotations

import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, groupby, product
from typing import Any

import sympy

from tropsym.algebra.conventional import symbolic_level
from tropsym.algebra.semifield import MaxTimes
from tropsym.applications.arrays import Array, read_matrix
from tropsym.applications.deviations import Deviation, Model, ModelSolution
from tropsym.applications.differences import Differences, most_even
from tropsym.applications.unknowns import name_unknowns, read_box, read_names
from tropsym.arithmetic.real import Scalar, is_symbolic, sign
from tropsym.errors import DataWarning, InputError
from tropsym.optimization.bounds import Bounds, ByUnknown
from tropsym.optimization.elimination import double_inequality
from tropsym.polyhedra.projection import Unpruned

_NAMED_CELLS = 3
# How far aᵢⱼ aⱼᵢ is from 1 if aⱼᵢ was computed in floats, and if it was typed to two decimals.
_FLOAT_NOISE, _ROUNDING = 1e-15, 0.05


@dataclass(frozen=True, eq=False)
class RatingModel(Model):
    """The deviations |log aᵢⱼ + log xⱼ − log xᵢ|."""

    comparisons: Array

    @cached_property
    def levels(self) -> list[list[Scalar]]:
        def level(i: int, j: int, value: sympy.Expr) -> Scalar:
            if value.free_symbols:
                with suppress(InputError):  # a monomial such as a b has the parameters a and b
                    return symbolic_level(MaxTimes.from_conventional(value))
            try:
                if (result := MaxTimes.level_of(value)) is not None:
                    return result
            except InputError:
                pass
            raise InputError(
                f"A comparison is a positive ratio, such as 3 or 1/3, but {self.comparisons.place(i, j)} "
                f"is {value}."
            )

        rows = map(self.comparisons.values, range(len(self.box)))
        return [[level(i, j, value) for j, value in enumerate(row)] for i, row in enumerate(rows)]

    @cached_property
    def cells(self) -> list[tuple[int, int]]:
        """The cells, without those that say nothing more than their mirror image or than xᵢ/xᵢ = 1."""
        size, a = len(self.box), self.levels
        return [(i, j) for i, j in product(range(size), repeat=2) if i < j or a[i][j] + a[j][i]] or [(0, 0)]

    def __len__(self) -> int:
        return len(self.cells)

    def deviation(self, index: int) -> Deviation:
        i, j = self.cells[index]
        return Deviation([(k == j) - (k == i) for k in range(len(self.box))], self.levels[i][j])


class RatingSolution(ModelSolution[RatingModel]):
    """The result of `rate_alternatives`. Its `error` is a factor, which is 1 for consistent comparisons.

    Any positive multiple of optimal ratings is optimal too. `bounds`, `contains` and `interval` describe
    all of those. `point()`, `ratings` and `ranges` take the multiple in which the largest rating is 1.
    """

    @property
    def alternatives(self) -> tuple[str, ...]:
        return tuple(x.name for x in self.unknowns)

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
        least = self._differences.least
        ends = ((min(row), -max(column)) for row, column in zip(least, zip(*least, strict=True), strict=True))
        return tuple((MaxTimes.value_at(low), MaxTimes.value_at(high)) for low, high in ends)

    def ratio(self, first: Any, second: Any) -> tuple[sympy.Expr, sympy.Expr]:
        """The lowest and the highest ratio of one rating to another, over all optimal ratings."""
        i, j = (self.unknowns.index(self.problem.unknown(key)) for key in (first, second))
        least = self._differences.least
        return MaxTimes.value_at(least[i][j]), MaxTimes.value_at(-least[j][i])

    @cached_property
    def unsettled(self) -> tuple[tuple[str, str], ...]:
        """The pairs whose order (above, equal or below) is not the same in all optimal ratings."""
        least, names = self._differences.least, self.alternatives
        pairs = combinations(range(len(names)), 2)
        return tuple((names[i], names[j]) for i, j in pairs if sign(least[i][j]) != -sign(least[j][i]))

    @cached_property
    def bounds(self) -> ByUnknown[Bounds]:
        """For each unknown, its bounds in the earlier ones. The first is arbitrary, and sets the scale."""
        if self.parameters:
            return super().bounds
        frame, differences = self.problem.tableau.frame, self._differences
        regions = (Unpruned(differences.sides(k, frame.width)) for k in range(len(self.unknowns)))
        return ByUnknown(
            {x: double_inequality(frame, region, x) for x, region in zip(self.unknowns, regions, strict=True)}
        )

    @cached_property
    def _differences(self) -> Differences:
        return Differences.of(self._face.table.rows, len(self.unknowns), self._face.optimum.point[-1])

    @cached_property
    def _chosen(self) -> list[Scalar]:
        return self._levels if self.is_unique else most_even(self._face.table.rows, len(self.unknowns))


def rate_alternatives(A: Any, *, names: Any = None) -> RatingSolution:
    """The ratings x whose ratios xᵢ/xⱼ differ from the comparisons aᵢⱼ by the least factor.

    `A` is a square matrix of positive numbers, in any form that `chebyshev_fit` takes; symbols in it are
    parameters. The alternatives take the names of its rows or its columns, or `names`.
    A `DataWarning` names the cells where aᵢⱼ aⱼᵢ is not 1.

    >>> rated = rate_alternatives([[1, 2, 6], [1 / 2, 1, 1], [1 / 6, 1, 1]], names="rail road air")
    >>> rated.error, rated.ratings
    (3**(1/3), (1, 3**(2/3)/6, 3**(1/3)/6))
    >>> rated.ranking, rated.is_unique
    ((('rail',), ('road',), ('air',)), True)
    """
    matrix = read_matrix(A, "the comparisons", MaxTimes)
    if len(matrix) != matrix.width:
        raise InputError(
            f"The comparisons need one row and one column for each alternative, "
            f"but form a table of {len(matrix)} by {matrix.width}."
        )
    matrix = _in_one_order(matrix)
    names = read_names(names, len(matrix), "alternative") or matrix.labels or matrix.names
    box = read_box(name_unknowns(MaxTimes, names, len(matrix), "x", matrix.symbols), None)
    model = RatingModel(box, names is not None, replace(matrix, names=names, labels=names))
    _warn_unless_reciprocal(model)
    return RatingSolution(model)


def _in_one_order(matrix: Array) -> Array:
    """With the columns in the order of the rows, where both have the same names."""
    counting = [str(index) for index in range(len(matrix))]
    if sorted(matrix.labels or matrix.names or ()) == sorted(counting):
        # One side of a frame was reordered, and the other kept the 0, 1, 2, … that count as no names.
        matrix = replace(
            matrix, labels=matrix.labels or tuple(counting), names=matrix.names or tuple(counting)
        )
    if not (matrix.labels and matrix.names):
        return matrix
    rows, columns = list(matrix.labels), list(matrix.names)
    if sorted(rows) != sorted(columns):
        rows, columns = ([name.casefold() for name in side] for side in (rows, columns))
    position = {name: j for j, name in enumerate(columns)}
    if sorted(rows) == sorted(position):
        order = [position[name] for name in rows]
        cells = [tuple(row[j] for j in order) for row in map(matrix.values, range(len(matrix)))]
        return replace(matrix, cells=cells, floats=matrix.floats[:, order])
    for i, name in enumerate(rows):
        if name in position and columns[i] != name:
            raise InputError(
                f"{matrix.labels[i]!r} is row {i + 1} but column {position[name] + 1} of the comparisons. "
                "Give the rows and the columns the same names."
            )
    return matrix


def _warn_unless_reciprocal(model: RatingModel) -> None:
    matrix, a = model.comparisons, model.levels
    gaps = abs(matrix.floats * matrix.floats.T - 1)
    # Where floats cannot tell, the gap is NaN and the exact product decides.
    faults = [
        (i, j)
        for i in range(len(a))
        for j in range(i + 1)
        if not gaps[i, j] < _FLOAT_NOISE and not is_symbolic(excess := a[i][j] + a[j][i]) and sign(excess)
    ]
    if not faults:
        return
    sentences = [_fault(matrix, i, j) for i, j in faults[:_NAMED_CELLS]]
    if len(faults) > _NAMED_CELLS:
        sentences.append(f"{len(faults)} cells disagree in all")
    message = f"The matrix is not reciprocal: {'; '.join(sentences)}. Every cell counts as it stands."
    if any(gaps[cell] < _ROUNDING for cell in faults):
        message += " If a decimal is rounded, write the fraction, such as 1/3."
    warnings.warn(message, DataWarning, stacklevel=3)


def _fault(matrix: Array, i: int, j: int) -> str:
    here, there = (matrix.place(*cell).removesuffix(f" of {matrix.title}") for cell in ((i, j), (j, i)))
    value, mirror = matrix.values(i)[j], matrix.values(j)[i]
    if i == j:
        return f"{here} is {value}, not 1"
    return f"{here} is {value}, not {1 / mirror}, although {there} is {mirror}"
