"""The greatest value of a sum is the sum of the greatest values of its terms. These laws find those."""

from __future__ import annotations

from collections.abc import Set
from typing import Any

from tropsym.algebra.claims import Conjunction
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.general.formula import holds, names_in, names_of
from tropsym.general.laws import law
from tropsym.general.linear import Linear, coefficient, linear_in
from tropsym.general.matrices import Conjugate, Identity, Inner, MatrixSymbol, factors, plus, times
from tropsym.general.regularity import Regular, is_possible, not_zero, regular
from tropsym.general.scalar_laws import sides_of
from tropsym.general.series import closure
from tropsym.general.systems import Reached, hypotheses_of, system_of, trends
from tropsym.general.terms import Term, monomial, sum_of, terms_in


def _apart(system: Conjunction) -> tuple[Reached | None, Conjunction]:
    """The row λ ≤ f, and the system without it."""
    goal = next((row for row in system.constraints if isinstance(row, Reached)), None)
    return goal, system_of(system, (row for row in system.constraints if row is not goal))


@law("take each term at an end", "x^p ≤ g^p for p < 0, and x^p ≤ h^p for p > 0")
def scalar_to_its_ends(system: Conjunction, x: TropicalSymbol, unknowns: Set[str]) -> Any:
    """Each monomial is greatest at one of the bounds of x."""
    goal, rest = _apart(system)
    if goal is None:
        return None
    lower, inverse, others = sides_of(rest, x)
    own = names_in(x)
    terms = terms_in(goal.rhs, own)
    if any(holds(row, own) for row in others) or not all(term.is_monomial_in(own) for term in terms):
        return None
    greatest, needed = [], []
    for sign, part in (each for term in terms for each in term.by_sign(term.exponent(x))):
        end = {-1: lower, 0: x.semifield.one, 1: inverse}[sign]
        if not is_possible(hypotheses := not_zero(end, unknowns, hypotheses_of(system))):
            return None
        needed += hypotheses
        for each in terms_in(end, set()):
            greatest.append(part.without(x).times_power(each, -sign * part.exponent(x)).renumbered())
    reached = Reached.unevaluated(x.semifield, goal.lhs, sum_of(x.semifield, greatest))
    return system_of(system, [reached, *rest.constraints, *needed])


@law("take each term at its greatest", "C∗ b ≤ x ≤ (r C∗)⁻, and (A x)⁻ B x ≤ tr(B S (A S)⁻)")
def vector_to_its_ends(system: Conjunction, x: MatrixSymbol, unknowns: Set[str]) -> Any:
    """A term that grows with x is greatest at the greatest solution, and one that falls at the least.

    One that stays the same when x is scaled depends only on the ray of x, and the rays are those of S u for
    S = (C ⊕ b r)*. Its greatest value is at a column of S (A S)⁻.
    """
    own = names_of([x])
    goal, rest = _apart(system)
    if goal is None or (parts := linear_in(rest, x, unknowns)) is None or parts.covers:
        return None
    greatest, needed, known = [], [], hypotheses_of(system)
    for term in terms_in(goal.rhs, own):
        whole = term.expression()
        if (trend := trends(whole, own)) == {1}:
            greatest.append(whole.xreplace({x: parts.greatest}))
            needed += regular(parts.row, unknowns, known)
        elif trend == {-1}:
            greatest.append(whole.xreplace({x: times(closure(parts.matrix), parts.lower)}))
            needed += regular(parts.lower, unknowns, known)
        elif not trend:
            greatest.append(whole)
        elif (found := _over_rays(term, parts, unknowns)) is not None:
            greatest.append(found[0])
            needed.append(found[1])
        else:
            return None
    reached = Reached.unevaluated(x.semifield, goal.lhs, x.semifield.sum(greatest))
    return system_of(system, [reached, *rest.constraints, *needed]) if is_possible(needed) else None


def _over_rays(term: Term, parts: Linear, unknowns: Set[str]) -> tuple[TropicalExpr, Any] | None:
    """The greatest value of c ((A x)⁻ B x)^e, where B may be a column times a row, and its hypothesis."""
    x, own = parts.x, names_of([parts.x])
    atoms: list[Any] = term.holding(own)
    exponent, *others = {term.exponent(atom) for atom in atoms}
    if others or not exponent.is_positive or not all(isinstance(atom, Inner) for atom in atoms):
        return None
    if any(holds(each, term.indices) for each in atoms):
        return None
    atoms.sort(key=lambda atom: not holds(factors(atom.matrix)[0], own))
    first, *rest = (factor for atom in atoms for factor in factors(atom.matrix))
    if not isinstance(first, Conjugate):
        return None
    below = coefficient(first.args[1], x, own)
    above = coefficient(times(*rest, Identity(x.semifield, 1)), x, own)
    if below is None or above is None:
        return None
    rays = closure(plus(parts.matrix, times(parts.lower, parts.row)))
    divisor = times(below, rays)
    if isinstance(divisor, Identity) or holds(divisor, unknowns):
        return None
    value = times(above, rays, divisor.conjugate()).trace()
    return term.without(*atoms).under(monomial(value, exponent)).expression(), Regular(x.semifield, divisor)
