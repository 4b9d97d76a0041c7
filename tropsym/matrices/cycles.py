"""The cycles of greatest mean weight in a matrix of weights, and the eigenvectors that they give."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import pairwise

from tropsym.arithmetic.real import Scalar, divide
from tropsym.matrices.products import contenders, product
from tropsym.matrices.weights import Weight, Weights
from tropsym.progress import tracked

Cycle = tuple[int, ...]
"""Nodes in the order of the arcs. The last leads back to the first."""


def arcs_of(cycle: Cycle) -> list[tuple[int, int]]:
    return list(pairwise((*cycle, cycle[0])))


def heaviest_cycle(weights: Weights) -> tuple[Cycle, Scalar] | None:
    """A cycle of greatest mean and the level of that mean, by Karp's algorithm. None if there is no cycle.

    Of the heaviest walks of n arcs, one from each node, some walk has only cycles of greatest mean.
    So it is enough to compare the first cycle of each walk.
    """
    size, scale = len(weights.rows), weights.scale
    walks = Weights(scale, [[scale.one]] * size)
    successors: list[dict[int, int]] = []
    for _ in tracked(range(size), "looking for the heaviest cycle"):
        longer: list[Weight] = [None] * size
        successors.append({})
        for i, _, nodes, terms in contenders(weights, walks):
            best = max(range(len(terms)), key=terms.__getitem__)
            longer[i], successors[-1][i] = terms[best], nodes[best]
        # A common factor changes no choice, and without it the numbers stay short.
        common = next((weight for weight in longer if weight is not None), scale.one)
        walks = Weights(scale, zip(longer)).mapped(partial(scale.times, scale.inverse(common)))
    means = {
        cycle: divide(sum(scale.level(weights.rows[i][j]) for i, j in arcs_of(cycle)), len(cycle))
        for cycle in sorted({_first_cycle(start, successors) for start in successors[-1]})
    }
    return max(means.items(), key=lambda pair: pair[1], default=None)


def _first_cycle(start: int, successors: list[dict[int, int]]) -> Cycle:
    walk = [start]
    while (node := successors[-len(walk)][walk[-1]]) not in walk:
        walk.append(node)
    cycle = walk[walk.index(node) :]
    first = cycle.index(min(cycle))
    return (*cycle[first:], *cycle[:first])


def reachable(successors: Iterable[Iterable[int]]) -> list[int]:
    """For each node, the bitset of the nodes that one or more arcs lead to."""
    reach = [sum(1 << j for j in nodes) for nodes in successors]
    for k in range(len(reach)):
        reach = [nodes | reach[k] if nodes >> k & 1 else nodes for nodes in reach]
    return reach


def cyclic_classes(reach: Sequence[int]) -> list[list[int]]:
    """The strongly connected components that hold a cycle."""
    classes: dict[int, list[int]] = {}
    for node, nodes in enumerate(reach):
        if nodes >> node & 1:
            classes.setdefault(nodes, []).append(node)
    return list(classes.values())


def critical_columns(weights: Weights, mean: Weights) -> Weights:
    """The columns of (A / λ)* for the first node of each critical class, where λ is the greatest mean.

    `mean` holds λ alone, on the scale of the weights or else as a level. The result is on its scale.
    """
    size, scale = len(weights.rows), mean.scale
    potential = _star_times(weights, mean, [[scale.one] for _ in range(size)])
    # A u ≤ λ u holds for the potential u, and a cycle is critical just if it is tight on all of its arcs.
    tight: list[list[int]] = [[] for _ in range(size)]
    for i, _, nodes, terms in contenders(weights, potential):
        ceiling = scale.times(mean.rows[0][0], potential.rows[i][0])
        tight[i] = [j for j, term in zip(nodes, terms, strict=True) if term >= ceiling]
    firsts = [nodes[0] for nodes in cyclic_classes(reachable(tight))]
    return _star_times(weights, mean, [[scale.one if i == j else None for j in firsts] for i in range(size)])


def _star_times(weights: Weights, mean: Weights, best: list[list[Weight]]) -> Weights:
    """(A / λ)* X, by Bellman and Ford: only what improved in one round is passed on in the next."""
    scale, inverse = mean.scale, mean.scale.inverse(mean.rows[0][0])
    improved = best
    while any(weight is not None for row in improved for weight in row):
        longer = product(weights, Weights(scale, improved)).mapped(lambda w: scale.times(w, inverse))
        improved = [[None] * len(row) for row in best]
        for i, row in enumerate(longer.rows):
            for j, weight in enumerate(row):
                if weight is not None and (best[i][j] is None or weight > best[i][j]):
                    best[i][j] = improved[i][j] = weight
    return Weights(scale, best)
