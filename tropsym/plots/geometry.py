"""Pictures of roots, Newton polygons, curves and their intersections.

They are laid out in *flat* coordinates, in which edges are straight: the ordinary ones in the plus
semifields, and their logarithms in the times semifields.
"""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.expression import TropicalExpr, ordinary
from tropsym.algebra.nodes import TropicalSymbol, terms_of
from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import Semifield
from tropsym.display.reports.geometry import hull_name
from tropsym.errors import InputError
from tropsym.geometry import Curve, Edge, Intersection, NewtonDiagram, NewtonPolygon, Roots
from tropsym.geometry.plane import sides
from tropsym.geometry.univariate import pieces_of
from tropsym.plots.canvas import BLUE, GREY, INK, ORANGE, axes, label, legend, scale_axes
from tropsym.plots.registry import draw

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Flat = Sequence[float]
Range = tuple[float, float]

# Past these, marks would hide the picture.
_MOST_LABELLED_ROOTS = 8
_MOST_LARGE_DOTS = 50
_MOST_TERMS = 5
_LONGEST_FORMULA = 40
# matplotlib's ticks overflow on numbers near the largest float.
_LARGEST = 1e100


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
    _require_numbers(curve.polynomial, curve.variables)
    window = _window([curve], [], xlim, ylim)
    if ax is None and subdivision:
        from matplotlib import pyplot

        ax, beside = pyplot.figure(figsize=(9, 4.5), layout="compressed").subplots(1, 2)
        _draw_polygon(curve.newton_polygon, beside, color=color).set_title("dual subdivision")
    ax = _plane(axes(ax), curve, window)
    _trace(ax, curve, window, color=color)
    ax.set_title(_title("curve", curve.polynomial))
    return ax


@draw.register(Intersection)
def _draw_intersection(meeting: Intersection, ax: Axes | None, *, xlim: Any = None, ylim: Any = None) -> Axes:
    first, second = meeting.curves
    for curve in meeting.curves:
        _require_numbers(curve.polynomial, curve.variables)
    window = _window(meeting.curves, meeting, xlim, ylim)
    ax = _plane(axes(ax), first, window)
    # The second is thinner, so that both show where they overlap.
    _trace(ax, first, window, color=ORANGE, width=3.2, name=_short(first.polynomial) or "first curve")
    _trace(
        ax, second, window, color=BLUE, width=1.4, name=_short(second.polynomial) or "second curve", side=-1
    )
    _dots(ax, list(meeting), color=INK, label="stable intersection", zorder=4)
    for point, multiplicity in meeting.items():
        if multiplicity != 1:
            _note(ax, _multiplicity(multiplicity), point, (9, -3), ha="left", va="top")
    ax.set_title(label(f"{meeting.semifield.name}: total multiplicity ", meeting.total))
    legend(ax)
    return ax


@draw.register(NewtonPolygon)
def _draw_polygon(polygon: NewtonPolygon, ax: Axes | None, *, color: Any = BLUE) -> Axes:
    from matplotlib.collections import LineCollection

    terms = list(polygon.polynomial.terms(*polygon.variables))
    outline = [_floats(corner) for corner in polygon.vertices]
    ax = axes(ax)
    if len(outline) > 2:
        ax.fill(*zip(*outline, strict=True), color=color, alpha=0.12, linewidth=0)
    walls = {tuple(sorted(map(_floats, side))) for cell in polygon.subdivision for side in sides(cell)}
    ax.add_collection(LineCollection(sorted(walls), colors=color, linewidths=_width(len(walls))))
    corners = {corner for cell in polygon.subdivision for corner in cell}
    _dots(ax, [term for term in terms if term in corners], color=color)
    _dots(ax, [term for term in terms if term not in corners], color=GREY, markerfacecolor="white")
    xlim, ylim = _square(outline or [(0, 0)], 0.1)
    x, y = (label("exponent of ", variable) for variable in polygon.variables)
    ax.set(xlim=xlim, ylim=ylim, xlabel=x, ylabel=y, aspect="equal")
    _whole_ticks(ax.xaxis, ax.yaxis)
    ax.set_title(_title("Newton polygon", polygon.polynomial))
    return ax


