"""Turn the numbers that users type into exact SymPy values."""

from __future__ import annotations

import math
import numbers
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from fractions import Fraction
from itertools import count
from typing import Any

import sympy
from flint import fmpq, fmpz
from mpmath.libmp import from_rational, prec_to_dps, round_nearest, to_str

from tropsym.arithmetic.numerals import is_long, mentioned, rational
from tropsym.errors import InputError, OperationError
from tropsym.limiting import check_limit

_TYPED_DIGITS = 15
LARGEST_DENOMINATOR = 10**6
"""Of the fractions that a float may stand for."""
_DOUBLE_BITS = 53
_UNROUNDED = Context(prec=MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX, clamp=0, traps=[])


def exact(value: Any) -> sympy.Expr:
    """The exact real number, infinity or ordinary expression that `value` stands for.

    >>> exact(0.1), exact(1 / 3), exact(Fraction(2, 4))
    (1/10, 1/3, 1/2)
    """
    if isinstance(value, sympy.Expr):
        return _exact_expression(value)
    if isinstance(value, bool):
        raise OperationError(f"{value} is a truth value, not a number.")
    if isinstance(value, int | fmpz):
        return rational(int(value))
    if getattr(getattr(value, "dtype", None), "kind", None) == "m":
        raise InputError(f"{value} is a duration. Divide it by a unit, such as np.timedelta64(1, 's').")
    if isinstance(value, numbers.Integral):
        return rational(int(value))
    if isinstance(value, numbers.Rational | fmpq):
        return rational(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, Decimal):
        return from_decimal(value)
    if isinstance(value, numbers.Real):
        return _from_float(value)
    raise OperationError(f"Expected a real number or a SymPy expression, not {type(value).__name__}.")


def is_value(value: Any) -> bool:
    """Whether `value` is of a type that `exact` reads."""
    if isinstance(value, sympy.Expr):
        return not value.is_Matrix
    return isinstance(value, numbers.Real | Decimal | fmpz | fmpq)


def from_decimal(value: Decimal) -> sympy.Expr:
    """The fraction or the infinity that a decimal denotes."""
    if value.is_nan():
        raise InputError("NaN is not a number that tropsym can use.")
    if value.is_infinite():
        return -sympy.oo if value.is_signed() else sympy.oo
    _, digits, exponent = value.as_tuple()
    check_limit(
        "digits", max(len(digits) + int(exponent), len(digits), -int(exponent)), "A number has {} digits"
    )
    return rational(fmpq(*value.as_integer_ratio()))


def exact_power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    """`base ** exponent`, refused beforehand if the result would be too long."""
    if exponent.is_Rational and not (base.is_Integer and abs(base.p) <= 1):
        numbers = [base] if base.is_Rational else base.atoms(sympy.Rational)
        bits = max((math.log2(max(abs(n.p), n.q)) for n in numbers), default=0)
        if base.is_number:
            bits = max(bits, 1)
        check_bits(abs(exponent.p) * round(bits * 1024) // (exponent.q * 1024))
    return base**exponent


def check_bits(bits: int) -> None:
    """Apply the limit on digits to a number that is about to be computed."""
    check_limit("digits", bits * 30103 // 100000, "A power would have about {} digits")


def _from_float(value: Any) -> sympy.Expr:
    # A context of its own, since `normalize` would round to the precision of the user's.
    typed = Decimal(_shortest_decimal(value)).normalize(_UNROUNDED)
    if len(typed.as_tuple().digits) > _TYPED_DIGITS and math.isfinite(double := float(value)):
        fraction = Fraction(double).limit_denominator(LARGEST_DENOMINATOR)
        if float(fraction) == value:
            return sympy.Rational(fraction.numerator, fraction.denominator)
    return from_decimal(typed)


def _shortest_decimal(value: Any) -> str:
    """Digits that read back as this float. Its `str` would follow the print settings of NumPy or mpmath."""
    if isinstance(value, float):
        return float.__repr__(value)
    if hasattr(value, "dtype"):
        import numpy as np

        return np.format_float_scientific(value, unique=True)
    if not hasattr(value, "_mpf_"):
        return str(value)
    if float(value) == value or value != value:
        return repr(float(value))
    bits = max(value._mpf_[3], _DOUBLE_BITS)
    texts = (to_str(value._mpf_, digits) for digits in count(prec_to_dps(bits) - 1))
    return next(text for text in texts if _binary(text, bits) == value._mpf_)


def _binary(text: str, bits: int) -> Any:
    number = from_decimal(Decimal(text))
    return from_rational(number.p, number.q, bits, round_nearest)


def _exact_expression(value: sympy.Expr) -> sympy.Expr:
    if value.is_Rational:
        return rational(fmpq(value.p, value.q)) if is_long(value.p, value.q) else value
    if value in (sympy.oo, -sympy.oo):
        return value
    if value.is_Float:
        if value._prec == _DOUBLE_BITS and sympy.Float(float(value)) == value:
            return _from_float(float(value))
        return from_decimal(Decimal(to_str(value._mpf_, prec_to_dps(value._prec))).normalize(_UNROUNDED))
    if value.is_Matrix:
        raise OperationError("Expected a number or a scalar expression, not a matrix.")
    if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) or value.is_extended_real is False:
        raise InputError(f"{mentioned(value)} is not a real number.")
    return value.xreplace({number: _exact_expression(number) for number in value.atoms(sympy.Float)})
