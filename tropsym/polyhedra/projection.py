"""Fourier–Motzkin projection of a polyhedron, at three levels of pruning."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

from tropsym.arithmetic.real import Scalar, is_symbolic, sign
from tropsym.limiting import check_limit, limit
from tropsym.polyhedra.generators import Description, describe
from tropsym.polyhedra.hull import affine_hull
from tropsym.polyhedra.incidence import adjacent_pairs
from tropsym.polyhedra.linear import Echelon
from tropsym.polyhedra.redundancy import TOO_COMPLEX, needed_rows, rows_not_known_redundant
from tropsym.polyhedra.rows import Row, always_holds, combined, integral, is_rational, negated, tightest
from tropsym.polyhedra.standins import TooClose, describe_by_stand_ins
from tropsym.progress import tracked

if TYPE_CHECKING:
    from tropsym.polyhedra.witnesses import Scout

# With so few rows a dimension, or two slopes a row, a polyhedron is like a cube: many corners, few sides.
_CUBE_LIKE = 3
# So few rows are tested quickest by exact pivots alone.
_FEW_ROWS = 8
_MOST_SYMBOLIC_ROWS = 16
_FARTHEST_FORECAST = 5
_PAIRS_PER_TERM = 50
_GAPS = (40, 600)


def by_sign(rows: Iterable[Row], column: int) -> dict[int, list[Row]]:
    """The rows with a negative (-1), zero (0) and positive (1) slope in the column."""
    groups: dict[int, list[Row]] = {-1: [], 0: [], 1: []}
    for row in rows:
        groups[sign(row[column])].append(row)
    return groups


def _without(row: Row, column: int) -> Row:
    """An irrational slope can be zero without looking like it."""
    return (*row[:column], 0, *row[column + 1 :]) if row[column] else row


class Polyhedron(ABC):
    """The solutions of `rows` and `equations`."""

    rows: Sequence[Row]
    equations: Sequence[Row] = ()

    @property
    def inequalities(self) -> Sequence[Row]:
        """All rows, with each equation as two."""
        return [*self.rows, *self.equations, *map(negated, self.equations)] if self.equations else self.rows

    def sides(self, column: int) -> tuple[list[Row], list[Row]]:
        """The rows that bound a variable from below and from above."""
        equation = self._equation_with(column)
        groups = by_sign(self.rows if equation is None else (equation, negated(equation)), column)
        return groups[-1], groups[1]

    def _equation_with(self, column: int) -> Row | None:
        holding = (row for row in self.equations if sign(row[column]))
        return min(holding, key=lambda row: sum(map(bool, row[:-1])), default=None)

    @abstractmethod
    def project(self, column: int) -> Self:
        """The shadow along one variable, whose column is zero from here on."""


@dataclass(frozen=True)
class Unpruned(Polyhedron):
    """Combines every pair and keeps the result, unless it has no variables and is true."""

    rows: Sequence[Row]

    @classmethod
    def of(cls, rows: Sequence[Row]) -> Self:
        return cls([row for row in rows if not always_holds(row)])

    def project(self, column: int) -> Self:
        groups = by_sign(self.rows, column)
        count = len(groups[-1]) * len(groups[1]) + len(groups[0])
        check_limit(
            "terms", count, "This step would make {} monomials", "prune='full' keeps only the needed ones."
        )
        lower = tracked(groups[-1], "combining terms")
        pairs = [combined(low, high, column) for low in lower for high in groups[1]]
        return self.of(pairs + [_without(row, column) for row in groups[0]])


class Merged(Unpruned):
    """Keeps the tightest of rows with equal slopes."""

    @classmethod
    def of(cls, rows: Sequence[Row]) -> Self:
        return cls([rows[index] for index in tightest(rows)])


class _Symbolic(Merged):
    """Drops what rows it can, where some signs may be undecidable."""

    @classmethod
    def of(cls, rows: Sequence[Row]) -> Self:
        merged = super().of(rows)
        if len(merged.rows) > _MOST_SYMBOLIC_ROWS:
            return merged
        return cls(rows_not_known_redundant(merged.rows))


@dataclass(frozen=True)
class _Irredundant(Polyhedron):
    """One row for each facet. The facets of a shadow come from ridges, where just two facets meet.

    `tight[i]` is a bitset such that, if tight[i] & tight[k] lies in tight[j], then facet j holds the
    meet of facets i and k. That pair is then no ridge, and is never built.
    """

    facets: Sequence[Row]
    tight: Sequence[int]
    equations: Sequence[Row] = field()

    @cached_property
    def rows(self) -> Sequence[Row]:  # type: ignore[override]
        return [row for row in self.facets if any(row[:-1])]

    def project(self, column: int) -> Self:
        equation = self._equation_with(column)
        if equation is not None:
            return self._substitute(equation, column)
        signs = [sign(row[column]) for row in self.facets]
        lower, neutral, upper = ([i for i, s in enumerate(signs) if s == side] for side in (-1, 0, 1))
        cost = len(lower) * len(upper) // _PAIRS_PER_TERM
        check_limit("terms", cost, "Pairing the terms would cost as much as {} monomials", TOO_COMPLEX)
        facets, tight = [], []
        for i, k in adjacent_pairs(self.tight, lower, upper, self._least_on_ridge()):
            facets.append(combined(self.facets[i], self.facets[k], column))
            tight.append(self.tight[i] & self.tight[k])
            self._check_size(len(facets))
        facets += [_without(self.facets[i], column) for i in neutral]
        tight += [self.tight[i] for i in neutral]
        return replace(self, facets=facets, tight=tight)._settled(len(facets) - len(neutral))

    def _substitute(self, equation: Row, column: int) -> Self:
        """Pair each row with the opposite side of the equation. All facets stay facets."""
        (lower,), (upper,) = self.sides(column)

        def substituted(row: Row) -> Row:
            side = sign(row[column])
            if side == 0:
                return _without(row, column)
            return combined(row, upper, column) if side < 0 else combined(lower, row, column)

        equations = [substituted(row) for row in self.equations if row is not equation]
        return replace(self, facets=[substituted(row) for row in self.facets], equations=equations)

    @abstractmethod
    def _least_on_ridge(self) -> int: ...

    @abstractmethod
    def _check_size(self, count: int) -> None: ...

    @abstractmethod
    def _settled(self, new: int) -> Self:
        """Finish a projection, whose first `new` rows come from pairs."""


@dataclass(frozen=True)
class _ByGenerators(_Irredundant):
    """`tight` holds the generators on each facet. Then the test is exact, and needs no second look.

    The facet at infinity, 0 ≤ 1, takes part like any other.
    """

    dimension: int

    def _least_on_ridge(self) -> int:
        return self.dimension - 2

    def _check_size(self, count: int) -> None:
        check_limit("terms", count, "This step makes at least {} monomials", TOO_COMPLEX)

    def _settled(self, new: int) -> Self:
        # With equations, the facet at infinity can have slopes that only they cancel.
        restricted = Echelon(self.equations).restricted(self.facets)
        facets = [
            same if always_holds(same) else row for row, same in zip(self.facets, restricted, strict=True)
        ]
        return replace(self, facets=facets, dimension=self.dimension - 1)


@dataclass(frozen=True)
class _BySupports(_Irredundant):
    """`tight` holds the first rows that a facet does not combine. Pairs that pass are tested one by one.

    Chernikov's rule on the size of a support is not used: after other removals it loses rows on ties.
    """

    first_rows: int
    hull: Echelon
    scout: Scout | None
    sizes: tuple[int, ...] | None
    """The numbers of facets so far, where all variables are to be projected out."""

    def _least_on_ridge(self) -> int:
        return 0

    def _check_size(self, count: int) -> None:
        check_limit(
            "generators",
            count,
            "Testing the terms would cost as much as {} generators",
            TOO_COMPLEX,
        )

    def _settled(self, new: int) -> Self:
        if not new:
            return self
        restricted = self.hull.restricted(self.facets)
        distinct = tightest(restricted)
        supports = [self.first_rows ^ self.tight[index] for index in distinct]
        rows = [restricted[index] for index in distinct]
        kept = [distinct[j] for j in needed_rows(rows, supports, self.scout, self._growth(rows))]
        return replace(
            self,
            facets=[self.facets[i] for i in kept],
            tight=[self.tight[i] for i in kept],
            sizes=None if self.sizes is None else (*self.sizes, len(kept)),
        )

    def _growth(self, rows: Sequence[Row]) -> float:
        """A forecast from fits in a box: the latest rate of growth lasts for a quarter of the steps left."""
        if not self.sizes or len(self.sizes) < 2 or self.sizes[-1] <= self.sizes[-2]:
            return 1
        steps = sum(map(any, zip(*(row[:-1] for row in rows), strict=True))) / 4
        return (self.sizes[-1] / self.sizes[-2]) ** min(steps, _FARTHEST_FORECAST)


def irredundant(
    rows: Sequence[Row], equations: Sequence[Row] = (), *, to_project: bool = True, to_the_end: bool = False
) -> Polyhedron:
    """The polyhedron of normalized rows that have a common solution, without a redundant row.

    Dense rows with too many generators can still be tested one by one, but their projections cannot.
    `to_the_end` says that every variable will be projected out, so that runaway growth can be refused early.
    """
    rows = Merged.of(rows).rows
    if any(is_symbolic(entry) for row in rows if not is_rational(row) for entry in row):
        return _Symbolic.of([*rows, *equations, *map(negated, equations)])
    if not rows:
        return _ByGenerators([], [], equations, 0)
    width = len(rows[0]) - 1
    hull = affine_hull(rows, width, equations)
    restricted = hull.echelon.restricted(rows)
    distinct = tightest(restricted)
    rows, restricted = [rows[i] for i in distinct], [restricted[i] for i in distinct]
    horizon: Row = (*[0] * width, -1)
    description = _described([*restricted, horizon], to_project)
    if description is not None:
        facets = [rows[j] if j < len(rows) else horizon for j in description.facets]
        return _ByGenerators(facets, [*description.facets.values()], hull.equations, description.dimension)
    first_rows = (1 << len(rows)) - 1
    tight = [first_rows ^ 1 << index for index in range(len(rows))]
    scout = _scout(restricted, hull.inside)
    sizes = () if to_the_end else None
    return _BySupports(rows, tight, hull.equations, first_rows, hull.echelon, scout, sizes)._settled(
        len(rows)
    )


def _described(rows: Sequence[Row], to_project: bool) -> Description | None:
    """The generators, or None where it is better to test the rows one by one."""
    if not all(is_rational(row[:-1]) for row in rows):
        return None
    entries = sum(1 for row in rows for slope in row[:-1] if slope)
    needed = to_project and len(rows) > _CUBE_LIKE * len(rows[0]) and entries > 2 * len(rows)
    budget = limit("generators") if needed else min(limit("generators"), 300 + 4 * len(rows))
    for gap in _GAPS:
        with suppress(TooClose):
            if all(map(is_rational, rows)):
                description = describe([integral(row) for row in rows], budget)
            else:
                description = describe_by_stand_ins(rows, budget, gap)
            if needed and description is None:
                check_limit("generators", budget + 1, "The problem has at least {} generators", TOO_COMPLEX)
            return description
    return None


def _scout(rows: Sequence[Row], inside: Sequence[Scalar]) -> Scout | None:
    if len(rows) <= _FEW_ROWS:
        return None
    from tropsym.polyhedra.witnesses import Scout

    return Scout(rows, inside)