@draw.register(NewtonDiagram)
def _draw_diagram(diagram: NewtonDiagram, ax: Axes | None) -> Axes:
    semifield = diagram.semifield
    _require_numbers(diagram.polynomial, [diagram.variable])
    corners = {exponent for exponent, _ in diagram.vertices}
    terms = diagram.polynomial.terms(diagram.variable).items()
    others = [(exponent, c.conventional()) for (exponent,), c in terms if exponent not in corners]
    for _, coefficient in (*diagram.vertices, *others):
        _flat(semifield, coefficient)
    ax = axes(ax)
    scale_axes(ax, semifield, "y")
    _dots(ax, diagram.vertices, color=BLUE, linestyle="-", linewidth=2, label=hull_name(semifield))
    _dots(ax, others, color=GREY, markerfacecolor="white", label="terms that never matter")
    ax.set(xlabel=label("exponent of ", diagram.variable), ylabel="coefficient")
    _whole_ticks(ax.xaxis)
    ax.set_title(_title("Newton polygon", diagram.polynomial))
    legend(ax)
    return ax


@draw.register(Roots)
def _draw_roots(roots: Roots, ax: Axes | None, *, xlim: Any = None) -> Axes:
    """The graph, over the lines of the terms that matter, with a dot at each root."""
    semifield = roots.semifield
    _require_numbers(roots.polynomial, [roots.variable])
    monomials = (term.terms(roots.variable) for term in pieces_of(roots.polynomial, roots.variable)[0])
    lines = [(float(e), _flat(semifield, c.value)) for each in monomials for (e,), c in each.items()]
    bends = [_flat(semifield, root) for root in roots]
    low, high = _range(semifield, xlim, "xlim") or _square([(bend,) for bend in bends or [0]], 0.3)[0]

    def on_graph(x: float) -> Flat:
        slope, height = lines[bisect(bends, x)]
        return _unflat(semifield, (x, slope * x + height))

    graph = [on_graph(x) for x in (low, *(bend for bend in bends if low < bend < high), high)]
    marks = [on_graph(bend) for bend in bends]
    terms = [[_unflat(semifield, (x, slope * x + height)) for x in (low, high)] for slope, height in lines]
    ax = axes(ax)
    scale_axes(ax, semifield)
    ax.plot(*zip(*graph, strict=True), color=BLUE, linewidth=2.2, label=_short(roots.polynomial) or "graph")
    ax.margins(y=0.12)
    ax.set(xlim=(graph[0][0], graph[-1][0]), ylim=ax.get_ylim(), xlabel=label(roots.variable))
    for name, face, is_pole in ("roots", INK, False), ("poles", "white", True):
        chosen = [mark for mark, m in zip(marks, roots.values(), strict=True) if m.is_negative == is_pole]
        _dots(ax, chosen, color=INK, markerfacecolor=face, label=name)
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
            _note(ax, text, mark, (5 * right, 5 * up), **place)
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
    pieces = [[_unflat(semifield, end) for end in ends] for _, ends in shown]
    style: dict[str, Any] = {"linewidths": width or _width(len(pieces)), "capstyle": "round", "label": name}
    ax.add_collection(LineCollection(pieces, colors=color, **style), autolim=False)
    if not name:
        _dots(ax, curve.vertices, color=color)
    heavy = [(edge, ends) for edge, ends in shown if edge.weight != 1]
    for edge, ((x0, y0), (x1, y1)) in heavy:
        middle = _unflat(semifield, ((x0 + x1) / 2, (y0 + y1) / 2))
        dx, dy = _floats(edge.direction)
        away = 10 * side / math.hypot(dx, dy)
        _note(ax, label(edge.weight), middle, (-dy * away, dx * away), color=color, ha="center", va="center")


