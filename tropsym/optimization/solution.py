"""The optimum of a problem and all of its solutions, whichever way they were found."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any

import sympy

from tropsym.algebra.anysize import general, has_any_size
from tropsym.algebra.bounds import Bounds
from tropsym.algebra.claims import Claim, both, compared, either
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.algebra.points import ByUnknown, OnDemand, read_point
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import substitutions
from tropsym.algebra.remembering import Remembering
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InfeasibleError, InputError, LimitError, NotAttainedError, NotTropicalError
from tropsym.optimization.cells import Cell, cells
from tropsym.optimization.certificate import Certificate, Proof
from tropsym.optimization.elimination import Step, backward_elimination
from tropsym.optimization.formulas import Eliminated, Formulas, Parametric
from tropsym.optimization.generators import GeneralSolution
from tropsym.optimization.network import NotNetworkError
from tropsym.optimization.network_formulas import NetworkFormulas
from tropsym.optimization.network_optimum import NetworkOptimum
from tropsym.optimization.optimum import Optimum
from tropsym.optimization.problem import Problem, as_problem, strict_in_unknowns
from tropsym.optimization.searched import Searched
from tropsym.optimization.tableau import NotConvexError
from tropsym.reasoning.cases import Case, Cases
from tropsym.reasoning.piecewise import by_conditions
from tropsym.reasoning.recipes import as_point
from tropsym.reasoning.sets import SolutionSet
from tropsym.typeset import Reported


class Solution(Remembering, Reported):
    """What `minimize` and `maximize` return: the optimal value μ, and all points that attain it.

    If those form a convex set, `bounds` describes it: choose x₁ within its bounds, then x₂ within its own,
    and so on. Each such choice is optimal, and each optimal point is such a choice. Else see `pieces`.

    >>> from tropsym import MaxPlus, minimize
    >>> x = MaxPlus.symbols("x")
    >>> solution = minimize(x + 2, {x: (0, 5)})
    >>> solution.value, solution.interval(x)
    (2, Interval(0, 2))
    """

    def __init__(self, problem: Problem, steps: tuple[Step, ...] | None = None) -> None:
        self.problem, self._steps = problem, steps
        _ = self._way  # an infeasible problem fails here

    @property
    def semifield(self) -> Semifield:
        return self.problem.semifield

    @property
    def unknowns(self) -> tuple[TropicalSymbol, ...]:
        """The symbols whose values were sought, in the order x₁ … x_N."""
        return self.problem.unknowns

    @property
    def parameters(self) -> tuple[sympy.Symbol, ...]:
        """The other symbols of the problem, on which the result may depend."""
        return self.problem.parameters

    @property
    def mu(self) -> TropicalSymbol:
        """The symbol that stands for the optimal value in the bounds."""
        return self.problem.mu

    @cached_property
    def minimum(self) -> TropicalExpr:
        """The least value in the semifield's order. With parameters, a polynomial or a quotient."""
        if self.problem.maximizes:
            raise AttributeError("This is the solution of a maximum. See .maximum and .value.")
        return self._least

    @cached_property
    def maximum(self) -> TropicalExpr | None:
        """The greatest value in the semifield's order, or None if the objective grows without end."""
        if not self.problem.maximizes:
            raise AttributeError("This is the solution of a minimum. See .minimum and .value.")
        return None if is_zero(self._least) and not self.attained else self._inverted(self._least)

    @property
    def optimum(self) -> TropicalExpr | None:
        """The minimum or the maximum, whichever was asked for."""
        return self.maximum if self.problem.maximizes else self.minimum

    @cached_property
    def value(self) -> sympy.Expr:
        """The optimal value in conventional form. Where it jumps with the parameters, it is a `Piecewise`."""
        if self.has_formula:
            return self.semifield.ends[1] if self.optimum is None else self.optimum.conventional()
        assert isinstance(self._way, Parametric)
        return by_conditions((self._within(cell).value, both(cell.conditions)) for cell in self._way.levels)

    @property
    def has_formula(self) -> bool:
        """Whether one tropical expression in the parameters gives the optimal value. If not, see `cases`."""
        return (
            "_least" in vars(self) or not isinstance(self._way, Parametric) or self._way.formula is not None
        )

    @cached_property
    def attained(self) -> bool:
        """False if the objective only tends to its optimal value, for some values of the parameters at least.

        If that value is infinite, the bounds hold the points at which the objective is as good as `mu`.
        """
        return self._way.attained

    @cached_property
    def bounds(self) -> ByUnknown[Bounds]:
        """For each unknown, its bounds in the earlier unknowns, the parameters and `mu`."""
        way = self._way
        if isinstance(way, Eliminated) or (isinstance(way, Optimum | NetworkOptimum) and way.attained):
            bounds = way.bounds
        elif isinstance(way, NetworkOptimum):
            bounds = NetworkFormulas(self._minimised).bounds
        elif isinstance(way, Optimum):
            bounds = Eliminated(self._minimised, backward_elimination(self._minimised, "full")).bounds
        else:
            return self.described_set.bounds
        if not self.problem.maximizes:
            return bounds
        inverted = OnDemand(bounds, lambda x: bounds[x].subs(self.mu, self.mu**-1))
        return inverted if isinstance(bounds, OnDemand) else ByUnknown(inverted)

    @cached_property
    def general_solution(self) -> GeneralSolution:
        """All optimal points as x = `matrix` ⊗ u, if each monomial compares two unknowns or bounds one."""
        problem = self._minimised
        try:
            if strict := strict_in_unknowns(problem):
                raise NotNetworkError("a strict inequality", strict[0])
            _ = problem.network
        except NotNetworkError as error:
            raise NotTropicalError(
                f"Only a network has a general solution x = S u, but {unicode_text(error.part)} holds "
                f"{error}. See .bounds or .pieces.",
                error.part,
            ) from None
        self._require_attained()
        way = self._way
        if not isinstance(way, NetworkOptimum | NetworkFormulas):
            way = NetworkFormulas(problem) if self.parameters else NetworkOptimum(problem)
        return way.general_solution()

    @cached_property
    def optimal_set(self) -> SolutionSet:
        """The optimal points as a solution set. With parameters it holds the formula for μ."""
        if self.has_formula:
            is_infinite = not self.attained and is_zero(self._least)
            return self._points_with(sympy.false if is_infinite else self._as_good_as(self.optimum))
        assert isinstance(self._way, Parametric)
        finite = (cell for cell in self._way.levels if not is_zero(cell.minimum))
        cases = (both([*c.conditions, self._as_good_as(self._inverted(c.minimum))]) for c in finite)
        return self._points_with(either(cases))

    @cached_property
    def described_set(self) -> SolutionSet:
        """What `bounds` and reports describe: with parameters or without an optimum, all that reach `mu`."""
        is_numeric = self.attained and not self.parameters
        return self.optimal_set if is_numeric else self._points_with(self._as_good_as(self.mu))

    @cached_property
    def pieces(self) -> tuple[Solution, ...]:
        """Solutions of convex problems, whose optimal points together are the optimal points of this one."""
        if not self.attained:
            return ()
        if self._is_plain:
            return (self,)
        found = []
        for piece in self.described_set.pieces:
            constraints = [each.subs(self.mu, self.optimum) for each in piece.constraints]
            with suppress(InfeasibleError):  # with parameters, a piece may never be as good as μ
                problem = Problem(
                    self.optimum, self.unknowns, subject_to=constraints, maximize=self.problem.maximizes
                )
                found.append(Solution(problem))
        return tuple(found)

    @cached_property
    def conditions(self) -> tuple[Claim, ...]:
        """What the parameters must meet for the problem to have a feasible point."""
        return self._way.conditions if self.parameters and isinstance(self._way, Formulas) else ()

    def cases(self) -> Cases:
        """Split the values of the parameters into `Case`s, in each of which μ and a point are monomials."""
        return self._cases

    def subs(self, values: Any = None, value: Any = None, **given: Any) -> Solution:
        """The solution with values for some parameters. A broken condition raises `InfeasibleError`."""
        values = dict(substitutions(values, value, given))
        try:
            return Solution(self.problem.subs(values))
        except InfeasibleError:
            for condition in self.conditions:
                with suppress(InputError):
                    if condition.subs(values, simultaneous=True) is sympy.false:
                        message = f"These values break the condition {unicode_text(condition)}"
                        raise InfeasibleError(f"{message}, so no point is feasible.", (condition,)) from None
            raise

    def then_minimize(self, objective: Any) -> Solution:
        """Minimise a second objective over the optimal points."""
        return Solution(self.problem.changed(objective=objective, also=self._optimality(), maximize=False))

    def then_maximize(self, objective: Any) -> Solution:
        """Maximise a second objective over the optimal points."""
        return Solution(self.problem.changed(objective=objective, also=self._optimality(), maximize=True))

    @cached_property
    def is_unique(self) -> bool:
        """Whether there is exactly one optimal point; with parameters, for all values that they may take."""
        if not self.attained:
            return False
        return self._formulas.is_unique() if self.parameters else self._optimum.is_unique()

    def point(self) -> ByUnknown[sympy.Expr]:
        """One optimal point, in ordinary SymPy numbers, or in formulas that hold under the `conditions`."""
        self._require_attained()
        return ByUnknown(self._point)

    def contains(self, point: Any) -> bool:
        """Whether a point is optimal. It maps each unknown to its ordinary value, or lists the values."""
        return self._optimum.contains(read_point(self.unknowns, point))

    def interval(self, x: Any, given: Mapping[Any, Any] | None = None) -> sympy.Set:
        """The ordinary values that x takes over the optimal points that agree with `given`."""
        values = {self.problem.unknown(key): value for key, value in (given or {}).items()}
        return self._optimum.interval(self.problem.unknown(x), values)

    @cached_property
    def certificate(self) -> Certificate | Proof:
        """Why nothing is better: weights on monomials if the problem is convex, and else a tree of cases.

        For a maximum it speaks of the minimum of the inverse.
        """
        if isinstance(self._optimum, Searched) and not self.problem.strict_constraints:
            with suppress(NotConvexError, LimitError):
                return Optimum(self._minimised).certificate()
        return self._optimum.certificate()

    def verify(self) -> bool:
        """Check the result exactly, with none of the solver's logic; with parameters, for all values."""
        least = self._inverted(self.optimum) if self.has_formula else None
        if self.parameters:
            return self._formulas.verify(least, self.conditions)
        certificate = vars(self).get("certificate") or self._optimum.certificate()
        same = certificate.problem == self._minimised and sympy.Eq(certificate.minimum, least) is sympy.true
        return same and certificate.verify()

    def __reduce__(self) -> Any:
        return maximize if self.problem.maximizes else minimize, (self.problem,)

    @property
    def _minimised(self) -> Problem:
        return self.problem.as_minimum

    @property
    def _is_plain(self) -> bool:
        """Whether the rows of the tableau tell the whole problem."""
        problem = self._minimised
        in_the_way = strict_in_unknowns(problem) if self.parameters else problem.strict_constraints
        return (problem.is_flat or self._steps is not None) and not in_the_way

    @cached_property
    def _way(self) -> Optimum | NetworkOptimum | Searched | Formulas:
        """What gives the optimal value and the bounds."""
        problem = self._minimised
        if not self.parameters and (self._steps is None or not self._is_plain):
            return self._optimum
        if not self._is_plain:
            return Parametric(problem)
        if problem.is_network and self._steps is None:
            return NetworkFormulas(problem)
        return Eliminated(
            problem, backward_elimination(problem, "full") if self._steps is None else self._steps
        )

    @cached_property
    def _optimum(self) -> Optimum | NetworkOptimum | Searched:
        if self.parameters:
            first, names = self.parameters[0], ", ".join(map(str, self.parameters))
            raise InputError(
                f"This needs numbers, but the problem has the parameters {names}. "
                f"Give them values first, as in solution.subs({{{first}: 1}})."
            )
        problem = self._minimised
        if not self._is_plain:
            return Searched(problem, self.problem.maximizes)
        return NetworkOptimum(problem) if problem.is_network else Optimum(problem)

    @property
    def _formulas(self) -> Formulas:
        assert isinstance(self._way, Formulas)
        return self._way

    @cached_property
    def _least(self) -> TropicalExpr:
        return self._way.minimum

    @cached_property
    def _point(self) -> ByUnknown[sympy.Expr]:
        return self._formulas.point() if self.parameters else self._optimum.point()

    @cached_property
    def _cases(self) -> Cases:
        if not self.parameters:
            return Cases([Case((), self)])
        found = self._way.cells if isinstance(self._way, Parametric | NetworkFormulas) else None
        if found is None:
            found = cells(Parametric(self._minimised).shadow)
        return Cases(Case(cell.conditions, self._within(cell)) for cell in found)

    def _within(self, cell: Cell) -> Solution:
        """The solution in one case. It is solved anew only for what the case does not tell."""
        part = Solution.__new__(Solution)
        part.problem, part._steps = self.problem.changed(also=cell.conditions), None
        part._least, part.conditions = cell.minimum, cell.conditions
        if cell.point is not None:
            part.attained, part._point = True, as_point(self.unknowns, [(sympy.true, cell.point)])
        return part

    def _inverted(self, value: TropicalExpr | None) -> TropicalExpr:
        """From a maximum to the minimum of the inverse objective, or back. A minimum stays as it is."""
        if value is None:
            return self.semifield.zero
        return value**-1 if self.problem.maximizes and not is_zero(value) else value

    def _points_with(self, claim: Claim) -> SolutionSet:
        return SolutionSet(self.semifield, [claim, *self.problem.all_constraints], self.unknowns)

    def _optimality(self) -> list[Claim]:
        self._require_attained()
        return [self._as_good_as(self.optimum)]

    def _as_good_as(self, level: Any) -> Claim:
        return compared(self.problem.objective, level, {0, 1 if self.problem.maximizes else -1})

    def _require_attained(self) -> None:
        if self.attained:
            return
        if not self.has_formula or (self.parameters and not is_zero(self._least)):
            raise NotAttainedError(
                "There is no optimal point, for some values of the parameters at least. "
                "Of .cases(), those whose result is attained have one."
            )
        if not is_zero(self._least):
            raise NotAttainedError(
                f"There is no optimal point: the objective tends to {self.value} only where a strict "
                "inequality fails. Write <= for <, and declare nonnegative for positive."
            )
        end = self.value if self.problem.maximizes else f"𝟘 = {self.value}"
        raise NotAttainedError(
            f"There is no optimal point: the objective tends to {end} on an open side of the "
            "box, but never reaches it. Give the unknowns bounds on that side."
        )


