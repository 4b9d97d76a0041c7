"""Rational linear combinations of atoms, and quotients of them in lowest terms.

A combination never holds a zero weight, so the empty one is 0.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from math import gcd, lcm

import sympy
from flint import fmpq

from tropsym.arithmetic.atoms import ONE, AtomRing, split
from tropsym.arithmetic.coprime import coprime_base, multiplicity, small_factors
from tropsym.arithmetic.numerals import rational
from tropsym.limiting import check_limit

Combination = dict[sympy.Expr, fmpq]

# Each square root doubles the length of the conjugate that clears it from a denominator.
_MOST_CLEARED_ROOTS = 4
# So many pairs of atoms are multiplied quickest one by one.
_FEW_PAIRS = 40
# SymPy takes as long to build an atom as tropsym takes for so many monomials.
TERMS_PER_ATOM = 100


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
    if len(left) * len(right) > _FEW_PAIRS and len(left) > 1 < len(right):
        ring = AtomRing([*left, *right])
        (a, b), common = ring.lifted(left, right)
        product = a * b
        check_limit(
            "terms", len(product) * TERMS_PER_ATOM, "An ordinary product would cost as much as {} terms"
        )
        return total(ring.lowered(product, [2 * degree for degree in common]))
    return total(
        (atom, a * b * weight)
        for first, a in left.items()
        for second, b in right.items()
        for atom, weight in _atom_product(first, second)
    )


def expression(combination: Combination) -> sympy.Expr:
    return sympy.Add(*(rational(weight) * atom for atom, weight in combination.items()))


def rational_log(top: int, bottom: int) -> Combination:
    """The logarithm of a positive fraction, split over its small primes."""
    sides = (top, 1), (bottom, -1)
    return total((_log_atom(base), fmpq(side * k)) for n, side in sides for base, k in small_factors(n))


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


def are_clearable_roots(atoms: Iterable[sympy.Expr]) -> bool:
    """Whether these are 1 and a few square roots of integers, which leave no denominator behind."""
    radicands = [_radicand(atom) for atom in atoms]
    return None not in radicands and len(coprime_base(filter(None, radicands))) <= _MOST_CLEARED_ROOTS


def lowest_terms(numerator: Combination, denominator: Combination) -> tuple[Combination, Combination | None]:
    """Cancel a quotient. The denominator is None where it disappears."""
    if not numerator:
        return {}, None
    if len(denominator) > 1 and are_clearable_roots(denominator):
        numerator, denominator = _clear_square_roots(numerator, denominator)
    if len(denominator) > 1:
        numerator, denominator = _cancel(numerator, denominator)
    if len(denominator) == 1:
        ((atom, weight),) = denominator.items()
        return multiplied(numerator, scaled(dict(split(1 / atom)), 1 / weight)), None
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
    return split(first * second)


def _radicand(atom: sympy.Expr) -> int | None:
    if atom is ONE:
        return 1
    return atom.base.p if atom.is_Pow and atom.base.is_Integer and atom.exp == sympy.S.Half else None


def _clear_square_roots(numerator: Combination, denominator: Combination) -> tuple[Combination, Combination]:
    for factor in coprime_base(_radicand(atom) or 1 for atom in denominator):
        conjugate = {
            atom: weight * (-1) ** multiplicity(factor, _radicand(atom) or 1)
            for atom, weight in denominator.items()
        }
        if cleared := multiplied(denominator, conjugate):
            numerator, denominator = multiplied(numerator, conjugate), cleared
    return numerator, denominator


def _cancel(numerator: Combination, denominator: Combination) -> tuple[Combination, Combination]:
    """Divide by the gcd as polynomials."""
    ring = AtomRing([*numerator, *denominator])
    if not ring.has_gcds:
        return numerator, denominator
    top, bottom = ring.lifted(numerator, denominator)[0]
    common = top.gcd(bottom)
    return total(ring.lowered(top / common)), total(ring.lowered(bottom / common))