def _clipped(edge: Edge, window: Sequence[Range]) -> list[Flat]:
    """The ends of the part of an edge inside the window; none if it misses."""
    start = [_flat(edge.semifield, entry) for entry in edge.start]
    step = _floats(edge.direction)
    first, last = -math.inf if edge.kind == "line" else 0, math.inf
    if edge.end:
        along = 0 if step[0] else 1
        last = (_flat(edge.semifield, edge.end[along]) - start[along]) / step[along]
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
    flat = [[_flat(semifield, entry) for entry in point] for point in anchors]
    # With few vertices the rays are most of the curve, and get more room.
    across, up = _square(flat or [(0, 0)], 0.2 + 1 / max(len(flat), 2))
    return [_range(semifield, xlim, "xlim") or across, _range(semifield, ylim, "ylim") or up]


def _square(points: Sequence[Flat], margin: float) -> list[Range]:
    """Ranges of one length around the points, wider by the share `margin` on each side."""
    spans = [(min(axis), max(axis)) for axis in zip(*points, strict=True)]
    size = max(high - low for low, high in spans) or 2
    reach = max(size * (0.5 + margin), *(abs(low) * 1e-9 for low, _ in spans))
    return [((low + high) / 2 - reach, (low + high) / 2 + reach) for low, high in spans]


def _range(semifield: Semifield, given: Any, name: str) -> Range | None:
    if given is None:
        return None
    if isinstance(given, Iterable) and len(ends := [_flat(semifield, ordinary(end)) for end in given]) == 2:
        low, high = ends
        if low < high:
            return low, high
    raise InputError(f"{name} is a pair (low, high) of ordinary numbers with low < high, not {given!r}.")


def _plane(ax: Axes, curve: Curve, window: Sequence[Range]) -> Axes:
    """Equal scales, so that each edge is seen at a right angle to its dual."""
    scale_axes(ax, curve.semifield)
    xlim, ylim = (_unflat(curve.semifield, side) for side in window)
    x, y = map(label, curve.variables)
    ax.set(xlim=xlim, ylim=ylim, xlabel=x, ylabel=y, aspect="equal")
    return ax


def _dots(ax: Axes, points: Sequence[Sequence[Any]], **style: Any) -> None:
    if points:
        size = 6 if len(points) <= _MOST_LARGE_DOTS else 2.5
        style = {"marker": "o", "linestyle": "", "markersize": size, "zorder": 3, **style}
        ax.plot(*zip(*map(_floats, points), strict=True), **style)


def _note(ax: Axes, text: str, point: Sequence[Any], offset: tuple[float, float], **style: Any) -> None:
    x, y = _floats(point)
    ax.annotate(text, (x, y), xytext=offset, textcoords="offset points", zorder=5, **style)


def _title(subject: str, polynomial: TropicalExpr) -> str:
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
    return 2 if count <= 2 * _MOST_LARGE_DOTS else 0.9


def _require_numbers(polynomial: TropicalExpr, variables: Sequence[TropicalSymbol]) -> None:
    names = {variable.name for variable in variables}
    if parameters := sorted({symbol.name for symbol in polynomial.free_symbols} - names):
        raise InputError(
            f"A picture needs numbers. Give {', '.join(parameters)} values in the polynomial, with subs."
        )


def _floats(point: Sequence[Any]) -> tuple[float, ...]:
    try:
        return tuple(map(float, point))
    except TypeError:
        raise InputError(f"A picture needs numbers, not {point}. Give the symbols values first.") from None


def _flat(semifield: Semifield, value: sympy.Expr) -> float:
    (number,) = _floats([value])
    if not (1 / _LARGEST if semifield.is_multiplicative else -_LARGEST) < number < _LARGEST:
        raise InputError(f"{sympy.N(value, 3)} lies beyond the axes that can be drawn in {semifield.name}.")
    return math.log(number) if semifield.is_multiplicative else number


def _unflat(semifield: Semifield, point: Flat) -> Flat:
    if not semifield.is_multiplicative:
        return point
    if max(map(abs, point)) > 2 * math.log(_LARGEST):
        raise InputError("The values are too large or too small to be drawn. Choose a narrower xlim.")
    return [math.exp(entry) for entry in point]
