"""Howard's policy iteration in floats, which guesses where the cycles of greatest mean are.

A *policy* chooses one arc from each node, so it leads each node to a cycle. It is improved first towards
cycles of greater mean, and then towards heavier ways to them.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from tropsym.graphs.graph import Graph

_MOST_ROUNDS = 200
# Looking further ahead costs less than the rounds that it saves.
_STEPS_AHEAD = 8
_TOLERANCE = 1e-11


def guessed_policy(graph: Graph) -> list[int]:
    """The next node for each node of a strongly connected graph."""
    (tails, heads), weights = graph.ends, graph.estimates()
    firsts = np.searchsorted(tails, np.arange(graph.width))
    tolerance = _TOLERANCE * np.abs(weights).max()

    def best_arcs(offers: Any, best: Any) -> Any:
        arcs = np.flatnonzero(offers == best[tails])
        choice = np.empty(graph.width, np.intp)
        choice[tails[arcs]] = arcs
        return choice

    policy = best_arcs(weights, np.maximum.reduceat(weights, firsts))
    values = np.zeros(graph.width)
    for _ in range(_MOST_ROUNDS):
        means, values = _evaluated(heads[policy], weights[policy], values)
        gains = weights - means.max()
        values[means < means.max() - tolerance] = -np.inf
        before = values
        for _ in range(_STEPS_AHEAD):
            offers = gains + values[heads]
            best = np.maximum.reduceat(offers, firsts)
            is_better = best > values + tolerance
            if not is_better.any():
                break
            arcs = np.flatnonzero((offers == best[tails]) & is_better[tails])
            policy[tails[arcs]] = arcs
            values = np.where(is_better, best, values)
        if values is before:
            break
    return heads[policy].tolist()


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
