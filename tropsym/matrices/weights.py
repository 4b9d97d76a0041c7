"""Numeric entries as the exact weights of a graph, for which ⊕ is always the maximum."""

from __future__ import annotations

import operator
from functools import cache
from itertools import chain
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
from tropsym.matrices.cells import Cells


def weights_of(semifield: Semifield, cells: Cells) -> Graph | None:
    """The weights of rational numbers and tropical constants, and None if there are symbols."""
    rows, width = cells
    given = list(chain.from_iterable(map(dict.values, rows)))
    if not semifield.is_multiplicative and set(map(type, given)) <= {int}:
        return Graph(LEVELS, rows if semifield.direction > 0 else mapped(rows, operator.neg), width)
    entries = [cell for cell in given if isinstance(cell, TropicalExpr)]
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


def value_of(semifield: Semifield, scale: Scale, weight: Weight) -> sympy.Expr:
    """The ordinary value of a weight."""
    return rational(weight**semifield.direction) if scale is RATIOS else semifield.value_at(weight)


def constant_of(semifield: Semifield, scale: Scale, weight: Weight) -> TropicalConstant:
    return TropicalConstant.at_level(semifield, scale.level(weight), value_of(semifield, scale, weight))
