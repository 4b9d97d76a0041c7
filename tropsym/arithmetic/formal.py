"""Numbers for long runs of division, as in the simplex method.

A `Real` knows that √2 √2 is 2, and for that very reason cannot see every common factor of a quotient such as
(π² - 2) / (π + √2). Its quotients double in length at each step. A `Formal` number forgets such relations:
it is a rational function of independent generators, in which everything cancels that should.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from flint import arb, fmpq, fmpq_mpoly

from tropsym.arithmetic.atoms import ONE, AtomRing
from tropsym.arithmetic.balls import enclose, safe_float
from tropsym.arithmetic.combinations import Combination, are_clearable_roots, total
from tropsym.arithmetic.real import Real, Scalar, from_parts, whole
from tropsym.arithmetic.signs import combination_sign
from tropsym.limiting import check_limit

BITS = 512
"""The precision under which formal numbers are to be combined. A lower one is slower, but not wrong."""

LONG_IRRATIONALS = "Round some of them to fractions."

_FLOAT_BITS = 60
# Among more, each occurs in few entries, so that little cancels and gcds are not worth their time.
_MOST_GENERATORS = 12


class Field:
    """The formal numbers that some reals without symbols generate, and the work spent on them."""

    def __init__(self, numbers: Iterable[Real]) -> None:
        self.ring = AtomRing([ONE, *(atom for number in numbers for atom in number.atoms)])
        self._work = 0

    def lifted(self, numbers: Iterable[Scalar]) -> tuple[Scalar, ...]:
        return tuple(self._lifted(number) if isinstance(number, Real) else number for number in numbers)

    def _lifted(self, number: Real) -> Scalar:
        sides = number.parts, number.denominator or {ONE: fmpq(1)}
        top, bottom = self.ring.lifted(*sides)[0]
        return self.quotient(top, bottom, enclose(sides[0], BITS) / enclose(sides[1], BITS))

    def quotient(self, top: fmpq_mpoly, bottom: fmpq_mpoly, ball: arb) -> Scalar:
        if top.is_zero():
            return 0
        if top.is_constant() and bottom.is_constant():
            return whole(top.leading_coefficient() / bottom.leading_coefficient())
        self._work += len(top) + len(bottom)
        check_limit(
            "terms",
            self._work,
            "Computing with these irrational numbers takes at least {} terms",
            LONG_IRRATIONALS,
        )
        return Formal(self, top, bottom, ball)


class Formal(Real):
    """A quotient of polynomials, with a ball around its value. Mixes with rationals and its own field."""

    def __init__(self, field: Field, top: fmpq_mpoly, bottom: fmpq_mpoly, ball: arb) -> None:
        self.field, self.top, self.bottom, self.ball = field, top, bottom, ball

    @cached_property
    def parts(self) -> Combination:  # type: ignore[override]
        return total(self.field.ring.lowered(self.top))

    @cached_property
    def denominator(self) -> Combination:  # type: ignore[override]
        return total(self.field.ring.lowered(self.bottom))

    def __add__(self, other: Any) -> Scalar:
        if not isinstance(other, Formal):
            top = self.top + self.bottom * other
            return self.field.quotient(top, self.bottom, self.ball + other) if other else self
        mine, theirs, common = _cancelled(self.bottom, other.bottom)
        top, common, _ = _cancelled(self.top * theirs + other.top * mine, common)
        return self.field.quotient(top, mine * theirs * common, self.ball + other.ball)

    def __mul__(self, other: Any) -> Scalar:
        if not isinstance(other, Formal):
            return Formal(self.field, self.top * other, self.bottom, self.ball * other) if other else 0
        (a, d, _), (c, b, _) = _cancelled(self.top, other.bottom), _cancelled(other.top, self.bottom)
        return self.field.quotient(a * c, b * d, self.ball * other.ball)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Formal:
        return Formal(self.field, -self.top, self.bottom, -self.ball)

    def __lt__(self, other: Any) -> bool:
        """Balls that lie apart save the subtraction, which is the dearest step."""
        theirs = other.ball if isinstance(other, Formal) else other
        return self.ball < theirs or (not self.ball > theirs and super().__lt__(other))

    def dividing(self, dividend: Scalar) -> Scalar:
        return Formal(self.field, self.bottom, self.top, 1 / self.ball) * dividend

    def sign(self) -> int:
        if self.ball > 0 or self.ball < 0:
            return 1 if self.ball > 0 else -1
        top = combination_sign(self.parts)
        return top and top * combination_sign(self.denominator)

    def approximate(self) -> float:
        if self.ball.is_finite() and self.ball.rel_accuracy_bits() > _FLOAT_BITS:
            return safe_float(self.ball)
        return super().approximate()


def field_for(divisors: Sequence[Real], others: Sequence[Real]) -> Field | None:
    """A field for all these numbers, unless plain reals serve as well to divide by the `divisors`."""
    atoms = {atom for number in divisors for atom in number.atoms}
    if are_clearable_roots(atoms) or AtomRing(atoms).polynomials.nvars() > _MOST_GENERATORS:
        return None
    numbers = [*divisors, *others]
    if any(number.is_symbolic for number in numbers):
        return None
    field = Field(numbers)
    return field if field.ring.has_gcds else None


def plain(number: Scalar) -> Scalar:
    """The number in its usual form, which mixes with any other."""
    return from_parts(number.parts, number.denominator) if isinstance(number, Formal) else number


def _cancelled(first: fmpq_mpoly, second: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
    """Both over their greatest common divisor, and that divisor."""
    common = first.gcd(second)
    return (first, second, common) if common.is_one() else (first / common, second / common, common)
