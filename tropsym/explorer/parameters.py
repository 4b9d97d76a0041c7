"""Sliders for the parameters, which hold floats but stand for exact numbers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import ipywidgets
import sympy

from tropsym.algebra.constraints import Constraint, Equation, Statement
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.symbols import ordinary_symbol, tropical_symbols
from tropsym.arithmetic.exact import exact
from tropsym.errors import InputError, OperationError, TropsymError
from tropsym.explorer.pane import caption
from tropsym.optimization.problem import Problem
from tropsym.optimization.solution import minimize
from tropsym.plots.problems import Values, named, read_values

_REACH = 5
_MOST_STOPS = 400


class ParameterSlider:
    def __init__(self, symbol: sympy.Symbol, start: sympy.Expr, stops: Sequence[sympy.Expr]) -> None:
        self._start = start
        self._low, high, self._step = stops
        self.widget = ipywidgets.FloatSlider(
            value=float(start),
            min=float(self._low),
            max=float(high),
            step=float(self._step),
            description=caption(symbol),
            readout_format="",  # as many decimals as the value has
            layout={"width": "19rem"},
        )

    @property
    def value(self) -> sympy.Expr:
        """The browser counts steps in floats, and sends 0.30000000000000004 for the third of 1/10."""
        shown = self.widget.value
        if shown == float(self._start):
            return self._start
        steps = (shown - float(self._low)) / float(self._step)
        return self._low + round(steps) * self._step if abs(steps - round(steps)) < 1e-9 else exact(shown)


def sliders(
    problem: Problem, conditions: Sequence[Constraint], at: Any, ranges: Any
) -> dict[sympy.Symbol, ParameterSlider]:
    """One for each parameter. Unless the user says otherwise they start where the conditions hold."""
    if ranges is not None and not isinstance(ranges, Mapping):
        raise InputError(
            f"ranges maps parameters to (low, high), as in ranges={{a: (0, 5)}}, not {ranges!r}."
        )
    given = {named(key, problem.parameters, "ranges"): ends for key, ends in (ranges or {}).items()}
    stops = {symbol: _read_range(problem, symbol, ends) for symbol, ends in given.items()}
    chosen = read_values(problem.semifield, at, problem.parameters)
    starts = {}
    for index, symbol in enumerate(problem.parameters):
        start = sympy.Integer(1 + index % 3) * (-1 if _signs(problem, symbol) == (True, False) else 1)
        low, high, step = stops.get(symbol, (start, start, 1))
        starts[symbol] = start if low <= start <= high else low + (high - low) // (2 * step) * step
    starts |= _meeting(problem, conditions, starts, chosen, stops) | chosen
    for symbol, start in starts.items():
        if not math.isfinite(float(start)) or not _is_allowed(problem, symbol, start):
            raise InputError(f"The slider of {symbol} cannot stand at {start}.")
        if symbol in stops and not stops[symbol][0] <= start <= stops[symbol][1]:
            raise InputError(f"{symbol} = {start} lies outside its range {given[symbol]}.")
    return {
        symbol: ParameterSlider(symbol, start, stops.get(symbol) or _range_around(problem, symbol, start))
        for symbol, start in starts.items()
    }


def _signs(problem: Problem, symbol: sympy.Symbol) -> tuple[bool, bool]:
    """Whether the parameter may be negative, and whether it may be positive."""
    semifield, declared = problem.semifield, ordinary_symbol(symbol)
    is_element = semifield.is_multiplicative and (
        isinstance(symbol, TropicalSymbol)
        or semifield(symbol) in (problem.tableau if problem.is_flat else problem.encoding()).frame.bases
    )
    return not (declared.is_nonnegative or is_element), not declared.is_nonpositive


def _is_allowed(problem: Problem, symbol: sympy.Symbol, value: sympy.Expr) -> bool:
    negative, positive = _signs(problem, symbol)
    if value == 0:
        is_in_times = isinstance(symbol, TropicalSymbol) and problem.semifield.is_multiplicative
        return (negative and positive) or (not is_in_times and ordinary_symbol(symbol).is_zero is None)
    return negative if value < 0 else positive


def _round_step(symbol: sympy.Symbol, width: sympy.Expr) -> sympy.Expr:
    """1 for an integer, and else the least power of ten that does not make too many stops."""
    if ordinary_symbol(symbol).is_integer:
        return sympy.S.One
    return sympy.Integer(10) ** math.ceil(math.log10(float(width) / _MOST_STOPS))


def _range_around(problem: Problem, symbol: sympy.Symbol, start: sympy.Expr) -> tuple[sympy.Expr, ...]:
    reach = sympy.Max(_REACH, sympy.ceiling(abs(start)))
    step = _round_step(symbol, 2 * reach)
    low, high = (sympy.floor((start + shift) / step) * step for shift in (-reach, reach))
    negative, positive = _signs(problem, symbol)
    while not (negative and positive) and 0 < abs(start) < step:
        step /= 10
    return low if negative else min(step, start), high if positive else max(-step, start), step


def _read_range(problem: Problem, symbol: sympy.Symbol, given: Any) -> tuple[sympy.Expr, ...]:
    with suppress(TypeError, ValueError, OverflowError, OperationError):
        low, high, *rest = map(exact, given)
        if -math.inf < float(low) < float(high) < math.inf:
            (step,) = rest or [_round_step(symbol, high - low)]
            if 0 < step <= high - low and all(_is_allowed(problem, symbol, end) for end in (low, high)):
                return low, high, step
    numbers = {(False, True): "positive numbers", (True, False): "negative numbers"}
    raise InputError(
        f"The range of {symbol} is (low, high) or (low, high, step), with low < high, in "
        f"{numbers.get(_signs(problem, symbol), 'finite numbers')}; it cannot be {given!r}."
    )


def _with_room(claim: Statement, room: TropicalExpr) -> Any:
    """The claim with each inequality made tighter by the factor `room`."""
    if not isinstance(claim, Constraint):
        return claim.func(claim.semifield, *(_with_room(part, room) for part in claim.constraints))
    return claim if isinstance(claim, Equation) else room * claim.lhs <= claim.rhs


def _meeting(
    problem: Problem,
    conditions: Sequence[Constraint],
    starts: Values,
    chosen: Values,
    stops: Mapping[sympy.Symbol, Sequence[sympy.Expr]],
) -> Values:
    """Values near `starts` that meet the conditions, with room to spare if possible: g = h is a dull box."""
    semifield = problem.semifield
    with suppress(TropsymError):
        left = [c for c in (each.subs(chosen) for each in conditions) if isinstance(c, Statement)]
        free = [s for s in tropical_symbols(*left) if s in starts]
        if not free:
            return {}
        box = {s: sympy.Interval(*stops[s][:2]) if s in stops else None for s in free}
        distance = semifield.sum((s / starts[s]) ** power for s in free for power in (1, -1))
        others = {s: value for s, value in starts.items() if s not in free}
        for room in semifield(2) ** semifield.direction, semifield.one:
            spared = [_with_room(c, room) for c in left]
            with suppress(TropsymError):
                point = dict(minimize(distance, box, subject_to=[c.subs(others) for c in spared]).point())
                tidy = {s: sympy.floor(10 * value + sympy.S.Half) / 10 for s, value in point.items()}
                fits = all(
                    _is_allowed(problem, s, v) and v in (box[s] or sympy.Reals) for s, v in tidy.items()
                )
                return tidy if fits and all(c.subs(others | tidy) is sympy.true for c in left) else point
    return {}
