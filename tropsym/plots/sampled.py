"""The graph of what is not piecewise linear, such as a minimum with its parameter in an exponent."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.symbols import ordinary_symbol
from tropsym.errors import InputError
from tropsym.plots.canvas import INFEASIBLE, INK, axes, legend
from tropsym.plots.coordinates import level_at
from tropsym.plots.scene import View
from tropsym.plots.window import Limits, around, limits_of, widened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# More than there are pixels, so that no corner looks cut.
_SAMPLES = 2001
_ORDINARY_REACH = 5.0


def draw_sampled(
    f: TropicalExpr, symbol: sympy.Symbol, view: View, ax: Axes | None, conditions: Sequence[Any] = ()
) -> Axes:
    import numpy as np

    semifield = f.semifield
    # An exponent is an ordinary number of either sign, also where the elements are positive.
    is_log = semifield.is_multiplicative and isinstance(symbol, TropicalSymbol)
    xlim = view.xlim or widened(_window(symbol), view.keep[0])
    steps = (np.geomspace if is_log else np.linspace)(*xlim, _SAMPLES)
    allowed = np.full(steps.shape, True)
    for relation in (*(c.conventional() for c in conditions), *_assumed(ordinary_symbol(symbol))):
        allowed &= _evaluated(relation, steps)
    values = np.where(allowed, _evaluated(f.conventional(), steps), np.nan)
    values[~np.isfinite(values) | (semifield.is_multiplicative & (values <= 0))] = np.nan
    if np.isnan(values).all():
        raise InputError("There is no value to draw in this window. Choose another with xlim=(low, high).")
    extremes = (level_at(semifield, float(value)) for value in (np.nanmin(values), np.nanmax(values)))
    ylim = view.ylim or widened(limits_of(semifield, around(extremes, closed=(True, True))), view.keep[1])

    ax = axes(ax)
    view.frame(ax, semifield, xlim, ylim, "xy" if is_log else "y")
    ax.set(xlabel=view.label(symbol), ylabel=view.label(*view.height))
    ax.plot(steps, values, color=INK, linewidth=2.6, gid="envelope")
    if (~allowed).sum() > 1:
        ax.fill_between(steps, *ylim, where=list(~allowed), label="not allowed", **INFEASIBLE)
    legend(ax)
    return ax


def _evaluated(expr: Any, steps: Any) -> Any:
    """An ordinary expression in one symbol, at each step."""
    import numpy as np

    # lambdify writes source code, which users' names must not reach.
    dummy = sympy.Dummy()
    with sympy.evaluate(False):
        anonymous = expr.xreplace(dict.fromkeys(expr.free_symbols, dummy))
    with np.errstate(all="ignore"):
        return sympy.lambdify(dummy, anonymous, "numpy")(steps)


def _assumed(symbol: sympy.Symbol) -> list[Any]:
    """The formula was derived under the signs that were declared, and need not hold elsewhere."""
    signs = {"positive": ">", "nonnegative": ">=", "negative": "<", "nonpositive": "<="}
    return [
        sympy.Rel(symbol, 0, relation, evaluate=False)
        for name, relation in signs.items()
        if getattr(symbol, f"is_{name}")
    ]


def _window(symbol: sympy.Symbol) -> Limits:
    if isinstance(symbol, TropicalSymbol):
        return limits_of(symbol.semifield, around([]))
    return -_ORDINARY_REACH * (not symbol.is_nonnegative), _ORDINARY_REACH * (not symbol.is_nonpositive)
