"""Pictures of a fit with its error band, of a location problem with its optimal set, and of ratings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from tropsym.algebra.printing.text import unicode_text
from tropsym.algebra.semifield import MaxPlus
from tropsym.applications import FitSolution, LocationSolution, RatingSolution
from tropsym.applications.deviations import ModelSolution
from tropsym.arithmetic.real import Scalar, sign
from tropsym.display.blocks import ABOUT, EQUALS, Decimal, Math, Name
from tropsym.display.reports.algebra import with_decimal
from tropsym.errors import InputError
from tropsym.plots.canvas import BLUE, INK, OPTIMAL, ORANGE, axes, label, legend
from tropsym.plots.coordinates import coordinate
from tropsym.plots.polygons import Box, Point, Span, clipped, rectangle, rectangle_rows
from tropsym.plots.registry import draw, plot
from tropsym.plots.scene import box_of
from tropsym.plots.window import Limits, around, limits_of, read_limits, span_of, tripled, widened
from tropsym.polyhedra.table import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LABELS = 8
_LONGEST_VALUE = 14
_CROWD = 200
_CURVE_POINTS = 300
_RING: dict[str, Any] = {"marker": "o", "mfc": "none", "mec": INK, "mew": 1.3, "ls": "", "zorder": 4}


@draw.register(ModelSolution)
def _application(
    solution: ModelSolution[Any], ax: Axes | None, *, xlim: Any = None, ylim: Any = None, at: Any = None
) -> Axes:
    """The data and the result. With parameters, or a slice, it is the picture of the tropical problem."""
    is_off_the_plane = isinstance(solution, LocationSolution) and len(solution.unknowns) != 2
    if solution.parameters or at is not None or is_off_the_plane:
        return plot(solution.problem, ax=ax, xlim=xlim, ylim=ylim, at=at)
    limits = {"xlim": read_limits("xlim", xlim), "ylim": read_limits("ylim", ylim)}
    if isinstance(solution, FitSolution):
        subject, ax = "Chebyshev fit", _fit(solution, ax)
    elif isinstance(solution, LocationSolution):
        subject, ax = f"{solution.metric.capitalize()} centre", _location(solution, ax, limits.values())
    else:
        assert isinstance(solution, RatingSolution)
        subject, ax = "Ratings", _ratings(solution, ax)
    ax.set_title(_title(subject, solution), pad=10)
    ax.set(**{name: pair for name, pair in limits.items() if pair})
    return ax


def _fit(fit: FitSolution, ax: Axes | None) -> Axes:
    """The data against the one predictor, if the model is a polynomial in it, and else against the fit."""
    import numpy as np

    model = fit._model
    design = _drawable(np.hstack([np.ones((len(model), int(model.intercept))), model.design.floats]))
    observed = _drawable(model.response.floats[:, 0])
    theta = np.array(_floats(fit._levels))
    (error,) = _floats(fit._face.optimum.point[-1:])
    fitted = design @ theta
    response = Name(model.response.names[0] if model.response.names else "observed value")
    ax = axes(ax)
    if polynomial := _as_polynomial(design):
        column, factors, powers = polynomial
        across = design[:, column]
        grid = np.linspace(across.min(), across.max(), _CURVE_POINTS)
        curve = (grid[:, None] ** powers * factors) @ theta
        name = Name(fit.unknowns[column].name) if model.is_named else f"column {column + 1 - model.intercept}"
    else:
        across, name = fitted, "fitted value"
        grid = curve = np.array([fitted.min(), fitted.max()])
    ax.plot(
        grid,
        curve,
        color=OPTIMAL,
        linewidth=2,
        label="best fit" if fit.is_unique else "a best fit",
        gid="fit",
    )
    band: dict[str, Any] = {"color": ORANGE, "gid": "band", "zorder": 1}
    if model.weights is None and grid[0] < grid[-1]:
        caption = label("within ", fit.mu, " of it")
        ax.fill_between(grid, curve - error, curve + error, alpha=0.3, linewidth=0, label=caption, **band)
    else:
        weights = np.ones(len(model)) if model.weights is None else _drawable(model.weights.floats[:, 0])
        caption = label("within ", fit.mu, " / weight" * (model.weights is not None), " of it")
        held = weights > 0
        ends = (fitted[held] + side * error / weights[held] for side in (-1, 1))
        ax.vlines(across[held], *ends, alpha=0.5, linewidth=_size(len(model)), label=caption, **band)
    _draw_data(ax, across, observed, fit.deciding_rows if error else (), "observations")
    ax.set(xlabel=label(name), ylabel=label(response))
    legend(ax)
    return ax


def _as_polynomial(design: Floats) -> tuple[int, Floats, Floats] | None:
    """A column t, and for every column the c and k for which it is c tᵏ."""
    import numpy as np

    for column in np.flatnonzero(np.ptp(design, axis=0)).tolist():
        t = design[:, column]
        peak = abs(t).argmax()
        shapes = [(t / t[peak]) ** k for k in range(design.shape[1] + 2)]
        fits = (
            (k for k, shape in enumerate(shapes) if np.allclose(other, other[peak] * shape, 1e-9, 0))
            for other in design.T
        )
        powers = np.array([next(each, -1) for each in fits])
        if powers.min() >= 0:
            return column, design[peak] / t[peak] ** powers, powers
    return None


def _location(location: LocationSolution, ax: Axes | None, given: Iterable[Limits | None]) -> Axes:
    """`given` are the limits that the caller will set."""
    model, face = location._model, location._face
    sites = _drawable(model.points.floats)
    (x, y), level = location._levels, face.optimum.point[-1]
    reach = _ball((x, y), level, location.metric) if model.weights is None and model.addends is None else []
    extents = (face.extent(axis, {}) or [] for axis in (0, 1))
    spans = [
        around(
            [*(model.points.row(int(i))[axis] for i in (sites[:, axis].argmin(), sites[:, axis].argmax()))]
            + [end for end in extent if end is not None]
            + [corner[axis] for corner in reach],
            closed=(True, True),
            least=level if reach else 0,
        )
        for axis, extent in enumerate(extents)
    ]
    limits = [limits_of(MaxPlus, span) for span in spans]
    rows = [(row[0], row[1], row[-1] + row[-2] * level) for row in face.polyhedron().inequalities]
    optimal = _unzipped(clipped(rectangle(spans), rows))
    ax = axes(ax)
    _draw_data(ax, sites[:, 0], sites[:, 1], location.deciding_rows, "points")
    # More names would run into each other.
    named = range(len(sites)) if len(sites) <= _MOST_LABELS else location.deciding_rows
    if (names := model.points.labels) and len(named) <= _MOST_LABELS:
        for i in named:
            ax.annotate(label(Name(names[i])), sites[i], xytext=(7, 7), textcoords="offset points", color=INK)
    _draw_optimal(ax, *optimal)
    if reach:
        caption = label("within ", location.mu, " of it" if location.is_unique else " of ×")
        ax.fill(
            *_unzipped(reach), color=ORANGE, alpha=0.2, linewidth=0, zorder=0.5, label=caption, gid="reach"
        )
        if not location.is_unique:
            ax.plot(*_unzipped([(x, y)]), marker="x", color=INK, markersize=7, mew=1.6, zorder=6)
    in_view = [span_of(MaxPlus, widened(*pair)) for pair in zip(limits, given, strict=True)]
    _draw_box(ax, box_of(location.problem), in_view)
    across, up = (label(Name(each.name) if model.is_named else each) for each in location.unknowns)
    ax.set(xlim=limits[0], ylim=limits[1], xlabel=across, ylabel=up)
    widths = sorted(high - low for low, high in limits)
    ax.set_aspect("equal" if widths[1] < 4 * widths[0] else "auto")
    legend(ax)
    return ax


def _ball(centre: Point, radius: Scalar, metric: str) -> list[Point]:
    corners = (
        [(1, 1), (-1, 1), (-1, -1), (1, -1)] if metric == "chebyshev" else [(1, 0), (0, 1), (-1, 0), (0, -1)]
    )
    return [(centre[0] + a * radius, centre[1] + b * radius) for a, b in corners] if sign(radius) else []


def _draw_optimal(ax: Axes, xs: Sequence[float], ys: Sequence[float]) -> None:
    style: dict[str, Any] = {"color": OPTIMAL, "zorder": 5 if len(xs) < 3 else 2, "gid": "optimal"}
    if len(xs) == 1:
        ax.plot(xs, ys, marker="D", markersize=8, linestyle="", label="best place", **style)
    elif len(xs) == 2:
        ax.plot(xs, ys, linewidth=4, solid_capstyle="round", label="best places", **style)
    else:
        ax.fill(xs, ys, alpha=0.45, linewidth=2, label="best places", **style)


def _draw_box(ax: Axes, box: Box, spans: Sequence[Span]) -> None:
    """An open side is drawn outside the spans."""
    if not rectangle_rows(box):
        return
    ends = [
        (left if low is None else low, right if high is None else high)
        for (low, high), (left, right) in zip(box, map(tripled, spans), strict=True)
    ]
    corners = rectangle(ends)
    ax.plot(
        *_unzipped([*corners, corners[0]]), color=INK, linewidth=1.4, linestyle="--", label="box", gid="box"
    )


def _ratings(rated: RatingSolution, ax: Axes | None) -> Axes:
    order = [rated.alternatives.index(name) for tied in rated.ranking for name in tied]
    places = range(len(order))
    ax = axes(ax)
    heights = [float(rated.ratings[i]) for i in order]
    ax.barh(places, heights, height=0.6, color=BLUE, alpha=0.75, label="rating", gid="ratings")
    if not rated.is_unique:
        lows, highs = ([float(rated.ranges[i][end]) for i in order] for end in (0, 1))
        ax.hlines(places, lows, highs, color=INK, label="range over all\nbest ratings", gid="ranges")
        ax.plot([*lows, *highs], [*places, *places], marker="|", linestyle="", color=INK)
        legend(ax)
    names = (Name(x.name) if rated._model.is_named else x for x in (rated.unknowns[i] for i in order))
    ax.set_yticks(places, [label(name) for name in names])
    ax.set(ylim=(len(order) - 0.5, -0.5), xlabel="rating")
    return ax


def _draw_data(ax: Axes, xs: Floats, ys: Floats, deciding: Sequence[int], name: str) -> None:
    ax.plot(xs, ys, "o", color=BLUE, markersize=_size(len(xs)), mew=0, zorder=3, label=name, gid="data")
    if rows := list(deciding):
        ax.plot(xs[rows], ys[rows], label="those that decide", gid="deciding", ms=_size(len(xs)) + 5, **_RING)


def _size(count: int) -> float:
    return 6 if count <= _CROWD else 2


def _title(subject: str, solution: ModelSolution[Any]) -> str:
    value = solution.value
    shown = (
        (EQUALS, with_decimal(value))
        if len(unicode_text(value)) <= _LONGEST_VALUE
        else (ABOUT, Decimal(value))
    )
    return label(f"{subject} ({solution.semifield.name}): ", Math(solution.mu, *shown))


def _floats(levels: Iterable[Scalar]) -> list[float]:
    return [coordinate(MaxPlus, level) for level in levels]


def _unzipped(points: Sequence[Point]) -> tuple[list[float], list[float]]:
    """The first coordinates, and the second."""
    return _floats(x for x, _ in points), _floats(y for _, y in points)


def _drawable(numbers: Floats) -> Floats:
    if (numbers != numbers).any():
        raise InputError("The data hold numbers too large or too small to draw. Rescale them.")
    return numbers
