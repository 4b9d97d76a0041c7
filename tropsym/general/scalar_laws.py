"""The laws by which a scalar unknown leaves a system of indexed sums: the steps of the paper's proofs.

`unknowns` are the names of all unknowns, with that of λ.
"""

from __future__ import annotations

from collections.abc import Iterable, Set
from contextlib import suppress
from dataclasses import replace
from typing import Any

import sympy

from tropsym.algebra.claims import Conjunction
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalConstant,
    TropicalMul,
    TropicalPow,
    TropicalSymbol,
    is_zero,
    terms_of,
)
from tropsym.errors import InfeasibleError, LimitError
from tropsym.general.formula import holds, names_in
from tropsym.general.laws import law, row_law
from tropsym.general.regularity import is_possible, not_zero
from tropsym.general.signs import lowest_terms
from tropsym.general.sums import IndexedMeet, LeastPower
from tropsym.general.systems import (
    Rows,
    at_most,
    balanced,
    each_row,
    hypotheses_of,
    quotient,
    single_term,
    system_of,
)
from tropsym.general.terms import Term, check_count, monomial, sum_of, terms_in


@law("multiply out and split", "x ⊕ y ≤ z ⟺ x ≤ z, y ≤ z")
def split_sums(system: Conjunction, unknowns: Set[str]) -> Any:
    """Multiply out, and give each term an inequality of its own."""
    check_count(len(system.constraints))
    one = system.semifield.one

    def rows(row: Any) -> Rows:
        if not isinstance(row, Constraint) or not holds(row, unknowns):
            return None
        divisors = terms_in(row.rhs**-1, unknowns)
        stays = len(divisors) == 1 and not divisors[0].is_indexed
        terms, rhs = (terms_in(row.lhs, unknowns), row.rhs) if stays else (quotient(row, unknowns), one)
        needed = not_zero(row.rhs, unknowns, hypotheses_of(system))
        sides = (term.expression() for term in terms)
        new = [
            balanced(lhs) if rhs == one and not holds(lhs, unknowns) else at_most(lhs, rhs) for lhs in sides
        ]
        return [*new, *needed] if is_possible(needed) else None

    return each_row(system, rows)


@row_law("split by the sign of the exponent", "p < 0 or p = 0 or p > 0")
def split_by_sign(row: Any, system: Conjunction, x: TropicalSymbol, unknowns: Set[str]) -> Rows:
    """Split each sum in which the sign of the exponent of x is open."""
    if (term := single_term(row, unknowns)) is None:
        return None
    exponent = lowest_terms(term.exponent(x))
    if x not in term.powers or term.signs.sure(exponent):
        return None
    rhs = system.semifield.one if holds(row.rhs, names_in(x)) else row.rhs
    if len(factors := terms_in(rhs, unknowns)) != 1 or factors[0].is_indexed:
        rhs, factors = system.semifield.one, [Term(system.semifield)]
    parts = (part if sign else part.without(x) for sign, part in term.by_sign(exponent))
    return [at_most((part * factors[0]).expression(), rhs) for part in parts]


@law("isolate the unknown", "a x^p ≤ 𝟙 ⟺ a^(1/p) ≤ x^-1 for p > 0, and a^(-1/p) ≤ x for p < 0")
def isolate(system: Conjunction, x: TropicalSymbol, unknowns: Set[str]) -> Any:
    """Join the inequalities with x into one bound of x and one of x⁻¹."""
    sides: dict[int, list[Term]] = {-1: [], 1: []}
    others = []
    for row in system.constraints:
        term = single_term(row, unknowns) if holds(row, names_in(x)) else None
        if term is not None and term.is_monomial_in(names_in(x)):
            exponent = lowest_terms(term.exponent(x))
            if exponent == 0:
                others.append(at_most(term.expression()))
                continue
            if sign := term.signs.sure(exponent):
                sides[sign].append(term.without(x) ** (sign / exponent))
                continue
        others.append(row)
    bounds = (at_most(sum_of(x.semifield, terms), x**-sign) for sign, terms in sides.items())
    return system_of(system, [*bounds, *others])


