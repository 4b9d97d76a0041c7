"""The picture in one variable: the objective, its monomials, the feasible set, μ and the optimal set."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product
from typing import TYPE_CHECKING, Any

from tropsym.arithmetic.real import Scalar, divide
from tropsym.phrases import counted
from tropsym.plots.canvas import GREY, INFEASIBLE, INK, OPTIMAL, PALETTE, arrow, axes, legend
from tropsym.plots.coordinates import coordinate, rounded_row
from tropsym.plots.polygons import Piece, Polygon, Span, clipped, height, rectangle_rows, without
from tropsym.plots.scene import Scene, View
from tropsym.plots.sets import Sheet, draw_set
from tropsym.plots.window import around, limits_of, span_of, widened
from tropsym.polyhedra.rows import Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NAMED = 8
# Yellow is too faint for a thin line.
_STROKES = [{"linestyle": dash, "color": colour} for dash, colour in product(("-", "-."), PALETTE[:-1])]


def draw_graph(scene: Scene, view: View, ax: Axes | None, *, outside: str | None = None) -> Axes:
    """`outside` says what the infeasible part means, if the function does not exist there."""
    semifield = scene.semifield
    (xlim,), (span,) = view.window(semifield, [_window(scene)])
    whole = _graph([(region.term, region.polygon) for region in scene.regions], span)
    inside = _graph(scene.parts, span)
    shown = [point for line in (inside if outside and inside else whole) for point in line]
    ylim = view.ylim or widened(limits_of(semifield, _heights(shown)), view.keep[1])

    ax = axes(ax)
    view.frame(ax, semifield, xlim, ylim)
    sheet, name = Sheet(ax, semifield, [span, span_of(semifield, ylim)]), view.label(*view.height)
    ax.set(xlabel=view.label(*scene.problem.unknowns), ylabel=name)
    for index, line in enumerate(inside or [[]]):
        style: dict[str, Any] = {"marker": "o" * (len(line) == 1), "label": "" if index else name}
        _line(sheet, line, color=INK, linewidth=2.8, zorder=2.4, gid="envelope", **style)
    _draw_terms(sheet, scene, view)
    _draw_feasible(sheet, scene, outside)
    if scene.solution is not None:
        _draw_optimum(sheet, scene, view)
    legend(ax)
    return ax


def _window(scene: Scene) -> Span:
    corners = [corner for _, polygon in scene.parts for corner in polygon]
    is_near = scene.plane.is_near
    return around(
        (c[0] for c in corners if is_near(c)), closed=(is_near(min(corners)), is_near(max(corners)))
    )


def _graph(parts: Iterable[tuple[Row, Polygon]], span: Span) -> list[Polygon]:
    """The unbroken lines of the graph over some intervals, within the span."""
    lines: list[Polygon] = []
    within = ((sorted(clipped(polygon, rectangle_rows([span, (0, 0)]))), term) for term, polygon in parts)
    for ends, term in sorted((pair for pair in within if pair[0]), key=lambda pair: pair[0]):
        points = [(end[0], height(rounded_row(term), end)) for end in ends]
        if not lines or lines[-1][-1][0] < points[0][0]:
            lines.append(points)
        elif lines[-1][-1][0] < points[-1][0]:
            lines[-1].append(points[-1])
    return lines


def _heights(envelope: Sequence[tuple[Scalar, Scalar]]) -> Span:
    """There is more room on the side where the monomials are."""
    levels = [level for _, level in envelope]
    low, high = around(levels, closed=(False, True))
    return low, divide(high + max(levels), 2)


def _line(sheet: Sheet, points: Polygon, **style: Any) -> None:
    drawn = sheet.drawn(points)
    sheet.ax.plot([x for x, _ in drawn], [y for _, y in drawn], **style)


def _draw_terms(sheet: Sheet, scene: Scene, view: View) -> None:
    from matplotlib.collections import LineCollection

    named = scene.terms
    if len(named) > _MOST_NAMED:
        reach = rectangle_rows([sheet.spans[0], (0, 0)])
        leading = (region.term for region in scene.regions if len(clipped(region.polygon, reach)) == 2)
        named = sorted(set(leading), key=rounded_row)
    if len(named) > _MOST_NAMED:
        named = []

    def visible(term: Row) -> Polygon:
        """A steep line is cut at the window, since on a log axis it would overflow."""
        return sorted(clipped(sheet.window, Piece(()).on_graph(rounded_row(term)).rows))

    for term, stroke in zip(named, _STROKES, strict=False):
        name = scene.term_caption(view, term)
        _line(sheet, visible(term), linewidth=1.3, zorder=2.3, label=name, gid="term", **stroke)
    if others := [visible(term) for term in scene.terms if term not in named]:
        name = counted(len(others), "other term" if named else "term")
        style: dict[str, Any] = {"color": GREY, "linewidth": 0.6, "alpha": 0.5, "label": name, "gid": "terms"}
        sheet.ax.add_collection(
            LineCollection(list(map(sheet.drawn, filter(None, others))), **style), autolim=False
        )


def _draw_feasible(sheet: Sheet, scene: Scene, outside: str | None) -> None:
    name = outside or ("infeasible" if scene.problem.constraints else "outside the box")
    for gap in without(sheet.window, scene.feasible):
        ends = min(gap)[0], max(gap)[0]
        sheet.ax.axvspan(*limits_of(scene.semifield, ends), label=name, **INFEASIBLE)
        for end in ends:
            if end not in sheet.spans[0]:
                place = coordinate(scene.semifield, end)
                sheet.ax.axvline(place, color=INK, linewidth=1, linestyle="--", gid="box")
        name = ""


def _draw_optimum(sheet: Sheet, scene: Scene, view: View) -> None:
    ax, solution = sheet.ax, scene.solution
    assert solution is not None
    caption = scene.optimum_caption(view)
    if not scene.optimal:
        if approach := scene.approach([sheet.spans[0], (0, 0)]):
            term, path = approach
            arrow(ax, *sheet.drawn((end[0], height(term, end)) for end in path))
        ax.plot([], [], color=OPTIMAL, linewidth=2.5, label=caption)
        return
    assert solution.optimum is not None
    mu = solution.optimum.level
    style: dict[str, Any] = {"color": OPTIMAL, "linewidth": 1, "linestyle": ":", "gid": "mu"}
    ax.axhline(coordinate(scene.semifield, mu), label=caption, **style)
    name = scene.point_caption(view, solution.point()) if solution.is_unique else "optimal set"
    pieces = [piece.on_graph((0, 0, mu)) for piece in scene.optimal]
    draw_set(sheet, pieces, color=OPTIMAL, label=name, gid="optimal")
