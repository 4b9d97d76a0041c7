"""The optimum of a problem in numbers that is not multiplied out, found by a search of its cases."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from typing import Any

import sympy

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.bounds import Bounds
from tropsym.algebra.claims import Claim, compared, either
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalConstant, TropicalPow, TropicalSymbol, is_zero
from tropsym.algebra.points import ByUnknown
from tropsym.arithmetic.numerals import mentioned
from tropsym.arithmetic.real import Scalar, from_sympy, sign
from tropsym.errors import LimitError
from tropsym.optimization.certificate import Proof
from tropsym.optimization.problem import Problem
from tropsym.optimization.tableau import infeasible
from tropsym.polyhedra.face import Face
from tropsym.polyhedra.infimum import infimum
from tropsym.polyhedra.refutation import Clash
from tropsym.polyhedra.search import SearchLimit
from tropsym.polyhedra.simplex import Optimal
from tropsym.polyhedra.systems import facts_of, is_closed, is_convex, row_of
from tropsym.polyhedra.table import RowTable
from tropsym.reasoning.sets import SolutionSet


class Searched:
    """`is_inverse` says that the user asked for the maximum of the objective's inverse."""

    def __init__(self, problem: Problem, is_inverse: bool) -> None:
        self._problem, self._is_inverse = problem, is_inverse
        self._encoding = problem.encoding()
        width = self._encoding.frame.width
        try:
            found = infimum(self._encoding.system, width, width - 1)
        except SearchLimit as stopped:
            raise self._progress(stopped) from None
        if found is None:
            raise infeasible(problem.semifield, problem.all_constraints)
        self._found = found
        self.minimum: TropicalExpr = TropicalConstant.at_level(problem.semifield, found.value)
        self.attained = found.target is None or is_zero(problem.objective)

    def point(self) -> ByUnknown[sympy.Expr]:
        """An optimal point, or where there is none a feasible one."""
        if self.attained and self._problem.strict_constraints:
            return self.optimal_set.point()  # the search leaves room of no round size beside a strict bound
        return self._values(self._found.point)

    @cached_property
    def optimal_set(self) -> SolutionSet:
        problem = self._problem
        return SolutionSet(problem.semifield, [self._goal, *problem.all_constraints], problem.unknowns)

    @property
    def _goal(self) -> Claim:
        return compared(self._problem.objective, self.minimum, {-1, 0})

    def is_unique(self) -> bool:
        problem, system, proof = self._problem, self._encoding.system, self._found.proof
        if is_convex(system) and is_closed(system) and isinstance(proof, Clash):
            rows = list(map(row_of, facts_of(system)))
            weights = {rows.index(row_of(f)): w for f, w in zip(proof.facts, proof.weights, strict=True)}
            face = Face(RowTable(rows, self._encoding.frame.width), Optimal([*self._found.point], weights))
            return all(map(face.is_fixed, range(len(problem.unknowns))))
        elsewhere = either(compared(x, x.semifield(value), {-1, 1}) for x, value in self.point().items())
        return not Assumptions(problem.semifield, problem.all_constraints).allow(self._goal, elsewhere)

    def contains(self, point: Mapping[TropicalSymbol, Any]) -> bool:
        return self.optimal_set.contains(point)

    def interval(self, x: TropicalSymbol, given: Mapping[TropicalSymbol, Any]) -> sympy.Set:
        section = self.optimal_set.where(given)
        if section is None or (x in given and section.is_empty):
            return sympy.EmptySet
        if x in given:
            return sympy.FiniteSet(x.semifield(given[x]).conventional())
        return section.onto([x]).as_set()

    def certificate(self) -> Proof:
        found = self._found
        way = None if found.target is None else ((*found.point, 1), found.target)
        return Proof(
            problem=self._problem, minimum=self.minimum, point=self.point(), tree=found.proof, way=way
        )

    def _values(self, levels: Sequence[Scalar]) -> ByUnknown[sympy.Expr]:
        pairs = zip(self._problem.unknowns, levels, strict=False)
        return ByUnknown({x: x.semifield.value_at(level) for x, level in pairs})

    def _progress(self, stopped: SearchLimit) -> LimitError:
        """The error that tells how far the search came."""
        semifield, error = self._problem.semifield, LimitError()

        def value(level: Scalar | None) -> sympy.Expr:
            if level is None:
                return semifield.ends[self._is_inverse]
            return semifield.value_at(-level if self._is_inverse else level)

        floors = (stopped.floor, _floor_on_box(self._problem.objective, self._problem.bounds))
        error.bound = value(max((floor for floor in floors if floor is not None), default=None))
        found = "No feasible point has been found so far"
        if stopped.best is not None:
            error.point = self._values(stopped.best.point)
            error.value = value(stopped.best.point[-1])
            where = ", ".join(f"{x} = {mentioned(v)}" for x, v in error.point.items())
            found = f"The best value so far is {mentioned(error.value)}, at {where}"
        error.args = (
            f"{stopped.args[0]}\n{found}. The bound that no point can beat is {mentioned(error.bound)}.",
        )
        return error


def _floor_on_box(objective: TropicalExpr, box: Mapping[TropicalSymbol, Bounds]) -> Scalar | None:
    """A level that an expression is never below on the box, by interval arithmetic. None if none is found."""

    @cache
    def end(expr: TropicalExpr, is_upper: bool) -> Scalar | None:
        if isinstance(expr, TropicalSymbol | TropicalConstant):
            value = list(box[expr])[is_upper] if expr.is_Symbol else expr
            return None if value is None or value.free_symbols else value.level
        if isinstance(expr, TropicalPow):
            exponent = from_sympy(expr.exp)
            inner = end(expr.base, is_upper != (sign(exponent) < 0))
            return None if inner is None else inner * exponent
        known = [level for part in expr.operands if (level := end(part, is_upper)) is not None]
        if isinstance(expr, TropicalAdd) and not is_upper:
            return max(known, default=None)  # a sum is above each of its terms
        if len(known) < len(expr.operands):
            return None
        return max(known) if isinstance(expr, TropicalAdd) else sum(known)

    return end(objective, False)
