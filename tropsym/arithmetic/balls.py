"""Enclose real numbers in balls: a midpoint and a radius that are proven to hold the number."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from threading import RLock

import sympy
from flint import arb, ctx, fmpq
from sympy.core.evalf import PrecisionExhausted

from tropsym.arithmetic.combinations import Combination

_FUNCTIONS = {"exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"}
_GUARD_DIGITS = 10
_PRECISION_LOCK = RLock()

FLOAT_RANGE = 1e100
"""Floats within this factor of 1 can be multiplied in threes without overflow or underflow."""


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Flint has one precision for the process. Threads take turns, so that the user's is always put back."""
    with _PRECISION_LOCK, ctx.workprec(bits):
        yield


def enclose(combination: Combination, bits: int) -> arb:
    """A ball around a combination of numeric atoms."""
    with precision(bits):
        return sum((arb(weight) * _atom_ball(atom, bits) for atom, weight in combination.items()), arb(0))


def estimate(combination: Combination) -> tuple[float, float]:
    """A float near the number, and a bound on its error. Both are NaN where floats cannot tell."""
    terms = [safe_float(weight) * _atom_float(atom) for atom, weight in combination.items()]
    error = 1e-15 * sum(map(abs, terms))
    return (math.nan if math.isnan(error) else math.fsum(terms)), error


def safe_float(number: int | fmpq | arb) -> float:
    """The nearest float, or NaN for a number outside `FLOAT_RANGE`."""
    try:
        result = float(number)
    except OverflowError:
        return math.nan
    return result if 1 / FLOAT_RANGE < abs(result) < FLOAT_RANGE or number == 0 else math.nan


@lru_cache(maxsize=65536)
def _atom_float(atom: sympy.Expr) -> float:
    if atom.free_symbols:
        return math.nan
    with precision(128):
        ball = _ball(atom, 128)
    return safe_float(ball) if ball.is_finite() and ball.rel_accuracy_bits() > 60 else math.nan


@lru_cache(maxsize=4096)
def _atom_ball(atom: sympy.Expr, bits: int) -> arb:
    return _ball(atom, bits)


def _ball(number: sympy.Expr, bits: int) -> arb:
    if number.is_Rational:
        return arb(fmpq(number.p, number.q))
    if number is sympy.pi:
        return arb.pi()
    if number is sympy.E:
        return arb.const_e()
    if number.is_Add:
        return sum((_ball(term, bits) for term in number.args), arb(0))
    if number.is_Mul:
        return math.prod((_ball(factor, bits) for factor in number.args), start=arb(1))
    if number.is_Pow:
        return _ball(number.base, bits) ** _ball(number.exp, bits)
    name = type(number).__name__
    if name in _FUNCTIONS:
        return getattr(_ball(number.args[0], bits), name)()
    # Other functions rest on SymPy's own error tracking, with digits to spare.
    digits = bits // 3
    try:
        value = number.evalf(digits + _GUARD_DIGITS, strict=True)
    except PrecisionExhausted:
        return arb("nan")
    return arb(str(value)) * arb(1, fmpq(1, 10**digits)) if value.is_Float else arb("nan")
