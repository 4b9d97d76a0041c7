"""What part of an axis is shown. Geometry is done on levels, which become floats only to be drawn."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import sympy
from flint import fmpq

from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Real, Scalar, approximate, ball, from_sympy
from tropsym.errors import InputError, OperationError
from tropsym.plots.polygons import Point, Span

Limits = tuple[float, float]

# matplotlib's own arithmetic overflows a little short of the largest float.
_LARGEST = 1e150
# Floats cannot draw a span that is a smaller part of its distance from 0.
_NARROWEST = 1e-10
_LEAST_MARGIN = 2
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


def size(*numbers: Scalar) -> fmpq:
    """About the greatest absolute value."""
    return max(abs(fmpq(rounded(number))) for number in numbers)


def coordinate(semifield: Semifield, level: Scalar) -> float:
    """The ordinary value at a level."""
    value = approximate(level) * semifield.direction
    if math.isnan(value) and size(level) < 1:
        value = 0.0
    if not abs(value) < (math.log(_LARGEST) if semifield.is_multiplicative else _LARGEST):
        raise InputError(
            "The picture would need numbers beyond the range of floats. "
            "Rescale the problem, or show less of it with xlim=(low, high)."
        )
    return math.exp(value) if semifield.is_multiplicative else value


def level_at(semifield: Semifield, value: float) -> fmpq:
    """The inverse of `coordinate`."""
    flat = math.log(value) if semifield.is_multiplicative else value
    return fmpq(*flat.as_integer_ratio()) * semifield.direction


def limits_of(semifield: Semifield, span: Span) -> Limits:
    low, high = sorted(coordinate(semifield, level) for level in span)
    return low, high


def span_of(semifield: Semifield, limits: Limits) -> Span:
    low, high = sorted(level_at(semifield, value) for value in limits)
    return low, high


def read_limits(name: str, given: Any, *, positive: bool = False) -> Limits | None:
    """The user's (low, high), in ordinary values."""
    if given is None:
        return None
    with suppress(TypeError, ValueError, OverflowError, OperationError):
        low, high = map(float, () if isinstance(given, str) else given)
        if -_LARGEST < low < high < _LARGEST and (low > 0 or not positive):
            return low, high
    numbers = "positive numbers, since the axis is logarithmic," if positive else "finite numbers"
    raise InputError(f"{name} is a pair (low, high) of {numbers} with low < high, not {given!r}.")


def around(
    landmarks: Iterable[Scalar], *, closed: tuple[bool, bool] = (False, False), least: Scalar = 0
) -> Span:
    """A span that holds the landmarks. Its margin is wider where the picture goes on beyond them.

    >>> around([0, 10], closed=(True, False))
    (-2, 15)
    """
    levels = [rounded(level) for level in landmarks] or [0]
    low, high = min(levels), max(levels)
    distance = size(low, high)
    width = max(high - low, rounded(least))
    if width <= distance * fmpq(*_NARROWEST.as_integer_ratio()):
        margin = max(fmpq(_LEAST_MARGIN), distance * fmpq(1, 10**6))
        return low - margin, high + margin
    below, above = (width * fmpq(1, 5 if is_closed else 2) for is_closed in closed)
    return low - below, high + above


def window_around(
    points: Sequence[Point], box: Sequence[Sequence[Scalar | None]] = ((None, None),) * 2
) -> list[Span]:
    """Two spans that hold the points and the closed sides of the box."""
    levels = [
        [rounded(point[axis]) for point in points] + [rounded(end) for end in ends if end is not None] or [0]
        for axis, ends in enumerate(box)
    ]
    widths = [max(each) - min(each) for each in levels]
    return [
        around(each, closed=(low is not None, high is not None), least=0 if width else max(widths))
        for each, width, (low, high) in zip(levels, widths, box, strict=True)
    ]


def widened(limits: Limits, earlier: Limits | None) -> Limits:
    return limits if earlier is None else (min(limits[0], earlier[0]), max(limits[1], earlier[1]))
