"""A problem or a theorem with values or sizes put in."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from typing import Any

import sympy

from tropsym.algebra.anysize import AnySizeResult, has_any_size, no_fixed_size
from tropsym.algebra.bounds import Bounds
from tropsym.algebra.claims import Claim, parts_of
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.algebra.points import ByUnknown, require_parameter
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import name_of, substitutions
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InfeasibleError, InputError, NotAttainedError, UndecidableError
from tropsym.general.evaluation import Evaluation
from tropsym.general.formula import names_of, nodes_in
from tropsym.general.givens import Givens, key_name, sizes_in, wholes_in
from tropsym.general.matrices import MatrixSymbol
from tropsym.general.result import Result
from tropsym.general.statement import Stated
from tropsym.general.stepwise import continued
from tropsym.general.sums import IndexedSum
from tropsym.matrices import DivergenceError
from tropsym.optimization.generators import GeneralSolution, opened
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution

# Beyond this `effort`, the solver for fixed sizes is quicker than the formula.
_MOST_EFFORT = 20_000


def is_fixed(problem: Stated, givens: Givens) -> bool:
    """Whether all sizes, and all matrices but the unknowns, have values."""
    sizes = map(givens.put_into, sizes_in(*problem.parts))
    matrices = (givens.matrices.get(name_of(A), A) for A in problem.parameters if isinstance(A, MatrixSymbol))
    has_values = not any(each.has(MatrixSymbol) for each in matrices) and not has_any_size(givens.scalars)
    return has_values and all(size.is_Integer for size in sizes)


def _spelled(condition: Any) -> str:
    """With the glyph 𝟙, as the theorem states it."""
    is_unit = type(condition) is Constraint and condition.rhs == condition.semifield.one
    text = unicode_text(condition)
    return f"{text.removesuffix(unicode_text(condition.rhs))}𝟙" if is_unit and "…" not in text else text


def entries_of(value: Any) -> list[Any]:
    return [value] if isinstance(value, TropicalExpr) else list(value)


def fixed_problem(problem: Stated, evaluate: Evaluation) -> Problem:
    """The problem in the entries of its vectors."""
    bounds: dict[TropicalSymbol, tuple[Any, Any]] = {}
    try:
        for box in problem.box:
            unknowns = entries_of(evaluate(box.variable))
            sides = (
                [None] * len(unknowns) if side is None or is_zero(side) else entries_of(evaluate(side))
                for side in box
            )
            bounds |= zip(unknowns, zip(*sides, strict=True), strict=True)
        in_box = [side for box in problem.box for side in box.constraints]
        others = (each for each in problem.all_constraints if each not in in_box)
        constraints = [part for each in others for part in parts_of(evaluate(each))]
        objective = evaluate(problem.objective)
    except DivergenceError as error:
        raise InfeasibleError(str(error)) from None
    return Problem(objective, bounds, subject_to=constraints, maximize=problem.maximizes)


def _decided(problem: Problem) -> Problem:
    """The solver for fixed sizes takes no term whose condition is open."""
    if isinstance(problem, Stated):
        sums = (node for node in nodes_in(*problem.parts) if isinstance(node, IndexedSum))
        if (condition := next((each for node in sums for each in node.where), None)) is not None:
            raise UndecidableError(f"Cannot decide whether {condition}. Give its symbols values with subs.")
        raise no_fixed_size(problem.objective)
    return problem


def solved(problem: Problem) -> Solution:
    """Without the theorem's formulas."""
    return Solution(_decided(problem))


