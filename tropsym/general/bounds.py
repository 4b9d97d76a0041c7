"""Bounds of a vector, or of a scalar by formulas of any size."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import sympy

from tropsym.algebra.anysize import AnySizeResult, has_any_size
from tropsym.algebra.bounds import Bounds, read_bounds
from tropsym.algebra.expansion import as_symbols
from tropsym.algebra.nodes import TropicalPow, is_zero
from tropsym.algebra.points import ByUnknown
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.protocols import name_of, substitutions
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.exact import is_value
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError
from tropsym.general.evaluation import Evaluation
from tropsym.general.formula import Formula, holds, names_of
from tropsym.general.givens import read_sizes, read_values
from tropsym.general.matrices import MatrixExpr, MatrixSymbol, Ones, as_matrix, shape_text
from tropsym.matrices import TropicalMatrix


class GeneralBounds(AnySizeResult, Bounds):
    """lower ≤ variable ≤ upper. An open side is the scalar 𝟘 below, and None above."""

    @property
    def constraints(self) -> tuple[Any, ...]:
        if not isinstance(self.variable, MatrixExpr):
            return super().constraints
        x, lower, upper = self.variable, self.lower, self.upper
        return (*([] if is_zero(lower) else [x >= lower]), *([] if upper is None else [x <= upper]))

    def without(self, unknown: Any) -> GeneralBounds:
        """With the sides open in which this unknown stands."""
        lower, upper = (
            None if side is None or holds(side, names_of([unknown])) else side for side in self.sides
        )
        return GeneralBounds(self.variable, self.semifield.zero if lower is None else lower, upper)

    def subs(self, old: Any = None, new: Any = None, *, simultaneous: bool = True, **given: Any) -> Bounds:
        """Substitute in both sides, always at once. The inverse of an empty sum becomes an open side."""
        values = substitutions(old, new, given)
        return self.evaluated(Evaluation(read_values(self.semifield, values, self._parts)))

    def at_size(self, sizes: Any) -> Bounds:
        return self.evaluated(Evaluation(read_sizes(self.semifield, sizes, self._parts), entries=True))

    def evaluated(self, evaluate: Evaluation) -> Bounds:
        x, (lower, upper) = self.variable, self.sides
        if isinstance(upper, TropicalPow) and upper.exp.is_negative and is_zero(evaluate(upper.base)):
            upper = None
        lower, upper = evaluate(lower), None if upper is None else evaluate(upper)
        if isinstance(upper, TropicalMatrix) and any(map(is_zero, upper)):
            raise InputError(
                f"The upper bound {unicode_text(self.upper)} of {x} is right only where it has no entry 𝟘."
            )
        if isinstance(x, MatrixExpr) and (size := evaluate(x.shape[0])) != 1:
            x = MatrixSymbol(x.semifield, x.name, size, 1)
        return (GeneralBounds if has_any_size(x, lower, upper) else Bounds)(x, lower, upper)

    @property
    def sides(self) -> list[Any]:
        """The two bounds, with a known matrix as a formula."""
        return [
            as_matrix(self.semifield, side) if isinstance(side, TropicalMatrix) else side for side in self
        ]

    @property
    def _parts(self) -> list[Any]:
        return [part for part in (self.variable, *self.sides) if part is not None]


def read_box(semifield: Semifield, bounds: Any) -> ByUnknown[GeneralBounds]:
    """The unknowns with their bounds, from a mapping, a list of symbols, or one symbol."""
    if isinstance(bounds, sympy.Basic):
        bounds = [bounds]
    if isinstance(bounds, str | set | frozenset) or not isinstance(bounds, Iterable):
        raise InputError(
            f"bounds is a mapping such as {{x: (g, h)}} or a list of unknowns, not {mentioned(bounds)}."
        )
    box: ByUnknown[GeneralBounds] = ByUnknown()
    for key, pair in bounds.items() if isinstance(bounds, Mapping) else ((key, None) for key in bounds):
        sides: tuple[Any, ...]
        if isinstance(key, MatrixSymbol) and key.shape[1] == 1:
            semifield.require_same(key.semifield)
            x, sides = key, _vector_sides(key, pair)
        elif isinstance(key, Formula):
            raise InputError(
                f"An unknown is a scalar symbol or a column from vector_symbol, not {unicode_text(key)}."
            )
        else:
            (x,) = as_symbols(semifield, [key])
            sides = tuple(pair if isinstance(pair, Bounds) else read_bounds(x, pair))
        if name_of(x) in map(name_of, box):
            raise InputError(f"The unknown {x} is named twice.")
        box[x] = GeneralBounds(x, *sides)
    return box


def _vector_sides(x: MatrixSymbol, pair: Any) -> tuple[Any, Any]:
    """A scalar bounds every entry."""
    semifield = x.semifield
    if pair is not None and (not isinstance(pair, tuple | list | Bounds) or len(tuple(pair)) != 2):
        raise InputError(
            f"The bounds of {x} are a pair (g, h), with None for an open side, not {mentioned(pair)}."
        )

    def column(side: Any, end: Any) -> MatrixExpr | None:
        is_zero_below = side is semifield.zero and end is semifield.ends[0]
        if side is None or is_zero_below or (is_value(side) and side == end):
            return None
        vector = side * Ones(semifield, x.shape[0]) if is_value(side) else as_matrix(semifield, side)
        if vector.shape != x.shape:
            raise InputError(
                f"{x} is {shape_text(x)}, but its bound {unicode_text(vector)} is {shape_text(vector)}."
            )
        return vector

    lower, upper = map(column, pair or (None, None), semifield.ends)
    return semifield.zero if lower is None else lower, upper
