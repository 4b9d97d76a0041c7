"""The scalars that all algorithms compute with: `int`, `fmpq`, and `Real` for everything else.

They mix under +, -, * and comparisons. Divide with `divide`, since int / int is a float.
`==` and truth are structural and never raise; `sign` and the comparisons decide by value.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy
from flint import arb, fmpq

from tropsym.arithmetic.atoms import ONE
from tropsym.arithmetic.balls import enclose, estimate, precision, safe_float
from tropsym.arithmetic.combinations import (
    TERMS_PER_ATOM,
    Combination,
    added,
    expression,
    lowest_terms,
    multiplied,
    rational_log,
    scaled,
    total,
)
from tropsym.arithmetic.exact import check_bits
from tropsym.arithmetic.numerals import full_text, rational
from tropsym.arithmetic.signs import combination_sign
from tropsym.limiting import check_limit

Scalar: TypeAlias = "int | fmpq | Real"

FLOAT_ACCURACY = 1e-13
"""The relative error of `approximate`."""

_UNIT: Combination = {ONE: fmpq(1)}


class Real:
    """An irrational or symbolic real number: a combination of atoms, or a quotient of two."""

    __slots__ = ("denominator", "parts")

    def __init__(self, parts: Combination, denominator: Combination | None = None) -> None:
        self.parts = parts
        self.denominator = denominator

    @property
    def atoms(self) -> tuple[sympy.Expr, ...]:
        return (*self.parts, *(self.denominator or ()))

    @property
    def is_symbolic(self) -> bool:
        return any(atom.free_symbols for atom in self.atoms)

    def dividing(self, dividend: Scalar) -> Scalar:
        top, bottom = _quotient(dividend)
        return from_parts(multiplied(top, self.denominator or _UNIT), multiplied(bottom or _UNIT, self.parts))

    def sign(self) -> int:
        top = combination_sign(self.parts)
        return top * combination_sign(self.denominator) if top and self.denominator else top

    def approximate(self) -> float:
        value, error = estimate(self.parts)
        if self.denominator is None and error < abs(value) * FLOAT_ACCURACY:
            return value
        return math.nan if self.is_symbolic else safe_float(ball(self, 60))

    def __add__(self, other: Scalar) -> Scalar:
        if not other:
            return self
        top, bottom = _quotient(other)
        if self.denominator == bottom:
            return from_parts(added(self.parts, top), bottom)
        mine, theirs = self.denominator or _UNIT, bottom or _UNIT
        crossed = added(multiplied(self.parts, theirs), multiplied(top, mine))
        return from_parts(crossed, multiplied(mine, theirs))

    def __mul__(self, other: Scalar) -> Scalar:
        if not isinstance(other, Real):
            return Real(scaled(self.parts, other), self.denominator) if other else 0
        bottom = self.denominator or other.denominator
        if self.denominator and other.denominator:
            bottom = multiplied(self.denominator, other.denominator)
        return from_parts(multiplied(self.parts, other.parts), bottom)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Real:
        return Real(scaled(self.parts, -1), self.denominator)

    def __sub__(self, other: Scalar) -> Scalar:
        return self + -other

    def __rsub__(self, other: Scalar) -> Scalar:
        return -self + other

    def __lt__(self, other: Scalar) -> bool:
        return sign(self - other) < 0

    def __le__(self, other: Scalar) -> bool:
        return sign(self - other) <= 0

    def __gt__(self, other: Scalar) -> bool:
        return sign(self - other) > 0

    def __ge__(self, other: Scalar) -> bool:
        return sign(self - other) >= 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Real) and (self.parts, self.denominator) == (other.parts, other.denominator)

    def __hash__(self) -> int:
        return hash(frozenset((atom, weight.p) for atom, weight in self.parts.items()))

    def __repr__(self) -> str:
        return full_text(to_sympy(self))


def from_parts(parts: Combination, denominator: Combination | None = None) -> Scalar:
    """The simplest scalar for a combination, or for a quotient of two."""
    if denominator is not None:
        parts, denominator = lowest_terms(parts, denominator)
    if denominator is None and len(parts) == (ONE in parts):
        return whole(parts.get(ONE, 0))
    return Real(parts, denominator)


def whole(number: Scalar) -> Scalar:
    """The same number, as an `int` where it is one: those are quickest to add and to hash."""
    return int(number.p) if isinstance(number, fmpq) and number.q == 1 else number


def divide(dividend: Scalar, divisor: Scalar) -> Scalar:
    if isinstance(divisor, Real):
        return divisor.dividing(dividend)
    if isinstance(dividend, Real):
        return dividend * (1 / fmpq(divisor))
    return whole(fmpq(dividend) / divisor)


def sign(number: Scalar) -> int:
    """-1, 0 or 1, exactly. Raises `UndecidableError` where the assumptions do not settle it."""
    if isinstance(number, Real):
        return number.sign()
    return (1 if number > 0 else -1) if number else 0


def absolute(number: Scalar) -> Scalar:
    return -number if sign(number) < 0 else number


def is_symbolic(number: Scalar) -> bool:
    return isinstance(number, Real) and number.is_symbolic


def split_symbolic(number: Scalar) -> tuple[Scalar, Combination]:
    """The numeric part of a number, and the weights of its atoms that hold symbols."""
    if not isinstance(number, Real) or not number.is_symbolic:
        return number, {}
    parts = weighted_atoms(number)
    symbolic = {atom: weight for atom, weight in parts.items() if atom.free_symbols}
    return from_parts({atom: weight for atom, weight in parts.items() if atom not in symbolic}), symbolic


def weighted_atoms(number: Scalar) -> Combination:
    """The number as a combination. A quotient counts as one atom."""
    parts, denominator = _quotient(number)
    return {to_sympy(number): fmpq(1)} if denominator else parts


def approximate(number: Scalar) -> float:
    """A float within `FLOAT_ACCURACY` of the number; NaN if it is symbolic, huge or tiny."""
    return number.approximate() if isinstance(number, Real) else safe_float(number)


@dataclass(frozen=True)
class _ByText:
    """Breaks a tie between floats. The text is dear, and is made only then."""

    number: Real | None

    def __lt__(self, other: _ByText) -> bool:
        return repr(self.number or "") < repr(other.number or "")


_NO_TEXT = _ByText(None)


def order_key(number: Scalar) -> tuple[int, int | fmpq, Any]:
    """A key for the order of printing, which never raises: numbers by size, then symbolic values by text.

    It takes the floats of irrational numbers, so it must not decide anything.
    """
    if not isinstance(number, Real):
        return 0, number, _NO_TEXT
    size = approximate(number)
    return (1, 0, repr(-number)) if math.isnan(size) else (0, fmpq(*size.as_integer_ratio()), _ByText(number))


def binary_exponent(number: Scalar) -> int:
    """The power of 2 that is within a factor of 4 of a number other than 0, without symbols."""
    if isinstance(number, Real):
        mantissa, exponent = ball(number, 10).mid().man_exp()
        return mantissa.bit_length() + int(exponent)
    return number.numerator.bit_length() - number.denominator.bit_length()


def ball(number: Scalar, bits: int) -> arb:
    """A ball around a number without symbols, with at least `bits` correct bits."""
    if sign(number) == 0:
        return arb(0)
    top, bottom = _quotient(number)
    working = bits
    while True:
        working *= 2
        with precision(working):
            result = enclose(top, working) / enclose(bottom or _UNIT, working)
        if result.is_finite() and result.rel_accuracy_bits() >= bits:
            return result


def to_sympy(number: Scalar) -> sympy.Expr:
    if not isinstance(number, Real):
        return rational(number)
    top = expression(number.parts)
    return top / expression(number.denominator) if number.denominator else top


def from_sympy(value: sympy.Expr) -> Scalar:
    """The scalar for an exact, finite, real SymPy expression."""
    if value.is_Rational:
        return value.p if value.q == 1 else fmpq(value.p, value.q)
    if value.is_Add:
        terms = [from_sympy(term) for term in value.args]
        quotients = [term for term in terms if _quotient(term)[1]]
        plain = (part for term in terms for part in _quotient(term)[0].items() if not _quotient(term)[1])
        return sum(quotients, from_parts(total(plain)))
    if value.is_Mul:
        return math.prod(map(from_sympy, value.args))
    if value.is_Pow and value.exp.is_Integer:
        return _power(from_sympy(value.base), value.exp.p)
    if isinstance(value, sympy.log) and value.args[0].is_Rational:
        return from_parts(rational_log(value.args[0].p, value.args[0].q))
    return Real({value: fmpq(1)})


def _quotient(number: Scalar) -> tuple[Combination, Combination | None]:
    if isinstance(number, Real):
        return number.parts, number.denominator
    return ({ONE: fmpq(number)} if number else {}), None


def _power(base: Scalar, exponent: int) -> Scalar:
    if exponent < 0:
        return divide(1, _power(base, -exponent))
    check_bits(exponent)
    symbolic = split_symbolic(base)[1]
    if symbolic and len(parts := _quotient(base)[0]) > 1:
        # Squaring multiplies two halves term by term.
        half = math.comb(exponent // 2 + len(parts) - 1, len(parts) - 1)
        cost = TERMS_PER_ATOM * half**2
        check_limit("terms", cost, "Expanding an ordinary power would cost as much as {} terms")
    result: Scalar = 1
    for bit in bin(exponent)[2:]:
        result = result * result * (base if bit == "1" else 1)
    return result
