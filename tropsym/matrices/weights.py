"""Numeric entries as the exact weights of a graph, for which ⊕ is always the maximum."""

from __future__ import annotations

import operator
from functools import cache
from typing import Any

import sympy
from flint import fmpq

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.numerals import rational
from tropsym.arithmetic.real import from_sympy
from tropsym.graphs.graph import Graph, mapped
from tropsym.graphs.scales import LEVELS, RATIOS, Scale, Weight
from tropsym.matrices.cells import WHOLE_FLOATS, Cells


def weights_of(semifield: Semifield, cells: Cells) -> Graph | None:
    """The weights of rational numbers and tropical constants, and None if there are symbols."""
    rows, width = cells
    plain = Graph(LEVELS, rows, width)
    if not semifield.is_multiplicative and plain.kinds <= {int}:
        return plain if semifield.direction > 0 else plain.mapped(operator.neg)
    entries = [cell for cell in plain.weights() if isinstance(cell, TropicalExpr)]
    if not all(isinstance(entry, TropicalConstant) and entry.value.is_number for entry in entries):
        return None
    by_ratio = semifield.is_multiplicative and all(entry.value.is_Rational for entry in entries)

    @cache
    def of_number(number: Any) -> Weight:
        if by_ratio:
            return fmpq(number.numerator, number.denominator) ** semifield.direction
        if semifield.is_multiplicative:
            return semifield.level_of(rational(number) if type(number) is int else number)
        return (number if type(number) is int else from_sympy(number)) * semifield.direction

    def weight(cell: Any) -> Weight:
        if isinstance(cell, TropicalConstant):
            return of_number(cell.value) if by_ratio else cell.level
        return of_number(cell)

    return Graph(RATIOS if by_ratio else LEVELS, mapped(rows, weight), width)


def whole_weights(semifield: Semifield, given: Any) -> Graph | None:
    """The weights of a plain NumPy table of small integers and 𝟘, read at once. None for anything else."""
    kind = type(given)
    if (kind.__module__, kind.__name__) != ("numpy", "ndarray") or semifield.is_multiplicative:
        return None
    if given.ndim != 2 or not given.size or not (given.dtype.kind in "iu" or given.dtype == float):
        return None
    levels = given.astype(float) * semifield.direction
    is_whole = (abs(levels) < WHOLE_FLOATS) & (levels == levels.round())
    return Graph.of_whole_numbers(levels, 1) if (is_whole | (levels == float("-inf"))).all() else None


def value_of(semifield: Semifield, scale: Scale, weight: Weight) -> sympy.Expr:
    """The ordinary value of a weight."""
    return rational(weight**semifield.direction) if scale is RATIOS else semifield.value_at(weight)


def constant_of(semifield: Semifield, scale: Scale, weight: Weight) -> TropicalConstant:
    return TropicalConstant.at_level(semifield, scale.level(weight), value_of(semifield, scale, weight))
