"""A plane curve and its dual subdivision, with a slider for each coefficient."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import ipywidgets
from matplotlib.figure import Figure

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol
from tropsym.algebra.printing.text import unicode_text
from tropsym.display.blocks import Block, Formulas, Math, Paragraph
from tropsym.display.style import Style
from tropsym.errors import InputError, TropsymError
from tropsym.explorer.pane import apology, caption, pane, set_visible, show
from tropsym.explorer.parameters import sliders
from tropsym.explorer.stage import DPI, SIZE, image, png, stage
from tropsym.explorer.still import with_still
from tropsym.geometry import Curve, curve
from tropsym.optimization.problem import Problem
from tropsym.phrases import counted
from tropsym.plots import plot
from tropsym.plots.window import Limits

_MOST_SLIDERS = 100


class CurveBoard:
    """A coefficient that is a number gets a slider, and so does each parameter in the others."""

    def __init__(
        self,
        polynomial: TropicalExpr,
        variables: Sequence[TropicalSymbol],
        *,
        at: Any,
        ranges: Any,
        style: Style,
    ) -> None:
        semifield, (x, y) = polynomial.semifield, variables
        terms = {x**i * y**j: c for (i, j), c in polynomial.terms(x, y).items()}
        if len(terms) > _MOST_SLIDERS:
            raise InputError(
                f"explore has sliders for up to {_MOST_SLIDERS} terms, not {len(terms)}. Use plot."
            )
        captions = {
            m: caption(m) if m.free_symbols else "constant" for m, c in terms.items() if not c.free_symbols
        }
        moving = {m: TropicalSymbol(semifield, f"coefficient of {unicode_text(m)}") for m in captions}
        self._general = semifield.sum(moving.get(m, c) * m for m, c in terms.items())
        self._variables, self._style = variables, style
        self._window: tuple[Limits, Limits] | None = None
        at, ranges = (_by_symbol(option, moving) for option in (at, ranges))
        if isinstance(at, Mapping):
            at = {moving[m]: terms[m] for m in moving if _is_within(terms[m], ranges, moving[m])} | dict(at)
        self._sliders = sliders(Problem(self._general, variables), (), at, ranges)
        for monomial, symbol in moving.items():
            self._sliders[symbol] = self._sliders.pop(symbol)  # in the order of the terms
            self._sliders[symbol].widget.description = captions[monomial]
        for slider in self._sliders.values():
            slider.widget.observe(lambda _: self._follow(), "value")
        self._image, self._result = image(), pane()
        controls = [slider.widget for slider in self._sliders.values()]
        box = ipywidgets.VBox([stage([self._image, self._result], controls)])
        self.widget = with_still(box, self._result, self._image)
        self._follow()

    def _follow(self) -> None:
        values = {symbol: slider.value for symbol, slider in self._sliders.items()}
        try:
            present = curve(self._general.subs(values), *self._variables)
            self._image.value = png(self._figure(present))
        except TropsymError as error:
            set_visible(self._image, False)
            show(self._result, apology(error), self._style)
        else:
            set_visible(self._image, True)
            show(self._result, _summary(present), self._style)

    def _figure(self, present: Curve) -> Figure:
        """The window holds still for as long as all vertices are in it."""
        figure = Figure(figsize=SIZE, dpi=DPI, facecolor="white")
        figure.subplots_adjust(left=0.09, right=0.98, bottom=0.13, top=0.92, wspace=0.25)
        ax, beside = figure.subplots(1, 2, width_ratios=(3, 2))
        points = [*present.vertices, *(line.start for line in present.lines)]
        window = self._window
        if window and all(low < c < high for p in points for c, (low, high) in zip(p, window, strict=True)):
            plot(present, ax=ax, xlim=window[0], ylim=window[1])
        else:
            plot(present, ax=ax)
            self._window = ax.get_xlim(), ax.get_ylim()
        ax.set_title(f"{present.semifield.name} curve")
        plot(present.newton_polygon, ax=beside).set_title("dual subdivision")
        return figure


def _by_symbol(option: Any, moving: Mapping[TropicalExpr, TropicalSymbol]) -> Any:
    """In `at` and `ranges` a monomial stands for its coefficient."""
    if not isinstance(option, Mapping):
        return {} if option is None else option
    symbols = {m if m.free_symbols else "constant": symbol for m, symbol in moving.items()}
    return {symbols.get(key, key): value for key, value in option.items()}


def _is_within(value: TropicalExpr, ranges: Any, symbol: TropicalSymbol) -> bool:
    """A range that is no pair of numbers gets its error from the sliders."""
    with suppress(TypeError, LookupError, ValueError):
        return bool(ranges[symbol][0] <= value.conventional() <= ranges[symbol][1])
    return True


def _summary(present: Curve) -> list[Block]:
    count = len(present.vertices)
    if count:
        vertices = "1 vertex" if count == 1 else f"{count} vertices"
        words = f"has {vertices} and genus {present.genus}, and is {'not ' * (not present.is_smooth)}smooth."
    else:
        words = f"consists of {counted(len(present.lines), 'line')}." if present.lines else "is empty."
    return [Paragraph("The curve of"), Formulas(Math(present.polynomial)), Paragraph(words)]
