"""The minimum of a problem and all of its solutions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import sympy

from tropsym.algebra.bounds import Bounds, ByUnknown
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import LAMBDA
from tropsym.algebra.nodes import TropicalAdd, TropicalSymbol
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InfeasibleError, InputError, NotAttainedError
from tropsym.optimization.certificate import Certificate
from tropsym.optimization.elimination import Step, backward_elimination
from tropsym.optimization.optimum import Optimum
from tropsym.optimization.problem import Problem, as_problem
from tropsym.polyhedra.rows import Row, tightest
from tropsym.typeset import Reported


class Solution(Reported):
    """The minimum μ of a problem, and the bounds that describe all points where it is attained.

    Choose x₁ within its bounds, then x₂ within its own, and so on: each such choice is optimal, and each
    optimal point is such a choice.
    """

    def __init__(self, problem: Problem, steps: tuple[Step, ...] | None = None) -> None:
        self.problem = problem
        if steps is None and problem.parameters:
            steps = backward_elimination(problem, "full")
        self._steps = steps
        if steps is None:
            self._optimum = Optimum(problem)

    @property
    def semifield(self) -> Semifield:
        return self.problem.semifield

    @property
    def unknowns(self) -> tuple[TropicalSymbol, ...]:
        return self.problem.unknowns

    @property
    def parameters(self) -> tuple[sympy.Symbol, ...]:
        return self.problem.parameters

    @property
    def mu(self) -> TropicalSymbol:
        """The symbol that stands for the minimum in the bounds."""
        return self.problem.tableau.frame.mu

    @cached_property
    def minimum(self) -> TropicalExpr:
        """The least value in the semifield's order: a tropical polynomial in the parameters."""
        return (
            self._optimum.minimum if self._steps is None else self.problem.tableau.frame.objective(self._rows)
        )

    @cached_property
    def value(self) -> sympy.Expr:
        """The minimum in conventional form."""
        return self.minimum.conventional()

    @cached_property
    def attained(self) -> bool:
        """False if the objective only tends to 𝟘. The bounds then hold the points where it is at most μ."""
        if self._steps is None:
            return self._optimum.face is not None
        rows = self.problem.tableau.table.rows
        return any(row[LAMBDA] for row in self._rows) or not any(row[LAMBDA] for row in rows)

    @cached_property
    def bounds(self) -> ByUnknown[Bounds]:
        """For each unknown, its bounds in the earlier unknowns, the parameters and `mu`."""
        if self._steps is None and self._optimum.face is not None:
            return self._optimum.bounds(self._optimum.face)
        steps = backward_elimination(self.problem, "full") if self._steps is None else self._steps
        return ByUnknown({step.variable: step.bounds for step in reversed(steps)})

    @cached_property
    def conditions(self) -> tuple[Constraint, ...]:
        """What the parameters must meet for the problem to have a feasible point."""
        if not self.parameters:
            return ()
        return tuple(c for c in self._last.tableau.constraints() if not _is_identity(c))

    def subs(self, values: Any, value: Any = None) -> Solution:
        """The solution with values for some parameters. A broken condition raises `InfeasibleError`."""
        values = dict(values) if value is None else {values: value}
        for condition in self.conditions:
            if condition.subs(values, simultaneous=True) is sympy.false:
                message = (
                    f"These values break the condition {unicode_text(condition)}, so no point is feasible."
                )
                raise InfeasibleError(message, (condition,))
        return Solution(self.problem.subs(values))

    @property
    def is_unique(self) -> bool:
        """Whether there is exactly one optimal point."""
        return self._optimum.is_unique()

    def point(self) -> ByUnknown[sympy.Expr]:
        """One optimal point, in ordinary SymPy numbers."""
        if self._optimum.face is None:
            raise NotAttainedError(
                f"There is no optimal point: the objective tends to 𝟘 = {self.value} on an open side of the "
                "box, but never reaches it. Give the unknowns bounds on that side."
            )
        return self._optimum.point()

    def contains(self, point: Any) -> bool:
        """Whether a point is optimal. It maps each unknown to its ordinary value, or lists the values."""
        if not isinstance(point, Mapping):
            values = list(point) if isinstance(point, Iterable) else [point]
            if len(values) != len(self.unknowns):
                raise InputError(f"The point has {len(values)} values for {len(self.unknowns)} unknowns.")
            point = dict(zip(self.unknowns, values, strict=True))
        given = self._by_unknown(point)
        if missing := [str(x) for x in self.unknowns if x not in given]:
            raise InputError(f"The point has no value for {', '.join(missing)}.")
        return self._optimum.contains(given)

    def interval(self, x: Any, given: Mapping[Any, Any] | None = None) -> sympy.Set:
        """The ordinary values that x takes over the optimal points that agree with `given`."""
        return self._optimum.interval(self.problem.unknown(x), self._by_unknown(given or {}))

    @cached_property
    def certificate(self) -> Certificate:
        """The monomials and weights whose product proves that nothing is below the minimum."""
        return self._optimum.certificate()

    def verify(self) -> bool:
        """Check the certificate and its point exactly, with none of the solver's logic."""
        certificate = self.certificate
        same = (
            certificate.problem == self.problem and sympy.Eq(certificate.minimum, self.minimum) is sympy.true
        )
        return same and certificate.verify()

    def __reduce__(self) -> Any:
        return minimize, (self.problem,)

    @cached_property
    def _optimum(self) -> Optimum:
        if self.parameters:
            first, names = self.parameters[0], ", ".join(map(str, self.parameters))
            raise InputError(
                f"This needs numbers, but the problem has the parameters {names}. "
                f"Give them values first, as in solution.subs({{{first}: 1}})."
            )
        return Optimum(self.problem)

    @cached_property
    def _last(self) -> Problem:
        """The problem without unknowns in which elimination ends."""
        return self._steps[-1].problem if self._steps else self.problem.pruned("full")

    @cached_property
    def _rows(self) -> list[Row]:
        rows = self._last.tableau.table.rows
        return [rows[index] for index in tightest(rows)]

    def _by_unknown(self, values: Mapping[Any, Any]) -> dict[TropicalSymbol, Any]:
        return {self.problem.unknown(key): value for key, value in values.items()}


def minimize(f: Any, bounds: Any = None, *, subject_to: Any = ()) -> Solution:
    """The exact minimum of a tropical polynomial, and all points that attain it.

    The arguments are those of `Problem`. In min-plus and min-times the result is an ordinary maximum.

    >>> from tropsym import MaxPlus, MinTimes
    >>> x, a = MaxPlus.symbols("x a")
    >>> minimize(a / x + 1 * x, [x]).value
    a/2 + 1/2
    >>> y = MinTimes.symbols("y")
    >>> solution = minimize(2 * y + 8 / y)
    >>> solution.value, solution.point()
    (4, {y: 2})
    """
    return Solution(as_problem(f, bounds, subject_to))


def _is_identity(condition: Constraint) -> bool:
    """Rows treat a sum that is divided by as a free symbol, and so cannot see that a ≤ a ⊕ b."""
    if not condition.has(TropicalAdd):
        return False
    return all((side.lhs + side.rhs).equals(side.rhs) for side in condition.inequalities)
