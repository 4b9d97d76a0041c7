"""The infimum of a variable over a system that may have strict rows, and so need not attain it."""

from __future__ import annotations

from dataclasses import dataclass

from tropsym.arithmetic.real import Scalar
from tropsym.polyhedra.refutation import Refutation
from tropsym.polyhedra.rows import Row, unit_row
from tropsym.polyhedra.search import example, least
from tropsym.polyhedra.simplex import Infeasible, Unbounded, solve
from tropsym.polyhedra.systems import Strict, System, all_of, facts_of, is_closed, row_of, selected
from tropsym.polyhedra.table import RowTable


@dataclass(frozen=True)
class Infimum:
    """`value` is None if there is no floor. `proof` shows that no solution is below it.

    The solution `point` attains it, or else the solutions on the straight way from there to `target` tend to
    it. A target ends in the weight 1 if it is a point, and in 0 if it is a direction.
    """

    value: Scalar | None
    point: Row
    target: Row | None
    proof: Refutation | None


def infimum(system: System, width: int, column: int) -> Infimum | None:
    """None if the system has no solution."""
    closed = least(system, width, column)
    best = closed.best
    if best is None:
        return None
    if best.direction is not None and is_closed(system):
        return Infimum(None, tuple(best.point), (*best.direction, 0), None)
    if is_closed(system):
        return Infimum(best.point[column], tuple(best.point), None, closed.proof)
    if best.direction is None and (point := _attaining(system, width, column, best.point[column])):
        return Infimum(best.point[column], point, None, closed.proof)
    return _by_descent(system, width, column)


def _by_descent(system: System, width: int, column: int) -> Infimum | None:
    """Go from a solution to the infimum of its convex piece, until no solution is below that."""
    found = None
    outcome = example(system, width)
    while outcome.best is not None:
        start = tuple(outcome.best.point)
        rows = [row_of(fact) for fact in facts_of(selected(system, start))]
        result = solve(RowTable(rows, width), unit_row(width, column)[:-1])
        assert not isinstance(result, Infeasible)
        if isinstance(result, Unbounded):
            return Infimum(None, start, (*result.direction, 0), None)
        found = result.point[column], start, (*result.point, 1)
        outcome = example(all_of([system, Strict(unit_row(width, column, -found[0]))]), width)
    if found is None:
        return None
    point = _attaining(system, width, column, found[0])
    return Infimum(found[0], point, None, outcome.proof) if point else Infimum(*found, outcome.proof)


def _attaining(system: System, width: int, column: int, value: Scalar) -> Row | None:
    best = example(all_of([system, unit_row(width, column, -value)]), width).best
    return None if best is None else tuple(best.point)
