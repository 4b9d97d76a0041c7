"""The solutions of inequalities zᵢ + c ≤ zⱼ, each of which is an arc i → j of level c.

Two such inequalities combine to a third, as two arcs make a path. So the tightest bound on a difference is
the heaviest path, and there is a solution exactly if no cycle is positive.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

from tropsym.arithmetic.real import Scalar, whole
from tropsym.graphs.graph import Graph
from tropsym.graphs.paths import Labels, Paths, potential
from tropsym.graphs.structure import depth_first, reachable


class Differences:
    """The solutions for a graph without a positive cycle. `solution` is one of them."""

    def __init__(self, graph: Graph, solution: Paths | None = None) -> None:
        self.graph, self._solution = graph, solution or potential(graph)

    @cached_property
    def leaders(self) -> list[int]:
        """For each node, the first from which it differs by a constant: they share a cycle of weight 0."""
        leaders = [0] * self.graph.width
        for component in depth_first(self._solution.tight())[0]:
            for node in component:
                leaders[node] = component[0]
        return leaders

    def extents(self, given: Mapping[int, Scalar]) -> tuple[Labels, Labels] | None:
        """The least and the greatest values, where nodes have any, beside given ones. None if those clash."""
        least = Paths(self.graph, given).labels
        if any(least[node] > value for node, value in given.items()):
            return None
        return {node: whole(value) for node, value in least.items()}, self.greatest(given)

    def greatest(self, ceilings: Mapping[int, Scalar]) -> Labels:
        """The greatest solution below some values, for the nodes that those hold down."""
        labels = Paths(self.graph.reversed, {node: -value for node, value in ceilings.items()}).labels
        return {node: whole(-label) for node, label in labels.items()}

    def sides(self, k: int, heaviest: tuple[Labels, Labels] | None = None) -> tuple[Labels, Labels]:
        """The bounds zⱼ + c ≤ zₖ and zₖ + c ≤ zⱼ by earlier nodes j, as c by j, without a redundant one.

        `heaviest` are the weights of the heaviest paths to k and from k, where the caller has them already.
        """
        leader, labels = self.leaders[k], self._solution.labels
        if leader != k:
            gap = whole(labels[k] - labels[leader])
            return {leader: gap}, {leader: -gap}
        inward, outward = heaviest or (None, None)
        return self._nearest(self.graph.reversed, k, inward), self._nearest(self.graph, k, outward)

    def _nearest(self, graph: Graph, k: int, known: Labels | None) -> Labels:
        """The earlier leaders to which no heaviest path from k passes through the class of another."""
        paths, leaders = Paths(graph, known or {k: 0}, is_settled=known is not None), self.leaders
        tight = paths.tight()
        exits = (j for i in paths.labels if leaders[i] < k for j in tight[i] if leaders[j] != leaders[i])
        behind = reachable(tight, exits)
        return {j: whole(c) for j, c in paths.labels.items() if leaders[j] == j < k and j not in behind}
