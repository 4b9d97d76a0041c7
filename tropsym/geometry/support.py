"""A polynomial as lifted points: each term is its exponents, raised to the level of its coefficient.

In levels every semifield is max-plus, so the terms that matter are the corners of the upper hull. Every
question about that hull is the sign of a *gap*: a weighted sum of heights, whose weights add up to zero.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import sympy

from tropsym.algebra.conventional import symbolic_level
from tropsym.algebra.expansion import expand
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    TropicalSymbol,
    base_and_exponent,
    factors_of,
    power,
    terms_of,
)
from tropsym.algebra.polynomial import Exponents, MonomialWriter
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.logarithms import exponential
from tropsym.arithmetic.real import Scalar, from_sympy, is_symbolic, sign, to_sympy
from tropsym.errors import UndecidableError
from tropsym.polyhedra.rows import is_rational, normalized

Gap = Sequence[tuple[int, Scalar]]
"""Pairs of the index of a term and its weight."""


@dataclass(frozen=True)
class Support:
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

    def exponents(self, index: int) -> tuple[sympy.Expr, ...]:
        return tuple(map(to_sympy, self.points[index]))

    def sign(self, gap: Gap) -> int | None:
        """The sign of a gap, or None if it is open."""
        return _known_sign(self.semifield, self._size(gap))

    def never_negative(self, gap: Gap) -> bool:
        """Whether a gap is sure to be positive or zero, as that of (a ⊕ b)² over a b is."""
        known = self.sign(gap)
        if known is not None:
            return known >= 0
        if to_sympy(self._size(gap)).is_nonnegative:
            return True
        greater, lesser = self._sides(gap)
        with suppress(UndecidableError):
            return greater.has(TropicalAdd) and (greater + lesser).equals(greater)
        return False

    def undecided(self, gap: Gap) -> UndecidableError:
        """The error that names the comparison behind an open gap."""
        sides = self._sides(gap)
        left, right = (dict(map(base_and_exponent, factors_of(side))) for side in sides)
        shared = [base for base in left if base in right and not isinstance(base, TropicalConstant)]
        common = self.semifield.product(power(base, min(left[base], right[base])) for base in shared)
        first, second = sorted((side / common for side in sides), key=str)
        ordinary = f"{first.conventional()} and {second.conventional()}"
        return UndecidableError(
            f"Cannot decide which of {unicode_text(first)} and {unicode_text(second)} is greater (in "
            f"ordinary terms, {ordinary}), and the answer depends on it. Give the parameters values with "
            "subs, or use ordinary symbols whose signs settle it, such as sympy.Symbol('d', positive=True). "
            "by_cases gives an answer for each case.",
            to_sympy(self._size(gap)),
        )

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


def _known_sign(semifield: Semifield, level: Scalar) -> int | None:
    """The sign of a level, or None if the assumptions leave it open."""
    with suppress(UndecidableError):
        return sign(level)
    if semifield.is_multiplicative:
        # SymPy cannot sign log(p + q) - log(p), but it can (p + q)/p - 1.
        with suppress(UndecidableError):
            return sign(from_sympy(exponential(level) - 1))
    return None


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
    kept = {term: symbolic_level(term) for term in terms_of(total)}
    for term in list(kept):
        height = kept.pop(term)
        if not any(_known_sign(semifield, other - height) in (0, 1) for other in kept.values()):
            kept[term] = height
    return semifield.sum(kept)
