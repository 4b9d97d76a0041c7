"""Backward elimination, kept step by step. A problem that is not convex is first split into convex cases."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from tropsym.algebra.anysize import general, has_any_size
from tropsym.algebra.frame import LAMBDA
from tropsym.algebra.remembering import Remembering
from tropsym.algebra.semifield import Semifield
from tropsym.optimization.elimination import Step, backward_elimination
from tropsym.optimization.problem import Problem, as_problem
from tropsym.optimization.solution import Solution
from tropsym.optimization.splitting import convex_cases
from tropsym.optimization.tableau import NotConvexError
from tropsym.progress import tracked
from tropsym.reasoning.cases import Case
from tropsym.typeset import Reported


@dataclass(frozen=True, repr=False)
class Derivation(Remembering, Reported):
    """The worked solution of a problem: `steps` eliminate x_N, …, x₁. A maximum is worked as that of f⁻¹.

    A problem that is not convex has `cases` instead, and the `result` of each is a derivation with steps.

    >>> from tropsym import MaxPlus, derive
    >>> x, y = MaxPlus.symbols("x y")
    >>> derivation = derive(y / x + 3 * x + y**-1)
    >>> [step.objective for step in derivation.steps], derivation.solution.value
    ([3*x + x**(-1/2), 1], 1)
    """

    problem: Problem
    steps: tuple[Step, ...]
    prune: str
    cases: tuple[Case, ...] = ()

    @property
    def semifield(self) -> Semifield:
        return self.problem.semifield

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The number of monomials in the objective: at the start, and after each step. Empty for cases."""
        problems = () if self.cases else (self.problem.as_minimum, *(step.problem for step in self.steps))
        regions = (problem.tableau.region(self.prune) for problem in problems)
        return tuple(sum(1 for row in region.rows if row[LAMBDA]) for region in regions)

    @cached_property
    def solution(self) -> Solution:
        """The `Solution` at which the derivation arrives."""
        return Solution(self.problem, None if self.cases else self.steps)

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(derive, prune=self.prune), (self.problem,)


def derive(
    f: Any, bounds: Any = None, *, subject_to: Any = (), prune: str = "full", maximize: bool = False
) -> Derivation:
    """Solve a problem by the elimination lemma, and return a `Derivation` with every step.

    The problem is given as for `minimize`, and `maximize=True` asks for its maximum. `prune` is "none" (the
    paper to the letter), "like" (merge equal exponents) or "full" (no redundant term).

    >>> from tropsym import MaxPlus
    >>> x, a, b, g, h = MaxPlus.symbols("x a b g h")
    >>> derivation = derive(a / x + b * x, {x: (g, h)})
    >>> derivation.solution.minimum, derivation.solution.conditions
    (a*h**(-1) + a**(1/2)*b**(1/2) + b*g, (g <= h,))
    """
    if has_any_size(f, bounds, subject_to):
        return general().derive(f, bounds, subject_to, maximize)
    problem = as_problem(f, bounds, subject_to, maximize or (isinstance(f, Problem) and f.maximizes))
    try:
        return Derivation(problem, backward_elimination(problem.as_minimum, prune), prune)
    except NotConvexError:
        parts = tracked(convex_cases(problem.as_minimum), "deriving cases")
    cases = (Case(case.conditions, derive(case.result, prune=prune)) for case in parts)
    return Derivation(problem, (), prune, tuple(cases))
