"""What `Problem`, `minimize`, `derive` and `eliminate` give for a problem of any size."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from tropsym.algebra.anysize import AnySizeResult
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.protocols import substitutions
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InputError
from tropsym.general.bounds import GeneralBounds
from tropsym.general.checking import Check, verify
from tropsym.general.evaluation import Evaluation
from tropsym.general.formula import names_of
from tropsym.general.givens import Givens, read_sizes, sizes_in
from tropsym.general.instances import fixed_problem, instance_of, is_fixed, solved
from tropsym.general.matrices import Known
from tropsym.general.regularity import Regular
from tropsym.general.result import Result, bounds_at, stated_conditions
from tropsym.general.solving import DerivationError, worked
from tropsym.general.statement import Stated
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution
from tropsym.rewriting.trace import Trace
from tropsym.typeset import Reported


class GeneralProblem(Stated):
    """A problem with matrix symbols or indexed sums. `Problem` makes one when it meets those."""

    def eliminate(self, unknown: Any, *, prune: str = "full") -> GeneralStep:
        """Remove one unknown, with the others as parameters. For an indexed sum this is Lemma 2."""
        return GeneralStep(self.unknown(unknown), self)

    def subs(self, values: Any = None, value: Any = None, **given: Any) -> GeneralProblem | Problem:
        """With values for some parameters. It is of fixed size once all sizes and matrices have one."""
        return self.with_givens(self.read_values(substitutions(values, value, given)))

    def at_size(self, sizes: Any) -> Problem:
        """The problem at a fixed size, with a symbol for each entry."""
        return fixed_problem(self, Evaluation(read_sizes(self.semifield, sizes, self.parts), entries=True))

    def with_givens(self, givens: Givens) -> GeneralProblem | Problem:
        """`subs`, for values that have been read."""
        if is_fixed(self, givens):
            return fixed_problem(self, Evaluation(givens, entries=True))
        evaluate = Evaluation(givens, unknowns=names_of(self.unknowns))
        bounds = {
            evaluate.formula(x): [s if s is None else evaluate.formula(s) for s in box]
            for x, box in self.bounds.items()
        }
        if any(isinstance(x, Known) for x in bounds):
            raise InputError(
                "With these values an unknown vector has one entry. Give all other values with them."
            )
        constraints = [evaluate.formula(each) for each in self.constraints]
        return self.read(evaluate(self.objective), bounds, constraints, self.maximizes)


class Theorem(Result):
    """The solution of a problem for every size, with its proof.

    >>> import sympy
    >>> from tropsym import MaxPlus, minimize
    >>> n = sympy.Symbol("n", integer=True, positive=True)
    >>> A, x = MaxPlus.matrix_symbol("A", n, n), MaxPlus.vector_symbol("x", n)
    >>> theorem = minimize(x.conjugate() @ A @ x, [x])
    >>> theorem.minimum, theorem.subs({A: [[1, 2], [5, 3]]}).value
    (A.eigenvalue(), 7/2)
    """

    problem: GeneralProblem

    def subs(self, values: Any = None, value: Any = None, **given: Any) -> Theorem | Solution:
        """With values for some parameters. Once all sizes and matrices have one, this is a `Solution`."""
        givens = self.problem.read_values(substitutions(values, value, given))
        if is_fixed(self.problem, givens):
            return instance_of(self, givens)
        problem = self.problem.with_givens(givens)
        try:
            return Theorem(problem)
        except DerivationError:  # as when the values break a hypothesis
            if not isinstance(problem, GeneralProblem) or sizes_in(*problem.parts):
                raise
        return solved(problem.at_size({}))

    def at_size(self, sizes: Any) -> Solution:
        """The solution at a fixed size, with a symbol for each entry."""
        return instance_of(self, read_sizes(self.semifield, sizes, self.problem.parts))

    def verify(self) -> Check:
        """Compare the formulas with the numeric solver at the sizes 1 to 4: an exact check, and no proof."""
        return verify(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Theorem, (self.problem,)


class GeneralStep(AnySizeResult, Reported):
    """One unknown removed: `before` has the same optimal value as `problem`, in which `variable` is gone.

    Where no law gives a maximum itself, the step is that of the minimum of the inverse, as at a fixed size.
    Then `objective`, `problem` and the `mu` in `bounds` are those of that minimum.
    """

    def __init__(self, variable: Any, before: GeneralProblem) -> None:
        self.variable, self.before = variable, before
        self.work = worked(before, [variable])

    @property
    def semifield(self) -> Semifield:
        return self.before.semifield

    @property
    def trace(self) -> Trace:
        return self.work.trace

    @property
    def objective(self) -> TropicalExpr:
        return self.work.value

    @cached_property
    def problem(self) -> GeneralProblem:
        """A bound of another unknown in which the variable stood has gone into the constraints."""
        box = tuple(each.without(self.variable) for each in self.before.box if each.variable != self.variable)
        return GeneralProblem(self.objective, box, stated_conditions(self.work), self.work.reaches)

    @property
    def hypotheses(self) -> tuple[Any, ...]:
        """Beyond that no unknown has an entry 𝟘."""
        unknowns = self.before.unknowns
        return tuple(
            h for h in self.work.hypotheses if not (isinstance(h, Regular) and h.subject in unknowns)
        )

    @cached_property
    def bounds(self) -> GeneralBounds | None:
        """The optimal values of the variable, in `mu` and the other unknowns. None if they are no box."""
        if self.work.reaches or len(self.work.stages) > 1:
            return None
        return bounds_at(self.work.stages[0], {self.work.level: self.before.mu})

    def __reduce__(self) -> tuple[Any, ...]:
        return GeneralStep, (self.variable, self.before)


@dataclass(frozen=True, repr=False)
class GeneralDerivation(AnySizeResult, Reported):
    """A theorem that shows its proof."""

    solution: Theorem

    @property
    def problem(self) -> GeneralProblem:
        return self.solution.problem

    @property
    def semifield(self) -> Semifield:
        return self.solution.semifield

    @property
    def trace(self) -> Trace:
        return self.solution.trace

    @cached_property
    def steps(self) -> tuple[GeneralStep, ...]:
        """The unknowns removed one by one, from the last. It fails if vectors can leave only together."""
        steps: list[GeneralStep] = []
        for x in reversed(self.problem.unknowns):
            steps.append((steps[-1].problem if steps else self.problem).eliminate(x))
        return tuple(steps)

    def subs(self, values: Any = None, value: Any = None, **given: Any) -> Theorem | Solution:
        return self.solution.subs(values, value, **given)

    def verify(self) -> Check:
        return self.solution.verify()
