"""Rows of the form xⱼ − xᵢ + c ≤ λ, on which elimination has a closed form.

Two such rows combine to a third, as two steps make a path. So the tightest bound on each difference is
the heaviest path, which is an entry of the Kleene star.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tropsym.algebra.frame import LAMBDA
from tropsym.arithmetic.real import Scalar, sign
from tropsym.matrices.products import closure
from tropsym.matrices.weights import LEVELS, Weights
from tropsym.polyhedra.linear import Echelon
from tropsym.polyhedra.rows import Row, tightest, unit_row
from tropsym.polyhedra.simplex import Optimal, solve
from tropsym.polyhedra.table import RowTable


@dataclass(frozen=True)
class Differences:
    """The points at which xᵢ − xⱼ ≥ least[i][j] for all i and j. Each of these bounds is attained."""

    least: list[list[Scalar]]

    @classmethod
    def of(cls, rows: Sequence[Row], size: int, level: Scalar) -> Differences:
        """The solutions at a feasible λ of rows that bound every difference of the first `size` variables."""
        least: list[list[Any]] = [[0 if i == j else None for j in range(size)] for i in range(size)]
        for row in rows:
            if any(slopes := row[:size]):
                i, j, bound = slopes.index(-1), slopes.index(1), row[-1] - level
                least[i][j] = bound if least[i][j] is None else max(least[i][j], bound)
        star: Any = closure(Weights(LEVELS, least))
        return cls(star.rows)

    def sides(self, k: int, width: int) -> list[Row]:
        """The rows that bound xₖ by earlier variables, without a redundant one."""
        least = self.least
        if self._leaders[k] != k:
            pairs = [(k, self._leaders[k]), (self._leaders[k], k)]
        else:
            free = [j for j in range(k) if self._leaders[j] == j]
            pairs = [
                (i, j)
                for other in free
                for i, j in ((k, other), (other, k))
                if all(least[i][j] > least[i][via] + least[via][j] for via in free if via != other)
            ]
        return [(*((c == j) - (c == i) for c in range(width)), least[i][j]) for i, j in pairs]

    @cached_property
    def _leaders(self) -> list[int]:
        """For each variable, the first from which it differs by a constant."""
        least = self.least
        return [
            next(j for j in range(i + 1) if not sign(least[i][j] + least[j][i])) for i in range(len(least))
        ]


def most_even(rows: Sequence[Row], size: int) -> list[Scalar]:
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
