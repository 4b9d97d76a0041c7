"""The picture in two variables: the monomials' regions, level lines, the feasible and the optimal set."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from itertools import cycle
from typing import TYPE_CHECKING, Any

from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Scalar, divide
from tropsym.phrases import counted
from tropsym.plots.canvas import (
    BACKING,
    GREY,
    INK,
    OPTIMAL,
    PALETTE,
    REGIONS_SIZE,
    arrow,
    axes,
    legend,
    legend_note,
)
from tropsym.plots.coordinates import coordinate, rounded, rounded_row, size
from tropsym.plots.linear import Region
from tropsym.plots.polygons import Piece, Point, Polygon, borders, clipped, height, rectangle_rows, without
from tropsym.plots.scene import Scene, View, box_of
from tropsym.plots.sets import Sheet, draw_set
from tropsym.plots.window import window_around
from tropsym.polyhedra.rows import Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from tropsym.plots.lettering import Lettering

Cells = dict[Row, list[Region]]
"""The convex parts of the window in which the objective follows each term."""

_MOST_WRITTEN = 24
_MOST_TAGGED = 6
_DASHES = ("-", "-.", ":", (0, (6, 2, 1, 2, 1, 2)))
_TINT = 0.3
_SAMPLES = 241


def draw_regions(scene: Scene, view: View, ax: Axes | None) -> Axes:
    from tropsym.plots.lettering import Lettering

    semifield = scene.semifield
    limits, spans = view.window(semifield, window_around(_landmarks(scene), box_of(scene.problem)))
    cells: Cells = {}
    for region in scene.regions:
        if len(part := clipped(region.polygon, rectangle_rows(spans))) > 2:
            cells.setdefault(region.term, []).append(Region(region.term, region.rows, part))
            # Values that floats cannot hold are refused before there is a figure.
            for point in part:
                coordinate(semifield, _height(region.term, point))

    ax = axes(ax, size=REGIONS_SIZE)
    view.frame(ax, semifield, limits[0], limits[1])
    ax.set(xlabel=view.label(scene.problem.unknowns[0]), ylabel=view.label(scene.problem.unknowns[1]))
    sheet, lettering = Sheet(ax, semifield, spans), Lettering(ax)
    for mark in view.marks:
        lettering.avoid_spot(mark)
    walls: list[Polygon] = []
    for term, colour in _colouring(cells).items():
        for cell in cells[term]:
            xs, ys = zip(*sheet.drawn(cell.polygon), strict=True)
            ax.fill(xs, ys, facecolor=(colour, _TINT), linewidth=0, gid="region")
        walls += (wall for wall, _ in borders(sheet.window, [Piece(cell.rows) for cell in cells[term]]))
    sheet.strokes(walls, color=GREY, linewidth=1.1, zorder=1.1, gid="wall")
    _draw_feasible(sheet, scene, view, lettering)
    if scene.solution is not None:
        _draw_optimum(sheet, scene, view, lettering)
    _draw_levels(sheet, cells, lettering)
    _name_cells(sheet, scene, view, cells, lettering)
    legend(ax)
    return ax


def _height(term: Row, point: Point) -> Scalar:
    return height(rounded_row(term), point)


def _landmarks(scene: Scene) -> list[Point]:
    """The corners of the regions within the feasible set, or else those of the optimal set."""
    plane = scene.plane
    corners = list(plane.landmarks(polygon for _, polygon in scene.parts))
    return corners or list(plane.landmarks(clipped(plane.whole, piece.rows) for piece in scene.optimal))


def _colouring(cells: Cells) -> dict[Row, str]:
    """Few regions each have their own colour. Of many, those that meet differ as far as colours last."""
    colours: dict[Row, str] = {}
    at_corner: dict[Point, set[str]] = {}
    for index, (term, parts) in enumerate(cells.items()):
        cell = [corner for part in parts for corner in part.polygon]
        taken = {colour for corner in cell for colour in at_corner.get(corner, ())}
        turn = [PALETTE[(index + k) % len(PALETTE)] for k in range(len(PALETTE))]
        colours[term] = next((colour for colour in turn if colour not in taken), turn[0])
        for corner in cell:
            at_corner.setdefault(corner, set()).add(colours[term])
    return colours


def _draw_feasible(sheet: Sheet, scene: Scene, view: View, lettering: Lettering) -> None:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    if rings := list(map(sheet.drawn, without(sheet.window, scene.feasible))):
        veil = Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in rings))
        style: dict[str, Any] = {"facecolor": "white", "alpha": 0.55, "linewidth": 0, "zorder": 1.5}
        sheet.ax.add_artist(PathPatch(veil, gid="infeasible", **style))

    def outline(pieces: list[Piece], name: str, **style: Any) -> None:
        segments = [segment for segment, _ in borders(sheet.window, pieces)]
        marker = "s" if segments and all(len(segment) == 1 for segment in segments) else ""
        sheet.strokes(segments, color=INK, lw=1.4, zorder=3, marker=marker, label=name, **style)
        for segment in segments:
            lettering.avoid(sheet.drawn(segment))

    if box := rectangle_rows(box_of(scene.problem)):
        outline([Piece(tuple(box))], "box", linestyle="--", gid="box")
    if len(scene.constraints) > len(_DASHES):
        outline(scene.feasible, counted(len(scene.constraints), "constraint"), gid="constraint")
        return
    for number, ((constraint, pieces), dash) in enumerate(zip(scene.constraints, cycle(_DASHES)), 1):
        outline(pieces, view.short(constraint, f"constraint {number}"), linestyle=dash, gid="constraint")


def _draw_optimum(sheet: Sheet, scene: Scene, view: View, lettering: Lettering) -> None:
    assert scene.solution is not None
    caption = scene.optimum_caption(view)
    if not scene.optimal:
        if approach := scene.approach(sheet.spans):
            arrow(sheet.ax, *sheet.drawn(approach[1]))
            lettering.avoid(sheet.drawn(approach[1]))
        sheet.ax.plot([], [], color=OPTIMAL, linewidth=2.5, label=caption)
        return
    name = f"optimal set,\n{caption}"
    if scene.solution.is_unique:
        name = f"{caption} at\n{scene.point_caption(view, scene.solution.point())}"
    for shape in draw_set(sheet, scene.optimal, color=OPTIMAL, label=name, gid="optimal", hatch="//"):
        lettering.avoid(shape)


def _draw_levels(sheet: Sheet, cells: Cells, lettering: Lettering) -> None:
    import numpy as np

    ax, semifield, spans = sheet.ax, sheet.semifield, sheet.spans
    # Heights are taken from the corner of the window, so that floats keep their digits far from the origin.
    corner = spans[0][0], spans[1][0]
    across, up = (np.linspace(0, float(rounded(high - low)), _SAMPLES) for low, high in spans)

    def sampled(row: Row) -> Any:
        a, b, c = (float(rounded(entry)) for entry in (*row[:2], _height(row, corner)))
        return a * across + b * up[:, None] + c

    # A sample belongs to the region that it lies deepest in, which rounding cannot leave undecided.
    heights, depths = np.zeros((_SAMPLES, _SAMPLES)), np.full((_SAMPLES, _SAMPLES), np.inf)
    for cell in (cell for parts in cells.values() for cell in parts):
        walls = (tuple(divide(entry, size(*row[:2])) for entry in row) for row in cell.rows)
        depth = reduce(np.maximum, (sampled(row) for row in walls if _is_met(row, cell.polygon)), -np.inf)
        heights, depths = np.where(depth < depths, sampled(cell.term), heights), np.minimum(depth, depths)
    xs, ys = (
        semifield.direction * (float(rounded(z)) + steps)
        for z, steps in zip(corner, (across, up), strict=True)
    )
    if semifield.is_multiplicative:
        xs, ys = np.exp(xs), np.exp(ys)
    for point in _level_lines(ax, semifield, xs, ys, heights * semifield.direction):
        lettering.avoid_spot(point)


def _is_met(row: Row, polygon: Polygon) -> bool:
    return any(not height(row, corner) for corner in polygon)


def _level_lines(ax: Axes, semifield: Semifield, xs: Any, ys: Any, heights: Any) -> list[tuple[float, float]]:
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


def _name_cells(sheet: Sheet, scene: Scene, view: View, cells: Cells, lettering: Lettering) -> None:
    """A term is written in its region. Where it does not fit, a letter there points to the legend."""
    ax = sheet.ax

    def largest_first(polygons: Iterable[Polygon]) -> list[Any]:
        return lettering.largest_first(map(sheet.drawn, polygons))

    outlines = {term: largest_first(cell.polygon for cell in parts) for term, parts in cells.items()}
    largest = sorted(outlines, key=lambda term: -lettering.area(outlines[term][0]))[:_MOST_WRITTEN]
    colours, window = _colouring(cells), rectangle_rows(sheet.spans)
    named = tagged = 0
    for term in largest:
        name = scene.term_caption(view, term)
        places = largest_first(clipped(p, window) for own, p in scene.parts if own == term) + outlines[term]
        if any(lettering.place(name, place, color=INK, bbox=BACKING, gid="term") for place in places):
            named += 1
        elif len(cells) <= len(PALETTE):
            ax.fill([], [], facecolor=(colours[term], _TINT), edgecolor=GREY, label=name)
            named += 1
        elif tagged < _MOST_TAGGED:
            tag = chr(ord("A") + tagged)
            if lettering.place(tag, outlines[term][0], color=INK, fontsize="small", fontweight="bold"):
                ax.fill([], [], facecolor=(colours[term], _TINT), edgecolor=GREY, label=f"{tag}: {name}")
                tagged += 1
    if rest := len(cells) - named - tagged:
        legend_note(ax, f"{counted(rest, 'region')} not named")
