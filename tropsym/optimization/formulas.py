"""The optimum of a problem with parameters, as closed forms in them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import sympy

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.bounds import Bounds
from tropsym.algebra.claims import Claim, both, compared, denied, either, parts_of
from tropsym.algebra.declarations import declared
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import LAMBDA, Frame, fresh_symbol
from tropsym.algebra.nodes import TropicalAdd, TropicalSymbol, is_zero
from tropsym.algebra.points import ByUnknown
from tropsym.algebra.symbols import any_declared
from tropsym.errors import UndecidableError
from tropsym.optimization.cells import Cell, Epigraph, cells
from tropsym.optimization.elimination import Step
from tropsym.optimization.problem import Problem
from tropsym.optimization.tableau import infeasible
from tropsym.polyhedra.rows import Row, tightest
from tropsym.reasoning.recipes import Recipe, as_point

_AT_MOST, _BELOW = {-1, 0}, {-1}


class Formulas(ABC):
    """A minimum, its conditions, and recipes for a point at which the objective is at most `mu`."""

    minimum: TropicalExpr
    attained: bool
    conditions: tuple[Claim, ...]

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @property
    @abstractmethod
    def recipes(self) -> Sequence[Recipe]: ...

    def point(self) -> ByUnknown[sympy.Expr]:
        return as_point(self._problem.unknowns, self._options(self._level(self.minimum)))

    def _options(
        self, level: TropicalExpr, conditions: Sequence[Claim] = ()
    ) -> list[tuple[Claim, dict[TropicalSymbol, TropicalExpr]]]:
        """The values that each recipe gives at this level, with the condition under which it may be used."""
        known = {self._problem.mu: level}
        return [(both([*conditions, r.condition.xreplace(known)]), r.values(known)) for r in self.recipes]

    def is_unique(self) -> bool:
        problem = self._problem
        taken = [*problem.unknowns, *problem.parameters]
        names = (fresh_symbol(problem.semifield, f"{x.name} twin", taken).name for x in problem.unknowns)
        twins = {
            x: TropicalSymbol(x.semifield, name, **declared(x.ordinary))
            for x, name in zip(problem.unknowns, names, strict=True)
        }
        optimal = both([*problem.epigraph, self._is_optimal()])
        apart = either(compared(x, twin, _BELOW) for x, twin in twins.items())
        known = Assumptions.of(problem.semifield, [optimal, optimal.subs(twins, simultaneous=True)])
        return known.decide(apart).refutation is not None

    def verify(self, minimum: TropicalExpr | None, conditions: Sequence[Claim]) -> bool:
        """Prove that no feasible point is better, and that the recipes give one that is as good."""
        problem, mu = self._problem, self._problem.mu
        stated = self._stated(minimum, conditions, _AT_MOST)
        reached = stated if self.attained else self._stated(minimum, conditions, _BELOW)
        covered = either(recipe.condition for recipe in self.recipes)
        is_feasible = both(problem.epigraph)
        failures = [[is_feasible, denied(stated)], [reached, denied(covered)]]
        failures += [[reached, r.condition, *r.equations, denied(is_feasible)] for r in self.recipes]
        decisions = (Assumptions.of(mu.semifield).decide(*claims) for claims in failures)
        return all(decision.refutation is not None and decision.verify() for decision in decisions)

    def _stated(self, minimum: TropicalExpr | None, conditions: Sequence[Claim], signs: set[int]) -> Claim:
        """That the conditions hold, and `mu` is at least the minimum, or above it."""
        assert minimum is not None
        return both([*conditions, compared(minimum, self._problem.mu, signs)])

    def _is_optimal(self) -> Claim:
        return compared(self._problem.mu, self._level(self.minimum), _AT_MOST)

    @staticmethod
    def _level(minimum: TropicalExpr) -> TropicalExpr:
        """A minimum of 𝟘 is attained only by the constant 𝟘, for which any level will do."""
        return minimum.semifield.one if is_zero(minimum) else minimum


class Eliminated(Formulas):
    """The result of the elimination lemma on a convex problem."""

    def __init__(self, problem: Problem, steps: tuple[Step, ...]) -> None:
        super().__init__(problem)
        self._steps = steps
        self._signs = Assumptions(problem.semifield, problem.strict_constraints)
        # Rows know no strict sign, and take a sum that is divided by for a free symbol.
        has_sums = any(isinstance(base, TropicalAdd) for base in self._frame.bases)
        self._is_suspect = bool(self._signs.facts) or any_declared(problem.parameters) or has_sums
        if self._is_suspect and not self._signs.allow(*self._last.tableau.constraints()):
            raise infeasible(problem.semifield, problem.all_constraints)

    @cached_property
    def minimum(self) -> TropicalExpr:  # type: ignore[override]
        return self._frame.objective(self._rows)

    @cached_property
    def attained(self) -> bool:  # type: ignore[override]
        return any(row[LAMBDA] for row in self._rows) or not self._has_objective

    @cached_property
    def conditions(self) -> tuple[Claim, ...]:  # type: ignore[override]
        found = self._last.tableau.constraints()
        needed = (each for each in found if not self._is_suspect or self._signs.allow(denied(each)))
        return *self._signs.facts, *needed

    @cached_property
    def bounds(self) -> ByUnknown[Bounds]:
        return ByUnknown({step.variable: step.bounds for step in reversed(self._steps)})

    @property
    def recipes(self) -> list[Recipe]:
        return [Recipe.within(sympy.true, self.bounds.values())]

    @property
    def _frame(self) -> Frame:
        return self._problem.tableau.frame

    @property
    def _has_objective(self) -> bool:
        return any(row[LAMBDA] for row in self._problem.tableau.table.rows)

    @cached_property
    def _last(self) -> Problem:
        """The problem without unknowns in which elimination ends."""
        return self._steps[-1].problem if self._steps else self._problem.pruned("full")

    @cached_property
    def _rows(self) -> list[Row]:
        rows = self._last.tableau.table.rows
        return [rows[index] for index in tightest(rows)]


class Parametric(Formulas):
    """The result for any problem, from the values of the parameters and of λ that some point allows."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.shadow = Epigraph(problem.encoding(to_eliminate=True), len(problem.unknowns))
        if self.shadow.is_empty:
            raise infeasible(problem.semifield, problem.all_constraints)

    @cached_property
    def cells(self) -> list[Cell]:
        return cells(self.shadow)

    @cached_property
    def levels(self) -> list[Cell]:
        """The cells of the minimum alone, which are fewer."""
        return cells(self.shadow, with_points=False)

    @cached_property
    def formula(self) -> TropicalExpr | None:
        """The minimum as one expression, if it is one."""
        found = self.shadow.minimum()
        return self._from_cells() if found is None else found

    @property
    def minimum(self) -> TropicalExpr:  # type: ignore[override]
        if self.formula is None:
            raise UndecidableError(
                "The optimal value jumps with the parameters, so it is no one tropical expression. "
                "See .cases() or .value, or give the parameters values with subs."
            )
        return self.formula

    @cached_property
    def attained(self) -> bool:  # type: ignore[override]
        return is_zero(self._problem.objective) or self.shadow.is_attained()

    @cached_property
    def conditions(self) -> tuple[Claim, ...]:  # type: ignore[override]
        return parts_of(self.shadow.frame.claim(self.shadow.domain))

    @cached_property
    def recipes(self) -> list[Recipe]:
        """One formula if there is one. Else the monomials of the cells read best, where all have them."""
        if self._has_point_in_each_cell:
            return [Recipe(both(cell.conditions), tuple((cell.point or {}).items())) for cell in self.cells]
        return [Recipe.of(self.shadow.frame, branch) for branch in self.shadow.branches]

    def point(self) -> ByUnknown[sympy.Expr]:
        if self._has_point_in_each_cell:
            return as_point(self._problem.unknowns, [(r.condition, r.values({})) for r in self.recipes])
        if self.formula is not None:
            return super().point()
        options = (each for cell in self.levels for each in self._options(cell.minimum, cell.conditions))
        return as_point(self._problem.unknowns, list(options))

    @cached_property
    def _has_point_in_each_cell(self) -> bool:
        return len(self.shadow.branches) > 1 and self.shadow.is_closed and self.shadow.is_attained()

    def _stated(self, minimum: TropicalExpr | None, conditions: Sequence[Claim], signs: set[int]) -> Claim:
        if minimum is not None:
            return super()._stated(minimum, conditions, signs)
        mu = self._problem.mu
        in_a_cell = either(both([*c.conditions, compared(c.minimum, mu, signs)]) for c in self.levels)
        return both([*conditions, in_a_cell])

    def _is_optimal(self) -> Claim:
        if self.formula is not None:
            return super()._is_optimal()
        mu = self._problem.mu
        return either(both([*cell.conditions, compared(mu, cell.minimum, _AT_MOST)]) for cell in self.levels)

    def _from_cells(self) -> TropicalExpr | None:
        """A continuous function that is a monomial on each convex cell is the least of some polynomials.

        Each cell gives one: the sum of the function's monomials that are below its own all over it.
        """
        semifield, monomials = self._problem.semifield, dict.fromkeys(cell.minimum for cell in self.levels)
        if any(map(is_zero, monomials)):
            return None
        regions = [(Assumptions(semifield, cell.conditions), cell.minimum) for cell in self.levels]
        sums = (
            semifield.sum(each for each in monomials if not known.allow(compared(own, each, _BELOW)))
            for known, own in regions
        )
        candidate = semifield.sum(total**-1 for total in sums) ** -1
        if any(known.allow(compared(candidate, own, {-1, 1})) for known, own in regions):
            return None
        return candidate.simplify(given=self.conditions)
