"""Forward substitution by hand: each unknown is picked among the values that the earlier picks leave."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import Any

import ipywidgets
import sympy

from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.display.blocks import AT_MOST, EQUALS, Block, Grid, Math, Paragraph, Sign, cut, joined
from tropsym.display.reports.algebra import point_formula, with_decimal
from tropsym.display.style import Style
from tropsym.explorer.pane import caption, set_visible
from tropsym.optimization.solution import Solution

_OR, _BELOW = Sign("  or  ", r"\ \text{ or }\ "), Sign(" < ", "<")
_STOPS = 20
# A slider cannot be without options, even while it is hidden.
_NO_STOPS = (("", 0),)
# How far a slider goes where the bounds are open: this far in plus, and by this factor in times.
_REACH = 10
_ROUND_FACTORS = [sympy.Rational(tenths, 10) for tenths in (10, 15, 20, 30, 50, 70)]


class Picker:
    """The stops of a slider are exact numbers, and the bounds themselves are among them."""

    def __init__(self, unknowns: Sequence[TropicalSymbol], on_pick: Callable[[], None]) -> None:
        self._on_pick = on_pick
        self._solution: Solution | None = None
        self._wanted: dict[TropicalSymbol, sympy.Expr] = {}
        self._is_settling = False
        self._ranges: dict[TropicalSymbol, sympy.Set] = {}
        self.point: dict[TropicalSymbol, sympy.Expr] = {}
        self._sliders = {
            x: ipywidgets.SelectionSlider(
                options=_NO_STOPS, description=f"Pick {caption(x)}", layout={"width": "19rem"}
            )
            for x in unknowns
        }
        for x, slider in self._sliders.items():
            slider.observe(partial(self._picked, x), "value")
        self.widget = ipywidgets.VBox(list(self._sliders.values()))

    @property
    def has_choice(self) -> bool:
        return self._solution is not None and not self._solution.is_unique

    def follow(self, solution: Solution | None) -> None:
        """Offer the optimal points of another solution, as near as can be to what was picked before."""
        self._solution = solution if solution is not None and solution.attained else None
        self._settle()

    def blocks(self, style: Style) -> list[Block]:
        if self._solution is None or not self.point:
            return []
        if not self.has_choice:
            return [Paragraph("It is attained only at ", point_formula(self.point), ".")]
        solution = self._solution
        lines = (
            [_between(x, solution.interval(x)), _between(x, values), with_decimal(self.point[x])]
            for x, values in self._ranges.items()
        )
        shown, rest = cut(lines, len(self._ranges), "unknown", style)
        header = ["over all solutions", "given the picks above", "picked"]
        return [Paragraph("The unknowns take these ordinary values:"), Grid(header, shown), *rest]

    def _picked(self, x: TropicalSymbol, change: Any) -> None:
        if not self._is_settling:
            self._wanted[x] = change.new
            self._settle()
            self._on_pick()

    def _settle(self) -> None:
        self._is_settling = True
        try:
            self.point, self._ranges = {}, {}
            for x, slider in self._sliders.items():
                stops = self._choose(x, self._solution) if self._solution is not None else []
                slider.disabled = len(stops) < 2
                set_visible(slider, self.has_choice and bool(stops))
                options = tuple((_readout(stop), stop) for stop in stops) or _NO_STOPS
                with slider.hold_sync():
                    if slider.options != options:
                        slider.options = options
                    slider.index = stops.index(self.point[x]) if stops else 0
        finally:
            self._is_settling = False

    def _choose(self, x: TropicalSymbol, solution: Solution) -> list[sympy.Expr]:
        values = self._ranges[x] = solution.interval(x, self.point if self.has_choice else None)
        stops = _stops(solution.semifield, values)
        wanted = self._wanted.get(x)
        if wanted is None or wanted in stops:
            self.point[x] = stops[len(stops) // 2] if wanted is None else wanted
        else:
            self.point[x] = min(stops, key=lambda stop: abs((stop - wanted).evalf()))
        return stops


def _readout(value: sympy.Expr) -> str:
    text = unicode_text(value)
    return text if len(text) <= 8 else f"≈ {value.evalf(4)}"


def _between(x: TropicalSymbol, values: sympy.Set) -> Math:
    if len(parts := _connected(values)) > 1:
        return joined((_between(x, part) for part in parts), _OR)
    if values.is_FiniteSet:
        return Math(x, EQUALS, *values.args)
    below = (values.start, _BELOW if values.left_open else AT_MOST) * values.start.is_finite
    above = (_BELOW if values.right_open else AT_MOST, values.end) * values.end.is_finite
    return Math(*below, x, *above) if below or above else Math(x, " arbitrary")


def _connected(values: sympy.Set) -> list[sympy.Set]:
    """The points and the intervals that make up a set, from left to right."""
    parts = values.args if values.is_Union else [values]
    split = (map(sympy.FiniteSet, part.args) if part.is_FiniteSet else [part] for part in parts)
    return sorted(chain.from_iterable(split), key=lambda part: part.inf.evalf(30))


def _stops(semifield: Semifield, values: sympy.Set) -> list[sympy.Expr]:
    """The closed ends of each interval, and round numbers between them, in increasing order."""
    if len(parts := _connected(values)) > 1:
        return [stop for part in parts for stop in _stops(semifield, part)]
    if values.is_FiniteSet:
        return list(values.args)
    first, last = ([end] * (end not in semifield.ends) for end in (values.start, values.end))
    ten = semifield(_REACH)
    anchor = semifield(next(iter(first + last), semifield.one))
    low, high = (first or [(anchor / ten).conventional()])[0], (last or [(anchor * ten).conventional()])[0]

    def is_below(a: sympy.Expr, b: sympy.Expr) -> bool:
        return bool(semifield(a) < semifield(b) if semifield.direction > 0 else semifield(a) > semifield(b))

    inner = [
        stop
        for stop in _round_numbers(semifield, *(sympy.Rational(end.evalf(30)) for end in (low, high)))
        if all(is_below(end, stop) for end in first) and all(is_below(stop, end) for end in last)
    ]
    return [*first * (not values.left_open), *inner, *last * (not values.right_open)]


def _round_numbers(semifield: Semifield, low: sympy.Rational, high: sympy.Rational) -> list[sympy.Expr]:
    """From `low` to `high` in even steps, or decade by decade over a wide range in the times semifields."""
    if high <= low:
        return []
    if semifield.is_multiplicative and high > _REACH * low:
        decades = range(_magnitude(low), _magnitude(high) + 1)
        factors = _ROUND_FACTORS if len(decades) <= _STOPS // 3 else _ROUND_FACTORS[:1]
        found = [f * sympy.Integer(10) ** k for k in decades[:: 1 + len(decades) // _STOPS] for f in factors]
    else:
        least = (high - low) / _STOPS
        unit = sympy.Integer(10) ** _magnitude(least)
        step = next(f * unit for f in (1, 2, 5, 10, 20) if f * unit >= least)
        found = [k * step for k in range(low // step, high // step + 1)]
    return [number for number in found if low <= number <= high]


def _magnitude(number: sympy.Rational) -> int:
    return math.floor(math.log10(number.p) - math.log10(number.q))
