"""Turn the numbers that users type into exact SymPy values."""

from __future__ import annotations

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy
from flint import fmpq, fmpz

from tropsym.errors import InputError, OperationError
from tropsym.limiting import check_limit

_TYPED_DIGITS = 15
LARGEST_DENOMINATOR = 10**6
"""Of the fractions that a float may stand for."""
_DOUBLE_BITS = 53


def exact(value: Any) -> sympy.Expr:
    """The exact real number, infinity or ordinary expression that `value` stands for.

    >>> exact(0.1), exact(1 / 3), exact(Fraction(2, 4))
    (1/10, 1/3, 1/2)
    """
    if isinstance(value, sympy.Expr):
        return _exact_expression(value)
    if isinstance(value, bool):
        raise OperationError(f"{value} is a truth value, not a number.")
    if isinstance(value, numbers.Integral | fmpz):
        return sympy.Integer(int(value))
    if isinstance(value, numbers.Rational | fmpq):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal) and value.is_finite():
        return from_decimal(value)
    if isinstance(value, numbers.Real | Decimal):
        return _from_float(value)
    raise OperationError(f"Expected a real number or a SymPy expression, not {type(value).__name__}.")


def is_value(value: Any) -> bool:
    """Whether `value` is of a type that `exact` reads."""
    if isinstance(value, sympy.Expr):
        return not value.is_Matrix
    return isinstance(value, numbers.Real | Decimal | fmpz | fmpq)


def from_decimal(value: Decimal) -> sympy.Rational:
    """The fraction that a finite decimal denotes."""
    _, digits, exponent = value.as_tuple()
    check_limit("digits", len(digits) + abs(int(exponent)), "A number has {} digits")
    return sympy.Rational(*value.as_integer_ratio())


def exact_power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    """`base ** exponent`, refused beforehand if the result would be too long."""
    if exponent.is_Rational and base not in (0, 1, -1):
        bits = max((math.log2(max(abs(n.p), n.q)) for n in base.atoms(sympy.Rational)), default=0)
        if base.is_number:
            bits = max(bits, 1)
        check_bits(abs(exponent.p) * round(bits * 1024) // (exponent.q * 1024))
    return base**exponent


def check_bits(bits: int) -> None:
    """Apply the limit on digits to a number that is about to be computed."""
    check_limit("digits", bits * 30103 // 100000, "A power would have about {} digits")


def integer_text(value: int) -> str:
    """Decimal digits, also past the length at which Python's own `str` refuses."""
    return str(fmpz(value))


def _from_float(value: Any) -> sympy.Expr:
    if math.isnan(value):
        raise InputError("NaN is not a number that tropsym can use.")
    if math.isinf(value):
        return sympy.oo if value > 0 else -sympy.oo
    # str gives the shortest decimal that reads back as this float, for NumPy's narrow floats too.
    typed = Decimal(str(value)).normalize()
    if len(typed.as_tuple().digits) > _TYPED_DIGITS:
        fraction = Fraction(float(value)).limit_denominator(LARGEST_DENOMINATOR)
        if float(fraction) == value:
            return sympy.Rational(fraction.numerator, fraction.denominator)
    return from_decimal(typed)


def _exact_expression(value: sympy.Expr) -> sympy.Expr:
    if value.is_Rational or value in (sympy.oo, -sympy.oo):
        return value
    if value.is_Float:
        if value._prec == _DOUBLE_BITS and sympy.Float(float(value)) == value:
            return _from_float(float(value))
        return from_decimal(Decimal(str(value)))
    if value.is_Matrix:
        raise OperationError("Expected a number or a scalar expression, not a matrix.")
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) or value.is_extended_real is False:
        raise InputError(f"{value} is not a real number.")
    return value.xreplace({number: _exact_expression(number) for number in value.atoms(sympy.Float)})
