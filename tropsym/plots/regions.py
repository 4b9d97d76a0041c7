"""The picture in two variables: where each monomial leads, level lines, the feasible and the optimal set."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, Any

from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Scalar, divide, from_sympy
from tropsym.geometry.plane import sides
from tropsym.optimization.optimum import Optimum
from tropsym.phrases import counted
from tropsym.plots.canvas import GREY, INK, OPTIMAL, PALETTE, arrow, axes, legend
from tropsym.plots.polygons import Point, Polygon, Span, clipped, rectangle, rectangle_rows
from tropsym.plots.scene import Scene, View
from tropsym.plots.window import around, coordinate, limits_of, rounded, size, span_of, widened
from tropsym.polyhedra.rows import Row, negated

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from tropsym.plots.lettering import Lettering

SIZE = (7.2, 4.8)
_MOST_WRITTEN = 24
_MOST_TAGGED = 6
_DASHES = ("-", "-.", ":", (0, (6, 2, 1, 2, 1, 2)))
_TINT = 0.3
_SAMPLES = 241
# Keeps level lines and hatching from striking a label through.
_BACKING = {"boxstyle": "round,pad=0.15", "facecolor": "white", "alpha": 0.7, "linewidth": 0}


def draw_regions(scene: Scene, view: View, ax: Axes | None) -> Axes:
    from tropsym.plots.lettering import Lettering

    semifield = scene.semifield
    whole = _cells(scene)
    xlim, ylim = (
        given or widened(limits_of(semifield, span), keep)
        for given, span, keep in zip((view.xlim, view.ylim), _window(scene, whole), view.keep, strict=True)
    )
    spans = [span_of(semifield, limits) for limits in (xlim, ylim)]
    cells = {
        term: part for term, cell in whole.items() if len(part := clipped(cell, rectangle_rows(spans))) > 2
    }
    # Values that floats cannot hold are refused before there is a figure.
    for term, cell in cells.items():
        for point in cell:
            coordinate(semifield, _height(term, point))

    ax = axes(ax, size=SIZE)
    view.frame(ax, semifield, xlim, ylim)
    ax.set(xlabel=view.label(scene.problem.unknowns[0]), ylabel=view.label(scene.problem.unknowns[1]))
    lettering = Lettering(ax)
    for mark in view.marks:
        lettering.avoid_spot(mark)
    for term, colour in _colouring(cells).items():
        xs, ys = zip(*_drawn(semifield, cells[term]), strict=True)
        ax.fill(xs, ys, facecolor=(colour, _TINT), edgecolor=GREY, linewidth=1.1, gid="region")
    _draw_feasible(ax, scene, view, spans, lettering)
    if scene.solution is not None:
        _draw_optimum(ax, scene, view, spans, lettering)
    _draw_levels(ax, scene, spans, cells, lettering)
    _name_cells(ax, scene, view, cells, lettering)
    legend(ax)
    return ax


def _height(term: Row, point: Point) -> Scalar:
    a, b, c = map(rounded, term)
    return a * point[0] + b * point[1] + c


def _drawn(semifield: Semifield, polygon: Polygon) -> list[tuple[float, float]]:
    return [(coordinate(semifield, x), coordinate(semifield, y)) for x, y in polygon]


def _horizon(scene: Scene) -> Scalar:
    """A level so far out that it stands for infinity."""
    return 10**200 * (1 + size(*(row[-1] for row in (*scene.leading, *scene.feasible))))


def _cells(scene: Scene) -> dict[Row, Polygon]:
    """Which terms lead is decided exactly. Their regions have an area, so rounding cannot show."""
    planes = [tuple(map(rounded, term)) for term in scene.leading]
    plane = rectangle([(-_horizon(scene), _horizon(scene))] * 2)

    def cell(own: Row) -> Polygon:
        rows = [tuple(a - b for a, b in zip(other, own, strict=True)) for other in planes]
        # Terms with a like slope are the likely neighbours, and leave little for the rest to cut.
        return clipped(plane, sorted(rows, key=lambda row: size(*row[:2])))

    return dict(zip(scene.leading, map(cell, planes), strict=True))


def vertices(scene: Scene, cells: dict[Row, Polygon] | None = None) -> Iterator[Point]:
    """The corners of the regions within the feasible set, and a point of each line that has no corner."""
    far = divide(_horizon(scene), 10**190)
    feasible = [tuple(map(rounded, row)) for row in scene.feasible]
    for cell in (cells or _cells(scene)).values():
        for start, end in sides(clipped(cell, feasible)):
            ends = [point for point in (start, end) if size(*point) < far]
            yield from ends
            dx, dy = end[0] - start[0], end[1] - start[1]
            if not ends and (dx or dy):
                share = divide(-start[0] * dx - start[1] * dy, dx * dx + dy * dy)
                nearest = start[0] + share * dx, start[1] + share * dy
                if 0 < share < 1 and size(*nearest) < far:
                    yield nearest


def _window(scene: Scene, cells: dict[Row, Polygon]) -> list[Span]:
    points: list[Sequence[Scalar]] = list(vertices(scene, cells))
    if not points and scene.solution is not None and scene.solution.attained:
        points.append([scene.semifield(value).level for value in scene.solution.point().values()])
    levels = [
        [rounded(point[axis]) for point in points] + [rounded(end) for end in ends if end is not None] or [0]
        for axis, ends in enumerate(scene.box)
    ]
    widths = [max(each) - min(each) for each in levels]
    return [
        around(each, closed=(low is not None, high is not None), least=0 if width else max(widths))
        for each, width, (low, high) in zip(levels, widths, scene.box, strict=True)
    ]


def _colouring(cells: dict[Row, Polygon]) -> dict[Row, str]:
    """Few regions each have their own colour. Of many, those that meet differ as far as colours last."""
    colours: dict[Row, str] = {}
    at_corner: dict[Point, set[str]] = {}
    for index, (term, cell) in enumerate(cells.items()):
        taken = {colour for corner in cell for colour in at_corner.get(corner, ())}
        turn = [PALETTE[(index + k) % len(PALETTE)] for k in range(len(PALETTE))]
        colours[term] = next((colour for colour in turn if colour not in taken), turn[0])
        for corner in cell:
            at_corner.setdefault(corner, set()).add(colours[term])
    return colours


def _draw_feasible(ax: Axes, scene: Scene, view: View, spans: list[Span], lettering: Lettering) -> None:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    semifield, window = scene.semifield, rectangle(spans)
    if not scene.feasible:
        return
    rings = [_drawn(semifield, window), _drawn(semifield, clipped(window, scene.feasible))[::-1]]
    veil = Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in rings if len(ring) > 2))
    ax.add_artist(PathPatch(veil, facecolor="white", alpha=0.55, linewidth=0, zorder=1.5, gid="infeasible"))

    def outline(rows: list[Row], name: str, **style: Any) -> None:
        inside = clipped(window, rows)
        pieces = [_drawn(semifield, clipped(inside, [negated(row)])) for row in rows if any(row[:-1])]
        gap = (float("nan"),) * 2
        points = [point for piece in pieces for point in (*piece, gap)] or [gap]
        marker = "s" if len(inside) == 1 else ""
        ax.plot(*zip(*points, strict=True), color=INK, lw=1.4, zorder=3, marker=marker, label=name, **style)
        for piece in pieces:
            lettering.avoid(piece)

    box: list[Row] = []
    for (low, high), (a, b) in zip(scene.box, ((1, 0), (0, 1)), strict=True):
        box += [(-a, -b, low)] if low is not None else []
        box += [(a, b, -high)] if high is not None else []
    if box:
        outline(box, "box", linestyle="--", gid="box")
    if len(scene.constraints) > len(_DASHES):
        rows = [row for _, each in scene.constraints for row in each]
        outline(rows, counted(len(scene.constraints), "constraint"), gid="constraint")
        return
    for number, ((constraint, rows), dash) in enumerate(zip(scene.constraints, cycle(_DASHES)), 1):
        outline(rows, view.short(constraint, f"constraint {number}"), linestyle=dash, gid="constraint")


def _draw_optimum(ax: Axes, scene: Scene, view: View, spans: list[Span], lettering: Lettering) -> None:
    solution, semifield = scene.solution, scene.semifield
    assert solution is not None
    caption = scene.optimum_caption(view)
    if scene.optimal is None:
        path = _descent(scene, spans)
        if len(path) == 2:
            arrow(ax, *_drawn(semifield, path))
            lettering.avoid(_drawn(semifield, path))
        ax.plot([], [], color=OPTIMAL, linewidth=2.5, label=caption)
        return
    whole = clipped(rectangle([(-_horizon(scene), _horizon(scene))] * 2), scene.optimal)
    shown = clipped(whole, rectangle_rows(spans))
    points = _drawn(semifield, shown)
    xs, ys = [x for x, _ in points], [y for _, y in points]
    style: dict[str, Any] = {"zorder": 4, "gid": "optimal", "label": f"optimal set,\n{caption}"}
    if len(whole) == 1:
        style["label"] = f"{caption} at\n{scene.point_caption(view, solution.point())}"
        ax.plot(xs, ys, color=OPTIMAL, marker="o", markersize=9, mec="white", linestyle="", **style)
    elif len(whole) == 2:
        ax.plot(xs, ys, color=OPTIMAL, linewidth=4, solid_capstyle="butt", **style)
        for corner, point, other in zip(shown, points, points[::-1], strict=True):
            if corner in whole:
                ax.plot(*point, color=OPTIMAL, marker="o", markersize=8, zorder=4)
            elif len(points) == 2:
                arrow(ax, other, point)
    else:
        ax.fill(xs, ys, facecolor=(OPTIMAL, 0.35), edgecolor=OPTIMAL, linewidth=2.2, hatch="//", **style)
    lettering.avoid(points)


def _descent(scene: Scene, spans: list[Span]) -> Polygon:
    """A feasible path to the edge of the window, along which the objective tends to 𝟘."""
    assert scene.solution is not None
    direction = Optimum(scene.problem).certificate().direction or {}
    dx, dy = (rounded(from_sympy(direction[x])) for x in scene.problem.unknowns)
    feasible = clipped(rectangle(spans), scene.feasible)
    if not feasible:
        return []
    x, y = (rounded(divide(sum(corner[axis] for corner in feasible), len(feasible))) for axis in (0, 1))
    far = _horizon(scene)
    return clipped([(x, y), (x + far * dx, y + far * dy)], rectangle_rows(spans))


def _draw_levels(
    ax: Axes, scene: Scene, spans: list[Span], cells: dict[Row, Polygon], lettering: Lettering
) -> None:
    import numpy as np

    semifield = scene.semifield
    # Heights are taken from the corner of the window, so that floats keep their digits far from the origin.
    corner = spans[0][0], spans[1][0]
    across, up = (np.linspace(0, float(rounded(high - low)), _SAMPLES) for low, high in spans)
    heights = np.full((_SAMPLES, _SAMPLES), -np.inf)
    for term in cells:
        a, b, c = (float(rounded(entry)) for entry in (*term[:2], _height(term, corner)))
        np.maximum(heights, a * across + b * up[:, None] + c, out=heights)
    xs, ys = (
        semifield.direction * (float(rounded(z)) + steps)
        for z, steps in zip(corner, (across, up), strict=True)
    )
    if semifield.is_multiplicative:
        xs, ys = np.exp(xs), np.exp(ys)
    for point in level_lines(ax, semifield, xs, ys, heights * semifield.direction):
        lettering.avoid_spot(point)


def level_lines(ax: Axes, semifield: Semifield, xs: Any, ys: Any, heights: Any) -> list[tuple[float, float]]:
    """Draw them at round values, and return where those are written. A log axis has logs for `heights`."""
    import numpy as np
    from matplotlib.ticker import MaxNLocator

    from tropsym.plots.ticks import RoundLogLocator, tick_text

    low, high = np.nanmin(heights), np.nanmax(heights)
    if not high - low > 1e-11 * max(abs(low), abs(high)):
        return []
    if semifield.is_multiplicative:
        values = np.array(RoundLogLocator().tick_values(np.exp(low), np.exp(high)))
        levels = np.log(values)
    else:
        values = levels = np.array(MaxNLocator(8, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    margin = (high - low) / 100
    names = {z: tick_text(v) for z, v in zip(levels, values, strict=True) if low + margin < z < high - margin}
    if not names:
        return []
    style: dict[str, Any] = {"colors": GREY, "linewidths": 0.6, "linestyles": "solid", "zorder": 1.2}
    lines = ax.contour(xs, ys, heights, levels=list(names), **style)
    lines.set_gid("levels")
    ax.plot([], [], color=GREY, linewidth=0.6, label="level lines")
    texts = ax.clabel(lines, fmt=names, fontsize="x-small", colors=INK, zorder=2)
    for text in texts:
        text.set(clip_on=True, in_layout=False)
    return [text.get_position() for text in texts]


def _name_cells(ax: Axes, scene: Scene, view: View, cells: dict[Row, Polygon], lettering: Lettering) -> None:
    """A term is written in its region. Where it does not fit, a letter there points to the legend."""
    outlines = {term: _drawn(scene.semifield, cell) for term, cell in cells.items()}
    largest = sorted(outlines, key=lambda term: -lettering.area(outlines[term]))[:_MOST_WRITTEN]
    colours = _colouring(cells)
    limits = [tuple(map(rounded, row)) for row in scene.feasible]
    named = tagged = 0
    for term in largest:
        name = scene.term_caption(view, term)
        feasible = _drawn(scene.semifield, clipped(cells[term], limits))
        places = [each for each in (feasible, outlines[term]) if len(each) > 2]
        if any(lettering.place(name, place, color=INK, bbox=_BACKING, gid="term") for place in places):
            named += 1
        elif len(cells) <= len(PALETTE):
            ax.fill([], [], facecolor=(colours[term], _TINT), edgecolor=GREY, label=name)
            named += 1
        elif tagged < _MOST_TAGGED:
            tag = chr(ord("A") + tagged)
            if lettering.place(tag, outlines[term], color=INK, fontsize="small", fontweight="bold"):
                ax.fill([], [], facecolor=(colours[term], _TINT), edgecolor=GREY, label=f"{tag}: {name}")
                tagged += 1
    if rest := len(cells) - named - tagged:
        ax.plot([], [], linestyle="", label=f"{counted(rest, 'region')} not named")
