"""Draw a union of convex pieces: points, segments and polygons, with their open ends and sides."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.real import Scalar
from tropsym.plots.canvas import arrow
from tropsym.plots.coordinates import coordinate
from tropsym.plots.polygons import (
    Piece,
    Point,
    Polygon,
    Span,
    borders,
    clipped,
    rectangle,
    rectangle_rows,
    without,
)
from tropsym.plots.window import tripled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Drawn = list[tuple[float, float]]


@dataclass(frozen=True)
class Sheet:
    """Axes, and the window of levels that they show."""

    ax: Axes
    semifield: Semifield
    spans: Sequence[Span]
    upward: Callable[[Scalar], float] | None = None
    """Where a height is drawn, if it is no level."""

    @property
    def window(self) -> Polygon:
        return rectangle(self.spans)

    def drawn(self, points: Iterable[Point]) -> Drawn:
        return [
            (coordinate(self.semifield, x), self.upward(y) if self.upward else coordinate(self.semifield, y))
            for x, y in points
        ]

    def strokes(self, segments: Iterable[Polygon], **style: Any) -> None:
        """Several segments as one artist."""
        gap = (float("nan"),) * 2
        points = [point for segment in segments for point in (*self.drawn(segment), gap)] or [gap]
        self.ax.plot(*zip(*points, strict=True), **style)


def draw_set(
    sheet: Sheet, pieces: Sequence[Piece], *, color: Any, label: str, gid: str, **fill: Any
) -> list[Drawn]:
    """A hollow dot or a dashed side is left out of the set, and an arrow goes on. Gives what was drawn."""
    ax, shapes = sheet.ax, []
    # What is thin in a wider window too is thin itself, and does not just touch the edge.
    wider = rectangle([tripled(span) for span in sheet.spans])
    wide = {piece: clipped(wider, piece.rows) for piece in pieces}
    solid = [piece for piece in wide if len(wide[piece]) > 2]
    style: dict[str, Any] = {"gid": gid, "label": label}
    for index, piece in enumerate(solid):
        for part in without(clipped(sheet.window, piece.rows), solid[:index]):
            shapes.append(sheet.drawn(part))
            face = {"facecolor": (color, 0.35), "edgecolor": color, "linewidth": 0, "zorder": 2, **fill}
            ax.fill(*zip(*shapes[-1], strict=True), **face, **style)
            style["label"] = ""
    edges = list(borders(sheet.window, solid))
    for dash, is_open in ("-", False), ((0, (3, 3)), True):
        if chosen := [segment for segment, each in edges if each == is_open]:
            sheet.strokes(chosen, color=color, linewidth=1.8, linestyle=dash, zorder=3.5, gid="border")
    for piece in sorted(wide, key=lambda each: -len(wide[each])):
        if piece not in solid and (shown := sorted(clipped(wide[piece], rectangle_rows(sheet.spans)))):
            shapes.append(_draw_thin(sheet, wide[piece], shown, pieces, {"color": color, "zorder": 4}, style))
            style["label"] = ""
    if style["label"]:
        ax.plot([], [], color=color, linewidth=4, **style)
    return shapes


def _draw_thin(
    sheet: Sheet, whole: Polygon, shown: Polygon, pieces: Sequence[Piece], ink: Any, names: Any
) -> Drawn:
    ax, points = sheet.ax, sheet.drawn(shown)
    if len(whole) == 1:
        ax.plot(
            *points[0], marker="o", markersize=9, mec="white", linestyle="", **ink | {"zorder": 5}, **names
        )
        return points
    ax.plot(*zip(*points, strict=True), linewidth=4, solid_capstyle="butt", **ink, **names)
    for corner, point, other in zip(shown, points, points[::-1], strict=True):
        if corner in whole:
            is_in = any(piece.holds(corner) for piece in pieces)
            dot = {"mfc": ink["color"] if is_in else "white", "zorder": 4.2 + 0.2 * is_in}
            ax.plot(
                *point, marker="o", markersize=8, mew=1.6, gid="end" if is_in else "open end", **ink | dot
            )
        elif len(points) == 2:
            arrow(ax, other, point, color=ink["color"])
    return points
