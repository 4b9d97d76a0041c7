"""The laws of an idempotent semifield, as rules. Each keeps the value of the expression everywhere."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import product
from math import prod

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    TropicalMul,
    TropicalPow,
    base_and_exponent,
    base_order,
    is_zero,
    power,
    term_order,
)
from tropsym.arithmetic.real import to_sympy
from tropsym.limiting import check_limit
from tropsym.rewriting.changes import DOMINATED, citing
from tropsym.rewriting.rules import rule
from tropsym.rewriting.strategies import bottom_up, first_of, fixed_point


def _like(expr: TropicalAdd | TropicalMul, operands: Iterable[TropicalExpr]) -> TropicalExpr:
    """The same operation on other operands, as they stand."""
    return expr.func(expr.semifield, *operands, evaluate=False)


def _by_operation(of_sums: str, of_products: str) -> Callable[[TropicalExpr], str]:
    return lambda expr: of_sums if isinstance(expr, TropicalAdd) else of_products


def _neutral_law(expr: TropicalAdd | TropicalMul | TropicalPow) -> str:
    if isinstance(expr, TropicalPow):
        return "u^1 = u" if expr.exp == 1 else "u^0 = 𝟙"
    if isinstance(expr, TropicalAdd):
        return "u ⊕ 𝟘 = u"
    return "𝟘 u = 𝟘" if any(map(is_zero, expr.operands)) else "𝟙 u = u"


def _distributive_law(expr: TropicalMul) -> str:
    sums = [isinstance(factor, TropicalAdd) for factor in expr.operands]
    if sum(sums) > 1:
        return "(u ⊕ v) (w ⊕ z) = u w ⊕ u z ⊕ v w ⊕ v z"
    return "(u ⊕ v) w = u w ⊕ v w" if sums[0] else "u (v ⊕ w) = u v ⊕ u w"


@rule(
    "associativity",
    law="(x ⊕ y) ⊕ z = x ⊕ y ⊕ z, (x y) z = x y z",
    explain=citing(_by_operation("(u ⊕ v) ⊕ w = u ⊕ v ⊕ w", "(u v) w = u v w")),
)
def associativity(expr: TropicalAdd | TropicalMul) -> TropicalExpr:
    """Drop the brackets around a sum in a sum, or a product in a product."""
    groups = (operand.operands if operand.func is expr.func else (operand,) for operand in expr.operands)
    return _like(expr, (operand for group in groups for operand in group))


@rule(
    "commutativity",
    law="x ⊕ y = y ⊕ x, x y = y x",
    explain=citing(_by_operation("u ⊕ v = v ⊕ u", "u v = v u")),
)
def commutativity(expr: TropicalAdd | TropicalMul) -> TropicalExpr:
    """Sort the operands into natural order."""
    if isinstance(expr, TropicalAdd):
        return _like(expr, sorted(expr.operands, key=term_order))
    constants = [factor for factor in expr.operands if isinstance(factor, TropicalConstant)]
    others = [factor for factor in expr.operands if not isinstance(factor, TropicalConstant)]
    return _like(expr, constants + sorted(others, key=lambda f: base_order(base_and_exponent(f)[0])))


@rule("neutral elements", law="x ⊕ 𝟘 = x, 𝟙 x = x, 𝟘 x = 𝟘, x^1 = x, x^0 = 𝟙", explain=citing(_neutral_law))
def neutral_elements(expr: TropicalAdd | TropicalMul | TropicalPow) -> TropicalExpr | None:
    semifield = expr.semifield
    if isinstance(expr, TropicalPow):
        return {0: semifield.one, 1: expr.base}.get(expr.exp)
    if isinstance(expr, TropicalMul) and any(map(is_zero, expr.operands)):
        return semifield.zero
    neutral = semifield.zero if isinstance(expr, TropicalAdd) else semifield.one
    return _like(expr, (operand for operand in expr.operands if operand != neutral))


@rule("arithmetic", law="a b = c, a^r = d", explain=citing(""))
def arithmetic(expr: TropicalMul | TropicalPow) -> TropicalExpr | None:
    """Work out products and powers of constants."""
    if isinstance(expr, TropicalPow):
        return expr.base**expr.exp if isinstance(expr.base, TropicalConstant) else None
    constants = [factor for factor in expr.operands if isinstance(factor, TropicalConstant)]
    others = [factor for factor in expr.operands if not isinstance(factor, TropicalConstant)]
    return _like(expr, [expr.semifield.product(constants), *others]) if len(constants) > 1 else None


@rule("idempotence", law="x ⊕ x = x", explain=citing("u ⊕ u = u"))
def idempotence(expr: TropicalAdd) -> TropicalExpr:
    return _like(expr, dict.fromkeys(expr.operands))


@rule("like terms", law="a x ⊕ b x = (a ⊕ b) x", explain=citing("u w ⊕ v w = (u ⊕ v) w"))
def like_terms(expr: TropicalAdd) -> TropicalExpr | None:
    """Of terms that differ only in a numeric coefficient, keep the greatest."""
    if any(isinstance(term, TropicalAdd) for term in expr.operands):
        return None
    merged = expr.semifield.sum(expr.operands)
    kept = set(merged.operands) if isinstance(merged, TropicalAdd) else {merged}
    return _like(expr, (term for term in dict.fromkeys(expr.operands) if term in kept))


@rule("like factors", law="x^p x^q = x^(p + q)", explain=citing("u^r u^s = u^(r + s)"))
def like_factors(expr: TropicalMul) -> TropicalExpr:
    groups: dict[TropicalExpr, list[TropicalExpr]] = {}
    for factor in expr.operands:
        groups.setdefault(base_and_exponent(factor)[0], []).append(factor)
    return _like(
        expr,
        (
            power(base, sum(base_and_exponent(factor)[1] for factor in group)) if len(group) > 1 else group[0]
            for base, group in groups.items()
        ),
    )


@rule("distributivity", law="x (y ⊕ z) = x y ⊕ x z", explain=citing(_distributive_law))
def distributivity(expr: TropicalMul) -> TropicalExpr:
    choices = [factor.operands if isinstance(factor, TropicalAdd) else (factor,) for factor in expr.operands]
    check_limit("terms", prod(map(len, choices)), "Multiplying out would make {} terms")
    return TropicalAdd(expr.semifield, *(_like(expr, choice) for choice in product(*choices)), evaluate=False)


@rule("power of a power", law="(x^p)^r = x^(p r)", explain=citing("(u^r)^s = u^(r s)"))
def power_of_power(expr: TropicalPow) -> TropicalExpr | None:
    if not isinstance(expr.base, TropicalPow):
        return None
    exponent = base_and_exponent(expr.base)[1] * base_and_exponent(expr)[1]
    return TropicalPow(expr.semifield, expr.base.base, to_sympy(exponent), evaluate=False)


@rule("power of a product", law="(x y)^r = x^r y^r", explain=citing("(u v)^r = u^r v^r"))
def power_of_product(expr: TropicalPow) -> TropicalExpr | None:
    """Give each factor the exponent."""
    return _each_raised(expr) if isinstance(expr.base, TropicalMul) else None


@rule(
    "power of a sum", law="(x ⊕ y)^r = x^r ⊕ y^r for r > 0", explain=citing("(u ⊕ v)^r = u^r ⊕ v^r for r > 0")
)
def power_of_sum(expr: TropicalPow) -> TropicalExpr | None:
    """A positive power keeps the order, so it keeps which term is the greatest."""
    return _each_raised(expr) if isinstance(expr.base, TropicalAdd) and expr.exp.is_positive else None


def _each_raised(expr: TropicalPow) -> TropicalExpr:
    return _like(
        expr.base, (TropicalPow.unevaluated(expr.semifield, x, expr.exp) for x in expr.base.operands)
    )


@rule("absorption", law="x ⊕ y ⊕ x^t y^(1 - t) = x ⊕ y for 0 ≤ t ≤ 1", explain=citing(DOMINATED))
def absorption(expr: TropicalAdd) -> TropicalExpr | None:
    """Drop the monomials that are nowhere greater than all others."""
    simple = expr.simplify()
    kept = set(simple.operands) if isinstance(simple, TropicalAdd) else {simple}
    return (
        _like(expr, (term for term in expr.operands if term in kept)) if kept <= set(expr.operands) else None
    )


LAWS = (
    associativity,
    neutral_elements,
    arithmetic,
    idempotence,
    like_terms,
    like_factors,
    power_of_power,
    power_of_product,
    power_of_sum,
    distributivity,
    commutativity,
    absorption,
)

normal_form = fixed_point(bottom_up(first_of(*LAWS)))
"""Rewrites a polynomial to the sum of the monomials that matter, as `simplify` does in one go."""
