"""Exponents are rational functions of indexed symbols. Here are their lowest terms and their signs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product, starmap
from math import prod
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx
from sympy.core.relational import Relational

from tropsym.algebra.declarations import RELATIONS
from tropsym.arithmetic.real import to_sympy
from tropsym.general.ranges import may_hold, rows_of, saying
from tropsym.general.sums import Limit

Factors = tuple[tuple[sympy.Expr, int], ...]

ANY = frozenset({-1, 0, 1})
# A longer sum is left as it stands: over one denominator it would be far longer still.
_LONGEST_MULTIPLIED_OUT = 30
_BY_SIGN = {-1: sympy.Lt, 0: sympy.Eq, 1: sympy.Gt}


@lru_cache(maxsize=8192)
def factored(expr: sympy.Expr) -> tuple[sympy.Rational, Factors]:
    """A rational number, and irreducible polynomials or long sums with their powers."""
    if expr.is_Rational:
        return expr, ()
    if expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
        return _product([(expr.base, int(expr.exp))] if expr.is_Pow else [(part, 1) for part in expr.args])
    if expr.is_Add and _length(expr) > _LONGEST_MULTIPLIED_OUT:
        weight, primitive = expr.primitive()
        sign = -1 if primitive.could_extract_minus_sign() else 1
        return sign * weight, ((sign * primitive, 1),)
    letters = tuple(sorted(_letters(expr), key=_order))
    ring = fmpq_mpoly_ctx.get(("v", len(letters)))
    variables = dict(zip(letters, ring.gens(), strict=True))

    def quotient(part: sympy.Expr) -> tuple[Any, Any]:
        """The numerator and the denominator, as polynomials."""
        if part in variables:
            return variables[part], ring.constant(1)
        if part.is_Rational:
            return ring.constant(fmpq(part.p, part.q)), ring.constant(1)
        if part.is_Pow:
            top, bottom = quotient(part.base)[:: 1 if part.exp > 0 else -1]
            return top ** abs(int(part.exp)), bottom ** abs(int(part.exp))
        (top, bottom), *others = map(quotient, part.args)
        for above, below in others:
            top, bottom = top * below + above * bottom if part.is_Add else top * above, bottom * below
        return top, bottom

    top, bottom = quotient(expr)
    if top.is_zero():
        return sympy.S.Zero, ()
    common = top.gcd(bottom)
    (number, above), (divisor, below) = (top / common).factor(), (bottom / common).factor()
    powers = [*above, *((each, -power) for each, power in below)]
    return to_sympy(number / divisor), tuple(
        (_written(tuple(each.terms()), letters), int(power)) for each, power in powers
    )


def _product(parts: Sequence[tuple[sympy.Expr, int]]) -> tuple[sympy.Rational, Factors]:
    """The factors of a product are those of its parts, so nothing is multiplied out."""
    number, powers = sympy.S.One, Counter[sympy.Expr]()
    for part, times in parts:
        weight, factors = factored(part)
        number *= weight**times
        powers.update({factor: power * times for factor, power in factors})
    return number, tuple((factor, power) for factor, power in powers.items() if power and number)


def lowest_terms(expr: sympy.Expr) -> sympy.Expr:
    number, factors = factored(expr)
    return sympy.Mul(number, *(factor**power for factor, power in factors))


_order = lru_cache(maxsize=1024)(sympy.default_sort_key)


@lru_cache(maxsize=8192)
def _letters(expr: sympy.Expr) -> frozenset[sympy.Expr]:
    if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
        return frozenset().union(*map(_letters, expr.args))
    return frozenset(() if expr.is_Rational else [expr])


@lru_cache(maxsize=8192)
def _length(expr: sympy.Expr) -> int:
    return (
        sum(map(_length, expr.args)) if expr.is_Add or expr.is_Mul or expr.is_Pow else int(not expr.is_number)
    )


@lru_cache(maxsize=8192)
def _written(terms: tuple[tuple[tuple[int, ...], Any], ...], letters: tuple[sympy.Expr, ...]) -> sympy.Expr:
    def term(powers: Sequence[int], weight: Any) -> sympy.Expr:
        used = (letter ** int(power) for letter, power in zip(letters, powers, strict=True) if power)
        return sympy.Mul(to_sympy(weight), *used)

    return sympy.Add(*starmap(term, terms))


class Signs:
    """What the declarations of symbols, the limits of a sum and its conditions tell about signs."""

    def __init__(self, limits: tuple[Limit, ...], where: tuple[Any, ...]) -> None:
        self.limits, self.where = limits, where
        self._facts: dict[frozenset[Any], frozenset[int]] = {}
        self._of_factors: dict[sympy.Expr, frozenset[int]] = {}
        self._found: dict[sympy.Expr, frozenset[int]] = {}
        for condition in where:
            if isinstance(condition, Relational):
                sign, rest = self._doubtful(condition.lhs - condition.rhs)
                allowed = {sign * each for each in RELATIONS[condition.rel_op]}
                self._facts[_key(rest)] = self._facts.get(_key(rest), ANY) & allowed
                self._of_factors.clear()
                self._found.clear()

    def of(self, expr: sympy.Expr) -> frozenset[int]:
        """The signs that the expression may have."""
        if expr not in self._found:
            self._found[expr] = self._of(expr)
        return self._found[expr]

    def sure(self, expr: sympy.Expr) -> int:
        """1 if the expression is sure to be positive, -1 if it is sure to be negative, and else 0."""
        signs = self.of(expr)
        return min(signs) if len(signs) == 1 else 0

    def _of(self, expr: sympy.Expr) -> frozenset[int]:
        sign, rest = self._doubtful(expr)
        found = _times(self._power(*each) for each in rest) & (
            self._facts.get(_key(rest), ANY) if rest else ANY
        )
        found = frozenset(sign * each for each in found)
        return found & self._of_sum(expr) if expr.is_Add and len(found) > 1 else found

    def condition(self, expr: sympy.Expr, sign: int) -> Relational:
        """That the expression has this sign, without the factors whose signs are known."""
        known, rest = self._doubtful(expr)
        return _BY_SIGN[sign * known](sympy.Mul(*(f**power for f, power in rest)), 0, evaluate=False)

    def _doubtful(self, expr: sympy.Expr) -> tuple[int, Factors]:
        """The sign of the factors that have one for sure, and the other factors."""
        number, factors = factored(expr)
        sign, rest = int(sympy.sign(number)), []
        for factor, power in factors:
            if (signs := self._power(factor, power)) in ({1}, {-1}):
                sign *= min(signs)
            else:
                rest.append((factor, power))
        return sign, tuple(rest)

    def _power(self, factor: sympy.Expr, power: int) -> frozenset[int]:
        if factor not in self._of_factors:
            found = self._declared(factor) & self._facts.get(_key([(factor, 1)]), ANY)
            self._of_factors[factor] = found & self._of_sum(factor) if factor.is_Add else found
        return frozenset(each ** abs(power) for each in self._of_factors[factor])

    def _of_sum(self, total: sympy.Expr) -> frozenset[int]:
        terms = [self.of(term) for term in total.args]
        seen = {sign for signs in terms for sign in signs if sign}
        return (
            ANY if len(seen) > 1 else frozenset(seen | ({0} if all(0 in signs for signs in terms) else set()))
        )

    def _declared(self, factor: sympy.Expr) -> frozenset[int]:
        indices = frozenset(index for index, _, _ in self.limits)
        if saying(factor, ANY, indices) is None:
            return ANY if factor.is_Add and _length(factor) else _by_declarations(factor)
        rows = rows_of(self.limits, self.where)
        possible = (sign for sign in ANY if may_hold(rows.union(saying(factor, [sign], indices) or ())))
        return frozenset(possible) & _by_declarations(factor)


@lru_cache(maxsize=1024)
def signs_under(limits: tuple[Limit, ...], where: tuple[Any, ...]) -> Signs:
    return Signs(limits, where)


def _by_declarations(expr: sympy.Expr) -> frozenset[int]:
    flags = {-1: expr.is_negative, 0: expr.is_zero, 1: expr.is_positive}
    return frozenset(sign for sign, flag in flags.items() if flag is not False)


def _key(factors: Iterable[tuple[sympy.Expr, int]]) -> frozenset[Any]:
    """Products with one key have one sign."""
    return frozenset((factor, power % 2) for factor, power in factors)


def _times(choices: Iterable[frozenset[int]]) -> frozenset[int]:
    found = frozenset({1})
    for signs in choices:
        found = frozenset(map(prod, product(found, signs)))
    return found
