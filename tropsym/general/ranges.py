"""What the limits of a sum, and its linear conditions, tell about the integers that it runs over."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from math import gcd, lcm
from typing import Any

import sympy

from tropsym.algebra.declarations import RELATIONS
from tropsym.general.sums import Limit

Row = frozenset[tuple[Any, int]]
"""Whole weights of symbols and of 1, whose sum is at least 0."""

_1 = sympy.S.One


def rows_of(limits: Sequence[Limit], where: Iterable[Any]) -> frozenset[Row]:
    """All that is linear in the indices and in symbols that are declared integers. The rest is left out."""
    indices = frozenset(index for index, _, _ in limits)
    claims = [(gap, {0, 1}) for index, first, last in limits for gap in (index - first, last - index)]
    claims += ((each.lhs - each.rhs, RELATIONS[each.rel_op]) for each in where if each.is_Relational)
    rows = {row for gap, signs in claims for row in saying(gap, signs, indices) or ()}
    sizes = {symbol for row in rows for symbol, _ in row if symbol.is_Symbol and symbol.is_positive}
    return frozenset(rows | {frozenset({(size, 1), (_1, -1)}) for size in sizes})


def saying(expr: sympy.Expr, signs: Iterable[int], indices: frozenset[Any]) -> list[Row] | None:
    """Rows that hold if the expression has one of these signs. None if it is not linear in integers."""
    if (weights := _weights(expr, indices)) is None:
        return None
    signs = set(signs)
    sides = [side for side in (1, -1) if -side not in signs]
    return [_row({s: side * w for s, w in weights}, -(0 not in signs)) for side in sides]


@lru_cache(maxsize=4096)
def _weights(expr: sympy.Expr, indices: frozenset[Any]) -> tuple[tuple[Any, int], ...] | None:
    terms = [term.as_coeff_Mul() for term in sympy.Add.make_args(expr)]
    if not all(
        w.is_Rational and (s is _1 or s in indices or (s.is_Symbol and s.is_integer)) for w, s in terms
    ):
        return None
    scale = lcm(*(weight.q for weight, _ in terms))
    return tuple((symbol, int(weight * scale)) for weight, symbol in terms)


def _row(weights: dict[Any, int], shift: int = 0) -> Row:
    """In lowest terms. Among integers the constant may be rounded down."""
    constant = weights.pop(_1, 0) + shift
    divisor = gcd(*weights.values()) or 1
    return frozenset({*((s, w // divisor) for s, w in weights.items() if w), (_1, constant // divisor)})


@lru_cache(maxsize=4096)
def may_hold(rows: frozenset[Row]) -> bool:
    """False only if no integers meet the rows. It eliminates one symbol after another."""
    tables = [dict(row) for row in rows]
    if any(len(table) == 1 and table[_1] < 0 for table in tables):
        return False
    symbols = {symbol for table in tables for symbol in table} - {_1}
    if not symbols:
        return True
    symbol = min(symbols, key=lambda each: (sum(each in table for table in tables), each.name))
    return may_hold(frozenset(_without(symbol, tables)))


def _without(symbol: Any, tables: Sequence[dict[Any, int]]) -> Iterator[Row]:
    yield from (frozenset(table.items()) for table in tables if symbol not in table and len(table) > 1)
    for lower in (table for table in tables if table.get(symbol, 0) > 0):
        for upper in (table for table in tables if table.get(symbol, 0) < 0):
            yield _row(
                {s: lower[symbol] * upper.get(s, 0) - upper[symbol] * lower.get(s, 0) for s in lower | upper}
            )
