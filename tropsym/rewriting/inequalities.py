"""The rules by which the paper's proofs transform a system of inequalities. Each keeps its solutions."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import sympy

from tropsym.algebra.claims import Conjunction, parts_of
from tropsym.algebra.constraints import Constraint, Equation
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalMul,
    TropicalSymbol,
    base_and_exponent,
    factors_of,
    is_zero,
    power,
)
from tropsym.arithmetic.real import absolute, divide, sign
from tropsym.rewriting.rules import Rule, rule

System = Constraint | Conjunction


def _at_most(lhs: TropicalExpr, rhs: TropicalExpr) -> Constraint:
    return Constraint.unevaluated(lhs.semifield, lhs, rhs)


def _rewritten(system: System, constraints: Iterable[Constraint]) -> System | None:
    new = tuple(constraints)
    if new == parts_of(system):
        return None
    return new[0] if isinstance(system, Constraint) and len(new) == 1 else Conjunction(system.semifield, *new)


def _each(system: System, rewrite: Callable[[Constraint], Iterable[Constraint]]) -> System | None:
    """Rewrite every inequality of the system at once."""
    old = parts_of(system)
    return _rewritten(system, (new for c in old for new in ([c] if isinstance(c, Equation) else rewrite(c))))


@rule("split a sum", law="x ⊕ y ≤ z ⟺ x ≤ z, y ≤ z")
def split_sum(system: System) -> System | None:
    def split(constraint: Constraint) -> Iterable[Constraint]:
        lhs, rhs = constraint.lhs, constraint.rhs
        return (
            [_at_most(term, rhs) for term in lhs.operands] if isinstance(lhs, TropicalAdd) else [constraint]
        )

    return _each(system, split)


@rule("join bounds", law="x ≤ z, y ≤ z ⟺ x ⊕ y ≤ z")
def join_bounds(system: System) -> System | None:
    groups: dict[sympy.Basic, list[Constraint]] = {}
    for constraint in parts_of(system):
        joins = not isinstance(constraint, Equation) and constraint.rhs.free_symbols
        groups.setdefault(constraint.rhs if joins else constraint, []).append(constraint)
    return _rewritten(
        system,
        (
            _at_most(system.semifield.sum(c.lhs for c in group), rhs)
            if len(group) > 1 and isinstance(rhs, TropicalExpr)
            else group[0]
            for rhs, group in groups.items()
        ),
    )


@rule("drop what always holds", law="x ≤ x")
def drop_true(system: System) -> System | None:
    """Drop the comparisons of numbers that are true, such as g ≤ h for a box."""

    def doubtful(constraint: Constraint) -> Iterable[Constraint]:
        lhs = system.semifield.product([constraint.lhs])
        return [] if (lhs <= constraint.rhs) is sympy.true else [constraint]

    return _each(system, doubtful)


def isolate(x: TropicalSymbol) -> Rule:
    """The rule that turns each inequality of monomials with x into a bound of x or of x⁻¹."""

    @rule("isolate an unknown", law="a x^p ≤ b ⟺ (a/b)^(1/p) ≤ x^-1 for p > 0")
    def isolated(system: System) -> System | None:
        return _each(system, lambda constraint: [_solved(constraint, x)])

    return isolated


def solve_for(lambda_: TropicalSymbol) -> Rule:
    """The rule that turns each monomial ≤ 𝟙, or ≤ a power of λ, into a bound of λ."""

    @rule("solve for λ", law="a λ^-p ≤ 𝟙 ⟺ a^(1/p) ≤ λ for p > 0")
    def solved(system: System) -> System | None:
        return _each(
            system,
            lambda c: [_solved(c, lambda_) if c.rhs == system.semifield.one or c.rhs.has(lambda_) else c],
        )

    return solved


def state_consistency(x: TropicalSymbol) -> Rule:
    """The rule that adds the condition on which the bounds of x and of x⁻¹ leave room for x."""

    @rule("state consistency", law="a ≤ x, b ≤ x^-1 ⟹ a b ≤ 𝟙")
    def consistent(system: Conjunction) -> System | None:
        semifield = system.semifield
        inequalities = [c for c in system.constraints if not isinstance(c, Equation) and not c.lhs.has(x)]
        lower, upper = ([c.lhs for c in inequalities if c.rhs == side] for side in (x, x**-1))
        above = (c.rhs for c in system.constraints if c.lhs == x and not isinstance(c, Equation))
        upper += [side**-1 for side in above if not side.has(x) and not is_zero(side)]
        stated = (
            _at_most(TropicalMul.unevaluated(semifield, a, b), semifield.one) for a in lower for b in upper
        )
        return _rewritten(system, [*system.constraints, *(c for c in stated if c not in system.constraints)])

    return consistent


def _solved(constraint: Constraint, x: TropicalSymbol) -> Constraint:
    if is_zero(constraint.rhs):
        return constraint
    quotient = constraint.lhs / constraint.rhs
    holding = [base_and_exponent(factor) for factor in factors_of(quotient) if factor.has(x)]
    if len(holding) != 1 or holding[0][0] != x or not sign(exponent := holding[0][1]):
        return constraint
    bound = power(quotient * power(x, -exponent), divide(1, absolute(exponent)))
    return _at_most(bound, x ** -sign(exponent))
