"""The look that all plots share: axes, colours, labels, marks and legend. No global setting is changed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from tropsym.algebra.semifield import Semifield
from tropsym.display.blocks import Math, Name
from tropsym.display.pens import LatexPen, TextPen
from tropsym.display.style import Style
from tropsym.errors import InputError
from tropsym.plots.coordinates import floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The palette of Okabe and Ito, "Color Universal Design" (2008).
BLUE, ORANGE, GREEN, PURPLE = "#0072B2", "#E69F00", "#009E73", "#CC79A7"
SKY, YELLOW, VERMILION = "#56B4E9", "#F0E442", "#D55E00"
INK, GREY = "#1A1A1A", "#767676"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, SKY, YELLOW)
"""For terms and series."""
OPTIMAL = VERMILION
"""For the optimum, and nothing else."""

INFEASIBLE: dict[str, Any] = {"color": GREY, "alpha": 0.16, "linewidth": 0, "gid": "infeasible"}
"""The shade over a part of an axis."""
BACKING = {"boxstyle": "round,pad=0.15", "facecolor": "white", "alpha": 0.7, "linewidth": 0}
"""Keeps level lines and hatching from striking a label through."""

FIGURE_SIZE, REGIONS_SIZE = (7.2, 4.4), (7.2, 4.8)
MOST_LARGE_DOTS = 50
_MOST_TERMS = 4

# What mathtext lacks of LaTeX. An escaped character comes first, so that it is never read as a command.
_COMMAND = re.compile(r"\\[^A-Za-z]|\\[A-Za-z]+")
_MATHTEXT = {
    r"\tfrac": r"\frac",
    r"\le": r"\leq",
    r"\ge": r"\geq",
    r"\lvert": "|",
    r"\rvert": "|",
    r"\&": "&",
    **dict.fromkeys([r"\bigl", r"\bigr", r"\Bigl", r"\Bigr"], ""),
}


def axes(ax: Axes | None, *, size: tuple[float, float] = FIGURE_SIZE) -> Axes:
    """The user's axes, or those of a new figure that leaves room for a legend beside them."""
    from matplotlib.axes import Axes

    if ax is None:
        from matplotlib import pyplot

        return pyplot.figure(figsize=size, layout="constrained").add_subplot()
    if not isinstance(ax, Axes):
        raise InputError(f"ax is one matplotlib Axes, as from plt.subplots(), not a {type(ax).__name__}.")
    if ax.name != "rectilinear":
        raise InputError(
            f'This picture is flat, and ax has projection="{ax.name}". Give axes as from plt.subplots().'
        )
    return ax


def label(*parts: Any, notation: str = "tropical") -> str:
    """Text for matplotlib. A str is our own words, a `Name` is users' text, and the rest is typeset.

    >>> from tropsym import MaxPlus
    >>> print(label("term ", MaxPlus.parse("2 x1^-1"), " of ", Name("a$b")))
    term $2 x_{1}^{-1}$ of a\\$b
    """
    style = Style(notation=notation, most_terms=_MOST_TERMS, zero=r"\mathbb{0}")
    pieces = []
    for part in parts:
        if isinstance(part, str | Name):
            pieces.append(_plain(TextPen(style).write(Math(part))))
            continue
        latex = LatexPen(style).write(Math(part))
        formula = f"${_mathtext(latex)}$"
        pieces.append(formula if _parses(formula) else _plain(TextPen(style).write(Math(part))))
    text = "".join(pieces)
    # matplotlib leaves a label that starts with _ out of the legend.
    return f" {text}" if text.startswith("_") else text


def _mathtext(latex: str) -> str:
    latex = _COMMAND.sub(lambda command: _MATHTEXT.get(command[0], command[0]), latex)
    # mathtext spaces a sign after these as a subtraction, and runs an exponent into the index of a root.
    latex = re.sub(r"(\\approx|\\preceq|,) -", r"\1 {-}", latex)
    return latex.replace(r"} \sqrt[", r"}\;\sqrt[")


def _plain(text: str) -> str:
    # Before a $ that opens a formula, a backslash would escape it.
    return text.replace("$", r"\$") + " " * text.endswith("\\")


@lru_cache(maxsize=1024)
def _parses(formula: str) -> bool:
    from matplotlib.mathtext import MathTextParser

    try:
        MathTextParser("path").parse(formula)
    except ValueError:
        return False
    return True


def scale_axes(ax: Axes, semifield: Semifield, which: str = "xy") -> None:
    """Log axes for the times semifields, on which their monomials are straight."""
    if semifield.is_multiplicative:
        from matplotlib.ticker import NullFormatter

        from tropsym.plots.ticks import RoundLogLocator, tick_text

        for name in which:
            ax.set(**{f"{name}scale": "log"})
            axis = ax.xaxis if name == "x" else ax.yaxis
            axis.set(major_locator=RoundLogLocator(), major_formatter=tick_text)
            axis.set_minor_formatter(NullFormatter())


def dots(ax: Axes, points: Sequence[Sequence[Any]], **style: Any) -> None:
    if points:
        size = 6 if len(points) <= MOST_LARGE_DOTS else 2.5
        style = {"marker": "o", "linestyle": "", "markersize": size, "zorder": 3, **style}
        ax.plot(*zip(*map(floats, points), strict=True), **style)


def note(ax: Axes, text: str, point: Sequence[Any], offset: tuple[float, float], **style: Any) -> None:
    x, y = floats(point)
    ax.annotate(text, (x, y), xytext=offset, textcoords="offset points", zorder=5, **style)


def legend_note(ax: Axes, text: str) -> None:
    """A line of the legend that stands for nothing drawn."""
    ax.plot([], [], linestyle="", label=text)


def arrow(ax: Axes, tail: Sequence[float], head: Sequence[float], *, color: Any = OPTIMAL) -> None:
    """Show that a set, or the way towards the optimum, goes on beyond the window."""
    from matplotlib.patches import FancyArrowPatch

    ends = (tail[0], tail[1]), (head[0], head[1])
    style: dict[str, Any] = {"arrowstyle": "-|>", "mutation_scale": 24, "shrinkA": 0, "shrinkB": 0}
    ax.add_artist(FancyArrowPatch(*ends, color=color, linewidth=2.5, zorder=4, gid="onward", **style))


def legend(ax: Axes) -> None:
    """A legend of the labelled artists, beside the axes, where it hides nothing."""
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0, frameon=False)
