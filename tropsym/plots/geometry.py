"""Pictures of roots, Newton polygons, curves and their intersections, laid out in flat coordinates."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalSymbol, terms_of
from tropsym.algebra.printing.text import unicode_text
from tropsym.display.reports.geometry import hull_name
from tropsym.errors import InputError
from tropsym.geometry import Curve, Edge, Intersection, NewtonDiagram, NewtonPolygon, Roots
from tropsym.geometry.plane import sides
from tropsym.geometry.univariate import pieces_of
from tropsym.plots.canvas import (
    BLUE,
    GREY,
    INK,
    MOST_LARGE_DOTS,
    ORANGE,
    axes,
    dots,
    label,
    legend,
    note,
    scale_axes,
)
from tropsym.plots.coordinates import Flat, flat, floats, unflat
from tropsym.plots.registry import draw
from tropsym.plots.window import Range, flat_window, square

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Past these, marks would hide the picture.
_MOST_LABELLED_ROOTS = 8
_MOST_TERMS = 5
_LONGEST_FORMULA = 40


@draw.register(Curve)
def _draw_curve(
    curve: Curve,
    ax: Axes | None,
    *,
    subdivision: bool = True,
    color: Any = BLUE,
    xlim: Any = None,
    ylim: Any = None,
) -> Axes:
    """On a new figure the subdivision stands beside the curve. Given axes get the curve alone."""
    require_numbers(curve.polynomial, curve.variables)
    window = _window([curve], [], xlim, ylim)
    if ax is None and subdivision:
        from matplotlib import pyplot

        ax, beside = pyplot.figure(figsize=(9, 4.5), layout="compressed").subplots(1, 2)
        _draw_polygon(curve.newton_polygon, beside, color=color).set_title("dual subdivision")
    ax = _plane(axes(ax), curve, window)
    _trace(ax, curve, window, color=color)
    ax.set_title(title("curve", curve.polynomial))
    return ax


@draw.register(Intersection)
def _draw_intersection(meeting: Intersection, ax: Axes | None, *, xlim: Any = None, ylim: Any = None) -> Axes:
    first, second = meeting.curves
    for curve in meeting.curves:
        require_numbers(curve.polynomial, curve.variables)
    window = _window(meeting.curves, meeting, xlim, ylim)
    ax = _plane(axes(ax), first, window)
    # The second is thinner, so that both show where they overlap.
    _trace(ax, first, window, color=ORANGE, width=3.2, name=_short(first.polynomial) or "first curve")
    _trace(
        ax, second, window, color=BLUE, width=1.4, name=_short(second.polynomial) or "second curve", side=-1
    )
    dots(ax, list(meeting), color=INK, label="stable intersection", zorder=4)
    for point, multiplicity in meeting.items():
        if multiplicity != 1:
            note(ax, _multiplicity(multiplicity), point, (9, -3), ha="left", va="top")
    ax.set_title(label(f"{meeting.semifield.name}: total multiplicity ", meeting.total))
    legend(ax)
    return ax


@draw.register(NewtonPolygon)
def _draw_polygon(polygon: NewtonPolygon, ax: Axes | None, *, color: Any = BLUE) -> Axes:
    from matplotlib.collections import LineCollection

    terms = list(polygon.polynomial.terms(*polygon.variables))
    outline = [floats(corner) for corner in polygon.vertices]
    ax = axes(ax)
    if len(outline) > 2:
        ax.fill(*zip(*outline, strict=True), color=color, alpha=0.12, linewidth=0)
    walls = {tuple(sorted(map(floats, side))) for cell in polygon.subdivision for side in sides(cell)}
    ax.add_collection(LineCollection(sorted(walls), colors=color, linewidths=_width(len(walls))))
    corners = {corner for cell in polygon.subdivision for corner in cell}
    dots(ax, [term for term in terms if term in corners], color=color)
    dots(ax, [term for term in terms if term not in corners], color=GREY, markerfacecolor="white")
    xlim, ylim = square(outline or [(0, 0)], 0.1)
    x, y = (label("exponent of ", variable) for variable in polygon.variables)
    ax.set(xlim=xlim, ylim=ylim, xlabel=x, ylabel=y, aspect="equal")
    _whole_ticks(ax.xaxis, ax.yaxis)
    ax.set_title(title("Newton polygon", polygon.polynomial))
    return ax


@draw.register(NewtonDiagram)
def _draw_diagram(diagram: NewtonDiagram, ax: Axes | None) -> Axes:
    semifield = diagram.semifield
    require_numbers(diagram.polynomial, [diagram.variable])
    corners = {exponent for exponent, _ in diagram.vertices}
    terms = diagram.polynomial.terms(diagram.variable).items()
    others = [(exponent, c.conventional()) for (exponent,), c in terms if exponent not in corners]
    # What no axis can show is refused before there is a figure.
    for exponent, coefficient in (*diagram.vertices, *others):
        floats([exponent])
        flat(semifield, coefficient)
    ax = axes(ax)
    scale_axes(ax, semifield, "y")
    dots(ax, diagram.vertices, color=BLUE, linestyle="-", linewidth=2, label=hull_name(semifield))
    dots(ax, others, color=GREY, markerfacecolor="white", label="terms that never matter")
    ax.set(xlabel=label("exponent of ", diagram.variable), ylabel="coefficient")
    _whole_ticks(ax.xaxis)
    ax.set_title(title("Newton polygon", diagram.polynomial))
    legend(ax)
    return ax


@draw.register(Roots)
def _draw_roots(roots: Roots, ax: Axes | None, *, xlim: Any = None) -> Axes:
    """The graph, over the lines of the terms that matter, with a dot at each root."""
    semifield = roots.semifield
    require_numbers(roots.polynomial, [roots.variable])
    monomials = (term.terms(roots.variable) for term in pieces_of(roots.polynomial, roots.variable)[0])
    lines = [(floats(e)[0], flat(semifield, c.value)) for each in monomials for e, c in each.items()]
    bends = [flat(semifield, root) for root in roots]
    ((low, high),) = flat_window(semifield, square([(bend,) for bend in bends or [0]], 0.3), xlim)

    def on_graph(x: float) -> Flat:
        slope, height = lines[bisect(bends, x)]
        return unflat(semifield, (x, slope * x + height))

    graph = [on_graph(x) for x in (low, *(bend for bend in bends if low < bend < high), high)]
    marks = [on_graph(bend) for bend in bends]
    terms = [[unflat(semifield, (x, slope * x + height)) for x in (low, high)] for slope, height in lines]
    ax = axes(ax)
    scale_axes(ax, semifield)
    ax.plot(*zip(*graph, strict=True), color=BLUE, linewidth=2.2, label=_short(roots.polynomial) or "graph")
    ax.margins(y=0.12)
    ax.set(xlim=(graph[0][0], graph[-1][0]), ylim=ax.get_ylim(), xlabel=label(roots.variable))
    for name, face, is_pole in ("roots", INK, False), ("poles", "white", True):
        chosen = [mark for mark, m in zip(marks, roots.values(), strict=True) if m.is_negative == is_pole]
        dots(ax, chosen, color=INK, markerfacecolor=face, label=name)
    if len(roots) <= _MOST_LABELLED_ROOTS:
        for ends in terms:
            ax.plot(*zip(*ends, strict=True), color=GREY, linewidth=0.7, linestyle=":", zorder=1)
        slopes = [slope for slope, _ in lines]
        for (root, multiplicity), mark, pair in zip(roots.items(), marks, pairwise(slopes), strict=True):
            # The label goes outside the bend, where the graph is not.
            up = semifield.direction * (1 if multiplicity.is_negative else -1)
            right = -up * math.copysign(1, sum(pair))
            place = {"ha": "left" if right > 0 else "right", "va": "bottom" if up > 0 else "top"}
            text = label(root) if multiplicity == 1 else f"{label(root)}  ({_multiplicity(multiplicity)})"
            note(ax, text, mark, (5 * right, 5 * up), **place)
    ax.set_title(f"{semifield.name} roots")
    legend(ax)
    return ax


def _trace(
    ax: Axes,
    curve: Curve,
    window: Sequence[Range],
    *,
    color: Any,
    width: float = 0,
    name: str = "",
    side: int = 1,
) -> None:
    """The edges and vertices. Weights other than 1 are written on one `side` of their edges."""
    from matplotlib.collections import LineCollection

    semifield = curve.semifield
    shown = [(edge, ends) for edge in curve.edges if (ends := _clipped(edge, window))]
    pieces = [[unflat(semifield, end) for end in ends] for _, ends in shown]
    style: dict[str, Any] = {"linewidths": width or _width(len(pieces)), "capstyle": "round", "label": name}
    ax.add_collection(LineCollection(pieces, colors=color, **style), autolim=False)
    if not name:
        dots(ax, curve.vertices, color=color)
    heavy = [(edge, ends) for edge, ends in shown if edge.weight != 1]
    for edge, ((x0, y0), (x1, y1)) in heavy:
        middle = unflat(semifield, ((x0 + x1) / 2, (y0 + y1) / 2))
        dx, dy = floats(edge.direction)
        away = 10 * side / math.hypot(dx, dy)
        note(ax, label(edge.weight), middle, (-dy * away, dx * away), color=color, ha="center", va="center")


def _clipped(edge: Edge, window: Sequence[Range]) -> list[Flat]:
    """The ends of the part of an edge inside the window; none if it misses. Floats are quick for many."""
    start = [flat(edge.semifield, entry) for entry in edge.start]
    step = floats(edge.direction)
    first, last = -math.inf if edge.kind == "line" else 0, math.inf
    if edge.end:
        along = 0 if step[0] else 1
        last = (flat(edge.semifield, edge.end[along]) - start[along]) / step[along]
    for origin, speed, (low, high) in zip(start, step, window, strict=True):
        if speed:
            enters, leaves = sorted(((low - origin) / speed, (high - origin) / speed))
            first, last = max(first, enters), min(last, leaves)
        elif not low <= origin <= high:
            return []
    return [(start[0] + t * step[0], start[1] + t * step[1]) for t in (first, last)] if first <= last else []


def _window(curves: Sequence[Curve], points: Iterable[Sequence[Any]], xlim: Any, ylim: Any) -> list[Range]:
    """A square around all that happens, unless the user has set its sides."""
    semifield = curves[0].semifield
    anchors = {*points, *(p for c in curves for p in (*c.vertices, *(line.start for line in c.lines)))}
    places = [[flat(semifield, entry) for entry in point] for point in anchors]
    # With few vertices the rays are most of the curve, and get more room.
    return flat_window(semifield, square(places or [(0, 0)], 0.2 + 1 / max(len(places), 2)), xlim, ylim)


def _plane(ax: Axes, curve: Curve, window: Sequence[Range]) -> Axes:
    """Equal scales, so that each edge is seen at a right angle to its dual."""
    scale_axes(ax, curve.semifield)
    xlim, ylim = (unflat(curve.semifield, side) for side in window)
    x, y = map(label, curve.variables)
    ax.set(xlim=xlim, ylim=ylim, xlabel=x, ylabel=y, aspect="equal")
    return ax


def title(subject: str, polynomial: TropicalExpr) -> str:
    formula = _short(polynomial)
    return f"{polynomial.semifield.name} {subject}" + (f" of\n{formula}" if formula else "")


def _short(polynomial: TropicalExpr) -> str:
    """The polynomial as a label, or nothing if it would not fit whole."""
    fits = len(terms_of(polynomial)) <= _MOST_TERMS and len(unicode_text(polynomial)) <= _LONGEST_FORMULA
    return label(polynomial) if fits else ""


def _multiplicity(value: sympy.Expr) -> str:
    return label("×", value)


def _whole_ticks(*both: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    for axis in both:
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def _width(count: int) -> float:
    return 2 if count <= 2 * MOST_LARGE_DOTS else 0.9


def require_numbers(polynomial: TropicalExpr, variables: Sequence[TropicalSymbol]) -> None:
    names = {variable.name for variable in variables}
    if parameters := sorted({symbol.name for symbol in polynomial.free_symbols} - names):
        raise InputError(
            f"A picture needs numbers. Give {', '.join(parameters)} values in the polynomial, with subs."
        )
