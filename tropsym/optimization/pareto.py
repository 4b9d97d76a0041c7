"""Two objectives at once: how far the second can fall for each value that the first may have."""

from __future__ import annotations

from functools import cached_property, partial
from itertools import pairwise
from typing import Any

import sympy

from tropsym.algebra.arguments import read_once, semifield_in
from tropsym.algebra.bounds import Bounds
from tropsym.algebra.constraints import Constraint, Statement
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import fresh_symbol
from tropsym.algebra.nodes import TropicalConstant, is_zero
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import name_of, substitutions
from tropsym.algebra.remembering import Remembering
from tropsym.arithmetic.real import to_sympy
from tropsym.errors import InfeasibleError, InputError, NotAttainedError, NotTropicalError
from tropsym.optimization.problem import Problem, strict_in_unknowns
from tropsym.optimization.solution import Solution
from tropsym.polyhedra.outline import outline
from tropsym.polyhedra.systems import facts_of, is_convex, row_of
from tropsym.typeset import Reported

_INSTEAD = "For one point of the frontier use minimize(g, bounds, subject_to=[f <= value])."


class ParetoFront(Remembering, Reported):
    """The best compromises between two convex objectives f and g.

    They are the values (α, β) of f and g at the points where neither can fall unless the other rises. The
    minimum of g under f ≤ α is a polynomial in α that never rises. The frontier is its graph, from the least
    α to where it stops falling. Make one with `pareto`.

    >>> from tropsym import MaxPlus, pareto
    >>> x = MaxPlus.symbols("x")
    >>> front = pareto(x, 4 / x + 1, {x: (0, 5)})
    >>> front.frontier, front.vertices
    (4*alpha**(-1), ((0, 4), (3, 1)))
    """

    def __init__(self, f: TropicalExpr, g: TropicalExpr, bounds: Any, subject_to: Any) -> None:
        # f ⊕ g has all the symbols of both.
        self._problem = problem = Problem(f + g, bounds, subject_to=subject_to)
        self.semifield, self.objectives = problem.semifield, (f, g)
        self.unknowns, self.parameters = problem.unknowns, problem.parameters
        taken = [*self.unknowns, *self.parameters]
        self.alpha, self.beta = (fresh_symbol(self.semifield, name, taken) for name in ("alpha", "beta"))
        _require_closed_and_convex(self._capped(self.alpha))
        first = Solution(problem.changed(objective=f))
        self.conditions, self._start = first.conditions, first.minimum
        self._least = Solution(self._capped(self.alpha)).minimum if self.parameters else self._traced()
        if is_zero(self._least) or (is_zero(self._start) and not self._falling):
            falls, stays = ("second", "first") if is_zero(self._least) else ("first", "second")
            raise NotAttainedError(
                f"No point is Pareto-optimal: the {falls} objective tends to 𝟘 = {self.semifield.zero.value} "
                f"at no cost in the {stays}. Give the unknowns bounds on their open sides."
            )

    @cached_property
    def span(self) -> Bounds:
        """The values of α on the frontier. A side is open where the frontier goes on without end."""
        floor = self._terms.get(sympy.S.Zero)
        if floor is None:
            return Bounds(self.alpha, self._start, None)
        meetings = ((floor / coefficient) ** (1 / p) for p, coefficient in self._falling.items())
        end = self.semifield.sum([self._start, *meetings])
        return Bounds(self.alpha, self._start, end.simplify(given=self.conditions))

    @cached_property
    def frontier(self) -> TropicalExpr:
        """β as a polynomial in α, for α within `span`."""
        if self.parameters:
            return self._least
        if self.is_point:
            return self._least.subs(self.alpha, self._start)
        falling = self.semifield.sum(c * self.alpha**p for p, c in self._falling.items())
        return falling.simplify(given=self.span.constraints)

    @property
    def is_point(self) -> bool:
        """Whether both objectives can be least at once; with parameters, for all of their values."""
        end = self.span.upper
        return end is not None and self._start.equals(end, given=self.conditions)

    @cached_property
    def vertices(self) -> tuple[tuple[sympy.Expr, sympy.Expr], ...]:
        """The ends and corners of the frontier in ordinary numbers (α, β), by increasing α."""
        if self.parameters:
            raise InputError(
                f"Vertices need numbers, but the problem has the parameters "
                f"{', '.join(map(str, self.parameters))}. See .frontier and .span, or give them values "
                f"first, as in .subs({{{self.parameters[0]}: 1}})."
            )
        start, end = self.span
        terms = sorted(self.frontier.terms(self.alpha).items(), key=lambda term: term[0])
        corners = [(a / b) ** (1 / (q - p)) for ((p,), a), ((q,), b) in pairwise(terms)]
        places = [start] if self.is_point else [start, *corners, end]
        return tuple(
            (place.conventional(), self.frontier.subs(self.alpha, place).conventional())
            for place in places[:: self.semifield.direction]
            if place is not None and not is_zero(place)
        )

    def at(self, value: Any) -> Solution:
        """The minimum of g where f is at most `value`. Within `span`, these points are Pareto-optimal."""
        cap = self.semifield(value)
        if not set(map(name_of, self.unknowns)).isdisjoint(map(name_of, cap.free_symbols)):
            raise InputError(f"A value of the first objective cannot hold an unknown, as {cap} does.")
        try:
            return Solution(self._capped(cap))
        except InfeasibleError as error:
            raise InfeasibleError(
                f"The first objective never reaches {unicode_text(cap)}: "
                f"the frontier starts at {unicode_text(self._start)}.",
                error.constraints,
            ) from None

    def subs(self, values: Any = None, value: Any = None, **given: Any) -> ParetoFront:
        """The frontier with values for some parameters."""
        (values,) = read_once(self.semifield, self.parameters, dict(substitutions(values, value, given)))
        problem = self._problem.subs(values)
        f, g = (each.subs(values, simultaneous=True) for each in self.objectives)
        return pareto(f, g, problem.bounds, subject_to=problem.constraints)

    def __reduce__(self) -> tuple[Any, ...]:
        bounds = {x: tuple(each) for x, each in self._problem.bounds.items()}
        return partial(pareto, subject_to=self._problem.constraints), (*self.objectives, bounds)

    def _capped(self, cap: TropicalExpr) -> Problem:
        f, g = self.objectives
        return self._problem.changed(objective=g, also=[Constraint.unevaluated(self.semifield, f, cap)])

    def _traced(self) -> TropicalExpr:
        """The minimum of g under f ≤ α from its tangents, which in numbers is far quicker than the lemma."""
        capped, unknowns = self._capped(self.alpha), {self.alpha: None, **self._problem.bounds}
        problem = Problem(capped.objective, unknowns, subject_to=capped.constraints)
        if problem.is_flat:
            frame, rows = problem.tableau.frame, problem.tableau.table.rows
        else:
            encoding = problem.encoding()
            frame, rows = encoding.frame, list(map(row_of, facts_of(encoding.system)))
        return self.semifield.sum(
            TropicalConstant.at_level(self.semifield, line.constant) * self.alpha ** to_sympy(line.slope)
            for line in outline(rows, frame.width, 0, self._start.level)
        )

    @cached_property
    def _terms(self) -> dict[sympy.Expr, TropicalExpr]:
        """The coefficient of each power of α in the minimum of g."""
        return {p: coefficient for (p,), coefficient in self._least.terms(self.alpha).items()}

    @property
    def _falling(self) -> dict[sympy.Expr, TropicalExpr]:
        return {p: coefficient for p, coefficient in self._terms.items() if p != 0}


