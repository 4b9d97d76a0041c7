"""The sizes at which a claim is tried: the least that it allows, and the least with terms in its sums."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product
from typing import Any

import sympy

from tropsym.algebra.declarations import declared_relation
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.general.evaluation import Evaluation
from tropsym.general.formula import names_in, names_of
from tropsym.general.givens import Givens, sizes_in
from tropsym.general.ranges import may_hold, rows_of
from tropsym.general.sums import IndexedSum, Limit

Sizes = dict[Any, int]
Range = tuple[tuple[Limit, ...], tuple[Any, ...]]
"""The limits and conditions of a sum, with those of the sums around it."""

_VALUES_OF_A_SIZE, _MOST_TRIED = 3, 9
_MOST_SEARCHED, _GREATEST = 1000, 100


def small_sizes(
    semifield: Semifield, claims: Sequence[Any], given: Sequence[Any]
) -> Iterator[tuple[Sizes, bool]]:
    """From the least up, each with whether all sums have terms there."""
    symbols = sizes_in(*claims, *given)
    on_sizes = [fact for fact in given if names_in(fact) <= names_of(symbols)]
    ranges = [each for each in _ranges(claims, (), ()) if may_hold(rows_of(*each))]
    wanted, allowed, filled = min(_VALUES_OF_A_SIZE ** len(symbols), _MOST_TRIED), 0, 0
    if any(declared_relation(symbol) in ("<", "<=", "==") for symbol in symbols):
        return
    for combination in islice(_growing(len(symbols)), _MOST_SEARCHED):
        values = dict(zip(symbols, map(sympy.Integer, combination), strict=True))
        evaluate = Evaluation(Givens(semifield, {name_of(n): size for n, size in values.items()}))
        if any(evaluate(fact) is sympy.false for fact in on_sizes):
            continue
        has_terms = all(_has_terms(each, values) for each in ranges)
        if has_terms or allowed < wanted:
            yield dict(zip(symbols, combination, strict=True)), has_terms
        allowed, filled = allowed + 1, filled + has_terms
        if filled == wanted:
            return


def _growing(length: int) -> Iterator[tuple[int, ...]]:
    """Tuples of sizes, in the order of their greatest entry, and then of their sum."""
    for top in range(1, _GREATEST + 1) if length else [1]:
        shell = (each for each in product(range(1, top + 1), repeat=length) if max(each, default=top) == top)
        yield from sorted(shell, key=sum)


def _ranges(nodes: Iterable[Any], limits: tuple[Limit, ...], where: tuple[Any, ...]) -> Iterator[Range]:
    for node in nodes:
        if isinstance(node, IndexedSum):
            inner = (*limits, *node.limits), (*where, *node.where)
            yield inner
            yield from _ranges([node.term], *inner)
        else:
            yield from _ranges(node.args, limits, where)


def _has_terms(whole: Range, sizes: dict[Any, Any]) -> bool:
    """As far as the limits and the linear conditions tell."""
    limits = [(index, first.xreplace(sizes), last.xreplace(sizes)) for index, first, last in whole[0]]
    where = [each.xreplace(sizes) for each in whole[1] if each.is_Relational]
    return sympy.false not in where and may_hold(rows_of(limits, where))
