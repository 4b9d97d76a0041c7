"""Expressions as functions: which terms never matter, and when two of them agree everywhere."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import sympy

from tropsym.algebra.assumptions import Assumptions, read_claims
from tropsym.algebra.claims import Claim, Disjunction, both, denied, either
from tropsym.algebra.constraints import Constraint, Statement
from tropsym.algebra.expansion import Expansion
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import Frame, constraint_rows, fresh_symbol, objective_rows
from tropsym.algebra.nodes import TropicalAdd, TropicalConstant, TropicalPow, is_zero, terms_of
from tropsym.algebra.symbols import quantities
from tropsym.errors import InfeasibleError, LimitError, UndecidableError
from tropsym.limiting import limit, limits
from tropsym.polyhedra.projection import irredundant
from tropsym.polyhedra.rows import normalized

# Up to so many terms, comparing expansions is quicker than a search.
_CHEAP_EXPANSION = 5000


def simplify(expr: TropicalExpr, given: Any = ()) -> TropicalExpr:
    """The monomials that are somewhere the only greatest one, among the points that meet `given`."""
    known = Assumptions.of(expr.semifield, given, [expr])
    if known.facts and not known.allow():
        raise InfeasibleError("No values of the symbols meet all that is given.", known.facts)
    with known.in_force():
        return _simplified(expr, known)


def _simplified(expr: TropicalExpr, known: Assumptions) -> TropicalExpr:
    semifield = expr.semifield
    divisors = {
        node.base: _simplified(node.base, known)
        for node in expr.atoms(TropicalPow)
        if isinstance(node.base, TropicalAdd) and not node.exp.is_positive
    }
    if divisors:
        expr = expr.xreplace(divisors)
    sides = [side for fact in known.facts if isinstance(fact, Constraint) for side in fact.inequalities]
    quotients = [side.lhs / side.rhs for side in sides if not is_zero(side.rhs)]
    expansion = Expansion(semifield, (), quantities(expr, *known.facts).values(), formal=False)
    objective, *others = map(
        expansion.polynomial, [*map(expansion.terms, (expr, *quotients)), expansion.signs()]
    )
    rows = [row for other in others for row in constraint_rows(other)] + objective_rows(objective)
    frame = Frame(semifield, expansion.bases, fresh_symbol(semifield, "lambda", expansion.bases))
    result = frame.objective(irredundant([normalized(row) for row in rows], to_project=False).rows)
    # These rows leave out each *or*, and take a sum that is divided by for a free symbol.
    hidden = any(isinstance(base, TropicalAdd) for base in frame.bases) and known.facts
    if hidden or any(isinstance(fact, Disjunction) for fact in known.facts):
        return semifield.sum(known.leading(terms_of(result)))
    return result


def same_function(first: TropicalExpr, second: TropicalExpr, given: Any = ()) -> bool:
    """Whether two expressions agree for all values of their symbols, other than 𝟘, that meet `given`."""
    semifield = first.semifield
    known = Assumptions.of(semifield, given, [first, second])
    if first == second:
        return True
    are_numbers = all(isinstance(f, TropicalConstant) and not f.free_symbols for f in (first, second))
    if are_numbers and not known.facts:
        return bool(first <= second) and bool(second <= first)
    cheap = min(limit("terms"), _CHEAP_EXPANSION)
    with suppress(LimitError, UndecidableError), limits(terms=cheap), known.in_force():
        expansion = Expansion(semifield, (), quantities(first, second).values(), formal=False)
        sides = [expansion.terms(first), expansion.terms(second)]
        first, second = (expansion.polynomial(terms).expression() for terms in sides)
    return known.imply(both([_at_most(first, second), _at_most(second, first)]))


def _at_most(lower: TropicalExpr, upper: TropicalExpr) -> Claim:
    """lower ≤ upper, without the terms on the left that stand on the right too."""
    shared = set(terms_of(upper))
    rest = lower.semifield.sum(term for term in terms_of(lower) if term not in shared)
    return sympy.true if is_zero(rest) else Constraint.unevaluated(lower.semifield, rest, upper)


def same_solutions(first: Statement, second: Any, given: Any = ()) -> bool:
    """Whether two constraints hold for the same values of their symbols, among those that meet `given`."""
    other = both(read_claims(first.semifield, second, [first]))
    known = Assumptions.of(first.semifield, given, [first, other])
    return known.also(first).imply(other) and known.also(other).imply(first)


def simplify_claim(claim: Statement, given: Any = ()) -> Claim:
    """The claim with simpler sides. Under `given`, also without the parts that it decides."""
    known = Assumptions.of(claim.semifield, given, [claim])
    if not isinstance(claim, Constraint):
        join = either if isinstance(claim, Disjunction) else both
        return join(simplify_claim(part, known.facts) for part in claim.constraints)
    sides = simplify(claim.lhs, known.facts), simplify(claim.rhs, known.facts)
    if known.facts and not (known.allow(claim) and known.allow(denied(claim))):
        return sympy.true if known.allow(claim) else sympy.false
    return claim.func(claim.semifield, *sides)