def sides_of(system: Conjunction, x: TropicalSymbol) -> tuple[TropicalExpr, TropicalExpr, list[Any]]:
    """a and b in a ≤ x and b ≤ x⁻¹, and the other rows."""
    sides: dict[TropicalExpr, list[TropicalExpr]] = {x: [], x**-1: []}
    others = []
    for row in system.constraints:
        if type(row) is Constraint and row.rhs in sides and not holds(row.lhs, names_in(x)):
            sides[row.rhs].append(row.lhs)
        else:
            others.append(row)
    return x.semifield.sum(sides[x]), x.semifield.sum(sides[x**-1]), others


@law("pair the bounds", "a ≤ x, b ≤ x^-1 for some x ⟺ a b ≤ 𝟙")
def pair_bounds(system: Conjunction, x: TropicalSymbol) -> Any:
    """Remove x, where it stands only in its bounds."""
    lower, inverse, others = sides_of(system, x)
    if any(holds(row, names_in(x)) for row in others):
        return None
    if is_zero(lower) or is_zero(inverse):
        return system_of(system, others)
    has_sum = len(terms_of(lower) + terms_of(inverse)) > 2
    return system_of(system, [(at_most if has_sum else balanced)(lower * inverse), *others])


@law("take the best end", "a ≤ x, f(x) ≤ 𝟙 for some x ⟺ f(a) ≤ 𝟙 if f grows")
def take_an_end(system: Conjunction, x: TropicalSymbol, unknowns: Set[str]) -> Any:
    """Under a least term, put for x the bound that is best for all monomials there."""
    lower, inverse, others = sides_of(system, x)
    meets = {row: _meet_in(row, unknowns) for row in others if holds(row, names_in(x))}
    found = [each for each in meets.values() if each is not None]
    terms = [term for _, meet in found for term in terms_in(meet.term, unknowns)]
    if len(found) < len(meets) or not all(term.is_monomial_in(unknowns) for term in terms):
        return None
    signs = {sign for term in terms for sign in term.signs.of(term.exponent(x))} - {0}
    if len(signs) != 1:
        return None
    sign = min(signs)
    ends = terms_in(lower if sign > 0 else inverse, unknowns)

    def at_the_end(term: Term) -> Iterable[Term]:
        for part_sign, part in term.by_sign(term.exponent(x)):
            for end in ends if part_sign else [Term(x.semifield)]:
                yield part.without(x).times_power(end, sign * part.exponent(x))

    def rows(row: Any) -> Rows:
        if (each := meets.get(row)) is None:
            return None
        inner = (new for term in terms_in(each[1].term, unknowns) for new in at_the_end(term))
        return [at_most(_with_meet(*each, sum_of(x.semifield, inner)))]

    return each_row(system, rows)


def _meet_in(row: Any, unknowns: Set[str]) -> tuple[Term, IndexedMeet] | None:
    """The parts of an inequality ⊕ᵢ ⋀ⱼ f ≤ 𝟙."""
    term = single_term(row, unknowns)
    if term is None or list(term.powers.values()) != [1]:
        return None
    (meet,) = term.powers
    return (term, meet) if isinstance(meet, IndexedMeet) else None


def _with_meet(outer: Term, meet: IndexedMeet, inner: TropicalExpr) -> TropicalExpr:
    new = IndexedMeet(outer.semifield, inner, meet.limits, meet.where)
    return new if is_zero(new) else replace(outer, powers={new: sympy.S.One}).expression()


@law("solve for the minimum", "a λ^-p ≤ 𝟙 ⟺ a^(1/p) ≤ λ for p > 0")
def solve_for(system: Conjunction, lambda_: TropicalSymbol, unknowns: Set[str]) -> Any:
    """Turn the inequalities with λ into one lower bound of λ."""
    semifield, own = lambda_.semifield, names_in(lambda_)

    def solved_meet(row: Any) -> TropicalExpr | None:
        if (found := _meet_in(row, unknowns)) is None:
            return None
        terms = terms_in(found[1].term, unknowns)
        if not all(t.is_monomial_in(own) and t.signs.sure(t.exponent(lambda_)) < 0 for t in terms):
            return None
        return _with_meet(*found, semifield.sum(_rooted(term, lambda_) for term in terms))

    bounds: list[TropicalExpr] = []
    others: list[Any] = []
    for row in system.constraints:
        if not isinstance(row, Constraint) or not holds(row, own):
            others.append(row)
        elif (least := solved_meet(row)) is not None:
            bounds.append(least)
        else:
            terms = quotient(row, unknowns)
            parts = [each for term in terms for each in term.by_sign(term.exponent(lambda_))]
            if not all(sign <= 0 and part.is_monomial_in(own) for sign, part in parts):
                others.append(row)
                continue
            bounds += (_rooted(part, lambda_) for sign, part in parts if sign)
            others += (balanced(part.without(lambda_).expression()) for sign, part in parts if not sign)
    return system_of(system, [at_most(semifield.sum(bounds), lambda_), *others])


