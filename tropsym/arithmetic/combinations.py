"""Rational linear combinations of atoms, and quotients of them in lowest terms.

An atom is a SymPy expression that is neither a sum nor a rational multiple: 1, √2, log 3, exp(1/5), p·q.
A combination never holds a zero weight, so the empty one is 0.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from math import gcd, lcm
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx

from tropsym.arithmetic.coprime import coprime_base, multiplicity, small_factors
from tropsym.arithmetic.numerals import rational
from tropsym.limiting import check_limit

Combination = dict[sympy.Expr, fmpq]

ONE = sympy.S.One
_NO_POWER = fmpq(0)
# Each square root doubles the length of the conjugate that clears it from a denominator.
_MOST_CLEARED_ROOTS = 4


def total(parts: Iterable[tuple[sympy.Expr, fmpq]]) -> Combination:
    """Add up weighted atoms."""
    result: Combination = {}
    for atom, weight in parts:
        result[atom] = result[atom] + weight if atom in result else weight
    return {atom: weight for atom, weight in result.items() if weight}


def added(left: Combination, right: Combination) -> Combination:
    return total([*left.items(), *right.items()])


def scaled(combination: Combination, factor: int | fmpq) -> Combination:
    return {atom: weight * factor for atom, weight in combination.items()} if factor else {}


def multiplied(left: Combination, right: Combination) -> Combination:
    check_limit("terms", len(left) * len(right), "An ordinary product would have {} terms")
    return total(
        (atom, a * b * weight)
        for first, a in left.items()
        for second, b in right.items()
        for atom, weight in _atom_product(first, second)
    )


def expression(combination: Combination) -> sympy.Expr:
    return sympy.Add(*(rational(weight) * atom for atom, weight in combination.items()))


def integer_log(number: int) -> Combination:
    """log n, split over the small primes of n."""
    return total((_log_atom(base), fmpq(count)) for base, count in small_factors(number))


def is_integer_log(atom: sympy.Expr) -> bool:
    return isinstance(atom, sympy.log) and atom.args[0].is_Integer


def over_coprime_base(combination: Combination) -> Combination:
    """The same number with its logarithms of integers made linearly independent over the rationals."""
    logs = {atom: atom.args[0].p for atom in combination if is_integer_log(atom)}
    base = coprime_base(logs.values())
    parts = [(atom, weight) for atom, weight in combination.items() if atom not in logs]
    for atom, number in logs.items():
        parts += [(_log_atom(b), combination[atom] * multiplicity(b, number)) for b in base]
    return total(parts)


def lowest_terms(numerator: Combination, denominator: Combination) -> tuple[Combination, Combination | None]:
    """Cancel a quotient. The denominator is None where it disappears."""
    if not numerator:
        return {}, None
    if len(denominator) > 1:
        numerator, denominator = _clear_square_roots(numerator, denominator)
    if len(denominator) > 1:
        numerator, denominator = _cancel(numerator, denominator)
    if len(denominator) == 1:
        ((atom, weight),) = denominator.items()
        return multiplied(numerator, scaled(dict(_split(1 / atom)), 1 / weight)), None
    weights = denominator.values()
    factor = fmpq(lcm(*(int(w.q) for w in weights)), gcd(*(int(w.p) for w in weights)))
    if denominator[min(denominator, key=sympy.default_sort_key)] < 0:
        factor = -factor
    return scaled(numerator, factor), scaled(denominator, factor)


@lru_cache(maxsize=4096)
def _log_atom(number: int) -> sympy.Expr:
    return sympy.log(rational(number), evaluate=False)


@lru_cache(maxsize=65536)
def _atom_product(first: sympy.Expr, second: sympy.Expr) -> tuple[tuple[sympy.Expr, fmpq], ...]:
    return _split(first * second)


def _split(product: sympy.Expr) -> tuple[tuple[sympy.Expr, fmpq], ...]:
    """Weighted atoms of a product, which may hold sums: √(1 + √2) squared is one."""
    terms = sympy.Add.make_args(sympy.expand_mul(product, deep=False))
    return tuple((atom, fmpq(c.p, c.q)) for c, atom in (term.as_coeff_Mul() for term in terms))


def _radicand(atom: sympy.Expr) -> int | None:
    if atom is ONE:
        return 1
    return atom.base.p if atom.is_Pow and atom.base.is_Integer and atom.exp == sympy.S.Half else None


def _clear_square_roots(numerator: Combination, denominator: Combination) -> tuple[Combination, Combination]:
    radicands = [_radicand(atom) for atom in denominator]
    base = coprime_base(filter(None, radicands))
    if None in radicands or len(base) > _MOST_CLEARED_ROOTS:
        return numerator, denominator
    for factor in base:
        conjugate = {
            atom: weight * (-1) ** multiplicity(factor, _radicand(atom) or 1)
            for atom, weight in denominator.items()
        }
        if cleared := multiplied(denominator, conjugate):
            numerator, denominator = multiplied(numerator, conjugate), cleared
    return numerator, denominator


def _cancel(numerator: Combination, denominator: Combination) -> tuple[Combination, Combination]:
    """Divide by the gcd as polynomials, in generators such as exp(1/5) for exp(2/5) and e."""
    powers = {atom: _powers(atom) for atom in (*numerator, *denominator)}
    generators = list(dict.fromkeys(generator for found in powers.values() for generator in found))
    steps, columns = [], []
    for generator in generators:
        exponents = [found.get(generator, _NO_POWER) for found in powers.values()]
        scale = lcm(*(int(exponent.q) for exponent in exponents))
        least = min(exponents)
        steps.append((generator[0], generator[1] / scale))
        columns.append([int(((exponent - least) * scale).p) for exponent in exponents])
    degrees = dict(zip(powers, zip(*columns, strict=True), strict=True))
    ring = fmpq_mpoly_ctx.get(("t", len(generators)))
    top, bottom = (
        ring.from_dict({degrees[atom]: weight for atom, weight in side.items()})
        for side in (numerator, denominator)
    )
    common = top.gcd(bottom)

    def atoms(degree: Iterable[Any]) -> tuple[tuple[sympy.Expr, fmpq], ...]:
        return _monomial(tuple((*step, int(k)) for step, k in zip(steps, degree, strict=True) if k))

    numerator, denominator = (
        total(
            (atom, weight * share)
            for degree, weight in (side / common).terms()
            for atom, share in atoms(degree)
        )
        for side in (top, bottom)
    )
    return numerator, denominator


@lru_cache(maxsize=65536)
def _monomial(factors: tuple[tuple[sympy.Expr, sympy.Expr, int], ...]) -> tuple[tuple[sympy.Expr, fmpq], ...]:
    return _split(sympy.Mul(*(base ** (step * count) for base, step, count in factors)))


@lru_cache(maxsize=65536)
def _powers(atom: sympy.Expr) -> dict[tuple[sympy.Expr, sympy.Expr], fmpq]:
    """An atom as a product of rational powers of generators base ** unit."""
    result: dict[tuple[sympy.Expr, sympy.Expr], fmpq] = {}
    for factor in () if atom is ONE else sympy.Mul.make_args(atom):
        base, exponent = factor.as_base_exp()
        multiple, unit = exponent.as_coeff_Mul()
        result[base, unit] = result.get((base, unit), _NO_POWER) + fmpq(multiple.p, multiple.q)
    return result