def pareto(f: Any, g: Any, bounds: Any = None, *, subject_to: Any = ()) -> ParetoFront:
    """The best compromises between two convex objectives `f` and `g`, as a `ParetoFront`.

    Both are minimised in the semifield's order. The other arguments are those of `Problem`.

    >>> from tropsym import MaxPlus
    >>> x = MaxPlus.symbols("x")
    >>> front = pareto(x + x**-1, x / 4 + 4 / x)
    >>> front.frontier, front.vertices
    (4*alpha**(-1), ((0, 4), (4, 0)))
    >>> front.at(1).point()
    {x: 1}
    """
    semifield = semifield_in(f, g, bounds, subject_to)
    if semifield is None:
        raise InputError(
            "Neither objective is tropical. Build them from MaxPlus.symbols(...), or read them with "
            "MaxPlus.parse(text) or MaxPlus.from_conventional(expression)."
        )
    for objective in f, g:
        if isinstance(objective, Statement | Problem | dict) or is_zero(semifield(objective)):
            raise InputError("pareto takes two expressions other than 𝟘 first, as in pareto(f, g, bounds).")
    return ParetoFront(semifield(f), semifield(g), bounds, subject_to)


def _require_closed_and_convex(problem: Problem) -> None:
    if not problem.is_flat and not is_convex(problem.encoding().system):
        raise NotTropicalError(
            "pareto needs convex objectives and constraints: no sum in a divisor or on the greater side, "
            f"and no or. {_INSTEAD}"
        )
    if strict := strict_in_unknowns(problem):
        raise InputError(
            f"Under the strict inequality {unicode_text(strict[0])} the frontier need not be attained. "
            "Declare unknowns nonnegative in place of positive, and write <= for <."
        )
