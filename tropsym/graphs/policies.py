"""Howard's policy iteration in floats, which guesses where the cycles of greatest mean are.

A *policy* chooses one arc from each node, so it leads each node to a cycle. It is improved towards
the best of those cycles, by heavier ways to it, until that closes a better one.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from flint import fmpq

from tropsym.graphs.graph import EXACT_IN_FLOATS, Graph
from tropsym.graphs.paths import Labels
from tropsym.graphs.structure import Cycle

_MOST_ROUNDS = 50
# Looking so many arcs ahead costs less than the rounds that it saves.
_STEPS_AHEAD = 24
_TOLERANCE = 1e-11


class Policy:
    """A policy for a strongly connected graph that floats cannot improve, or not soon."""

    def __init__(self, graph: Graph) -> None:
        self._graph, self._weights = graph, graph.estimates()
        self._tails, self._heads = graph.ends
        self._tolerance = _TOLERANCE * np.abs(self._weights).max()
        self._arcs = np.searchsorted(self._tails, np.arange(graph.width))
        self._values = np.zeros(graph.width)
        self._improve(self._weights - self._weights.min())
        for _ in range(_MOST_ROUNDS):
            means, self._values = _evaluated(self._heads[self._arcs], self._weights[self._arcs], self._values)
            self._best = int(means.argmax())
            self._values[means < means[self._best] - self._tolerance] = -np.inf
            if not self._improve(self._weights - means[self._best]):
                break

    @property
    def following(self) -> list[int]:
        """The next node for each node."""
        return self._heads[self._arcs].tolist()

    def proof(self) -> tuple[Cycle, Labels] | None:
        """A cycle of greatest mean and labels that show it, if integers that floats hold can check them."""
        graph, following = self._graph, self.following
        if graph.whole_numbers is None or not np.isfinite(self._values).all():
            return None
        (_, denominator, largest), node = graph.whole_numbers, self._best
        walk: dict[int, int] = {}
        while node not in walk:
            walk[node], node = len(walk), following[node]
        cycle = tuple(walk)[walk[node] :]
        values = np.round(self._values * len(cycle))
        if np.abs(values).max() + 2 * len(cycle) * largest >= EXACT_IN_FLOATS:
            return None
        gains = len(cycle) * self._weights - self._weights[self._arcs[list(cycle)]].sum()
        if (gains + values[self._heads] > values[self._tails]).any():
            return None
        tops, bottom = (-values).astype(np.int64).tolist(), len(cycle) * denominator
        return cycle, {node: fmpq(top, bottom) for node, top in enumerate(tops)}

    def _improve(self, gains: Any) -> bool:
        """Let each node choose the arc that leads to the best value some steps ahead. False if none gains."""
        values = self._values
        for _ in range(_STEPS_AHEAD):
            offers, best = gains + values.take(self._heads), values.copy()
            np.maximum.at(best, self._tails, offers)
            if not (best > values + self._tolerance).any():
                break
            values = best
        if values is self._values:
            return False
        best = np.full(len(values), -np.inf)
        np.maximum.at(best, self._tails, offers)
        is_better = best > offers[self._arcs] + self._tolerance
        arcs = np.flatnonzero((offers == best[self._tails]) & is_better[self._tails])
        self._arcs[self._tails[arcs]] = arcs
        return True


def _evaluated(following: Any, weights: Any, earlier: Any) -> tuple[Any, Any]:
    """For each node, the mean of its cycle, and what it gains beyond that on the way. Steps are doubled."""
    size = len(following)
    nodes, far = np.arange(size), following
    for _ in range(size.bit_length()):
        far = far[far]
    on_cycles = np.flatnonzero(np.bincount(far, minlength=size))
    jump, least = np.searchsorted(on_cycles, following[on_cycles]), on_cycles
    for _ in range(len(on_cycles).bit_length()):
        jump, least = jump[jump], np.minimum(least, least[jump])
    roots = nodes.copy()
    roots[on_cycles] = least
    roots = roots[far]
    totals, lengths = np.bincount(least, weights[on_cycles], size), np.bincount(least, minlength=size)
    means = totals[roots] / lengths[roots]
    is_root = roots == nodes
    jump, values = np.where(is_root, nodes, following), np.where(is_root, 0, weights - means)
    while (jump != roots).any():
        jump, values = jump[jump], values + values[jump]
    # A cycle that stays keeps its value, or two of one mean could take nodes from each other for ever.
    return means, values + np.nan_to_num(earlier, neginf=0)[roots]
