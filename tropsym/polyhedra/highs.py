"""Guesses from the floating-point solver HiGHS. Nothing here is trusted: callers check it exactly."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from tropsym.polyhedra.table import Floats

_TOLERANCE = 1e-9
_ROWS_PER_VARIABLE = 4
_OPTIONS: dict[str, Any] = {"output_flag": False, "presolve": "off", "solver": "simplex"}
# Where each solve takes two or three pivots, setting up scales and edge weights costs more than it saves.
_FOR_FEW_PIVOTS: dict[str, Any] = {
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 0,
    "simplex_initial_condition_check": False,
}


@dataclass(frozen=True)
class Guess:
    """A basis: the rows that are tight, and the variables that are left at zero."""

    rows: list[int]
    free_columns: list[int]


class FloatProgram:
    """A linear program over free variables that keeps its basis from one solve to the next."""

    def __init__(self, width: int, *, is_revisited: bool = False) -> None:
        self._width = width
        self._highs = highspy.Highs()
        for option, value in (_OPTIONS | (_FOR_FEW_PIVOTS if is_revisited else {})).items():
            self._highs.setOptionValue(option, value)
        self._highs.addVars(width, np.full(width, -np.inf), np.full(width, np.inf))

    def add(self, rows: Floats) -> None:
        slopes = rows[:, :-1]
        where, columns = np.nonzero(slopes)
        starts = np.searchsorted(where, np.arange(len(rows)))
        lower = np.full(len(rows), -np.inf)
        self._highs.addRows(
            len(rows), lower, -rows[:, -1], len(where), starts, columns, slopes[where, columns]
        )

    def set_constant(self, index: int, constant: float) -> None:
        self._highs.changeRowBounds(index, -np.inf, -constant)

    def set_cost(self, cost: Floats) -> None:
        self._highs.changeColsCost(self._width, np.arange(self._width), cost)

    def solve(self) -> Floats | None:
        """An optimal point, if one was found."""
        self._highs.run()
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return np.array(self._highs.getSolution().col_value)

    def fence(self, size: float) -> None:
        """Keep every variable between -size and size."""
        ends = np.full(self._width, size)
        self._highs.changeColsBounds(self._width, np.arange(self._width), -ends, ends)

    def is_infeasible(self) -> bool:
        return self._highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible

    def clash(self) -> list[int]:
        """Rows that have no common solution, if the last solve found any."""
        _, is_found, ray = self._highs.getDualRay() if self.is_infeasible() else (None, False, [])
        return (np.abs(ray) > _TOLERANCE).nonzero()[0].tolist() if is_found else []

    def binding(self) -> list[int]:
        """The rows with a dual weight."""
        return [index for index, weight in enumerate(self._highs.getSolution().row_dual) if weight]

    def basis(self) -> Guess:
        basis = self._highs.getBasis()
        basic = highspy.HighsBasisStatus.kBasic
        rows, columns = (
            [index for index, status in enumerate(side) if status != basic]
            for side in (basis.row_status, basis.col_status)
        )
        return Guess(rows, columns)


def equilibrated(floats: Floats) -> tuple[Floats, Floats]:
    """The rows with each column and then each row scaled to size 1, and the sizes of the columns."""
    sizes = np.abs(floats).max(axis=0, initial=0)
    sizes[sizes == 0] = 1
    scaled = floats / sizes
    norms = np.abs(scaled[:, :-1]).max(axis=1, initial=0, keepdims=True)
    norms[norms == 0] = 1
    scaled /= norms
    return scaled, sizes


def guess_basis(floats: Floats, cost: Floats) -> Guess | None:
    """The optimal basis as floats see it, found on a growing subset of the rows."""
    if np.isnan(floats).any() or np.isnan(cost).any():
        return None
    rows, sizes = equilibrated(floats)
    count, width = len(rows), len(cost)
    batch = _ROWS_PER_VARIABLE * width
    program = FloatProgram(width)
    scaled_cost = cost / sizes[:-1]
    program.set_cost(scaled_cost / (np.abs(scaled_cost).max() or 1))
    used = np.zeros(count, dtype=bool)
    order: list[int] = []
    shuffled = np.random.default_rng(0).permutation(count)
    fresh = shuffled[: 2 * batch]
    while len(fresh):
        program.add(rows[fresh])
        used[fresh] = True
        order += fresh.tolist()
        point = program.solve()
        if point is None:
            fresh = shuffled[~used[shuffled]][: 3 * len(order)]
            continue
        excess = rows @ np.append(point, 1)
        broken = np.flatnonzero((excess > _TOLERANCE) & ~used)
        if not len(broken):
            basis = program.basis()
            return Guess([order[index] for index in basis.rows], basis.free_columns)
        fresh = broken[np.argsort(-excess[broken])[:batch]]
    return None