def minimize(f: Any, bounds: Any = None, *, subject_to: Any = ()) -> Solution:
    """Minimise a tropical expression `f`, and return a `Solution`: the exact value and all optimal points.

    `bounds` maps each unknown to (low, high), or just lists the unknowns; the other symbols are parameters.
    `subject_to` holds further constraints. With matrix symbols or an indexed sum the result is a `Theorem`.
    `Problem` has all forms of the arguments. In min-plus and min-times the result is an ordinary maximum.

    >>> from tropsym import MaxPlus, MinTimes
    >>> x, a = MaxPlus.symbols("x a")
    >>> minimize(a / x + 1 * x, [x]).value
    a/2 + 1/2
    >>> y = MinTimes.symbols("y")
    >>> solution = minimize(2 * y + 8 / y)
    >>> solution.value, solution.point()
    (4, {y: 2})
    """
    return _solved(f, bounds, subject_to, maximize=False)


def maximize(f: Any, bounds: Any = None, *, subject_to: Any = ()) -> Solution:
    """Maximise a tropical expression `f` in the semifield's order, and return a `Solution`.

    The arguments are those of `minimize`.

    >>> from tropsym import MaxPlus
    >>> x = MaxPlus.symbols("x")
    >>> solution = maximize(x + x**-1, {x: (-3, 3)})
    >>> solution.maximum, solution.interval(x)
    (3, {-3, 3})
    """
    return _solved(f, bounds, subject_to, maximize=True)


def _solved(f: Any, bounds: Any, subject_to: Any, maximize: bool) -> Solution:
    """For a problem of any size, the result is a `Theorem` with the same names for its parts."""
    if has_any_size(f, bounds, subject_to):
        return general().Theorem(general().problem(f, bounds, subject_to, maximize))
    return Solution(as_problem(f, bounds, subject_to, maximize))
