"""Pictures of what is no polynomial: a quotient, or a minimum with its parameter in an exponent."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.constraints import Constraint
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalAdd, TropicalSymbol
from tropsym.algebra.protocols import name_of
from tropsym.arithmetic.real import Scalar
from tropsym.errors import InputError
from tropsym.optimization.problem import Problem
from tropsym.plots.canvas import GREY, INK, axes, legend
from tropsym.plots.graph import corners
from tropsym.plots.regions import SIZE, level_lines, vertices
from tropsym.plots.scene import Scene, View
from tropsym.plots.window import Limits, around, level_at, limits_of, widened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# More than there are pixels, so that no corner looks cut.
_SAMPLES = {1: 2001, 2: 301}
_ORDINARY_REACH = 5.0


def draw_sampled(
    f: TropicalExpr,
    symbols: Sequence[sympy.Symbol],
    view: View,
    ax: Axes | None,
    conditions: Sequence[Constraint] = (),
) -> Axes:
    import numpy as np

    semifield = f.semifield
    # An exponent is an ordinary number of either sign, also where the elements are positive.
    logs = [semifield.is_multiplicative and isinstance(symbol, TropicalSymbol) for symbol in symbols]
    limits = [
        given or widened(_window(f, symbols, axis), keep)
        for axis, given, keep in zip(range(len(symbols)), (view.xlim, view.ylim), view.keep, strict=False)
    ]
    steps = [
        (np.geomspace if log else np.linspace)(low, high, _SAMPLES[len(symbols)])
        for log, (low, high) in zip(logs, limits, strict=True)
    ]
    grid = np.meshgrid(*steps)
    allowed = np.full(grid[0].shape, True)
    for relation in (*(c.conventional() for c in conditions), *_assumed(symbols)):
        allowed &= _evaluated(relation, symbols, grid)
    values = np.where(allowed, _evaluated(f.conventional(), symbols, grid), np.nan)
    values[~np.isfinite(values) | (semifield.is_multiplicative & (values <= 0))] = np.nan
    if np.isnan(values).all():
        raise InputError("There is no value to draw in this window. Choose another with xlim=(low, high).")
    if len(symbols) == 1:
        extremes = (level_at(semifield, float(value)) for value in (np.nanmin(values), np.nanmax(values)))
        heights = limits_of(semifield, around(extremes, closed=(True, True)))
        limits.append(view.ylim or widened(heights, view.keep[1]))

    ax = axes(ax) if len(symbols) == 1 else axes(ax, size=SIZE)
    view.frame(ax, semifield, limits[0], limits[1], "xy" if logs[0] else "y")
    ax.set(xlabel=view.label(symbols[0]), ylabel=view.label(*(symbols[1:] or view.height)))
    if len(symbols) == 1:
        ax.plot(steps[0], values, color=INK, linewidth=2.6, gid="envelope")
        if (~allowed).sum() > 1:
            style: dict[str, Any] = {"color": GREY, "alpha": 0.16, "linewidth": 0, "gid": "infeasible"}
            ax.fill_between(steps[0], *limits[1], where=list(~allowed), label="not allowed", **style)
    else:
        flat = np.log(values) if semifield.is_multiplicative else values
        ax.pcolormesh(
            steps[0],
            steps[1],
            flat,
            cmap="Blues",
            vmax=2 * np.nanmax(flat) - np.nanmin(flat),
            rasterized=True,
        )
        level_lines(ax, semifield, steps[0], steps[1], flat)
    legend(ax)
    return ax


def _evaluated(expr: Any, symbols: Sequence[sympy.Symbol], grid: Sequence[Any]) -> Any:
    import numpy as np

    # lambdify writes source code, which users' names must not reach.
    dummies = {name_of(symbol): sympy.Dummy() for symbol in symbols}
    with sympy.evaluate(False):
        anonymous = expr.xreplace({symbol: dummies[name_of(symbol)] for symbol in expr.free_symbols})
    with np.errstate(all="ignore"):
        return sympy.lambdify(list(dummies.values()), anonymous, "numpy")(*grid)


def _assumed(symbols: Sequence[sympy.Symbol]) -> list[Any]:
    """The formula was derived under the signs that were declared, and need not hold elsewhere."""
    signs = {"positive": ">", "nonnegative": ">=", "negative": "<", "nonpositive": "<="}
    return [
        sympy.Rel(symbol, 0, relation, evaluate=False)
        for symbol in symbols
        for name, relation in signs.items()
        if not isinstance(symbol, TropicalSymbol) and getattr(symbol, f"is_{name}")
    ]


def _window(f: TropicalExpr, symbols: Sequence[sympy.Symbol], axis: int) -> Limits:
    """It holds the corners of those sums within f that are polynomials."""
    symbol = symbols[axis]
    if not isinstance(symbol, TropicalSymbol):
        return -_ORDINARY_REACH * (not symbol.is_nonnegative), _ORDINARY_REACH * (not symbol.is_nonpositive)
    levels: list[Scalar] = []
    for part in f.atoms(TropicalAdd):
        with suppress(InputError):
            scene = Scene(Problem(part, symbols))
            levels += corners(scene) if len(symbols) == 1 else [point[axis] for point in vertices(scene)]
    return limits_of(f.semifield, around(levels))
