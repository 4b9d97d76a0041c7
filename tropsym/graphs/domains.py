"""A convex set of values of some parameters, and which linear functions can be the greatest on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from operator import sub

from tropsym.arithmetic.real import Scalar, whole
from tropsym.polyhedra.hull import affine_hull
from tropsym.polyhedra.rows import Row, dot, unit_row
from tropsym.polyhedra.simplex import Infeasible, Optimal, implies, solve
from tropsym.polyhedra.table import RowTable
from tropsym.thinning import thinned

Slopes = tuple[Scalar, ...]
Terms = dict[Slopes, Scalar]
"""The greatest of some linear functions: the constant of each by its slopes."""


class Domain:
    """The solutions of some rows in `width` parameters."""

    def __init__(self, rows: Iterable[Row], width: int) -> None:
        self.rows, self.width = list(dict.fromkeys(rows)), width
        self._table = RowTable(self.rows, width)
        self._greatest: dict[Slopes, Scalar | None] = {}

    def clash(self) -> list[Row]:
        """Rows that have no common solution, and none if all rows have one."""
        result = solve(self._table, [0] * self.width)
        return [self.rows[index] for index in result.rows] if isinstance(result, Infeasible) else []

    def pruned(self) -> Domain:
        """The same without the rows that others imply."""
        kept = thinned(self.rows, lambda row, others: implies(RowTable(others, self.width), row))
        return Domain(kept, self.width)

    @cached_property
    def inside(self) -> Sequence[Scalar]:
        """A point at which only those rows are tight that are so everywhere."""
        hull = affine_hull(self.rows, self.width)
        columns = (hull.echelon.reduced(unit_row(self.width, j)) for j in range(self.width))
        return [whole(dot(column, [*hull.inside, 1])) for column in columns]

    def keeps_down(self, slopes: Slopes, constant: Scalar) -> bool:
        """Whether a function is nowhere positive. Few slopes occur, so this is mostly looked up."""
        if slopes not in self._greatest:
            result = solve(self._table, [-slope for slope in slopes])
            self._greatest[slopes] = dot(slopes, result.point) if isinstance(result, Optimal) else None
        return (greatest := self._greatest[slopes]) is not None and greatest + constant <= 0

    def is_outdone(self, slopes: Slopes, constant: Scalar, rivals: Iterable[tuple[Slopes, Scalar]]) -> bool:
        """Whether some one rival is everywhere at least this function."""
        return any(self.keeps_down(tuple(map(sub, slopes, other)), constant - c) for other, c in rivals)

    def is_covered(self, slopes: Slopes, constant: Scalar, rivals: Sequence[tuple[Slopes, Scalar]]) -> bool:
        """Whether the greatest of the rivals is everywhere at least this function."""
        if self.is_outdone(slopes, constant, rivals):
            return True
        if len(rivals) < 2:
            return False
        rows = [*((*row[:-1], 0, row[-1]) for row in self.rows), *((*other, -1, c) for other, c in rivals)]
        return implies(RowTable(rows, self.width + 1), (*slopes, -1, constant))

    def needed(self, terms: Mapping[Slopes, Scalar], beside: Mapping[Slopes, Scalar] | None = None) -> Terms:
        """The terms that are somewhere above all others, and above those `beside` them."""
        rivals = list((beside or {}).items())
        # The first test is cheap, and leaves less to the second.
        kept = thinned(terms.items(), lambda term, others: self.is_outdone(*term, others + rivals))
        kept = thinned(kept, lambda term, others: self.is_covered(*term, others + rivals))
        return {slopes: whole(constant) for slopes, constant in kept}

    def split(self, terms: Mapping[Slopes, Scalar]) -> Iterator[tuple[Domain, Row]]:
        """The parts in which each term is the greatest. A mere tie makes no part."""
        rows = [(*slopes, constant) for slopes, constant in self.needed(terms).items()]
        for row in rows:
            leads = [tuple(map(sub, other, row)) for other in rows if other != row]
            yield Domain([*self.rows, *leads], self.width).pruned() if leads else self, row