def _rooted(term: Term, lambda_: TropicalSymbol) -> TropicalExpr:
    """The bound of λ that term ≤ 𝟙 gives."""
    bound = term.without(lambda_) ** (-1 / term.exponent(lambda_))
    return bound.renumbered().expression(roots=True)


@law("join the three sums", "(h^-p ⊕ g^-p)^-1 = h^p for p < 0, 𝟙 for p = 0, g^p for p > 0")
def join_signs(system: Conjunction, lambda_: TropicalSymbol, lower: TropicalExpr, upper: TropicalExpr) -> Any:
    """Write the three sums that the sides of a box and the terms without x give as one."""
    semifield = lambda_.semifield

    def shown(term: Term) -> TropicalExpr:
        return term.renumbered().expression(roots=True)

    def rows(row: Any) -> Rows:
        if not isinstance(row, Constraint) or row.rhs != lambda_:
            return None
        opened = {each: terms_in(each, names_in(each)) for each in terms_of(row.lhs)}
        kept = {shown(terms[0]) if len(terms) == 1 else each: each for each, terms in opened.items()}
        for term in (terms[0] for terms in opened.values() if len(terms) == 1 and upper in terms[0].powers):
            exponent = term.exponent(upper)
            whole = replace(term.without(upper), where=term.where[:-1])
            ends = {-1: monomial(upper, exponent), 0: Term(semifield), 1: monomial(lower, exponent)}
            parts = [shown(part.under(ends[sign])) for sign, part in whole.by_sign(exponent)]
            if term.where and len(parts) == len(ends) and all(part in kept for part in parts):
                kept = {key: each for key, each in kept.items() if key not in parts}
                one = shown(whole.under(monomial(LeastPower(semifield, lower, upper, exponent))))
                kept[one] = one
        return [at_most(semifield.sum(kept.values()), lambda_)]

    return each_row(system, rows) if at_most(lower, upper) in (sympy.true, *system.constraints) else None


@law("absorb", "x ⊕ y ⊕ x^t y^(1 - t) = x ⊕ y for 0 ≤ t ≤ 1")
def absorb(system: Conjunction, lambda_: TropicalSymbol) -> Any:
    """Drop the terms of the bound of λ that never matter where the other inequalities hold."""
    scalar = [row for row in system.constraints if type(row) is Constraint]
    given = [row for row in scalar if not holds(row, names_in(lambda_))]
    bounds = [row for row in scalar if row.rhs == lambda_]
    return each_row(
        system, lambda row: [at_most(absorbed(row.lhs, given), lambda_)] if row in bounds else None
    )


def absorbed(total: TropicalExpr, given: Iterable[Constraint]) -> TropicalExpr:
    """Without the terms that are never the only greatest, if each sum or matrix formula is a symbol."""
    semifield = total.semifield
    letters: dict[TropicalExpr, TropicalSymbol] = {}

    def masked(part: TropicalExpr) -> TropicalExpr:
        if isinstance(part, TropicalMul):
            return semifield.product(map(masked, part.operands))
        if isinstance(part, TropicalPow) and part.exp.is_Rational:
            return masked(part.base) ** part.exp
        if isinstance(part, TropicalConstant) and not part.free_symbols:
            return part
        return letters.setdefault(part, TropicalSymbol(semifield, f"v{len(letters)}"))

    terms = {masked(term): term for term in terms_of(total)}
    if len(terms) > 1:
        with suppress(InfeasibleError, LimitError):
            facts = [masked(row.lhs) <= masked(row.rhs) for row in given]
            needed = terms_of(semifield.sum(terms).simplify(given=facts))
            if all(term in terms for term in needed):
                return semifield.sum(terms[term] for term in needed)
    return total
