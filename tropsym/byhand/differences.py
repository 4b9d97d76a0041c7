"""Where two expressions, two systems or two problems differ, in numbers that a person can check."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import sympy

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import Claim, both, compared, denied, parts_of
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import fresh_symbol
from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.algebra.points import ByUnknown
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import name_of
from tropsym.algebra.symbols import tropical_symbols
from tropsym.byhand.lines import symbols_in
from tropsym.errors import InfeasibleError
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import Solution
from tropsym.reasoning.sets import SolutionSet
from tropsym.reasoning.verdicts import judge

Point = ByUnknown[sympy.Expr]


@dataclass(frozen=True)
class Difference:
    """A `point`, and `words` for what goes wrong there, which start in lower case."""

    point: Point
    words: str

    def __str__(self) -> str:
        where = ", ".join(f"{unicode_text(s)} = {unicode_text(value)}" for s, value in self.point.items())
        return f"at {where} {self.words}" if where else self.words


NO_OPTIMUM = Difference(Point(), 'no point is feasible, so there is no optimum. Write "infeasible"')


def between_values(yours: TropicalExpr, right: TropicalExpr, known: Assumptions) -> Difference | None:
    """None if both are the same function."""
    if yours.equals(right, given=known.facts):
        return None
    point = _failure(compared(yours, right, [0]), known) or Point()
    return Difference(point, f"yours is {_value(yours, point)}, and it should be {_value(right, point)}")


def between_solutions(
    yours: Claim,
    right: Claim,
    known: Assumptions,
    hidden: Collection[TropicalSymbol] = (),
    *,
    quotes_right: bool = True,
) -> Difference | None:
    """None if `yours` holds exactly where `right` does, for some values of the `hidden` symbols.

    Without `quotes_right`, the words give away no part of `right`.
    """
    if (point := _failure(yours, known.also(right))) is not None:
        return Difference(point, f"there is a solution that yours loses{_broken(yours, point)}")
    shadow = _projected(right, hidden, known)
    if (point := _failure(shadow, known.also(yours))) is None:
        return None
    if hidden:
        return Difference(point, f"yours holds, but no choice of {listed(hidden)} meets the lines before")
    return Difference(point, f"yours holds, but that is no solution{_broken(right, point) * quotes_right}")


def between_optima(yours: Problem, right: Problem, known: Assumptions) -> Difference | None:
    """None if both are the same, once the unknowns that only one of them has are at their best."""
    hidden, own = (
        [x for x in a.unknowns if x not in b.unknowns] for a, b in ((right, yours), (yours, right))
    )
    level = fresh_symbol(right.semifield, "lambda", symbols_in(yours, right, *known.facts))
    # The infimum is below λ exactly if some value is, also where it is not attained.
    new, old = reaching(yours, level, strictly=True), reaching(right, level, strictly=True)
    found = between_solutions(_projected(new, own, known), old, known, hidden)
    if found is None:
        return None
    point = Point({s: value for s, value in found.point.items() if s not in (level, *hidden)})
    is_turned = yours.maximizes != right.maximizes
    if is_turned and not is_zero(yours.objective):
        yours = yours.changed(objective=yours.objective**-1, maximize=right.maximizes)
    value, best = _optimum(yours, own, point), _optimum(right, hidden, point)
    value = "unbounded" if value and is_turned and is_zero(yours.objective) else value
    choice = f"the best choice of {listed(hidden)} gives" if hidden else "it should be"
    if value is None:
        broken = _broken(both(yours.all_constraints), point)
        return Difference(point, f"{choice} {best}, but yours has no value{broken}")
    if best is not None:
        return Difference(point, f"yours is {value}, and {choice} {best}")
    cause = f"no choice of {listed(hidden)} is feasible" if hidden else "that point is not feasible"
    return Difference(point, f"yours is {value}, but {cause}, so a condition is missing")


def between_points(yours: Claim, problem: Problem, known: Assumptions) -> Difference | None:
    """None if, wherever the problem is feasible, some points meet `yours` and all of them are optimal."""
    unknowns, feasible = list(problem.unknowns), both(problem.all_constraints)
    hidden = [x for x in unknowns if not yours.has(x)]
    known = known.also(_projected(feasible, unknowns, known))
    if (point := _failure(_projected(yours, unknowns, known), known)) is not None:
        return Difference(point, f"no point has {unicode_text(yours)}")
    if (point := _failure(_projected(feasible, hidden, known), known.also(yours))) is not None:
        return Difference(point, f"that point is not feasible{_broken(feasible, point)}")
    level = fresh_symbol(problem.semifield, "lambda", symbols_in(problem, yours, *known.facts))
    beaten = _projected(reaching(problem, level, strictly=True), unknowns, known)
    unbeaten = both([reaching(problem, level), denied(beaten)])
    if (point := _failure(_projected(unbeaten, [*hidden, level], known), known.also(yours))) is None:
        return None
    value = _optimum(problem, hidden, point)
    return Difference(point, f"the objective is {'at best ' * bool(hidden)}{value}, which is not the optimum")


def reaching(problem: Problem, level: TropicalSymbol, *, strictly: bool = False) -> Claim:
    """That a point is feasible, and that f ≤ λ there. For a maximum, f is the inverse of the objective."""
    bound = compared(problem.as_minimum.objective, level, [-1] if strictly else [-1, 0])
    return both([bound, *problem.all_constraints])


def listed(symbols: Collection[Any]) -> str:
    """Their names, with commas between."""
    return ", ".join(map(unicode_text, symbols))


def _failure(claim: Claim, known: Assumptions) -> Point | None:
    return judge(known.semifield, claim, known.facts).counterexample


def _projected(claim: Claim, hidden: Collection[TropicalSymbol], known: Assumptions) -> Claim:
    if not hidden:
        return claim
    kept = [x for x in tropical_symbols(claim) if x not in hidden]
    with known.in_force():
        return both(SolutionSet(known.semifield, parts_of(claim), kept, list(hidden)).constraints)


def _value(expr: TropicalExpr, point: Point) -> str:
    return unicode_text(expr.semifield.product([_at(expr, point)]).conventional())


def _at(part: Any, point: Point, free: Collection[TropicalSymbol] = ()) -> Any:
    """A symbol that cancels has no value in a counterexample, and any will do."""
    names = set(map(name_of, [*point, *free]))
    return part.subs({**{s: 1 for s in part.free_symbols if name_of(s) not in names}, **point})


def _broken(claim: Claim, point: Point) -> str:
    """The first part that fails at the point, with the values of its sides."""
    part = next((part for part in parts_of(claim) if part.subs(point) is sympy.false), None)
    if not isinstance(part, Constraint):
        return "" if part in (None, sympy.false) else f": {unicode_text(part)} fails"
    sides = f"{_value(part.lhs, point)} and {_value(part.rhs, point)}"
    return f": {unicode_text(part)} fails, since its sides are {sides}"


def _optimum(problem: Problem, unknowns: list[TropicalSymbol], point: Point) -> str | None:
    """The best value over some unknowns, with all other symbols at the point. None if none is feasible."""
    constraints = [_at(constraint, point, unknowns) for constraint in problem.all_constraints]
    try:
        rest = Problem(
            _at(problem.objective, point, unknowns),
            unknowns,
            subject_to=constraints,
            maximize=problem.maximizes,
        )
        return unicode_text(Solution(rest).value)
    except InfeasibleError:
        return None
