"""Ordinary powers and functions, refused beforehand where SymPy would work on them without end."""

from __future__ import annotations

import math
from functools import reduce

import sympy
from flint import fmpq

from tropsym.arithmetic.balls import enclose
from tropsym.arithmetic.exact import check_bits, exact_power
from tropsym.limiting import check_limit

_GROWING = (sympy.exp, sympy.sinh, sympy.cosh, sympy.tanh, sympy.erf)
_PERIODIC = (sympy.sin, sympy.cos, sympy.tan, sympy.cot)
_FACTORIALS = (sympy.factorial, sympy.gamma, sympy.zeta)
_EXTREMA = (sympy.Max, sympy.Min, sympy.Abs)
_COST_OF_TOWER = 8
"""Each irrational exponent doubles the work of SymPy's evalf."""
_DEAR = 10
"""For each digit, a root (under which SymPy looks for factors), a sine or ζ costs far more than a product."""


def power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    _check_dear(_under_roots(base), "A power of a root")
    if not exponent.is_Integer and not (base.is_Integer and base.p > 0 and exponent.is_Rational):
        _check_dear(_length(base.as_coeff_Mul()[0]), "A root")
    if not exponent.is_Rational and base.is_number:
        check_limit(
            "nesting", _COST_OF_TOWER * _height(exponent), "A tower of powers costs as much as {} levels"
        )
        check_bits(_size(exponent.as_independent(*exponent.free_symbols)[0]) * _bits(base))
    return exact_power(base, exponent)


def product(factors: list[sympy.Expr]) -> sympy.Expr:
    check_bits(sum(_length(factor.as_coeff_Mul()[0]) for factor in factors))
    if sum(map(bool, radicands := [_under_roots(factor) for factor in factors])) > 1:
        _check_dear(sum(radicands), "A product of roots")
    return sympy.Mul(*factors)


def total(terms: list[sympy.Expr]) -> sympy.Expr:
    denominator = 1
    for term in terms:
        denominator = math.lcm(denominator, getattr(term.as_coeff_Mul()[0], "q", 1))
        check_bits(denominator.bit_length() - 1)
    return sympy.Add(*terms)


def applied(function: sympy.FunctionClass, arguments: list[sympy.Expr]) -> sympy.Expr:
    first = arguments[0]
    if function in _EXTREMA and not all(argument.is_number for argument in arguments):
        return function(*arguments, evaluate=False)
    if function in (sympy.Max, sympy.Min):
        return reduce(function, arguments)  # given all at once, SymPy compares all pairs
    if function in (sympy.sqrt, sympy.cbrt):
        return power(first, sympy.Rational(1, 2 if function is sympy.sqrt else 3))
    if function is sympy.exp and first.has(sympy.log):
        check_bits(int(max(map(abs, first.atoms(sympy.Rational)), default=0)))  # exp(n log 2) is 2ⁿ
    if function in _PERIODIC:
        _check_dear(_size(first).bit_length(), f"This {function}")
    if function in _GROWING:
        check_bits(_size(first) * 3 // 2)
    if function in _FACTORIALS:
        size = _size(first)
        check_bits(size * size.bit_length() * (_DEAR if function is sympy.zeta else 1))
    return function(first)


def _check_dear(bits: int, what: str) -> None:
    check_limit("digits", _DEAR * bits * 3 // 10, f"{what} would cost as much as {{}} digits")


def _under_roots(factor: sympy.Expr) -> int:
    """The length of the numbers under its roots, which SymPy merges with others."""
    return sum(_length(part.base) for part in sympy.Mul.make_args(factor) if part.is_Pow)


def _height(exponent: sympy.Expr) -> int:
    """How many irrational exponents stand on top of each other."""
    return max(map(_height, exponent.args), default=0) + (exponent.is_Pow and not exponent.exp.is_Rational)


def _length(number: sympy.Expr) -> int:
    return max(abs(number.p), number.q).bit_length() - 1 if number.is_Rational else 0


def _size(number: sympy.Expr) -> int:
    """About the absolute value, and 0 for a formula or an infinity."""
    if number.is_Rational:
        return abs(number.p) // number.q
    if not number.is_number or number.is_infinite:
        return 0
    middle = enclose({number: fmpq(1)}, 64).mid()
    mantissa, exponent = map(int, middle.man_exp()) if middle.is_finite() else (0, 0)
    check_bits(exponent)
    return abs(mantissa) << exponent if exponent > 0 else abs(mantissa) >> -exponent


def _bits(number: sympy.Expr) -> int:
    """About the binary digits of the number or of its inverse."""
    return max(_size(number), _size(1 / number) if number else 0).bit_length()
