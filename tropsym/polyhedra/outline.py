"""The least value of the last variable as a function of a cap on another, without eliminating the rest.

That function is convex and never rises. The dual weight of the cap is the slope of a tangent. Where two
tangents cross, the function either touches both or has a new one, so the work follows the number of edges.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from tropsym.arithmetic.real import Scalar, divide, sign
from tropsym.polyhedra.rows import Row, unit_row
from tropsym.polyhedra.simplex import Optimal, Unbounded, solve
from tropsym.polyhedra.table import RowTable


class Line(NamedTuple):
    slope: Scalar
    constant: Scalar


def outline(rows: Sequence[Row], width: int, column: int, start: Scalar | None) -> list[Line]:
    """Lines whose maximum is that function for all caps from `start`, the least value in `column`, onward.

    The rows must be solvable, and none may bound `column` above. There is no line if nothing is least.
    """

    def capped(system: Sequence[Row], cap: Scalar) -> Optimal | Unbounded:
        table = RowTable([*system, unit_row(width, column, -cap)], width)
        result = solve(table, unit_row(width, width - 1)[:-1])
        assert isinstance(result, Optimal | Unbounded)
        return result

    def tangent(cap: Scalar) -> Line:
        result = capped(rows, cap)
        assert isinstance(result, Optimal)
        weight = result.weights.get(len(rows), 0)
        return Line(-weight, result.point[-1] + weight * cap)

    def asymptote(side: int) -> Line | None:
        """The slope is that of the same rows without their constants."""
        ray = capped([(*row[:-1], 0) for row in rows], side)
        if isinstance(ray, Unbounded):
            return None
        slope = side * ray.point[-1]
        cost = [-slope if index == column else int(index == width - 1) for index in range(width)]
        result = solve(RowTable(list(rows), width), cost)
        assert isinstance(result, Optimal)
        return Line(slope, result.point[-1] - slope * result.point[column])

    last = asymptote(1)
    first = last and (asymptote(-1) if start is None else tangent(start))
    if first is None or last is None:
        return []
    found, waiting = [first], [last]
    while waiting:
        left, right = found[-1], waiting[-1]
        if sign(right.slope - left.slope):
            cap = divide(left.constant - right.constant, right.slope - left.slope)
            middle = tangent(cap)
            if sign((middle.slope - left.slope) * cap + middle.constant - left.constant) > 0:
                waiting.append(middle)
                continue
        found.append(waiting.pop())
    return found
