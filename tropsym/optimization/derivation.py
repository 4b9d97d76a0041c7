"""Backward elimination, kept step by step."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from tropsym.algebra.frame import LAMBDA
from tropsym.algebra.semifield import Semifield
from tropsym.optimization.elimination import Step, backward_elimination
from tropsym.optimization.problem import Problem, as_problem
from tropsym.optimization.solution import Solution
from tropsym.typeset import Reported


@dataclass(frozen=True, repr=False)
class Derivation(Reported):
    """The worked solution of a problem: `steps` eliminate x_N, …, x₁."""

    problem: Problem
    steps: tuple[Step, ...]
    prune: str

    @property
    def semifield(self) -> Semifield:
        return self.problem.semifield

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The number of monomials in the objective: at the start, and after each step."""
        problems = (self.problem, *(step.problem for step in self.steps))
        regions = (problem.tableau.region(self.prune) for problem in problems)
        return tuple(sum(1 for row in region.rows if row[LAMBDA]) for region in regions)

    @cached_property
    def solution(self) -> Solution:
        return Solution(self.problem, self.steps)

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(derive, prune=self.prune), (self.problem,)


def derive(f: Any, bounds: Any = None, *, subject_to: Any = (), prune: str = "full") -> Derivation:
    """Solve a problem by the elimination lemma, and keep every step. The arguments are those of `Problem`.

    `prune` is "none" (the paper to the letter), "like" (merge equal exponents) or "full" (no redundant term).

    >>> from tropsym import MaxPlus
    >>> x, a, b, g, h = MaxPlus.symbols("x a b g h")
    >>> derivation = derive(a / x + b * x, {x: (g, h)})
    >>> derivation.solution.minimum, derivation.solution.conditions
    (a*h**(-1) + a**(1/2)*b**(1/2) + b*g, (g <= h,))
    """
    problem = as_problem(f, bounds, subject_to)
    return Derivation(problem, backward_elimination(problem, prune), prune)
