"""The optimal face of a linear program: all of its solutions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from tropsym.arithmetic.real import Scalar, sign
from tropsym.polyhedra.hull import affine_hull
from tropsym.polyhedra.linear import Echelon
from tropsym.polyhedra.projection import Polyhedron, irredundant
from tropsym.polyhedra.rows import Row, dot, negated, tightest, unit_row
from tropsym.polyhedra.simplex import Infeasible, Optimal, solve
from tropsym.polyhedra.table import RowTable


@dataclass(frozen=True)
class Face:
    """The points of a table at which all rows with a dual weight are tight."""

    table: RowTable
    optimum: Optimal

    @cached_property
    def echelon(self) -> Echelon:
        """The equations of the face."""
        rows, width, point = self.table.rows, self.table.width, self.optimum.point
        if len(self.optimum.weights) == width:
            return Echelon(unit_row(width, column, -value) for column, value in enumerate(point))
        # A row that is tight on the whole face is tight at this point, and shows it nearby.
        tight = [rows[index] for index in self.table.tight(point)]
        return affine_hull(tight, width, [rows[index] for index in self.optimum.weights]).echelon

    @cached_property
    def rows(self) -> list[Row]:
        """The inequalities on the variables that the equations leave free."""
        if len(self.echelon.pivots) == self.table.width:
            return []
        restricted = self.echelon.restricted(self.table.rows)
        return [restricted[index] for index in tightest(restricted)]

    def polyhedron(self) -> Polyhedron:
        return irredundant(self.rows, self.echelon.equations(), to_the_end=True)

    def is_fixed(self, column: int) -> bool:
        """Whether a variable has the same value all over the face."""
        equation = self.echelon.pivots.get(column)
        return equation is not None and not any(map(sign, equation[:column]))

    def extent(self, column: int, given: Mapping[int, Scalar]) -> list[Scalar | None] | None:
        """The least and the greatest value of a variable, None for no end, among points with given values."""
        width = self.table.width
        if not given and self.is_fixed(column):
            return [self.optimum.point[column]] * 2
        fixed = [self.echelon.reduced(unit_row(width, j, -value)) for j, value in given.items()]
        table = RowTable([*self.rows, *fixed, *map(negated, fixed)], width) if given else self._free_table
        variable = self.echelon.reduced(unit_row(width, column))
        ends: list[Scalar | None] = []
        for cost in variable, negated(variable):
            result = solve(table, cost[:-1])
            if isinstance(result, Infeasible):
                return None
            ends.append(dot(variable, [*result.point, 1]) if isinstance(result, Optimal) else None)
        return ends

    @cached_property
    def _free_table(self) -> RowTable:
        return RowTable(self.rows, self.table.width)
