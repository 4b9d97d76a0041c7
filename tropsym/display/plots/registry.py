"""The one function by which any object is drawn."""

from __future__ import annotations

import inspect
from functools import singledispatch
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.display.extras import require_extra
from tropsym.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@singledispatch
def draw(obj: Any, ax: Axes | None, **options: Any) -> Axes:
    """Register with `@draw.register(Type)` a function (obj, ax, *, options) that returns its axes.

    It calls `canvas.axes(ax)` only once it has checked its input, so that an error leaves no empty figure.
    """
    hint = ""
    if isinstance(obj, sympy.Expr | str):
        hint = " Make it tropical first, with MaxPlus.parse(text) or MaxPlus.from_conventional(expression)."
    raise InputError(f"There is no picture of a {type(obj).__name__}.{hint}")


def plot(obj: Any, *, ax: Axes | None = None, **options: Any) -> Axes:
    """Draw an object on `ax`, or on a new figure, and return the axes."""
    require_extra("plot", "matplotlib")
    function = draw.dispatch(type(obj))
    parameters = inspect.signature(function).parameters.values()
    known = [each.name for each in parameters if each.kind is each.KEYWORD_ONLY]
    if not any(each.kind is each.VAR_KEYWORD for each in parameters):
        for name in options:
            if name not in known:
                raise InputError(
                    f"The plot of a {type(obj).__name__} has no option {name}; "
                    f"it takes {', '.join(['ax', *known])}."
                )
    return function(obj, ax, **options)
