"""Expressions as functions: which terms never matter, and when two expressions agree everywhere."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random
from typing import Any

import sympy

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.conventional import from_conventional
from tropsym.algebra.expansion import Expansion
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import Frame, constraint_rows, fresh_symbol, objective_rows
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    TropicalMul,
    TropicalPow,
    TropicalSymbol,
    tropical_symbols,
)
from tropsym.arithmetic.real import from_sympy, sign
from tropsym.errors import InputError, UndecidableError
from tropsym.polyhedra.projection import irredundant
from tropsym.polyhedra.rows import normalized
from tropsym.polyhedra.simplex import implies
from tropsym.polyhedra.table import RowTable

_SAMPLES = 8


def simplify(expr: TropicalExpr, given: Sequence[Constraint] = ()) -> TropicalExpr:
    """The monomials that are somewhere the only greatest one, among the points that meet `given`."""
    semifield = expr.semifield
    divisors = {
        node.base: node.base.simplify()
        for node in expr.atoms(TropicalPow)
        if isinstance(node.base, TropicalAdd) and not node.exp.is_positive
    }
    if divisors:
        expr = expr.xreplace(divisors)
    quotients = [each.lhs / each.rhs for constraint in given for each in constraint.inequalities]
    expansion = Expansion(semifield, (), tropical_symbols(expr, *quotients), formal=False)
    objective, *others = map(
        expansion.polynomial, [*map(expansion.terms, (expr, *quotients)), expansion.signs()]
    )
    rows = [row for other in others for row in constraint_rows(other)] + objective_rows(objective)
    frame = Frame(semifield, expansion.bases, fresh_symbol(semifield, "lambda", expansion.bases))
    return frame.objective(irredundant([normalized(row) for row in rows], to_project=False).rows)


def same_function(first: TropicalExpr, second: TropicalExpr, given: Any = ()) -> bool:
    """Whether two expressions agree for all values of their symbols other than 𝟘."""
    if first == second:
        return True
    first, second = _lifted(first), _lifted(second)
    ordinary = [s for s in first.free_symbols | second.free_symbols if not isinstance(s, TropicalSymbol)]
    if not ordinary:
        return _same_monomials(first, second)
    # Treating sin(a) or p as a free symbol can prove equality. Only an example can refute it.
    with suppress(UndecidableError):
        if _same_monomials(first, second):
            return True
    for values in _samples(sorted(ordinary, key=str)):
        with suppress(InputError):
            if not _same_monomials(first.subs(values), second.subs(values)):
                return False
    names = ", ".join(sorted(map(str, ordinary)))
    raise UndecidableError(
        f"Cannot decide whether {first} equals {second} for all {names}. Give them values."
    )


def _same_monomials(first: TropicalExpr, second: TropicalExpr) -> bool:
    (a, b), (c, d) = _quotient(first), _quotient(second)
    expansion = Expansion(first.semifield, (), tropical_symbols(first, second), formal=False)
    sides = [expansion.terms(a * d), expansion.terms(c * b)]
    left, right = (objective_rows(expansion.polynomial(terms)) for terms in sides)
    signs = constraint_rows(expansion.polynomial(expansion.signs()))
    for rows, others in (left, right), (right, left):
        table, known = RowTable(others + signs, len(expansion.bases) + 1), set(others)
        if not all(row in known or implies(table, row) for row in rows):
            return False
    return True


def _quotient(expr: TropicalExpr) -> tuple[TropicalExpr, TropicalExpr]:
    """A numerator and a denominator, neither of which divides by a sum."""
    semifield = expr.semifield
    if isinstance(expr, TropicalPow) and not isinstance(expr.base, TropicalSymbol):
        direction = sign(from_sympy(expr.exp)) or 1
        top, bottom = _quotient(expr.base)[::direction]
        return top ** (direction * expr.exp), bottom ** (direction * expr.exp)
    if not isinstance(expr, TropicalAdd | TropicalMul):
        return expr, semifield.one
    tops, bottoms = zip(*map(_quotient, expr.operands), strict=True)
    if isinstance(expr, TropicalMul):
        return semifield.product(tops), semifield.product(bottoms)
    distinct = set(bottoms) - {semifield.one}
    terms = (semifield.product([top, *(distinct - {own})]) for top, own in zip(tops, bottoms, strict=True))
    return semifield.sum(terms), semifield.product(distinct)


def _lifted(expr: TropicalExpr) -> TropicalExpr:
    """Make the ordinary symbols in constants tropical, where they have no assumptions to lose."""
    lifted = {}
    for constant in expr.atoms(TropicalConstant):
        free = {symbol for symbol in constant.free_symbols if symbol == sympy.Symbol(symbol.name)}
        if free:
            with suppress(InputError):
                lifted[constant] = from_conventional(expr.semifield, constant.value, variables=free)
    return expr.xreplace(lifted) if lifted else expr


def _samples(symbols: list[sympy.Symbol]) -> Iterator[dict[sympy.Symbol, sympy.Rational]]:
    """Values that meet the assumptions of the symbols."""
    random = Random(0)
    pool = [sympy.Rational(n, d) for n in range(-12, 13) for d in (1, 5)]
    choices = [[v for v in pool if not sympy.failing_assumptions(v, **s.assumptions0)] for s in symbols]
    for _ in range(_SAMPLES if all(choices) else 0):
        yield dict(zip(symbols, map(random.choice, choices), strict=True))
