"""The picture in one variable: each monomial, their envelope, the box, μ and the optimal interval."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import TYPE_CHECKING, Any

from tropsym.arithmetic.real import Scalar, divide, sign
from tropsym.phrases import counted
from tropsym.plots.canvas import GREY, INK, OPTIMAL, PALETTE, arrow, axes, legend
from tropsym.plots.polygons import Span
from tropsym.plots.scene import Scene, View
from tropsym.plots.window import around, coordinate, limits_of, rounded, span_of, widened
from tropsym.polyhedra.rows import Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Ends = tuple["Scalar | None", "Scalar | None"]

_MOST_NAMED = 8
# Yellow is too faint for a thin line.
_STROKES = [{"linestyle": dash, "color": colour} for dash, colour in product(("-", "-."), PALETTE[:-1])]


def draw_graph(scene: Scene, view: View, ax: Axes | None, *, outside: str | None = None) -> Axes:
    """`outside` says what the infeasible part means, if the function does not exist there."""
    semifield = scene.semifield
    feasible = extent(scene.feasible)
    xlim = view.xlim or widened(limits_of(semifield, _window(scene, feasible)), view.keep[0])
    span = span_of(semifield, xlim)
    envelope = _envelope(scene, span)
    inside = _envelope(scene, _within(feasible, span))
    shown = inside if outside and inside else envelope
    ylim = view.ylim or widened(limits_of(semifield, _heights(shown)), view.keep[1])

    ax = axes(ax)
    view.frame(ax, semifield, xlim, ylim)
    ax.set(xlabel=view.label(*scene.problem.unknowns), ylabel=view.label(*view.height))
    style: dict[str, Any] = {"marker": "o"} if inside and inside[0] == inside[-1] else {}
    name = view.label(*view.height)
    _line(ax, scene, inside, color=INK, linewidth=2.8, zorder=2.4, label=name, gid="envelope", **style)
    _draw_terms(ax, scene, view, span, span_of(semifield, ylim))
    _draw_feasible(ax, scene, feasible, span, outside)
    if scene.solution is not None:
        _draw_optimum(ax, scene, view, span, envelope)
    legend(ax)
    return ax


def extent(rows: Iterable[Row]) -> Ends:
    """The ends of the interval that feasible rows describe, with None for an open one."""
    ends: dict[int, list[Scalar]] = {-1: [], 1: []}
    for slope, constant in rows:
        if direction := sign(slope):
            ends[direction].append(divide(-constant, slope))
    return max(ends[-1], default=None), min(ends[1], default=None)


def corners(scene: Scene) -> list[Scalar]:
    """Where the lead passes from one term to the next, from left to right."""
    return [divide(a - b, q - p) for (p, a), (q, b) in pairwise(sorted(scene.leading))]


def _window(scene: Scene, feasible: Ends) -> Span:
    low, high = feasible
    inside = [x for x in corners(scene) if (low is None or low <= x) and (high is None or x <= high)]
    ends = [end for end in feasible if end is not None]
    return around([*inside, *ends], closed=(low is not None, high is not None))


def _within(ends: Ends, span: Span) -> Span:
    low, high = ends
    return span[0] if low is None else max(low, span[0]), span[1] if high is None else min(high, span[1])


def _envelope(scene: Scene, span: Span) -> list[tuple[Scalar, Scalar]]:
    low, high = span
    if low > high:
        return []
    lines = [(rounded(slope), rounded(constant)) for slope, constant in scene.leading]
    stops = map(rounded, [low, *(x for x in corners(scene) if low < x < high), high])
    return [(x, max(slope * x + constant for slope, constant in lines)) for x in stops]


def _heights(envelope: Sequence[tuple[Scalar, Scalar]]) -> Span:
    """There is more room on the side where the monomials are."""
    levels = [level for _, level in envelope]
    low, high = around(levels, closed=(False, True))
    return low, divide(high + max(levels), 2)


def _line(ax: Axes, scene: Scene, points: Sequence[tuple[Scalar, Scalar]], **style: Any) -> None:
    ax.plot(*([coordinate(scene.semifield, point[axis]) for point in points] for axis in (0, 1)), **style)


def _draw_terms(ax: Axes, scene: Scene, view: View, span: Span, heights: Span) -> None:
    from matplotlib.collections import LineCollection

    named = scene.terms
    if len(named) > _MOST_NAMED:
        stops = [None, *corners(scene), None]
        reaches = (_within(ends, span) for ends in pairwise(stops))
        named = [term for term, (a, b) in zip(sorted(scene.leading), reaches, strict=True) if a < b]
    if len(named) > _MOST_NAMED:
        named = []

    def visible(term: Row) -> list[tuple[Scalar, Scalar]]:
        """A steep line is cut at the window, since on a log axis it would overflow."""
        slope, constant = map(rounded, term)
        ends = extent([(slope, constant - heights[1]), (-slope, heights[0] - constant)])
        low, high = _within(ends, span)
        in_view = low <= high and (slope != 0 or heights[0] <= constant <= heights[1])
        return [(x, slope * x + constant) for x in (low, high)] if in_view else []

    for term, stroke in zip(named, _STROKES, strict=False):
        name = scene.term_caption(view, term)
        _line(ax, scene, visible(term), linewidth=1.3, zorder=2.3, label=name, gid="term", **stroke)
    others = [visible(term) for term in scene.terms if term not in named]
    if others:
        lines = [
            [[coordinate(scene.semifield, z) for z in point] for point in line] for line in others if line
        ]
        name = counted(len(others), "other term" if named else "term")
        style: dict[str, Any] = {"color": GREY, "linewidth": 0.6, "alpha": 0.5, "label": name, "gid": "terms"}
        ax.add_collection(LineCollection(lines, **style), autolim=False)


def _draw_feasible(ax: Axes, scene: Scene, feasible: Ends, span: Span, outside: str | None) -> None:
    name = outside or ("infeasible" if scene.problem.constraints else "outside the box")
    for end, border, side in zip(feasible, span, (1, -1), strict=True):
        if end is not None and sign(end - border) == side:
            stop = min(max(end, span[0]), span[1])
            left, right = limits_of(scene.semifield, (stop, border))
            ax.axvspan(left, right, color=GREY, alpha=0.16, linewidth=0, label=name, gid="infeasible")
            ax.axvline(coordinate(scene.semifield, stop), color=INK, linewidth=1, linestyle="--", gid="box")
            name = ""


def _draw_optimum(
    ax: Axes, scene: Scene, view: View, span: Span, envelope: Sequence[tuple[Scalar, Scalar]]
) -> None:
    solution, semifield = scene.solution, scene.semifield
    assert solution is not None
    caption = scene.optimum_caption(view)
    if scene.optimal is None:
        end, before = envelope[:2] if envelope[0][1] < envelope[-1][1] else envelope[:-3:-1]
        tail = [divide(a + b, 2) for a, b in zip(before, end, strict=True)]
        arrow(ax, *([coordinate(semifield, level) for level in point] for point in (tail, end)))
        ax.plot([], [], color=OPTIMAL, linewidth=2.5, label=caption)
        return
    mu = solution.minimum.level
    ax.axhline(coordinate(semifield, mu), color=OPTIMAL, linewidth=1, linestyle=":", label=caption, gid="mu")
    ends = extent(scene.optimal)
    low, high = _within(ends, span)
    style: dict[str, Any] = {"color": OPTIMAL, "zorder": 4, "gid": "optimal"}
    if solution.is_unique:
        name = scene.point_caption(view, solution.point())
        _line(ax, scene, [(low, mu)] * (low <= high), marker="o", markersize=8, ls="", label=name, **style)
        return
    points = [(low, mu), (high, mu)] if low <= high else []
    _line(ax, scene, points, linewidth=4.5, solid_capstyle="butt", label="optimal set", **style)
    for bound, point, other in zip(ends, points, points[::-1], strict=False):
        if bound is not None and sign(bound - point[0]) == 0:
            _line(ax, scene, [point], marker="o", markersize=8, color=OPTIMAL, zorder=4)
        else:
            arrow(ax, *([coordinate(semifield, level) for level in each] for each in (other, point)))
