"""A solution in closed form: each unknown as a formula in the parameters and the unknowns before it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import sympy

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.claims import Claim
from tropsym.algebra.constraints import Equation
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import Frame, fresh_symbol
from tropsym.algebra.nodes import TropicalAdd, TropicalSymbol, is_zero
from tropsym.algebra.points import ByUnknown
from tropsym.polyhedra.quantifiers import Branch
from tropsym.polyhedra.systems import Strict
from tropsym.reasoning.piecewise import by_conditions


@dataclass(frozen=True)
class Recipe:
    """Where `condition` holds, these `steps` give a solution: each names a symbol and its value."""

    condition: Claim
    steps: tuple[tuple[TropicalSymbol, TropicalExpr], ...]

    @classmethod
    def within(cls, condition: Claim, bounds: Iterable[Bounds]) -> Self:
        return cls(condition, tuple((each.variable, _value_within(each)) for each in bounds))

    @classmethod
    def of(cls, frame: Frame, branch: Branch) -> Self:
        """Auxiliary columns are steps too, under names of their own."""
        bases = list(frame.bases)
        for column, base in enumerate(bases):
            if isinstance(base, TropicalAdd):
                bases[column] = fresh_symbol(frame.semifield, "u", bases)
        frame = replace(frame, bases=tuple(bases))
        steps = []
        for each in branch.ranges:
            bounds = frame.bounds(each.column, each.below, each.above)
            is_open = any(isinstance(fact, Strict) for fact in each.below or each.above)
            steps.append((bounds.variable, _value_inside(bounds) if is_open else _value_within(bounds)))
        return cls(frame.claim(branch.system), tuple(steps))

    @property
    def equations(self) -> list[Equation]:
        return [Equation.unevaluated(x.semifield, x, value) for x, value in self.steps]

    def values(self, known: Mapping[TropicalSymbol, TropicalExpr]) -> dict[TropicalSymbol, TropicalExpr]:
        """Each value with all earlier ones put in."""
        found = dict(known)
        for x, value in self.steps:
            found[x] = value.xreplace(found)
        return found


def as_point(
    unknowns: Sequence[TropicalSymbol], options: Sequence[tuple[Claim, Mapping[TropicalSymbol, TropicalExpr]]]
) -> ByUnknown[sympy.Expr]:
    """Ordinary formulas for the unknowns, from values under conditions of which one is sure to hold."""
    point: ByUnknown[sympy.Expr] = ByUnknown()
    for x in unknowns:
        *earlier, (last, _) = [(values[x].conventional(), condition) for condition, values in options]
        is_one = all(value == last for value, _ in earlier)
        point[x] = last if is_one else by_conditions([*earlier, (last, sympy.true)])
    return point


def _value_within(bounds: Bounds) -> TropicalExpr:
    return (bounds.upper or bounds.semifield.one) if is_zero(bounds.lower) else bounds.lower


def _value_inside(bounds: Bounds) -> TropicalExpr:
    """A value that is at neither end, unless they meet."""
    semifield, lower, upper = bounds.semifield, bounds.lower, bounds.upper
    step = semifield(semifield.one.value + 1) ** semifield.direction
    if upper is None:
        return lower * step
    return upper / step if is_zero(lower) else (lower * upper) ** sympy.S.Half
