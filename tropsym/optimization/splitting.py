"""Split a problem into convex cases as one would by hand: by which term of a sum is the greatest."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from math import isqrt, prod

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import Claim, Disjunction, compared, sides_changed
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd
from tropsym.errors import InfeasibleError
from tropsym.limiting import check_limit
from tropsym.optimization.problem import Problem
from tropsym.optimization.tableau import NotConvexError, infeasible
from tropsym.polyhedra.systems import AnyOf, conjuncts
from tropsym.reasoning.cases import Case

# Deriving one case takes about as long as this many cases of a search.
_COST_OF_A_DERIVATION = 2000
_ADVICE = "minimize and maximize need no such list."


def convex_cases(problem: Problem) -> list[Case]:
    """Convex problems, each with what it assumes. The least of their minima is that of the problem."""
    # Most combinations of options are infeasible, but seldom more than all but their square root.
    choices = (part for part in conjuncts(problem.encoding().system) if isinstance(part, AnyOf))
    estimate = isqrt(prod(len(choice.parts) for choice in choices))
    check_limit("cases", estimate, "The problem falls into an estimated {} convex cases", _ADVICE)
    found = []
    for case in _cases(problem, ()):
        found.append(case)
        cost = _COST_OF_A_DERIVATION * len(found)
        check_limit("cases", cost, "Deriving each case would cost as much as a search of {} cases", _ADVICE)
    if not found:
        raise infeasible(problem.semifield, problem.all_constraints)
    return found


def _cases(problem: Problem, assumed: tuple[Claim, ...]) -> Iterator[Case]:
    known = Assumptions(problem.semifield, problem.all_constraints)
    if not known.allow():
        return
    try:
        _ = problem.tableau
    except NotConvexError as error:
        obstacle = error.obstacle
        # The choice that a declaration such as nonzero=True makes cannot be taken out of the problem.
        stated = problem.constraints if isinstance(obstacle, Disjunction) else problem.epigraph
        if not any(each.has(obstacle) for each in stated):
            raise
    else:
        yield Case(assumed, problem)
        return
    if isinstance(obstacle, Disjunction):
        others = [each for each in problem.constraints if each != obstacle]
        for option in obstacle.constraints:
            with suppress(InfeasibleError):
                narrower = Problem(problem.objective, problem.bounds, subject_to=[*others, option])
                yield from _cases(narrower, (*assumed, option))
        return
    for term in known.leading(obstacle.operands):
        rest = problem.semifield.sum(each for each in obstacle.operands if each is not term)
        leads = compared(rest, term, {-1, 0})
        with suppress(InfeasibleError):
            yield from _cases(_with_term(problem, obstacle, term, leads), (*assumed, leads))


def _with_term(problem: Problem, total: TropicalAdd, term: TropicalExpr, leads: Claim) -> Problem:
    def change(side: TropicalExpr) -> TropicalExpr:
        return side.xreplace({total: term})

    box = {x: [side and change(side) for side in bounds] for x, bounds in problem.bounds.items()}
    constraints = [sides_changed(each, change) for each in problem.constraints]
    return Problem(change(problem.objective), box, subject_to=[*constraints, leads])
