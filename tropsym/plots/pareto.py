"""The picture of a Pareto frontier, with its vertices and the pairs of values that it dominates."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from tropsym.algebra.nodes import TropicalConstant, is_zero
from tropsym.arithmetic.real import Scalar
from tropsym.display.blocks import EQUALS, Math
from tropsym.errors import InputError
from tropsym.optimization.pareto import ParetoFront
from tropsym.plots.canvas import INK, OPTIMAL, SKY, arrow, axes, legend
from tropsym.plots.coordinates import coordinate, rounded
from tropsym.plots.registry import draw
from tropsym.plots.scene import View
from tropsym.plots.window import around, limits_of, span_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@draw.register(ParetoFront)
def _front(
    front: ParetoFront,
    ax: Axes | None,
    *,
    at: Any = None,
    xlim: Any = None,
    ylim: Any = None,
    notation: str = "tropical",
) -> Axes:
    front = front if at is None else front.subs(at)
    if front.parameters:
        values = ", ".join(f"{symbol}: 1" for symbol in front.parameters)
        raise InputError(f"A picture needs values for the parameters, as in plot(front, at={{{values}}}).")
    semifield = front.semifield
    view = replace(View.of(semifield, [front.alpha], xlim, ylim, notation), lead=(", Pareto frontier",))
    caption = view.label(
        Math(front.beta, EQUALS, front.frontier) if view.fits(front.frontier) else "frontier"
    )

    def point(level: Scalar) -> tuple[float, float]:
        return coordinate(semifield, level), coordinate(semifield, _height(front, level))

    corners = [semifield.level_of(alpha) or 0 for alpha, _ in front.vertices[:: semifield.direction]]
    is_closed = not is_zero(front.span.lower), front.span.upper is not None
    xlim = view.xlim or limits_of(semifield, around(corners, closed=is_closed))
    low, high = span_of(semifield, xlim)
    # An open end runs to the edge of the window, unless the window stops short of the last vertex.
    levels = [low] * (not is_closed[0] and all(low < rounded(each) for each in corners)) + corners
    levels += [high] * (not is_closed[1] and all(high > rounded(each) for each in corners))
    heights = [_height(front, level) for level in levels]
    ylim = view.ylim or limits_of(semifield, around(heights, closed=(True, True)))
    line = list(map(point, levels))
    best = max if semifield.direction > 0 else min
    far = best(*xlim, line[-1][0]), best(*ylim, line[0][1])
    dominated = [(line[0][0], far[1]), *line, (far[0], line[-1][1]), far]

    ax = axes(ax)
    ax.fill(*zip(*dominated, strict=True), color=SKY, alpha=0.25, lw=0, label="dominated", gid="dominated")
    if len(line) > 1:
        ax.plot(*zip(*line, strict=True), color=OPTIMAL, linewidth=2.5, label=caption, gid="frontier")
    if corners:
        name = "vertices" if len(corners) > 1 else "vertex"
        marks = zip(*map(point, corners), strict=True)
        ax.plot(*marks, "o", color=OPTIMAL, mec=INK, zorder=5, label=name, gid="vertices")
    for closed, ends in zip(is_closed, (line[:2][::-1], line[-2:]), strict=True):
        if not closed and len(line) > 1:
            arrow(ax, *ends)
    view.frame(ax, semifield, xlim, ylim)
    ax.set_xlabel(view.label("first objective, ", front.alpha))
    ax.set_ylabel(view.label("second objective, ", front.beta))
    legend(ax)
    return ax


def _height(front: ParetoFront, level: Scalar) -> Scalar:
    """The level of β at a level of α."""
    value = front.frontier.subs(front.alpha, TropicalConstant.at_level(front.semifield, level))
    return value.level or 0
