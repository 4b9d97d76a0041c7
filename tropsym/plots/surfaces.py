"""Pictures of hypersurfaces. In three variables the facets are drawn in space, as far as a box reaches."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from itertools import product
from operator import mul
from typing import TYPE_CHECKING, Any

from tropsym.errors import InputError
from tropsym.geometry import Facet, Hypersurface, curve, roots
from tropsym.geometry.plane import convex_hull, sides
from tropsym.plots.canvas import BLUE, INK, ORANGE, label
from tropsym.plots.coordinates import Flat, flat, floats, rational, unflat
from tropsym.plots.geometry import require_numbers, title
from tropsym.plots.polygons import clipped, rectangle_rows
from tropsym.plots.registry import draw, plot, require_options
from tropsym.plots.window import Range, flat_window, square

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Rays are followed for so many times the size of the picture, which leaves no gap between two of them.
_REACH = 10**6
_MOST_LARGE_DOTS, _MOST_BOLD_FACETS = 30, 100
# In degrees: the height of the eye, and its bearings in the order of preference.
_ELEVATION, _AZIMUTHS = 20, (-60, -30, -70, -20, -75, 25, 65)


@draw.register(Hypersurface)
def _draw_hypersurface(surface: Hypersurface, ax: Axes | None, **options: Any) -> Axes:
    """In one variable or two, it is drawn as its roots or as its curve."""
    count = len(surface.variables)
    if count > 3:
        raise InputError(f"A picture has room for three variables, not {count}. Give some values, with subs.")
    if count < 3:
        return plot(
            (roots if count == 1 else curve)(surface.polynomial, *surface.variables), ax=ax, **options
        )
    require_options(_draw_surface, surface, options)
    return _draw_surface(surface, ax, **options)


def _draw_surface(
    surface: Hypersurface, ax: Any, *, color: Any = BLUE, xlim: Any = None, ylim: Any = None, zlim: Any = None
) -> Any:
    from matplotlib.colors import to_rgba
    from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection  # type: ignore[import-untyped]

    semifield = surface.semifield
    require_numbers(surface.polynomial, surface.variables)
    places = {p: [flat(semifield, entry) for entry in p] for facet in surface.facets for p in facet.points}
    fitted = square(list(places.values()) or [(0, 0, 0)], 0.15 + 0.5 / max(len(places), 1))
    box = flat_window(semifield, fitted, xlim, ylim, zlim)
    ax = _space(ax)
    outlines = [(facet, _outline(facet, [places[p] for p in facet.points], box)) for facet in surface.facets]
    shown = [(facet, corners) for facet, corners in outlines if len(corners) > 2]
    if shown:
        # One collection, so that matplotlib sorts all facets by their depth.
        faces = [_shaded(to_rgba(color if facet.weight == 1 else ORANGE), facet) for facet, _ in shown]
        ax.add_collection3d(Poly3DCollection([c for _, c in shown], facecolors=faces, gid="facets"))
        edges = {tuple(sorted(side)) for _, corners in shown for side in sides(corners)}
        width = 0.7 if len(shown) <= _MOST_BOLD_FACETS else 0.25
        ax.add_collection3d(Line3DCollection(sorted(edges), colors=to_rgba(INK, 0.6), linewidths=width))
    if heavy := sorted({facet.weight for facet, _ in shown} - {1}):
        text = label("weight ", heavy[0]) if len(heavy) == 1 else "weights other than 1"
        ax.plot([], [], [], marker="s", linestyle="", color=ORANGE, alpha=0.6, label=text)
        ax.legend(loc="upper left", frameon=False)
    inside = [p for p in map(places.__getitem__, surface.vertices) if _is_within(p, box)]
    if 0 < len(inside) <= _MOST_LARGE_DOTS:
        ax.plot(*zip(*inside, strict=True), marker="o", linestyle="", markersize=4, color=INK, zorder=9)
    for axis, variable, side in zip("xyz", surface.variables, box, strict=True):
        ax.set(**{f"{axis}lim": side, f"{axis}label": label(variable)})
        if semifield.is_multiplicative:
            _log_ticks(getattr(ax, f"{axis}axis"), unflat(semifield, side))
        else:
            ax.locator_params(axis, nbins=5)
    ax.set_box_aspect((1, 1, 1), zoom=0.88)
    ax.view_init(elev=_ELEVATION, azim=_azimuth({tuple(_normal(facet)) for facet, _ in shown}))
    ax.set_title(title("surface", surface.polynomial))
    return ax


def _space(ax: Any) -> Any:
    if ax is None:
        from matplotlib import pyplot

        return pyplot.figure(figsize=(6.4, 6), layout="constrained").add_subplot(projection="3d")
    if getattr(ax, "name", None) != "3d":
        raise InputError('A surface needs axes in space, as from plt.figure().add_subplot(projection="3d").')
    return ax


def _log_ticks(axis: Any, ends: Flat) -> None:
    """Axes in space hold the logarithms, and their ticks show the values."""
    from tropsym.plots.ticks import RoundLogLocator, tick_text

    values = [value for value in RoundLogLocator().tick_values(*ends) if ends[0] <= value <= ends[1]]
    axis.set_ticks([math.log(value) for value in values], [tick_text(value) for value in values])


def _is_within(point: Flat, box: Sequence[Range]) -> bool:
    return all(low <= entry <= high for entry, (low, high) in zip(point, box, strict=True))


def _normal(facet: Facet) -> Flat:
    return floats([head - tail for tail, head in zip(*facet.dual, strict=True)])


def _azimuth(normals: Collection[Flat]) -> int:
    """A bearing from which no facet is seen edge-on, as far as there is one."""

    def openness(azimuth: int) -> float:
        around, up = math.radians(azimuth), math.radians(_ELEVATION)
        eye = math.cos(around) * math.cos(up), math.sin(around) * math.cos(up), math.sin(up)
        return min([0.25, *(abs(sum(map(mul, eye, normal))) / math.hypot(*normal) for normal in normals)])

    return max(_AZIMUTHS, key=openness)


def _shaded(color: Sequence[float], facet: Facet) -> tuple[float, ...]:
    """Facets that face different ways get different tints, and let those behind them show."""
    x, y, z = normal = _normal(facet)
    light = 0.7 * abs(0.25 * x - 0.5 * y + 0.83 * z) / math.hypot(*normal)
    return (*(part + (1 - part) * light for part in color[:3]), 0.55)


def _outline(facet: Facet, points: Sequence[Flat], box: Sequence[Range]) -> list[tuple[float, ...]]:
    """The corners of a facet within the box. It is cut in the plane of the two axes that show most of it."""
    normal = _normal(facet)
    i, j, k = sorted(range(3), key=lambda axis: abs(normal[axis]))
    slopes = -normal[i] / normal[k], -normal[j] / normal[k]
    a, b, c = map(rational, (*slopes, points[0][k] - slopes[0] * points[0][i] - slopes[1] * points[0][j]))
    steps = [floats(ray) for ray in facet.rays]
    steps += [tuple(way * entry for entry in floats(line)) for line in facet.lines for way in (1, -1)]
    reach = rational(_REACH * max(abs(p[n] - end) for p in points for n in range(3) for end in box[n]))
    spread = [
        (rational(p[i]) + reach * rational(step[i]), rational(p[j]) + reach * rational(step[j]))
        for p, step in product(points, [(0, 0, 0), *steps])
    ]
    across, along, (bottom, top) = ((rational(box[n][0]), rational(box[n][1])) for n in (i, j, k))
    rows = [*rectangle_rows([across, along]), (-a, -b, bottom - c), (a, b, c - top)]
    polygon = clipped([spread[index] for index in convex_hull(spread, range(len(spread)))], rows)
    corners = ({i: x, j: y, k: a * x + b * y + c} for x, y in polygon)
    return [floats([corner[axis] for axis in range(3)]) for corner in corners]
