"""What the arcs of a graph tell without their weights. A graph is here the successors of each node."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import gcd
from typing import Any, TypeVar

Stop = TypeVar("Stop", bound=int | tuple[Any, ...])
Successors = Sequence[Collection[int]]
Cycle = tuple[int, ...]
"""Nodes in the order of the arcs. The last leads back to the first."""


def arcs_of(cycle: Cycle) -> list[tuple[int, int]]:
    return list(pairwise((*cycle, cycle[0])))


def successors_of(arcs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The graph of some arcs, up to the last node that they touch."""
    arcs = list(arcs)
    successors: list[list[int]] = [[] for _ in range(1 + max(map(max, arcs), default=-1))]
    for i, j in arcs:
        successors[i].append(j)
    return successors


def depth_first(successors: Successors) -> tuple[list[list[int]], list[int]]:
    """The strong components, each after all that it leads to, and the nodes in the order of finishing.

    This is Tarjan's search. Only an arc that closes a cycle leads to a node that finishes later.
    """
    done = len(successors) + 1
    # 0 for a node not yet seen, and else the lowest place on the stack that it reaches.
    low = [0] * len(successors)
    components, finished, stack = [], [], []
    for root in range(len(successors)):
        if low[root]:
            continue
        stack.append(root)
        low[root] = 1
        path = [(root, 1, iter(successors[root]))]
        while path:
            node, place, waiting = path[-1]
            for other in waiting:
                if not (reached := low[other]):
                    stack.append(other)
                    low[other] = len(stack)
                    path.append((other, len(stack), iter(successors[other])))
                    break
                if reached < low[node]:
                    low[node] = reached
            else:
                path.pop()
                finished.append(node)
                if low[node] == place:
                    components.append(sorted(stack[place - 1 :]))
                    del stack[place - 1 :]
                    for member in components[-1]:
                        low[member] = done
                elif low[node] < low[parent := path[-1][0]]:
                    low[parent] = low[node]
    return components, finished


def has_cycle(successors: Successors, component: Sequence[int]) -> bool:
    return len(component) > 1 or component[0] in successors[component[0]]


def cyclic_components(successors: Successors) -> list[list[int]]:
    """The strong components that hold a cycle, by their first nodes."""
    return sorted(each for each in depth_first(successors)[0] if has_cycle(successors, each))


def reachable(successors: Successors, starts: Iterable[int]) -> set[int]:
    """The starts, and all nodes that they lead to."""
    waiting = list(seen := set(starts))
    for node in waiting:
        fresh = set(successors[node]) - seen
        seen |= fresh
        waiting += fresh
    return seen


def period(successors: Successors, component: Sequence[int]) -> int:
    """The greatest common divisor of the lengths of the cycles in a strong component."""
    members, depth, divisor = set(component), {component[0]: 0}, 0
    waiting = [component[0]]
    for node in waiting:
        for other in members.intersection(successors[node]):
            if other not in depth:
                depth[other] = depth[node] + 1
                waiting.append(other)
            divisor = gcd(divisor, depth[node] + 1 - depth[other])
    return divisor


def cycles_in(following: Mapping[int, int]) -> Iterator[Cycle]:
    """The cycles of a graph in which no node has two arcs."""
    seen: dict[int, int] = {}
    for start in following:
        node = start
        while node in following and node not in seen:
            seen[node], node = start, following[node]
        if seen.get(node) == start:
            cycle = [node]
            while (node := following[node]) != cycle[0]:
                cycle.append(node)
            yield tuple(cycle)


def from_first_node(cycle: Sequence[Stop]) -> tuple[Stop, ...]:
    """A cycle of nodes, or of arcs that begin with their tails, turned so that the least comes first."""
    first = cycle.index(min(cycle))
    return (*cycle[first:], *cycle[:first])
