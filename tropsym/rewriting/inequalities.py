"""The rules by which the paper's proofs transform a system of inequalities. Each keeps its solutions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import sympy

from tropsym.algebra.claims import Conjunction, parts_of
from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalMul,
    TropicalSymbol,
    base_and_exponent,
    factors_of,
    is_zero,
    power,
    terms_of,
)
from tropsym.arithmetic.real import absolute, divide, sign
from tropsym.rewriting.changes import DOMINATED, Change, Explain, citing, difference
from tropsym.rewriting.rules import Rule, rule

System = Constraint | Conjunction


def _at_most(lhs: TropicalExpr, rhs: TropicalExpr) -> Constraint:
    return Constraint.unevaluated(lhs.semifield, lhs, rhs)


def _is_inequality(part: sympy.Basic) -> bool:
    """The rules speak of ≤ alone. They pass over an equation, a strict inequality and an *or*."""
    return type(part) is Constraint


def _rewritten(system: System, constraints: Iterable[Constraint]) -> System | None:
    new = tuple(constraints)
    if new == parts_of(system):
        return None
    return new[0] if isinstance(system, Constraint) and len(new) == 1 else Conjunction(system.semifield, *new)


def _each(system: System, rewrite: Callable[[Constraint], Iterable[Constraint]]) -> System | None:
    """Rewrite every inequality of the system at once."""
    old = parts_of(system)
    return _rewritten(system, (new for c in old for new in (rewrite(c) if _is_inequality(c) else [c])))


def _split(constraint: Constraint) -> tuple[Constraint, ...]:
    lhs, rhs = constraint.lhs, constraint.rhs
    return (
        tuple(_at_most(term, rhs) for term in lhs.operands) if isinstance(lhs, TropicalAdd) else (constraint,)
    )


def _splits(before: System, after: System) -> Iterator[Change]:
    for constraint in difference(before, after, "").before:
        yield Change((constraint,), _split(constraint), "u ⊕ v ≤ w ⟺ u ≤ w, v ≤ w")


@rule("split a sum", law="x ⊕ y ≤ z ⟺ x ≤ z, y ≤ z", explain=_splits)
def split_sum(system: System) -> System | None:
    return _each(system, _split)


def _by_right_side(system: System) -> dict[sympy.Basic, list[Constraint]]:
    groups: dict[sympy.Basic, list[Constraint]] = {}
    for constraint in parts_of(system):
        joins = _is_inequality(constraint) and constraint.rhs.free_symbols
        groups.setdefault(constraint.rhs if joins else constraint, []).append(constraint)
    return groups


def _joins(before: System, after: System) -> Iterator[Change]:
    """A sum merges like terms at once, which is a change of its own."""
    merges = []
    for (rhs, group), joined in zip(_by_right_side(before).items(), parts_of(after), strict=True):
        if len(group) > 1 and not isinstance(rhs, TropicalExpr):
            yield Change(tuple(group), (joined,), "")
        elif len(group) > 1:
            terms = [term for constraint in group for term in terms_of(constraint.lhs)]
            whole = joined
            if len(terms) > len(terms_of(joined.lhs)):
                whole = _at_most(TropicalAdd(before.semifield, *terms, evaluate=False), rhs)
                merges.append(Change((whole,), (joined,), DOMINATED))
            yield Change(tuple(group), (whole,), "u ≤ w, v ≤ w ⟺ u ⊕ v ≤ w")
    yield from merges


@rule("join bounds", law="x ≤ z, y ≤ z ⟺ x ⊕ y ≤ z", explain=_joins)
def join_bounds(system: System) -> System | None:
    return _rewritten(
        system,
        (
            _at_most(system.semifield.sum(c.lhs for c in group), rhs)
            if len(group) > 1 and isinstance(rhs, TropicalExpr)
            else group[0]
            for rhs, group in _by_right_side(system).items()
        ),
    )


@rule("drop what always holds", law="x ≤ x", explain=citing(""))
def drop_true(system: System) -> System | None:
    """Drop the comparisons of numbers that are true, such as g ≤ h for a box."""

    def doubtful(constraint: Constraint) -> Iterable[Constraint]:
        lhs = system.semifield.product([constraint.lhs])
        return [] if (lhs <= constraint.rhs) is sympy.true else [constraint]

    return _each(system, doubtful)


def isolate(x: TropicalSymbol) -> Rule:
    """The rule that solves each inequality between monomials for `x`, as a lower bound of x or of x⁻¹.

    >>> from tropsym import Conjunction, MaxPlus
    >>> from tropsym.rewriting import isolate
    >>> x, a, b = MaxPlus.symbols("x a b")
    >>> isolate(x).run(Conjunction(MaxPlus, a / x**2 <= b)).result.constraints
    (a**(1/2)*b**(-1/2) <= x,)
    """

    @rule("isolate an unknown", law="a x^p ≤ b ⟺ (a/b)^(1/p) ≤ x^-1 for p > 0", explain=_solutions_for(x))
    def isolated(system: System) -> System | None:
        return _each(system, lambda constraint: [_solved(constraint, x)])

    return isolated


def solve_for(lambda_: TropicalSymbol) -> Rule:
    """The rule that solves each inequality monomial ≤ 𝟙, or monomial ≤ λ^p, for the symbol `lambda_`.

    >>> from tropsym import Conjunction, MaxPlus
    >>> from tropsym.rewriting import solve_for
    >>> a, t = MaxPlus.symbols("a t")
    >>> solve_for(t).run(Conjunction(MaxPlus, a / t <= t)).result.constraints
    (a**(1/2) <= t,)
    """

    @rule("solve for λ", law="a λ^-p ≤ 𝟙 ⟺ a^(1/p) ≤ λ for p > 0", explain=_solutions_for(lambda_))
    def solved(system: System) -> System | None:
        return _each(
            system,
            lambda c: [_solved(c, lambda_) if c.rhs == system.semifield.one or c.rhs.has(lambda_) else c],
        )

    return solved


def state_consistency(x: TropicalSymbol) -> Rule:
    """The rule that adds to a system the conditions under which some `x` lies within all its bounds.

    >>> from tropsym import Conjunction, MaxPlus
    >>> from tropsym.rewriting import state_consistency
    >>> x, a, b = MaxPlus.symbols("x a b")
    >>> state_consistency(x).run(Conjunction(MaxPlus, a <= x, x <= b)).result.constraints
    (a <= x, x <= b, a*b**(-1) <= 0)
    """

    def consequences(system: Conjunction) -> Iterator[Change]:
        semifield = system.semifield
        inequalities = [c for c in system.constraints if _is_inequality(c)]
        lower, inverse = (
            [c for c in inequalities if c.rhs == side and not c.lhs.has(x)] for side in (x, x**-1)
        )
        above = (c for c in inequalities if c.lhs == x and not c.rhs.has(x) and not is_zero(c.rhs))
        upper = [(c, c.lhs, "u ≤ w, v ≤ w^-1 ⟹ u v ≤ 𝟙") for c in inverse]
        upper += [(c, c.rhs**-1, "u ≤ w, w ≤ v ⟹ u v^-1 ≤ 𝟙") for c in above]
        for low in lower:
            for high, factor, law in upper:
                stated = _at_most(TropicalMul.unevaluated(semifield, low.lhs, factor), semifield.one)
                if stated not in system.constraints:
                    yield Change((low, high), (stated,), law)

    @rule("state consistency", law="a ≤ x, b ≤ x^-1 ⟹ a b ≤ 𝟙", explain=lambda old, _: consequences(old))
    def consistent(system: Conjunction) -> System | None:
        return _rewritten(system, [*system.constraints, *(each.after[0] for each in consequences(system))])

    return consistent


def _solutions_for(x: TropicalSymbol) -> Explain:
    def explain(before: System, after: System) -> Iterator[Change]:
        for old, new in zip(parts_of(before), parts_of(after), strict=True):
            if old != new:
                yield Change((old,), (new,), _solving_law(old, x, from_below=new.rhs == x))

    return explain


def _solving_law(constraint: Constraint, x: TropicalSymbol, *, from_below: bool) -> str:
    """The law for the side on which x stands, and for the sign of its exponent."""
    bound, left, right = ("w", "w^-r", "w^r") if from_below else ("w^-1", "w^r", "w^-r")
    if constraint.lhs == x and not constraint.rhs.has(x):
        return "w ≤ v ⟺ v^-1 ≤ w^-1"
    if constraint.rhs == constraint.semifield.one:
        return f"u {left} ≤ 𝟙 ⟺ u^(1/r) ≤ {bound} for r > 0"
    if not constraint.rhs.has(x):
        return f"u {left} ≤ v ⟺ (u v^-1)^(1/r) ≤ {bound} for r > 0"
    if not constraint.lhs.has(x):
        return f"u ≤ v {right} ⟺ (u v^-1)^(1/r) ≤ {bound} for r > 0"
    greater, less = "sr" if from_below else "rs"
    return f"u w^r ≤ v w^s ⟺ (u v^-1)^(1/({greater} - {less})) ≤ {bound} for {greater} > {less}"


def _solved(constraint: Constraint, x: TropicalSymbol) -> Constraint:
    if is_zero(constraint.rhs):
        return constraint
    quotient = constraint.lhs / constraint.rhs
    holding = [base_and_exponent(factor) for factor in factors_of(quotient) if factor.has(x)]
    if len(holding) != 1 or holding[0][0] != x or not sign(exponent := holding[0][1]):
        return constraint
    bound = power(quotient * power(x, -exponent), divide(1, absolute(exponent)))
    return _at_most(bound, x ** -sign(exponent))
