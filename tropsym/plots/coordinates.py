"""From exact numbers to the floats that are drawn, and back.

An axis shows ordinary values. In *flat* coordinates tropical lines are straight: they are the ordinary values
in the plus semifields, and their logarithms in the times semifields. For max they equal the levels, and for
min they are minus the levels.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import sympy
from flint import fmpq

from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Real, Scalar, approximate, ball, from_sympy
from tropsym.errors import InputError
from tropsym.polyhedra.rows import Row

Flat = Sequence[float]
"""A point in flat coordinates."""

# matplotlib's own arithmetic overflows well short of the largest float.
LARGEST, _LARGEST_ON_LOG_AXES = 1e150, 1e200
_BITS = 128
_LOST_TO_CANCELLING = fmpq(1, 2**48)


def rounded(number: Scalar) -> int | fmpq:
    """The number if it is rational, and otherwise a fraction that no picture can tell from it."""
    if not isinstance(number, Real):
        return number
    if number.denominator is None:
        # Each atom is rounded alike everywhere, so that log 2 + log 3 still ties with log 6.
        total = sum((weight * _rounded_atom(atom) for atom, weight in number.parts.items()), fmpq())
        if size(total) > size(*number.parts.values()) * _LOST_TO_CANCELLING:
            return total
    return ball(number, _BITS).mid().fmpq()


@lru_cache(maxsize=1024)
def _rounded_atom(atom: sympy.Expr) -> fmpq:
    return ball(from_sympy(atom), _BITS).mid().fmpq()


def rounded_row(row: Iterable[Scalar]) -> Row:
    return tuple(map(rounded, row))


def size(*numbers: Scalar) -> fmpq:
    """About the greatest absolute value."""
    return max(abs(fmpq(rounded(number))) for number in numbers)


def rational(number: float) -> fmpq:
    return fmpq(*number.as_integer_ratio())


def floats(point: Sequence[Any]) -> tuple[float, ...]:
    try:
        numbers = tuple(map(float, point))
    except TypeError:
        raise InputError(f"A picture needs numbers, not {point}. Give the symbols values first.") from None
    except OverflowError:
        numbers = (math.inf,)
    if not all(map(math.isfinite, numbers)):
        raise _off_the_axes(max(point, key=abs))
    return numbers


def flat(semifield: Semifield, value: sympy.Expr | float) -> float:
    """The flat coordinate of an ordinary value."""
    (number,) = floats([value])
    if semifield.is_multiplicative:
        number = math.log(number) if number > 0 else -math.inf
    if not _is_on_the_axes(semifield, number):
        raise _off_the_axes(value)
    return number


def unflat(semifield: Semifield, point: Flat) -> Flat:
    """The ordinary values of flat coordinates."""
    if not all(_is_on_the_axes(semifield, entry) for entry in point):
        raise InputError(
            "The picture would need numbers beyond the range of floats. "
            "Rescale the problem, or show less of it with xlim=(low, high)."
        )
    return [math.exp(entry) for entry in point] if semifield.is_multiplicative else point


def coordinate(semifield: Semifield, level: Scalar) -> float:
    """The ordinary value at a level."""
    value = approximate(level) * semifield.direction
    is_tiny = math.isnan(value) and size(level) < 1
    return unflat(semifield, [0.0 if is_tiny else value])[0]


def level_at(semifield: Semifield, value: float) -> fmpq:
    """The inverse of `coordinate`."""
    return rational(flat(semifield, value)) * semifield.direction


def _is_on_the_axes(semifield: Semifield, flat: float) -> bool:
    return abs(flat) < (math.log(_LARGEST_ON_LOG_AXES) if semifield.is_multiplicative else LARGEST)


def _off_the_axes(value: Any) -> InputError:
    return InputError(f"{sympy.N(value, 3)} lies beyond the axes that can be drawn. Rescale the numbers.")
