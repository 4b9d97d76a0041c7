"""Prove rows irredundant by witnesses: points that break one row and no other.

Floats look for the points. Each is then checked with a proven error bound.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tropsym.arithmetic.real import Scalar, approximate
from tropsym.polyhedra.highs import FloatProgram
from tropsym.polyhedra.incidence import members
from tropsym.polyhedra.rows import Row
from tropsym.polyhedra.table import Floats, RowTable, error_margin

_NEWTON_STEPS = 60
_BLOCK_ENTRIES = 1_500_000


class Scout:
    """Knows a full-dimensional polyhedron from its centre, and aims from there at its faces."""

    def __init__(self, rows: Sequence[Row], inside: Sequence[Scalar]) -> None:
        self.width = len(inside)
        cone = _homogeneous(rows, self.width)
        self.centre = _centre(cone, np.array([*map(approximate, inside), 1]))
        if self.centre is not None:
            # In the metric that the slacks at the centre define, the polyhedron is roughly round.
            left, sizes, right = np.linalg.svd(cone / -(cone @ self.centre)[:, None], full_matrices=False)
            rank = int((sizes > sizes[0] * 1e-12).sum())
            self._round_rows = left[:, :rank]
            self._to_space = right[:rank] / sizes[:rank, None]

    def directions(self, supports: Sequence[int]) -> Floats:
        """For each bitset of rows, the shortest step from the centre that makes them all tight."""
        steps = np.zeros((len(supports), self._round_rows.shape[1]))
        by_size: dict[int, list[int]] = {}
        for index, support in enumerate(supports):
            by_size.setdefault(support.bit_count(), []).append(index)
        for group in by_size.values():
            rows = self._round_rows[[list(members(supports[index])) for index in group]]
            steps[group] = np.linalg.pinv(rows, rcond=1e-10).sum(axis=2)
        return steps @ self._to_space


class Search:
    """The search for witnesses among rows that describe a projection of the scout's polyhedron."""

    def __init__(self, scout: Scout, centre: Floats, rows: Sequence[Row]) -> None:
        self._scout = scout
        self._centre = centre
        self._cone = _homogeneous(rows, scout.width)
        self._program: FloatProgram | None = None

    def aimed(self, supports: Sequence[int]) -> list[bool]:
        """Which rows have a witness behind the face on which the rows that they combine are tight."""
        directions = self._scout.directions(supports)
        block = _BLOCK_ENTRIES // len(self._cone) + 1
        return [
            found
            for start in range(0, len(supports), block)
            for found in self._shoot(start, directions[start : start + block]).tolist()
        ]

    def pushed(self, index: int) -> list[int] | None:
        """Push against a row by a float LP. None if that gives a witness, else rows that seem to imply it."""
        if not np.isfinite(self._cone).all():
            return []
        if self._program is None:
            self._program = FloatProgram(self._scout.width)
            self._program.add(self._cone[:-1])
        row = self._cone[index]
        self._program.set_constant(index, row[-1] - 1)
        self._program.set_cost(-row[:-1])
        point = self._program.solve()
        binding = [] if point is None else self._program.binding()
        self._program.set_constant(index, row[-1])
        if point is not None and self._shoot(index, (np.append(point, 1) - self._centre)[None, :])[0]:
            return None
        return [other for other in binding if other != index]

    def discard(self, index: int) -> None:
        """Forget a row that was proven redundant."""
        self._cone[index] = self._cone[-1]
        if self._program is not None:
            self._program.set_constant(index, -np.inf)

    def _shoot(self, start: int, directions: Floats) -> Floats:
        """Whether direction i leaves the polyhedron through row start + i alone."""
        own = np.arange(len(directions)), start + np.arange(len(directions))
        with np.errstate(all="ignore"):
            speeds = directions @ (self._cone / -(self._cone @ self._centre)[:, None]).T
            first = speeds[own]
            speeds[own] = 0
            points = self._centre + directions * (2 / (first + speeds.max(axis=1)))[:, None]
            values = points @ self._cone.T
            # Each row has absolute sum 1, so the largest coordinate bounds Σ |aⱼ zⱼ|.
            margins = error_margin(self._scout.width) * np.abs(points).max(axis=1)
            values[own] *= -1
            return values.max(axis=1) < -margins


def _homogeneous(rows: Sequence[Row], width: int) -> Floats:
    """The rows scaled to absolute sum 1, and last the row that keeps the constant's coordinate positive."""
    floats = np.vstack([RowTable(rows, width).floats, np.append(np.zeros(width), -1)])
    return floats / np.abs(floats).sum(axis=1, keepdims=True)


def _centre(cone: Floats, point: Floats) -> Floats | None:
    """Maximise Σ (log slack - slack) by damped Newton steps, and scale the last coordinate to 1."""
    slacks = -(cone @ point)
    if not (slacks > 0).all():
        return None
    point = point / slacks.mean()
    for _ in range(_NEWTON_STEPS):
        slacks = -(cone @ point)
        if not (slacks > 0).all():
            return None
        scaled = cone / slacks[:, None]
        step = np.linalg.lstsq(scaled, slacks - 1, rcond=None)[0]
        change = np.abs(scaled @ step).max()
        if change < 0.05:
            break
        point = point + step / (1 + change)
    return point / point[-1]
