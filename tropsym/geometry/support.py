"""A polynomial as lifted points: each term is its exponents, raised to the level of its coefficient.

In levels every semifield is max-plus, so the terms that matter are the corners of the upper hull. Every
question about that hull is the sign of a *gap*: a weighted sum of heights, whose weights add up to zero.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import Self

import sympy

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.conventional import symbolic_level
from tropsym.algebra.expansion import expand
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant, TropicalSymbol, power, terms_of
from tropsym.algebra.polynomial import Exponents, MonomialWriter
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.sides import balanced
from tropsym.arithmetic.real import Scalar, is_symbolic, sign, to_sympy
from tropsym.errors import UndecidableError
from tropsym.polyhedra.rows import is_rational, normalized
from tropsym.reasoning.cases import TIES_APART
from tropsym.thinning import thinned

Gap = Sequence[tuple[int, Scalar]]
"""Pairs of the index of a term and its weight."""


@dataclass(frozen=True)
class Support:
    """Term number i has the exponents `points[i]`, and a coefficient at the level `heights[i]`."""

    semifield: Semifield
    points: Sequence[Exponents]
    heights: Sequence[Scalar]
    written: Callable[[int], TropicalExpr] | None = None
    """Gives the coefficient of a term, where the heights hold parameters."""

    @classmethod
    def of(cls, polynomial: TropicalExpr, variables: Sequence[TropicalSymbol]) -> Self:
        semifield, count = polynomial.semifield, len(variables)
        expanded = expand(polynomial, variables, formal=False)
        spelling = _one_spelling({e for exponents in expanded.terms for e in exponents[:count]})
        if len(expanded.bases) == count and not spelling:
            return cls(semifield, list(expanded.terms), list(expanded.terms.values()))
        write = MonomialWriter(semifield, expanded.bases[count:])
        groups: dict[Exponents, list[TropicalExpr]] = {}
        for exponents, level in expanded.terms.items():
            point = tuple(spelling.get(e, e) for e in exponents[:count])
            groups.setdefault(point, []).append(write(exponents[count:], level))
        coefficients = [_needed_sum(semifield, group) for group in groups.values()]
        return cls(
            semifield, list(groups), [symbolic_level(c) for c in coefficients], coefficients.__getitem__
        )

    def coefficient(self, index: int) -> TropicalExpr:
        if self.written:
            return self.written(index)
        return TropicalConstant.at_level(self.semifield, self.heights[index])

    @cached_property
    def exponents(self) -> Callable[[int], tuple[sympy.Expr, ...]]:
        """Gives those of a term in SymPy's numbers. The many cells and edges at a term share one tuple."""
        points = self.points
        return cache(lambda index: tuple(map(to_sympy, points[index])))

    def sign(self, gap: Gap) -> int | None:
        """The sign of a gap, or None if it is open."""
        signs = self._signs(gap)
        return signs.pop() if len(signs) == 1 else None

    def never_negative(self, gap: Gap) -> bool:
        """Whether a gap is sure to be positive or zero, as that of (a ⊕ b)² over a b is."""
        signs = self._signs(gap)
        return -1 not in signs and not (len(signs) > 1 and TIES_APART.get())

    def undecided(self, gap: Gap) -> UndecidableError:
        """The error that names the comparison behind an open gap."""
        return open_comparison(*self._sides(gap))

    def _signs(self, gap: Gap) -> set[int]:
        size = self._size(gap)
        if not is_symbolic(size):
            return {sign(size)}
        with suppress(UndecidableError):
            return Assumptions.of(self.semifield).orders(*self._sides(gap))
        with suppress(UndecidableError):  # the weights, which come from exponents, may have open signs
            return {sign(size)}
        return {-1, 0, 1}

    def _size(self, gap: Gap) -> Scalar:
        return sum(self.heights[index] * weight for index, weight in gap)

    def _sides(self, gap: Gap) -> tuple[TropicalExpr, TropicalExpr]:
        """The products of coefficients that have the positive weights, and the negative ones."""
        weights = normalized([*(weight for _, weight in gap), 0])
        pairs = [(self.coefficient(index), w) for (index, _), w in zip(gap, weights, strict=False)]
        return (
            self.semifield.product(power(c, w) for c, w in pairs if w > 0),
            self.semifield.product(power(c, -w) for c, w in pairs if w < 0),
        )


def open_comparison(first: TropicalExpr, second: TropicalExpr) -> UndecidableError:
    """The error for an answer that depends on which of two values is greater."""
    left, right = sorted(balanced(first, second), key=str)
    return UndecidableError(
        f"Cannot decide which of {unicode_text(left)} and {unicode_text(right)} is greater (in ordinary "
        f"terms, {left.conventional()} and {right.conventional()}), and the answer depends on it. Give the "
        "parameters values with subs, declare signs that settle it, as in sympy.Symbol('d', positive=True), "
        "or take each case in turn, as in by_cases(roots, f, x).",
        (first, second),
    )


def _one_spelling(exponents: set[Scalar]) -> dict[Scalar, Scalar]:
    """Replacements for the exponents that equal another in value alone, as √(3 + 2√2) equals 1 + √2."""
    if is_rational(exponents):
        return {}
    numbers = sorted((e for e in exponents if not is_symbolic(e)), key=lambda e: len(str(e)))
    spelling: dict[Scalar, Scalar] = {}
    for previous, exponent in pairwise(sorted(numbers)):
        if not sign(exponent - previous):
            spelling[exponent] = spelling.get(previous, previous)
    return spelling


def _needed_sum(semifield: Semifield, monomials: list[TropicalExpr]) -> TropicalExpr:
    """The sum without the terms that never matter, by their exponents or by the assumptions on symbols."""
    if len(monomials) == 1:
        return monomials[0]
    total = semifield.sum(monomials).simplify()
    if all(isinstance(symbol, TropicalSymbol) for symbol in total.free_symbols):
        return total
    known = Assumptions.of(semifield)

    def is_outdone(term: TropicalExpr, others: list[TropicalExpr]) -> bool:
        with suppress(UndecidableError):
            return any(1 not in known.orders(term, other) for other in others)
        return False

    return semifield.sum(thinned(terms_of(total), is_outdone))
