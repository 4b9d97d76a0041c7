"""Multiply expressions out to their normal form."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import comb, prod
from operator import add
from typing import Any

import sympy

from tropsym.algebra.anysize import AnySize, no_fixed_size
from tropsym.algebra.columns import Columns, level_signs
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalConstant, TropicalSymbol, base_and_exponent, factors_of
from tropsym.algebra.polynomial import Exponents, MonomialWriter, Polynomial
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import name_of
from tropsym.algebra.semifield import Semifield
from tropsym.algebra.symbols import tropical_symbols
from tropsym.arithmetic.real import Real, Scalar, order_key, sign, to_sympy, whole
from tropsym.errors import InputError, NotTropicalError, UndecidableError
from tropsym.limiting import check_limit
from tropsym.progress import tracked

Terms = dict[Exponents, Scalar]

# Forming a product of two monomials costs this many times less than keeping a term.
_PRODUCTS_PER_TERM = 20
_ADVICE = "simplify() and minimize need no expansion of powers."


def expand(expr: TropicalExpr, unknowns: Sequence[TropicalSymbol] = (), *, formal: bool = True) -> Polynomial:
    """The normal form of one expression; see `Expansion`."""
    expansion = Expansion(expr.semifield, unknowns, tropical_symbols(expr), formal=formal)
    return expansion.polynomial(expansion.terms(expr))


def coefficients(expr: TropicalExpr, symbols: Iterable[Any]) -> dict[tuple[sympy.Expr, ...], TropicalExpr]:
    """The work of `TropicalExpr.terms`."""
    semifield = expr.semifield
    unknowns = as_symbols(semifield, symbols) or tropical_symbols(expr)
    count = len(unknowns)
    polynomial = expand(expr, unknowns)
    write = MonomialWriter(semifield, polynomial.bases[count:])
    groups: dict[Exponents, list[TropicalExpr]] = {}
    for exponents, level in polynomial.terms.items():
        groups.setdefault(exponents[:count], []).append(write(exponents[count:], level))
    ordered = sorted(groups, key=lambda exponents: [order_key(-e) for e in exponents])
    return {tuple(map(to_sympy, exponents)): semifield.sum(groups[exponents]) for exponents in ordered}


def as_symbols(semifield: Semifield, symbols: Iterable[Any]) -> tuple[TropicalSymbol, ...]:
    """Distinct tropical symbols for symbols of either kind, or for names."""
    found: dict[TropicalSymbol, None] = {}
    for symbol in symbols:
        name_of(symbol)  # refuses what is neither
        symbol = TropicalSymbol.lifted(semifield, symbol)
        if symbol in found:
            raise InputError(f"The symbol {symbol} is listed twice.")
        found[symbol] = None
    return tuple(found)


class Expansion:
    """Expands several expressions over one list of bases, which starts with the unknowns.

    The result must be a polynomial in the unknowns. Anything may stand in a coefficient.
    A formal expansion of (x ⊕ y)² has the term x y; otherwise it is x² ⊕ y², which is the same function.
    """

    def __init__(
        self,
        semifield: Semifield,
        unknowns: Sequence[TropicalSymbol],
        symbols: Iterable[sympy.Symbol],
        *,
        formal: bool,
    ) -> None:
        self._semifield = semifield
        self._unknowns = unknowns
        self._formal = formal
        self._columns = Columns(semifield, unknowns, symbols)

    @property
    def bases(self) -> tuple[TropicalExpr, ...]:
        return tuple(self._columns.bases)

    def polynomial(self, terms: Terms) -> Polynomial:
        """Call this once all expressions are expanded, since each may add bases."""
        return Polynomial(self._semifield, self.bases, self._padded(terms))

    def signs(self) -> Terms:
        """The monomials that are at most 𝟙 by the declared signs, as [-p] in max-plus for a positive p."""
        known: Terms = {}
        for column, base in enumerate(self.bases):
            for excluded in {-1, 1} - level_signs(base):
                known |= self._monomial({column: excluded}, 0)
        return known

    def terms(self, expr: TropicalExpr) -> Terms:
        if isinstance(expr, TropicalAdd):
            return self._sum([self.terms(term) for term in expr.operands])
        exponents: dict[int, Scalar] = {}
        level: Scalar = 0
        compound: list[Terms] = []
        for factor in factors_of(expr):
            base, exponent = base_and_exponent(factor)
            if isinstance(exponent, Real):
                self._columns.refuse_unknowns_in(factor.exp)
            if isinstance(base, TropicalSymbol):
                column = self._columns.place(base)
                exponents[column] = whole(exponents.get(column, 0) + exponent)
            elif isinstance(base, AnySize):
                raise no_fixed_size(base)
            elif not isinstance(factor, TropicalConstant):
                compound.append(self._power(base, exponent))
            elif factor.level is None:
                compound.append({})
            elif factor.value.free_symbols:
                compound.append(self._symbolic_constant(factor))
            else:
                level += factor.level
        result = self._monomial(exponents, level)
        for terms in compound:
            result = self._product(result, terms)
        return result

    def _monomial(self, exponents: dict[int, Scalar], level: Scalar) -> Terms:
        """One term. The symbolic atoms of its level become bases, so that levels can be compared."""
        level, symbolic = self._columns.split(level)
        for column, exponent in symbolic.items():
            exponents[column] = whole(exponents.get(column, 0) + exponent)
        vector: list[Scalar] = [0] * len(self._columns.bases)
        for column, exponent in exponents.items():
            vector[column] = exponent
        return {tuple(vector): level}

    def _symbolic_constant(self, constant: TropicalConstant) -> Terms:
        opened = self._columns.opened(constant)
        return self._monomial({}, constant.level or 0) if opened is None else self.terms(opened)

    def _padded(self, terms: Terms) -> Terms:
        zeros = (0,) * (len(self._columns.bases) - len(next(iter(terms), ())))
        return {exponents + zeros: level for exponents, level in terms.items()} if zeros else terms

    def _sum(self, parts: list[Terms]) -> Terms:
        result: Terms = {}
        for part in parts:
            for exponents, level in self._padded(part).items():
                if exponents not in result or level > result[exponents]:
                    result[exponents] = level
        return result

    def _product(self, left: Terms, right: Terms) -> Terms:
        left, right = sorted((self._padded(left), self._padded(right)), key=len)
        cost = len(left) * len(right) // _PRODUCTS_PER_TERM
        check_limit("terms", cost, "Multiplying out would cost as much as {} terms")
        result: Terms = {}
        others = list(right.items())
        for first, a in tracked(left.items(), "multiplying out"):
            for second, b in others:
                exponents = tuple(map(add, first, second))
                known = result.get(exponents)
                if known is None or a + b > known:
                    result[exponents] = a + b
            check_limit("terms", len(result), "The product has at least {} terms")
        return result

    def _power(self, base: TropicalExpr, exponent: Scalar) -> Terms:
        terms = self.terms(base)
        if not terms:
            return self.terms(self._semifield.zero ** to_sympy(exponent))
        if exponent == 1:
            return terms
        if len(terms) > 1 and exponent:
            try:
                positive = sign(exponent) > 0
            except UndecidableError:
                if self._depends_on_unknowns(terms):
                    raise
                positive = False
            if not positive:
                return self._opaque_power(base, terms, exponent)
            if self._formal and isinstance(exponent, int):
                return self._repeated_product(terms, exponent)
        return self._sum([self._monomial_power(e, level, exponent) for e, level in terms.items()])

    def _monomial_power(self, exponents: Exponents, level: Scalar, exponent: Scalar) -> Terms:
        powers = {}
        for column, (base, power) in enumerate(zip(self._columns.bases, exponents, strict=False)):
            if isinstance(base, TropicalConstant):
                level += (base.level or 0) * power  # [1/p] to the power p is a number again
            else:
                powers[column] = whole(power * exponent)
        return self._monomial(powers, level * exponent)

    def _depends_on_unknowns(self, terms: Terms) -> bool:
        """Whether the terms differ in the unknowns, as those of a x ⊕ b x do not."""
        return len({exponents[: len(self._unknowns)] for exponents in terms}) > 1

    def _opaque_power(self, base: TropicalExpr, terms: Terms, exponent: Scalar) -> Terms:
        if self._depends_on_unknowns(terms):
            raise NotTropicalError(
                f"Not a polynomial in {', '.join(map(unicode_text, self._unknowns))}: "
                f"it divides by the sum {unicode_text(base)}.",
                base,
            )
        count = len(self._unknowns)
        common = next(iter(terms))[:count]
        rest = {(0,) * count + exponents[count:]: level for exponents, level in terms.items()}
        column = self._columns.place(self.polynomial(rest).expression())
        return self._monomial({**{j: whole(e * exponent) for j, e in enumerate(common)}, column: exponent}, 0)

    def _repeated_product(self, terms: Terms, times: int) -> Terms:
        size = comb(times + len(terms) - 1, len(terms) - 1)
        columns = [[e for e in column if isinstance(e, int)] for column in zip(*terms, strict=True)]
        if all(len(column) == len(terms) for column in columns):
            size = min(size, prod((max(column) - min(column)) * times + 1 for column in columns))
        check_limit("terms", size, "The expanded power would have about {} terms", _ADVICE)
        cost = size * times * len(terms) // (2 * _PRODUCTS_PER_TERM)
        check_limit("terms", cost, "Expanding the power would cost as much as {} terms", _ADVICE)
        result = terms
        for _ in tracked(range(times - 1), "expanding a power"):
            result = self._product(result, terms)
        return result
