"""Numeric entries as exact weights: elements of an ordered group in which ⊕ is always the maximum."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from statistics import median_low
from typing import Any, TypeAlias

import sympy
from flint import fmpq

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.combinations import added, integer_log, scaled
from tropsym.arithmetic.numerals import rational
from tropsym.arithmetic.real import FLOAT_ACCURACY, Scalar, approximate, from_parts, from_sympy, whole

Weight: TypeAlias = Any
"""An element of a `Scale`, or None for 𝟘."""

# Wide enough to absorb the rounding in a sum of thousands of floats, too.
_SLACK = 10 * FLOAT_ACCURACY
# Beyond any sum of floats that `approximate` gives, so that such an entry is never ruled in or out.
_UNKNOWN = 1e200
# Below this level a difference of two logarithms would lose too many digits.
_NEAR_ONE = 1e-3
_SAMPLED = 15


@dataclass(frozen=True)
class Scale:
    """An ordered group, with its isomorphism into the levels."""

    one: Weight
    times: Callable[[Weight, Weight], Weight]
    inverse: Callable[[Weight], Weight]
    level: Callable[[Weight], Scalar]
    enclosure: Callable[[Weight], tuple[float, float]]
    """Floats below and above the level."""


def _enclose_level(level: Scalar) -> tuple[float, float]:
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
    return from_parts(added(integer_log(int(ratio.p)), scaled(integer_log(int(ratio.q)), -1)))


LEVELS = Scale(0, operator.add, operator.neg, whole, _enclose_level)
RATIOS = Scale(fmpq(1), operator.mul, lambda ratio: 1 / ratio, _level_of_ratio, _enclose_ratio)
"""Rational entries of the times semifields, which multiply much faster than their logarithms add."""


class Weights:
    """A matrix of weights on one scale. Entry (i, j) weighs the arc i → j."""

    def __init__(self, scale: Scale, rows: Iterable[Iterable[Weight]]) -> None:
        self.scale = scale
        self.rows = tuple(map(tuple, rows))

    @classmethod
    def of(cls, semifield: Semifield, cells: Sequence[Sequence[sympy.Expr]]) -> Weights | None:
        """The weights of rational numbers and tropical constants, and None if there are symbols."""
        entries = [cell for row in cells for cell in row if isinstance(cell, TropicalExpr)]
        if not all(isinstance(entry, TropicalConstant) and entry.value.is_number for entry in entries):
            return None
        by_ratio = semifield.is_multiplicative and all(
            e.level is None or e.value.is_Rational for e in entries
        )

        def weight(cell: sympy.Expr) -> Weight:
            if isinstance(cell, TropicalConstant):
                if cell.level is None or not by_ratio:
                    return cell.level
                cell = cell.value
            if by_ratio:
                return fmpq(cell.p, cell.q) ** semifield.direction
            if semifield.is_multiplicative:
                return semifield.level_of(cell)
            return from_sympy(cell) * semifield.direction

        return cls(RATIOS if by_ratio else LEVELS, (map(weight, row) for row in cells))

    def value(self, semifield: Semifield, weight: Weight) -> sympy.Expr:
        """The ordinary value of a weight."""
        if weight is not None and self.scale is RATIOS:
            return rational(weight**semifield.direction)
        return semifield.value_at(weight)

    def constant(self, semifield: Semifield, weight: Weight) -> TropicalConstant:
        if weight is None:
            return semifield.zero
        return TropicalConstant.at_level(semifield, self.scale.level(weight), self.value(semifield, weight))

    def mapped(self, function: Callable[[Weight], Weight], scale: Scale | None = None) -> Weights:
        """The function of each weight but 𝟘."""
        rows = ((None if weight is None else function(weight) for weight in row) for row in self.rows)
        return Weights(scale or self.scale, rows)

    @cached_property
    def levels(self) -> Weights:
        return self if self.scale is LEVELS else self.mapped(self.scale.level, LEVELS)

    @cached_property
    def array(self) -> Any:
        import numpy as np

        return np.array(self.rows, dtype=object)

    def enclosures(self) -> tuple[Any, Any]:
        """NumPy arrays of floats below and above the levels."""
        import numpy as np

        enclose, absent = self.scale.enclosure, (-math.inf, -math.inf)
        ends = np.array([[absent if w is None else enclose(w) for w in row] for row in self.rows])
        return ends[..., 0].copy(), ends[..., 1].copy()

    @cached_property
    def relative_enclosures(self) -> tuple[Any, Any]:
        """The enclosures after division by a typical weight, in which floats tell 10⁴⁰ + 1 from 10⁴⁰ + 2."""
        present = [weight for row in self.rows for weight in row if weight is not None] or [self.scale.one]
        typical = median_low(present[:: len(present) // _SAMPLED + 1])
        return self.mapped(partial(self.scale.times, self.scale.inverse(typical))).enclosures()


def on_one_scale(first: Weights, second: Weights) -> tuple[Weights, Weights]:
    return (first, second) if first.scale is second.scale else (first.levels, second.levels)


def greater(first: Weight, second: Weight) -> Weight:
    """⊕ of two weights."""
    return second if first is None or (second is not None and second > first) else first
