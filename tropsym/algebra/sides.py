"""The two sides of a comparison, written so that they are easy to read."""

from __future__ import annotations

from contextlib import suppress
from math import gcd, lcm

from flint import fmpq

from tropsym.algebra.expansion import expand
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import (
    TropicalAdd,
    TropicalConstant,
    base_and_exponent,
    factors_of,
    power,
)
from tropsym.arithmetic.real import Real, whole
from tropsym.errors import LimitError, NotTropicalError, UndecidableError


def multiplied_out(first: TropicalExpr, second: TropicalExpr) -> tuple[TropicalExpr, TropicalExpr]:
    """Sides that compare in the same way, and are sums of monomials where that can be had."""
    semifield, factors = first.semifield, factors_of(first / second)
    with suppress(LimitError, NotTropicalError, UndecidableError):
        divisors = [each for each in factors if base_and_exponent(each)[1] < 0]
        left = semifield.product(each for each in factors if each not in divisors)
        right = semifield.product(divisors) ** -1
        return expand(left, formal=False).expression(), expand(right, formal=False).expression()
    return first, second


def balanced(first: TropicalExpr, second: TropicalExpr) -> tuple[TropicalExpr, TropicalExpr]:
    """Sides that compare in the same way, with no common factor, and with whole, positive exponents.

    >>> from tropsym import MaxPlus
    >>> balanced(MaxPlus.parse("a^(1/2) c"), MaxPlus.parse("b c / d"))
    (a*d**2, b**2)
    """
    semifield = first.semifield
    if isinstance(first, TropicalAdd) or isinstance(second, TropicalAdd):
        return first, second
    factors = factors_of(first / second)
    constant = semifield.product(each for each in factors if isinstance(each, TropicalConstant))
    powers = [base_and_exponent(each) for each in factors if not isinstance(each, TropicalConstant)]
    exponents = [fmpq(exponent) for _, exponent in powers if not isinstance(exponent, Real)]
    if not powers or len(exponents) < len(powers):
        return first, second
    scale = fmpq(lcm(*(int(e.q) for e in exponents)), gcd(*(int(e.p) for e in exponents)))
    if semifield.is_multiplicative and constant != semifield.one:
        scale = fmpq(scale.p)  # a root of the constant would be harder to read than a common factor
    left, right = (
        semifield.product(power(base, whole(e * scale * side)) for base, e in powers if e * side > 0)
        for side in (1, -1)
    )
    constant = power(constant, whole(scale))
    if right.free_symbols and not left.free_symbols:
        return constant, right
    is_small = not constant.free_symbols and (constant.level or 0) * semifield.direction < 0
    return (left, right / constant) if is_small or not right.free_symbols else (left * constant, right)
