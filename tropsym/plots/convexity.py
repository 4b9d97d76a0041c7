"""Pictures of polytopes and cones with three coordinates. The point x is drawn at (x₂ / x₁, x₃ / x₁)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Scalar
from tropsym.convexity import Cell, Cone, Polytope, polytope
from tropsym.convexity.vectors import Point
from tropsym.display.blocks import vector
from tropsym.errors import InputError
from tropsym.plots.canvas import BLUE, GREY, INK, axes, dots, label, legend, legend_note, note, scale_axes
from tropsym.plots.coordinates import Flat, flat, floats, rational, rounded_row, unflat
from tropsym.plots.polygons import clipped, rectangle
from tropsym.plots.registry import draw
from tropsym.plots.window import Range, flat_window, square
from tropsym.polyhedra.rows import Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LABELLED = 8
# The cells of more points would hide the picture, so those of the vertices are drawn.
_MOST_DIVIDING = 12


@draw.register(Polytope)
def _draw_polytope(
    hull: Polytope, ax: Axes | None, *, color: Any = BLUE, xlim: Any = None, ylim: Any = None
) -> Axes:
    _require_three(len(hull.points[0]), "polytope")
    ax = _draw(hull.semifield, hull, ax, color, (xlim, ylim), "vertices")
    ax.set_title(f"{hull.semifield.name} polytope")
    return ax


@draw.register(Cone)
def _draw_cone(cone: Cone, ax: Axes | None, *, color: Any = BLUE, xlim: Any = None, ylim: Any = None) -> Axes:
    _require_three(cone.left.shape[1], "cone")
    hull = polytope(cone.semifield, cone.rays) if cone.rays else None
    ax = _draw(cone.semifield, hull, ax, color, (xlim, ylim), "extreme rays")
    ax.set_title(f"{cone.semifield.name} cone" + " without a ray" * (hull is None))
    return ax


def _require_three(count: int, noun: str) -> None:
    if count != 3:
        raise InputError(f"Only a {noun} with three coordinates can be drawn, and this one has {count}.")


def _draw(
    semifield: Semifield, hull: Polytope | None, ax: Axes | None, color: Any, limits: Sequence[Any], noun: str
) -> Axes:
    """Cells with an entry 𝟘 lie at infinity, and only the legend tells of them."""
    vertices, points = (hull.vertices, hull.points) if hull else ((), ())
    if len(points) > _MOST_DIVIDING:
        hull = polytope(semifield, vertices)
    cells = [cell for cell in hull.cells if _is_finite(cell)] if hull else []
    anchors = [_place(semifield, cell.vertices[0]) for cell in cells if not cell.dimension]
    anchors = anchors or [spot for cell in cells for spot in _spots(cell)]
    far = [vertex for vertex in vertices if semifield.zero.value in vertex]
    window = flat_window(semifield, square(anchors or [(0, 0)], 0.45 if far else 0.25), *limits)
    ax = axes(ax)
    scale_axes(ax, semifield)
    for cell in cells:
        if cell.dimension and (corners := _outline(cell, window)):
            xs, ys = zip(*(unflat(semifield, corner) for corner in corners), strict=True)
            if cell.dimension == 2:
                ax.fill(xs, ys, color=color, alpha=0.25, linewidth=0, gid="area")
            else:
                ax.plot(xs, ys, color=color, linewidth=1.8, solid_capstyle="round", gid="edge")
    near = [vertex for vertex in vertices if vertex not in far]
    others = [point for point in points if point not in vertices and semifield.zero.value not in point]
    dots(ax, [vertex[1:] for vertex in near], color=INK, label=noun, gid="vertices")
    dots(ax, [point[1:] for point in others], color=GREY, markerfacecolor="white", label="other points")
    if len(near) <= _MOST_LABELLED:
        backing = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 0.5}
        for vertex in near:
            note(ax, label(vector(vertex)), vertex[1:], (6, 6), fontsize="small", bbox=backing)
    for vertex in far[:_MOST_LABELLED]:
        legend_note(ax, label(vector(vertex), " at infinity"))
    if len(far) > _MOST_LABELLED:
        legend_note(ax, f"and {len(far) - _MOST_LABELLED} more")
    first, *others_named = sympy.symbols("x1:4")
    x, y = (f"{label(s)} {'/' if semifield.is_multiplicative else '−'} {label(first)}" for s in others_named)
    across, up = (unflat(semifield, side) for side in window)
    ax.set(xlim=across, ylim=up, xlabel=x, ylabel=y, aspect="equal")
    legend(ax)
    return ax


def _is_finite(cell: Cell) -> bool:
    """Whether the points inside a cell have no entry 𝟘."""
    return all(set(column) != {cell.semifield.zero.value} for column in zip(*cell.vertices, strict=True))


def _place(semifield: Semifield, point: Point) -> Flat:
    return [flat(semifield, entry) for entry in point[1:]]


def _rows(cell: Cell) -> Iterator[Row]:
    """The inequalities of a cell on flat axes: no point has a lower xₖ / xᵢ than all of its vertices."""
    semifield = cell.semifield
    levels = [[semifield.level_of(entry) for entry in vertex] for vertex in cell.vertices]
    for i, k in permutations(range(3), 2):
        pairs: list[tuple[Any, Any]] = [(each[i], each[k]) for each in levels if each[i] is not None]
        if all(top is not None for _, top in pairs):
            least: Scalar = min(top - bottom for bottom, top in pairs)
            yield (*(semifield.direction * ((j == i) - (j == k)) for j in (1, 2)), least)


def _spots(cell: Cell) -> Iterator[Flat]:
    """A point on each line that bounds a cell."""
    for row in _rows(cell):
        a, b, c = floats(rounded_row(row))
        yield -a * c / (a * a + b * b), -b * c / (a * a + b * b)


def _outline(cell: Cell, window: Sequence[Range]) -> list[Flat]:
    frame = rectangle([(rational(low), rational(high)) for low, high in window])
    return [floats(rounded_row(corner)) for corner in clipped(frame, _rows(cell))]
