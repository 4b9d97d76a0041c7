"""What weights are: exact real numbers that add along a path, or fractions that multiply."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

from flint import fmpq

from tropsym.arithmetic.combinations import rational_log
from tropsym.arithmetic.real import FLOAT_ACCURACY, Scalar, approximate, from_parts, whole

Weight: TypeAlias = Any
"""An element of a `Scale`."""

# Wide enough to absorb the rounding in a sum of thousands of floats, too.
_SLACK = 10 * FLOAT_ACCURACY
# Beyond any sum of floats that `approximate` gives, so that such an entry is never ruled in or out.
_UNKNOWN = 1e200
# Below this level a difference of two logarithms would lose too many digits.
_NEAR_ONE = 1e-3


@dataclass(frozen=True)
class Scale:
    """An ordered group, with its embedding in the real numbers. The image of a weight is its *level*."""

    one: Weight
    times: Callable[[Weight, Weight], Weight]
    inverse: Callable[[Weight], Weight]
    level: Callable[[Weight], Scalar]
    enclosure: Callable[[Weight], tuple[float, float]]
    """Floats below and above the level."""


def enclose_level(level: Scalar) -> tuple[float, float]:
    value = approximate(level)
    return (-_UNKNOWN, _UNKNOWN) if math.isnan(value) else _widened(value)


def _widened(value: float) -> tuple[float, float]:
    return value - abs(value) * _SLACK, value + abs(value) * _SLACK


def _enclose_ratio(ratio: fmpq) -> tuple[float, float]:
    top, bottom = math.log(int(ratio.p)), math.log(int(ratio.q))
    if abs(top - bottom) < _NEAR_ONE and not math.isnan(excess := approximate(ratio - 1)):
        return _widened(math.log1p(excess))
    return top - bottom - (top + bottom) * _SLACK, top - bottom + (top + bottom) * _SLACK


@lru_cache(maxsize=16384)
def _level_of_ratio(ratio: fmpq) -> Scalar:
    return from_parts(rational_log(int(ratio.p), int(ratio.q)))


LEVELS = Scale(0, operator.add, operator.neg, whole, enclose_level)
RATIOS = Scale(fmpq(1), operator.mul, lambda ratio: 1 / ratio, _level_of_ratio, _enclose_ratio)
"""Positive fractions, which multiply much faster than their logarithms add."""
