"""A point of a polyhedron in numbers that a person can check by hand."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

from tropsym.arithmetic.real import Scalar, is_symbolic, sign
from tropsym.errors import UndecidableError
from tropsym.polyhedra.rows import Row, negated, unit_row
from tropsym.polyhedra.search import is_solvable
from tropsym.polyhedra.simplex import Optimal, solve
from tropsym.polyhedra.systems import System, facts_of, is_closed, rewritten, row_of
from tropsym.polyhedra.table import RowTable

Candidates: TypeAlias = Callable[["Scalar | None", "Scalar | None"], Iterator[Scalar]]
"""Gives ever less round numbers between two different ends, of which None is an open one."""


def round_point(
    piece: System, width: int, columns: Iterable[int], candidates: Candidates
) -> dict[int, Scalar]:
    """Give each column in turn the roundest value that leaves the convex piece a solution."""
    point = {}
    for column in columns:
        low, high = extent(piece, width, column)
        if any(end is not None and is_symbolic(end) for end in (low, high)):
            raise UndecidableError("No point can be chosen before the symbols in the slopes have values.")
        if low is not None and high is not None and not sign(high - low):
            value = low
        else:
            value = next(v for v in candidates(low, high) if _allows(piece, column, v, (low, high)))
        point[column] = value
        piece = fixed(piece, column, value)
    return point


def extent(piece: System, width: int, column: int) -> tuple[Scalar | None, Scalar | None]:
    """The infimum and the supremum of a variable on a convex piece that is not empty."""
    rows = [row_of(fact) for fact in facts_of(piece)]
    if not any(row[column] for row in rows):
        return None, None
    table, cost = RowTable(rows, width), unit_row(width, column)
    low, high = (solve(table, each[:-1]) for each in (cost, negated(cost)))
    return (
        low.point[column] if isinstance(low, Optimal) else None,
        high.point[column] if isinstance(high, Optimal) else None,
    )


def fixed(system: System, column: int, value: Scalar) -> System:
    """The system with a value put in for a variable."""

    def substituted(row: Row) -> Row:
        return (
            (*row[:column], 0, *row[column + 1 : -1], row[-1] + row[column] * value) if row[column] else row
        )

    return rewritten(system, substituted)


def _allows(piece: System, column: int, value: Scalar, ends: Iterable[Scalar | None]) -> bool:
    if is_closed(piece) or all(end is None or sign(value - end) for end in ends):
        return True
    return is_solvable(fixed(piece, column, value))
