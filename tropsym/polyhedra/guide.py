"""Floats that tell a search where to look. Nothing here is trusted: the search checks it exactly."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from tropsym.polyhedra.highs import FloatProgram, equilibrated
from tropsym.polyhedra.table import Floats

# In units of the largest constant. A fence keeps a program bounded until enough choices are made.
_FENCE = 1e4


@dataclass(frozen=True)
class Estimate:
    """The least cost, and each row's value where it is reached. Without a point the cost is infinite."""

    cost: float
    values: list[float]


class Guide:
    """Minimises one variable over changing subsets of the rows, each time from the last basis."""

    def __init__(self, floats: Floats, column: int) -> None:
        rows, sizes = equilibrated(floats)
        self._slopes, self._constants = np.ascontiguousarray(rows[:, :-1]), rows[:, -1]
        self._column = column
        self.unit = float(sizes[-1] / sizes[column])
        """The true size of 1 in the costs of estimates."""
        self._program = FloatProgram(len(sizes) - 1, is_revisited=True)
        self._program.set_cost(np.eye(len(sizes) - 1)[column])
        self._rows = rows
        # A row joins the program when it is first needed, and is only loosened afterwards.
        self._places: dict[int, int] = {}
        self._indices: list[int] = []
        self._in_force: set[int] = set()
        self._is_fenced = False

    def estimate(self, indices: Collection[int]) -> Estimate | None:
        """None if the floats give no answer."""
        self._enforce(set(indices))
        point = self._program.solve()
        if point is None and not self._is_fenced and not self._program.is_infeasible():
            self._is_fenced = True
            self._program.fence(_FENCE)
            point = self._program.solve()
        if point is None:
            return Estimate(math.inf, []) if self._program.is_infeasible() else None
        return Estimate(point[self._column], (self._slopes @ point + self._constants).tolist())

    def support(self) -> list[int]:
        """The rows that prove the last estimate: those with a dual weight, or those that clash."""
        program = self._program
        return [self._indices[k] for k in (program.clash() if program.is_infeasible() else program.binding())]

    def _enforce(self, wanted: set[int]) -> None:
        for index in self._in_force - wanted:
            self._program.set_constant(self._places[index], -math.inf)
        fresh = []
        for index in wanted - self._in_force:
            if index in self._places:
                self._program.set_constant(self._places[index], self._constants[index])
            else:
                self._places[index] = len(self._places)
                fresh.append(index)
        if fresh:
            self._program.add(self._rows[fresh])
            self._indices += fresh
        self._in_force = wanted
