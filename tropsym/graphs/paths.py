"""The heaviest paths from some nodes, by Bellman and Ford, or else a cycle of positive weight."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush

from tropsym.arithmetic.real import Scalar
from tropsym.graphs.graph import Graph
from tropsym.graphs.scales import enclose_level
from tropsym.graphs.structure import Cycle, cycles_in

Labels = dict[int, Scalar]
"""A level for each of some nodes."""


class Agenda:
    """The nodes whose arcs must be looked at again. They come in sweeps, forward and backward by turns.

    In the order of `Graph.places`, one sweep is enough for a graph without cycles.
    """

    def __init__(self, places: Sequence[int], nodes: Iterable[int]) -> None:
        self.waiting, self._places = set(nodes), places
        self._now: list[tuple[int, int]] = []
        self._direction, self._reached = -1, 0

    def add(self, node: int) -> None:
        """Add a node that is not waiting."""
        self.waiting.add(node)
        if (key := self._direction * self._places[node]) > self._reached:
            heappush(self._now, (key, node))

    def sweep(self) -> Iterator[int]:
        self._direction = direction = -self._direction
        self._now = now = sorted((direction * self._places[node], node) for node in self.waiting)
        while now:
            self._reached, node = heappop(now)
            self.waiting.remove(node)
            yield node


class Paths:
    """`labels` has, for each node that a start leads to, the most that a start's label and a path add up to.

    Each arc pays the `toll`. If the labels would grow without end, `cycles` holds some that are to blame.
    """

    def __init__(
        self, graph: Graph, starts: Mapping[int, Scalar], toll: Scalar = 0, *, is_settled: bool = False
    ) -> None:
        self.graph, self.labels, self.toll = graph, dict(starts), toll
        self.cycles: list[Cycle] = []
        self._floors: dict[int, tuple[Scalar, float]] = {}
        if not is_settled:
            self._settle()

    def tight(self) -> list[list[int]]:
        """For each node, the ends of its arcs that lie on heaviest paths."""
        labels = self.labels
        tight: list[list[int]] = [[] for _ in self.graph.rows]
        for node, label in labels.items():
            start = label - self.toll
            tight[node] = [other for other, level in self._arcs(node) if start + level >= labels[other]]
        return tight

    def _settle(self) -> None:
        labels, toll = self.labels, self.toll
        agenda, before, visits = Agenda(self.graph.places, labels), {}, 0
        waiting, known = agenda.waiting, labels.get
        while waiting and not self.cycles:
            for node in agenda.sweep():
                visits += 1
                start = labels[node] - toll
                for other, level in self._arcs(node):
                    label = known(other)
                    if label is None or start + level > label:
                        labels[other], before[other] = start + level, node
                        if other not in waiting:
                            agenda.add(other)
            # A cycle among the last improvements is positive, and a positive cycle ends up among them.
            if waiting and visits >= len(before):
                self.cycles, visits = [cycle[::-1] for cycle in cycles_in(before)], 0

    def _arcs(self, node: int) -> Iterable[tuple[int, Scalar]]:
        """The levels of the arcs from a node. Where those are dear, floats rule out arcs that fall short."""
        graph = self.graph
        row = graph.rows[node]
        if graph.is_rational:
            return row.items()
        level = graph.scale.level
        _, start = enclose_level(self.labels[node] - self.toll + level(graph.typical))
        return [
            (other, level(row[other]))
            for other, (_, high) in graph.relative_enclosures[node].items()
            if other not in self.labels or start + high >= self._floor(other)
        ]

    def _floor(self, node: int) -> float:
        label, known = self.labels[node], self._floors.get(node)
        if known is None or known[0] is not label:
            known = self._floors[node] = label, enclose_level(label)[0]
        return known[1]


def potential(graph: Graph) -> Paths:
    """The heaviest paths from anywhere, which meet every positive cycle."""
    return Paths(graph, dict.fromkeys(range(graph.width), 0))
