"""What part of an axis is shown. Geometry is done on levels, which become floats only to be drawn."""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from flint import fmpq

from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Real, Scalar, approximate, ball
from tropsym.errors import InputError, OperationError
from tropsym.plots.polygons import Span

Limits = tuple[float, float]

# matplotlib's own arithmetic overflows a little short of the largest float.
_LARGEST = 1e150
# Floats cannot draw a span that is a smaller part of its distance from 0.
_NARROWEST = 1e-10
_LEAST_MARGIN = 2


def rounded(number: Scalar) -> int | fmpq:
    """The number if it is rational, and otherwise a fraction that no picture can tell from it."""
    return ball(number, 80).mid().fmpq() if isinstance(number, Real) else number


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


def widened(limits: Limits, earlier: Limits | None) -> Limits:
    return limits if earlier is None else (min(limits[0], earlier[0]), max(limits[1], earlier[1]))
