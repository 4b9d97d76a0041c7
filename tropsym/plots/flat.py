"""Flat coordinates, in which tropical lines are straight, and marks at points.

They are the ordinary coordinates in the plus semifields, and their logarithms in the times semifields.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import sympy
from flint import fmpq

from tropsym.algebra.expression import ordinary
from tropsym.algebra.semifield import Semifield
from tropsym.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Flat = Sequence[float]
Range = tuple[float, float]

MOST_LARGE_DOTS = 50
# matplotlib's ticks overflow on numbers near the largest float.
_LARGEST = 1e100


def rational(number: float) -> fmpq:
    return fmpq(*number.as_integer_ratio())


def square(points: Sequence[Flat], margin: float) -> list[Range]:
    """Ranges of one length around the points, wider by the share `margin` on each side."""
    spans = [(min(axis), max(axis)) for axis in zip(*points, strict=True)]
    size = max(high - low for low, high in spans) or 2
    reach = max(size * (0.5 + margin), *(abs(low) * 1e-9 for low, _ in spans))
    return [((low + high) / 2 - reach, (low + high) / 2 + reach) for low, high in spans]


def given_range(semifield: Semifield, given: Any, name: str) -> Range | None:
    if given is None:
        return None
    if isinstance(given, Iterable) and len(ends := [flat(semifield, ordinary(end)) for end in given]) == 2:
        low, high = ends
        if low < high:
            return low, high
    raise InputError(f"{name} is a pair (low, high) of ordinary numbers with low < high, not {given!r}.")


def floats(point: Sequence[Any]) -> tuple[float, ...]:
    try:
        return tuple(map(float, point))
    except TypeError:
        raise InputError(f"A picture needs numbers, not {point}. Give the symbols values first.") from None


def flat(semifield: Semifield, value: sympy.Expr) -> float:
    (number,) = floats([value])
    if not (1 / _LARGEST if semifield.is_multiplicative else -_LARGEST) < number < _LARGEST:
        raise InputError(f"{sympy.N(value, 3)} lies beyond the axes that can be drawn in {semifield.name}.")
    return math.log(number) if semifield.is_multiplicative else number


def unflat(semifield: Semifield, point: Flat) -> Flat:
    if not semifield.is_multiplicative:
        return point
    if max(map(abs, point)) > 2 * math.log(_LARGEST):
        raise InputError("The values are too large or too small to be drawn. Choose a narrower xlim.")
    return [math.exp(entry) for entry in point]


def dots(ax: Axes, points: Sequence[Sequence[Any]], **style: Any) -> None:
    if points:
        size = 6 if len(points) <= MOST_LARGE_DOTS else 2.5
        style = {"marker": "o", "linestyle": "", "markersize": size, "zorder": 3, **style}
        ax.plot(*zip(*map(floats, points), strict=True), **style)


def note(ax: Axes, text: str, point: Sequence[Any], offset: tuple[float, float], **style: Any) -> None:
    x, y = floats(point)
    ax.annotate(text, (x, y), xytext=offset, textcoords="offset points", zorder=5, **style)
