"""The cycles of greatest mean weight."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tropsym.arithmetic.real import Scalar, divide
from tropsym.graphs.graph import Graph
from tropsym.graphs.paths import Labels, Paths
from tropsym.graphs.structure import Cycle, arcs_of, cycles_in, cyclic_components, from_first_node, has_cycle

# With fewer arcs, a guess in floats saves less than loading NumPy costs.
_FEWEST_GUESSED = 400


@dataclass(frozen=True)
class CyclicComponent:
    """A strong component with its greatest `mean`, and a `cycle` that has it.

    `paths` is the proof: when each arc pays the mean, no arc gains on the labels.
    """

    nodes: Sequence[int]
    cycle: Cycle
    mean: Scalar
    paths: Paths

    def critical_arcs(self) -> list[tuple[int, int]]:
        """The arcs on cycles of the greatest mean, which are the cycles of tight arcs."""
        tight, nodes = self.paths.tight(), self.nodes
        parts = map(set, cyclic_components(tight))
        return [(nodes[i], nodes[j]) for part in parts for i in part for j in tight[i] if j in part]


def cycle_means(graph: Graph) -> list[CyclicComponent]:
    """The components that hold a cycle, each after all that it leads to."""
    return [_solved(graph, nodes) for nodes in graph.components if has_cycle(graph.rows, nodes)]


def heaviest_cycle(graph: Graph) -> Cycle | None:
    """A cycle of greatest mean, and None if there is no cycle."""
    best = max(cycle_means(graph), key=lambda component: component.mean, default=None)
    return None if best is None else best.cycle


def _solved(graph: Graph, nodes: Sequence[int]) -> CyclicComponent:
    """Let each arc pay the best mean so far. A cycle that still gains has a greater one."""
    graph = graph.restricted(nodes)
    cycle, paths = _first_try(graph)
    while paths.cycles:
        cycle, mean = _best(graph, paths.cycles)
        paths = Paths(graph, paths.labels, mean)
    return CyclicComponent(nodes, from_first_node(tuple(nodes[i] for i in cycle)), paths.toll, paths)


def _first_try(graph: Graph) -> tuple[Cycle, Paths]:
    """The best cycle of a policy, which chooses one arc from each node."""
    if graph.count < _FEWEST_GUESSED:
        following = [max(row, key=row.__getitem__) for row in graph.rows]
    else:
        from tropsym.graphs.policies import Policy

        policy = Policy(graph)
        if proof := policy.proof():
            cycle, mean = _best(graph, [proof[0]])
            return cycle, Paths(graph, proof[1], mean, is_settled=True)
        following = policy.following
    cycles = list(cycles_in(dict(enumerate(following))))
    cycle, mean = _best(graph, cycles)
    return cycle, Paths(graph, _labels(graph, following, cycles, mean), mean)


def _best(graph: Graph, cycles: Iterable[Cycle]) -> tuple[Cycle, Scalar]:
    level, rows = graph.scale.level, graph.rows
    means = (
        (cycle, divide(sum(level(rows[i][j]) for i, j in arcs_of(cycle)), len(cycle))) for cycle in cycles
    )
    return max(means, key=lambda pair: pair[1])


def _labels(graph: Graph, policy: Sequence[int], cycles: Iterable[Cycle], mean: Scalar) -> Labels:
    """Labels under which the arcs of the policy are tight. If it is the best, they need no correction."""
    level, rows = graph.scale.level, graph.rows
    labels: Labels = {cycle[0]: 0 for cycle in cycles}
    for node in range(graph.width):
        way = []
        while node not in labels:
            way.append(node)
            node = policy[node]
        for i in reversed(way):
            labels[i] = labels[policy[i]] + mean - level(rows[i][policy[i]])
    return labels