class Instance(AnySizeResult, Solution):
    """The `Solution` at one size. Its value, conditions and solutions are the theorem's formulas, worked out.

    All else is found as for any problem of fixed size, when it is asked for.
    """

    def __init__(self, theorem: Result, givens: Givens) -> None:
        self.theorem, self._givens, self._steps = theorem, givens, None
        self._evaluate = Evaluation(givens, entries=True)
        _ = self.conditions  # an infeasible problem fails here

    @cached_property
    def problem(self) -> Problem:  # type: ignore[override]
        return fixed_problem(self.theorem.problem, self._evaluate)

    @property
    def semifield(self) -> Semifield:
        return self.theorem.semifield

    @property
    def mu(self) -> TropicalSymbol:
        return self.theorem.mu

    @property
    def unknowns(self) -> tuple[TropicalSymbol, ...]:
        return tuple(x for each in self.theorem.unknowns for x in entries_of(self._evaluate(each)))

    @cached_property
    def conditions(self) -> tuple[Claim, ...]:
        found: list[Claim] = []
        for condition in self.theorem.conditions:
            if (value := self._evaluate(condition)) is sympy.false:
                message = f"These values break the condition {_spelled(condition)}, so no point is feasible."
                raise InfeasibleError(message, (condition,))
            found += parts_of(value)
        return tuple(found)

    @cached_property
    def optimum(self) -> TropicalExpr | None:
        return self.theorem.work.optimum(self._value)

    @cached_property
    def minimum(self) -> TropicalExpr:
        _ = self.theorem.minimum  # for a maximum, this fails
        return self._value

    @cached_property
    def maximum(self) -> TropicalExpr | None:
        _ = self.theorem.maximum
        return self.optimum

    @cached_property
    def attained(self) -> bool:
        return not is_zero(self._value) or self._way.attained

    @property
    def has_formula(self) -> bool:
        return True

    @cached_property
    def bounds(self) -> ByUnknown[Bounds]:
        theorem = self.theorem
        if theorem.problem.vectors or not self._has_solutions:
            return super().bounds
        evaluate = self._at_the_optimum if not self._value.free_symbols else self._evaluate
        return ByUnknown({x: each.evaluated(evaluate) for x, each in theorem.bounds.items()})

    @cached_property
    def general_solution(self) -> GeneralSolution:
        """x = S u by the theorem's formulas, with `mu` left as a symbol unless it is a number."""
        if not self.theorem.problem.vectors or not self._has_solutions:
            return super().general_solution
        whole = self.theorem.general_solution
        parts = [
            None if part is None else self._at_the_optimum(part)
            for part in (whole.matrix, whole.lower, whole.upper)
        ]
        unknowns = tuple(x for each in whole.unknowns for x in self._evaluate(each))
        origin = whole, self._givens
        return GeneralSolution(
            parts[0], parts[1], opened(parts[2]), unknowns, (), whole.is_complete, _origin=origin
        )

    def point(self) -> ByUnknown[sympy.Expr]:
        if self._value.free_symbols or self.conditions or not self._has_solutions:
            return super().point()
        values = (v for each in self.theorem.point().values() for v in entries_of(self._at_the_optimum(each)))
        return ByUnknown({x: value.conventional() for x, value in zip(self.unknowns, values, strict=True)})

    def subs(self, values: Any = None, value: Any = None, **given: Any) -> Solution:
        """With values for the entries that are left, or for whole matrices and families."""
        values = dict(substitutions(values, value, given))
        names = {key_name(key) for key in values}
        for name in filter(None, names):
            require_parameter(name, (*self.theorem.unknowns, *self.unknowns))
        parts = self.theorem.problem.parts
        wholes = wholes_in(*parts)
        # Only the theorem's sums tell where a later list starts.
        awaits_list = any(
            not isinstance(whole, MatrixSymbol) and not isinstance(self._givens.families.get(name), dict)
            for name, whole in wholes.items()
        )
        if names.isdisjoint(wholes) and not awaits_list and not has_any_size(values):
            problem = self.problem.subs(values)
            with suppress(UndecidableError):  # unlike the solver, the theorem needs no signs of exponents
                return solved(problem)
        return instance_of(self.theorem, continued(self._givens, list(values.items()), parts))

    def then_minimize(self, objective: Any) -> Solution:
        return Solution.then_minimize(self._without_sums, objective)

    def then_maximize(self, objective: Any) -> Solution:
        return Solution.then_maximize(self._without_sums, objective)

    def __reduce__(self) -> Any:
        return Instance, (self.theorem, self._givens)

    @property
    def _without_sums(self) -> Solution:
        """Where a term's condition is open, only the solver can go on, and it says what it must know."""
        return solved(self.problem) if has_any_size(self.problem, self._value) else self

    @property
    def _minimised(self) -> Problem:
        return _decided(self.problem).as_minimum

    @cached_property
    def _value(self) -> TropicalExpr:
        return self._evaluate(self.theorem.work.value)

    @cached_property
    def _least(self) -> TropicalExpr:
        return self._inverted(self.optimum)

    @cached_property
    def _at_the_optimum(self) -> Evaluation:
        value = self.mu if self._value.free_symbols else self.optimum
        return self._evaluate.also(self.mu, value)

    @cached_property
    def _has_solutions(self) -> bool:
        """Whether the theorem has formulas for the solutions, and they apply."""
        try:
            self.theorem.point()
        except (InputError, NotAttainedError):
            return False
        return not is_zero(self._value) and all(
            self._at_the_optimum(each) is not sympy.false for each in self.theorem.hypotheses
        )


def _brings_unknowns(theorem: Result, evaluate: Evaluation) -> bool:
    """Whether a value holds an unknown or μ, which the formulas would take for a parameter."""
    coming = evaluate.givens.names_coming_in()
    unknowns = (x for each in theorem.unknowns for x in entries_of(evaluate(each)))
    return bool(coming) and not coming.isdisjoint(names_of([theorem.mu, *unknowns]))


def instance_of(theorem: Result, givens: Givens) -> Solution:
    """Values that break a hypothesis of the optimum, or make its formula slow, are solved without it."""
    evaluate = Evaluation(givens, entries=True)
    sums = (node for node in nodes_in(theorem.work.system) if isinstance(node, IndexedSum))
    is_slow = bool(givens.matrices) and any(evaluate.effort(node) > _MOST_EFFORT for node in sums)
    is_empty = any(n.is_positive and evaluate(n) == 0 for n in sizes_in(*theorem.problem.parts))
    try:
        applies = not (is_slow or is_empty or _brings_unknowns(theorem, evaluate)) and all(
            evaluate(each) is not sympy.false for each in theorem.work.hypotheses
        )
    except DivergenceError:
        applies = False
    return Instance(theorem, givens) if applies else solved(fixed_problem(theorem.problem, evaluate))
