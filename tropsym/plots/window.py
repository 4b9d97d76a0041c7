"""What part of an axis is shown: as a `Span` of levels, a `Range` of flat coordinates, or `Limits`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from flint import fmpq

from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Scalar
from tropsym.errors import InputError, OperationError
from tropsym.plots.coordinates import LARGEST, Flat, coordinate, flat, level_at, rational, rounded, size
from tropsym.plots.polygons import Box, Point, Span

Range = tuple[float, float]
Limits = tuple[float, float]
"""In ordinary values, as the user and matplotlib give them."""

# Floats cannot draw a span that is a smaller part of its distance from 0.
_NARROWEST = 1e-10
_LEAST_MARGIN = 2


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
        if -LARGEST < low < high < LARGEST and (low > 0 or not positive):
            return low, high
    numbers = "positive numbers, since the axis is logarithmic," if positive else "finite numbers"
    raise InputError(f"{name} is a pair (low, high) of {numbers} with low < high, not {given!r}.")


def flat_window(semifield: Semifield, fitted: Sequence[Range], *given: Any) -> list[Range]:
    """The `fitted` ranges, except on the axes x, y and z for which the user has given limits."""
    window = []
    for axis, side, pair in zip("xyz", fitted, given, strict=False):
        limits = read_limits(f"{axis}lim", pair, positive=semifield.is_multiplicative)
        window.append((flat(semifield, limits[0]), flat(semifield, limits[1])) if limits else side)
    return window


def square(points: Sequence[Flat], margin: float) -> list[Range]:
    """Ranges of one length around the points, wider by the share `margin` on each side."""
    spans = [(min(axis), max(axis)) for axis in zip(*points, strict=True)]
    width = max(high - low for low, high in spans) or 2
    reach = max(width * (0.5 + margin), *(abs(low) * 1e-9 for low, _ in spans))
    return [((low + high) / 2 - reach, (low + high) / 2 + reach) for low, high in spans]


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
    if width <= distance * rational(_NARROWEST):
        margin = max(fmpq(_LEAST_MARGIN), distance * fmpq(1, 10**6))
        return low - margin, high + margin
    below, above = (width * fmpq(1, 5 if is_closed else 2) for is_closed in closed)
    return low - below, high + above


def window_around(points: Sequence[Point], box: Box = ((None, None),) * 2) -> list[Span]:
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


def tripled(span: Span) -> Span:
    """A span with as much again on either side."""
    low, high = span
    return 2 * low - high, 2 * high - low


def widened(limits: Limits, other: Limits | None) -> Limits:
    return limits if other is None else (min(limits[0], other[0]), max(limits[1], other[1]))
