"""The one function by which any object is drawn."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from functools import singledispatch
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.protocols import name_of
from tropsym.algebra.symbols import quantities
from tropsym.arithmetic.numerals import mentioned
from tropsym.errors import InputError
from tropsym.extras import require_extra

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


def plot(obj: Any, *ranges: Any, ax: Axes | None = None, **options: Any) -> Axes:
    """Draw an object on `ax`, or on a new figure, and return the axes.

    An expression, `Problem`, `Solution`, `Derivation` or `Step` is drawn over its one or two unknowns. If one
    or two parameters are free, the picture is μ over them. A `SolutionSet` and the result of `cases()` or
    `by_cases` are drawn as regions. The times semifields have log axes. The options are:

    - `at`: values for parameters or unknowns, such as {a: 1}.
    - `xlim`, `ylim`: the window, as (low, high) in ordinary values. They may also follow the object, and
      for an expression they may name their symbols: `plot(f, (x, -3, 3))`.
    - `optimum`: whether to mark μ and the optimal set. It is on, except for an expression.
    - `notation`: "tropical" or "conventional", for the labels.

    Fits, location problems and curves have pictures and options of their own.

    >>> from matplotlib.figure import Figure
    >>> from tropsym import MaxTimes, minimize
    >>> ax = plot(minimize(MaxTimes.parse("2 x ⊕ 8 x^-1")), ax=Figure().add_subplot())
    >>> ax.get_xscale(), ax.get_legend_handles_labels()[1][-1]
    ('log', '$x = 2$')
    """
    require_extra("plot", "matplotlib")
    options |= _window(obj, ranges, options)
    function = draw.dispatch(type(obj))
    require_options(function, obj, options)
    if (color := options.pop("color", None)) is not None:
        options["color"] = _checked_color(color)
    return function(obj, ax, **options)


def require_options(function: Callable[..., Axes], obj: Any, options: Iterable[str]) -> None:
    """Refuse an option that the function which draws the object does not take."""
    parameters = inspect.signature(function).parameters.values()
    known = [each.name for each in parameters if each.kind is each.KEYWORD_ONLY]
    unknown = [name for name in options if name not in known]
    if unknown and not any(each.kind is each.VAR_KEYWORD for each in parameters):
        raise InputError(
            f"The plot of a {type(obj).__name__} has no option {unknown[0]}; "
            f"it takes {', '.join(['ax', *known])}."
        )


def _checked_color(color: Any) -> Any:
    from matplotlib.colors import is_color_like

    if not is_color_like(color):
        raise InputError(
            f'color is one colour of matplotlib, such as "red" or "#0072B2", not {mentioned(color)}.'
        )
    return color


def _window(obj: Any, ranges: tuple[Any, ...], options: dict[str, Any]) -> dict[str, Any]:
    """The options `xlim` and `ylim` that some ranges stand for."""
    is_expression = isinstance(obj, TropicalExpr)
    fixed = set(map(name_of, options["at"])) if isinstance(options.get("at"), Mapping) else set()
    across = [name for name in quantities(obj) if name not in fixed] if ranges and is_expression else []
    window = {}
    for place, each in enumerate(ranges):
        if not isinstance(each, tuple | list | sympy.Tuple) or len(each) not in (2, 2 + is_expression):
            example = "(x, -3, 3)" if is_expression else "xlim=(-3, 3)"
            raise InputError(f"plot takes one object, and then a window such as {example}.")
        if len(each) == 3 and name_of(each[0]) not in across:
            raise InputError(f"{each[0]} is on no axis. The free symbols are: {', '.join(across) or 'none'}.")
        axis = across.index(name_of(each[0])) if len(each) == 3 else place
        if axis > 1:
            raise InputError("A picture has two axes. Give other symbols values, as in at={a: 1}.")
        option = ("xlim", "ylim")[axis]
        if option in window or option in options:
            raise InputError(f"The range {option} is given twice. Leave one out.")
        window[option] = tuple(each[-2:])
    return window
