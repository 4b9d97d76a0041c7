"""The optimal points of a problem in numbers, found without elimination."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import LAMBDA
from tropsym.algebra.nodes import TropicalConstant, TropicalSymbol
from tropsym.algebra.points import ByUnknown, read_levels
from tropsym.arithmetic.real import Scalar, to_sympy
from tropsym.optimization.certificate import Certificate
from tropsym.optimization.problem import Problem
from tropsym.polyhedra.face import Face
from tropsym.polyhedra.rows import negated, unit_row
from tropsym.polyhedra.simplex import Infeasible, Optimal, solve
from tropsym.polyhedra.table import RowTable


class Optimum:
    """Minimises λ by one exact linear program. `face` holds all optimal points, if there are any."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._frame = problem.tableau.frame
        table = problem.tableau.table
        level = unit_row(table.width, table.width - 1)
        self._vanishes = not any(row[LAMBDA] for row in table.rows)
        if self._vanishes:
            # The objective 𝟘 has the same optimal points as any other constant.
            table = RowTable([*table.rows, negated(level)], table.width)
        result = solve(table, level[:-1])
        if isinstance(result, Infeasible):
            problem.tableau.clash(result.rows)
        self._result = result
        self.face = Face(table, result) if isinstance(result, Optimal) else None

    @cached_property
    def minimum(self) -> TropicalExpr:
        level = None if self._vanishes or self.face is None else self._result.point[-1]
        return TropicalConstant.at_level(self._frame.semifield, level)

    def point(self) -> ByUnknown[sympy.Expr]:
        """An optimal point, or where there is none a feasible one."""
        values = self._by_unknown(self._result.point)
        return ByUnknown({x: self._frame.semifield.value_at(level) for x, level in values.items()})

    @property
    def attained(self) -> bool:
        return self.face is not None

    @property
    def bounds(self) -> ByUnknown[Bounds]:
        """The lemma on the few dimensions that the face has."""
        assert self.face is not None
        region = self.face.polyhedron()
        found = []
        for column in map(self._column, reversed(self._problem.unknowns)):
            found.append(self._frame.bounds(column, *region.sides(column)))
            region = region.project(column)
        return ByUnknown({bounds.variable: bounds for bounds in reversed(found)})

    def outline(self) -> list[Constraint]:
        """The equations of the optimal points, and inequalities for the unknowns that those leave free."""
        assert self.face is not None
        equations = (row for row in self.face.echelon.equations() if not row[LAMBDA])
        sides = (side for row in equations for side in (row, negated(row)))
        return self._frame.constraints([*sides, *self.face.rows])

    def tied_unknowns(self) -> int:
        """How many unknowns share one of those inequalities with another."""
        assert self.face is not None
        supports = ([j for j, slope in enumerate(row[:-1]) if slope] for row in self.face.rows)
        return len({j for support in supports if len(support) > 1 for j in support})

    def is_unique(self) -> bool:
        return self.face is not None and all(
            self.face.is_fixed(self._column(x)) for x in self._problem.unknowns
        )

    def contains(self, point: Mapping[TropicalSymbol, Any]) -> bool:
        levels = self._levels(point)
        if self.face is None or levels is None:
            return False
        vector = [levels.get(column, value) for column, value in enumerate(self._result.point)]
        return self.face.table.violated(vector) is None

    def interval(self, x: TropicalSymbol, given: Mapping[TropicalSymbol, Any]) -> sympy.Set:
        levels = self._levels(given)
        ends = None if self.face is None or levels is None else self.face.extent(self._column(x), levels)
        if ends is None:
            return sympy.EmptySet
        low, high = (TropicalConstant.at_level(self._frame.semifield, level) for level in ends)
        return Bounds(x, low, None if ends[1] is None else high).as_set()

    def certificate(self) -> Certificate:
        problem, frame, result = self._problem, self._frame, self._result
        if self._vanishes or not isinstance(result, Optimal):
            steps = [0] * frame.width if isinstance(result, Optimal) else result.direction
            direction = {x: to_sympy(step) for x, step in self._by_unknown(steps).items()}
            return Certificate(problem=problem, minimum=self.minimum, point=self.point(), direction=direction)
        weighted = [(problem.tableau.table.rows[index], weight) for index, weight in result.weights.items()]
        return Certificate(
            problem=problem,
            minimum=self.minimum,
            point=self.point(),
            monomials=tuple(frame.solved(row) for row, _ in weighted if row[LAMBDA]),
            weights=tuple(to_sympy(-row[LAMBDA] * weight) for row, weight in weighted if row[LAMBDA]),
            constraints=tuple(frame.constraint(row) for row, _ in weighted if not row[LAMBDA]),
            multipliers=tuple(to_sympy(weight) for row, weight in weighted if not row[LAMBDA]),
        )

    def _column(self, x: TropicalSymbol) -> int:
        return self._problem.tableau.column(x)

    def _by_unknown(self, vector: Sequence[Scalar]) -> dict[TropicalSymbol, Scalar]:
        return {x: vector[self._column(x)] for x in self._problem.unknowns}

    def _levels(self, values: Mapping[TropicalSymbol, Any]) -> dict[int, Scalar] | None:
        """The levels by column, or None if a value is one that no unknown can take."""
        levels = read_levels(self._frame.semifield, values)
        return None if levels is None else {self._column(x): level for x, level in levels.items()}
