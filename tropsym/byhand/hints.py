"""What a person could do next. A hint names the law and the place, and leaves the work."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.claims import Claim, parts_of
from tropsym.algebra.constraints import Constraint, Equation
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import fresh_symbol
from tropsym.algebra.nodes import TropicalAdd, TropicalSymbol, terms_of
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.symbols import tropical_symbols
from tropsym.byhand.differences import listed
from tropsym.byhand.lines import symbols_in
from tropsym.byhand.naming import Citation
from tropsym.errors import NotTropicalError, UndecidableError
from tropsym.optimization.problem import Problem
from tropsym.rewriting import Rewrite, associativity, commutativity, isolate, normal_form, split_sum

_DONE = "No law makes this any simpler."
_NOT_CONVEX = "This is not convex. Take a case for each term that may decide a sum, and the best {} in each."


def for_expression(expr: TropicalExpr, known: Assumptions) -> str:
    return _simplification(expr, known) or _DONE


def for_system(system: Claim, known: Assumptions) -> str:
    """First solve for the last symbol, then drop what is redundant, and then split what is left."""
    parts = parts_of(system)
    for x in tropical_symbols(system)[-1:]:
        if advice := _towards_bounds(system, x):
            return advice
    for part in parts:
        with suppress(UndecidableError):
            if known.also(*(other for other in parts if other is not part)).imply(part):
                return f"You can do without {unicode_text(part)}."
    for part in parts:
        if isinstance(part, Equation) and not any(side.is_Symbol for side in (part.lhs, part.rhs)):
            return f"Write {unicode_text(part)} as two inequalities: each side is at most the other."
        if type(part) is Constraint and isinstance(part.rhs, TropicalAdd) and split_sum(part) is None:
            return f"{unicode_text(part)} holds if it does for one term on the right. Join those by 'or'."
    return next((_try(rewrite, system) for part in parts for rewrite in split_sum.rewrites(part)), _DONE)


def for_elimination(system: Claim, x: TropicalSymbol) -> str:
    """The steps of the lemma's proof."""
    name = unicode_text(x)
    if all(_is_bound(part, x) for part in parts_of(system) if part.has(x)):
        return f"There is room for {name} exactly if each lower bound is at most each upper bound. Say that."
    return _towards_bounds(system, x) or _NOT_CONVEX.format(name)


def next_unknown(problem: Problem, unknowns: Sequence[TropicalSymbol]) -> TropicalSymbol:
    """The last of them. But if the objective has only one, that waits until the others have gone."""
    own = [x for x in unknowns if problem.objective.has(x)]
    others = [x for x in unknowns if x not in own]
    return others[-1] if others and len(own) == 1 else unknowns[-1]


def for_problem(problem: Problem, known: Assumptions) -> str:
    if not problem.unknowns:
        advice = _simplification(problem.objective, known.also(*problem.all_constraints))
        return f"No unknown is left, so this is the optimum. {advice}".strip()
    x = next_unknown(problem, problem.unknowns)
    name = unicode_text(x)
    try:
        with known.in_force():
            step = problem.eliminate(x, prune="like")
    except NotTropicalError:
        return _NOT_CONVEX.format(name)
    mu = fresh_symbol(problem.semifield, "mu", symbols_in(problem, *known.facts))
    level = mu**-1 if problem.maximizes else mu
    below, above = (
        [term <= level if isinstance(term, TropicalExpr) else term for term in step.terms(sign)]
        for sign in (-1, 1)
    )
    has_level = any(bound.has(mu) for bound in (*below, *above))
    meaning = f"Here {unicode_text(mu)} is a bound on the objective. " * has_level
    lead = f"Eliminate {name}" + " from the inverse of the objective" * problem.maximizes
    if not below or not above:
        return f"{lead}. Nothing bounds it from {'above' if below else 'below'}, so all that holds it can go."
    return (
        f"{lead}. It is bounded from below by {listed(below)}, and from above by {listed(above)}. {meaning}"
        f"Pair each lower bound with each upper one so that {name} cancels, and keep all that lacks it."
    )


def _simplification(expr: TropicalExpr, known: Assumptions) -> str:
    for rewrite in normal_form.rewrites(expr):
        if rewrite.rule not in (associativity, commutativity):
            return _try(rewrite, expr)
    has_facts = known.facts and known.allow()
    if has_facts and len(terms_of(expr.simplify(given=known.facts))) < len(terms_of(expr)):
        return "Where the conditions hold, a term never decides the sum. Drop it."
    return ""


def _towards_bounds(system: Claim, x: TropicalSymbol) -> str:
    for part in parts_of(system):
        if type(part) is not Constraint or not part.has(x) or _is_bound(part, x):
            continue
        for rewrite in split_sum.rewrites(part):
            return _try(rewrite, system)
        if isolate(x)(part) is not None:
            return f"Solve {unicode_text(part)} for {unicode_text(x)}."
        if part.lhs.has(TropicalAdd):
            return f"Multiply out the left side of {unicode_text(part)}."
    return ""


def _is_bound(part: Claim, x: TropicalSymbol) -> bool:
    """Whether x or its inverse stands alone on one side, and not on the other."""
    sides = [(part.lhs, part.rhs), (part.rhs, part.lhs)] if isinstance(part, Constraint) else []
    return any(side in (x, x**-1) and not other.has(x) for side, other in sides)


def _try(rewrite: Rewrite, line: TropicalExpr | Claim) -> str:
    law = Citation.of(rewrite.rule, [rewrite]).words(line.semifield, symbols_in(line))
    return f"Look at {unicode_text(rewrite.part)}, and use {law}."
