"""Minimax location: the place from which the farthest of some points is nearest."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import sympy

from tropsym.algebra.semifield import MaxPlus
from tropsym.applications.arrays import Array, read_matrix, read_vector, require_weights
from tropsym.applications.deviations import Deviation, Model, ModelSolution
from tropsym.applications.unknowns import name_unknowns, read_box, read_names, symbols_in
from tropsym.arithmetic.real import Scalar, to_sympy
from tropsym.errors import InputError, warn
from tropsym.limiting import check_limit
from tropsym.phrases import counted
from tropsym.polyhedra.rows import Row, dot, unit_row

METRICS = ("chebyshev", "rectilinear")


@dataclass(frozen=True, eq=False)
class LocationModel(Model):
    """The deviations wᵢ |s·(x − pᵢ)| + cᵢ. A distance is the largest |s·(x − p)| over the `directions` s."""

    points: Array
    metric: str
    weights: Array | None
    addends: Array | None

    def __post_init__(self) -> None:
        require_weights(self.weights)

    @cached_property
    def directions(self) -> list[Row]:
        dimension = self.points.width
        if self.metric == "chebyshev":
            return [unit_row(dimension, axis)[:-1] for axis in range(dimension)]
        check_limit("terms", len(self.points) * 2**dimension, "The rectilinear distances would have {} terms")
        return [(1, *signs) for signs in product((1, -1), repeat=dimension - 1)]

    def __len__(self) -> int:
        return len(self.points) * len(self.directions)

    def deviation(self, index: int) -> Deviation:
        number, which = divmod(index, len(self.directions))
        direction = self.directions[which]
        weight = 1 if self.weights is None else self.weights.entry(number)
        addend = 0 if self.addends is None else self.addends.entry(number)
        return Deviation(direction, -dot(direction, self.points.row(number)), weight, addend)

    def distance(self, index: int, place: list[Scalar]) -> sympy.Expr:
        gaps: list[Any] = [max(x - p, p - x) for x, p in zip(place, self.points.row(index), strict=True)]
        return to_sympy(max(gaps) if self.metric == "chebyshev" else sum(gaps))


class LocationSolution(ModelSolution[LocationModel]):
    """The result of `minimax_location`. Its `value` is the largest cost, weight · distance + addend.

    >>> from tropsym import minimax_location
    >>> place = minimax_location([(0, 0), (4, 4)])
    >>> place.value, place.point(), place.distances
    (2, {x1: 2, x2: 2}, (2, 2))
    """

    @property
    def metric(self) -> str:
        """The distance that was used: "chebyshev" or "rectilinear"."""
        return self._model.metric

    @cached_property
    def distances(self) -> tuple[sympy.Expr, ...]:
        """From `point()` to each of the points, without the weights and the addends."""
        levels = self._levels
        return tuple(self._model.distance(index, levels) for index in range(len(self._model.points)))

    @cached_property
    def deciding_rows(self) -> tuple[int, ...]:
        """The points, from 0, whose cost is the minimum at every optimal place."""
        return tuple(dict.fromkeys(index // len(self._model.directions) for index in self._deciding()))


def minimax_location(
    points: Any,
    *,
    metric: str = "chebyshev",
    weights: Any = None,
    addends: Any = None,
    bounds: Any = None,
    names: Any = None,
) -> LocationSolution:
    """Minimise maxᵢ (wᵢ · distance(x, pᵢ) + cᵢ) exactly, and find all places x that do so.

    `points` has one row for each point, in any form that `chebyshev_fit` takes, as have `bounds` and `names`.
    The "chebyshev" distance is the largest difference of coordinates, and the "rectilinear" one is their sum.
    Symbols in the coordinates, the addends or the bounds are parameters. The result is a `LocationSolution`.

    >>> centre = minimax_location([(1, 1), (6, 1), (6, 6), (3, 4)], metric="rectilinear", names="x y")
    >>> centre.value, centre.interval("x"), centre.interval("y", {"x": 4})
    (5, Interval(7/2, 11/2), {3})
    """
    if not isinstance(metric, str) or metric.lower() not in METRICS:
        raise InputError(f"metric is 'chebyshev' or 'rectilinear', not {metric!r}.")
    sites = read_matrix(points, "points")
    if isinstance(points, Mapping) and sites.width > max(len(sites), 2):
        warn(
            f"A mapping holds columns: here {counted(len(sites), 'point')} in {sites.width} dimensions. "
            "If its keys name the points, pass list(points.values())."
        )
    scales = None if weights is None else read_vector(weights, "weights", sites)
    offsets = None if addends is None else read_vector(addends, "addends", sites)
    taken = symbols_in([sites, scales, offsets, bounds])
    names = read_names(names, sites.width, "coordinate") or sites.names
    box = read_box(name_unknowns(MaxPlus, names, sites.width, "x", taken), bounds)
    return LocationSolution(LocationModel(box, names is not None, sites, metric.lower(), scales, offsets))
