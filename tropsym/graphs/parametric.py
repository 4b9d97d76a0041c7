"""Heaviest paths in a graph whose levels are linear functions of a few parameters.

The label of a node is the greatest of several such functions, each of which remembers its path. A path is
never led back into itself. The cycle that it would close says instead where the parameters may lie: it must
not be positive. Once no label grows, the labels solve the inequalities of all arcs wherever the cycles found
allow, so that no other cycle can matter.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from operator import add, sub
from typing import Any, NamedTuple

from tropsym.arithmetic.real import Scalar, whole
from tropsym.graphs.differences import Differences
from tropsym.graphs.domains import Domain, Slopes, Terms
from tropsym.graphs.graph import Graph
from tropsym.graphs.paths import Agenda
from tropsym.graphs.scales import LEVELS
from tropsym.limiting import check_limit
from tropsym.polyhedra.rows import Row, dot

_RIVALS_PER_TERM = 5
_ADVICE = "Give some symbols values with subs first."


class Arc(NamedTuple):
    """The inequality z[tail] + slopes · parameters + level ≤ z[head]. `source` is for whoever made it."""

    tail: int
    head: int
    slopes: Slopes
    level: Scalar
    source: Any = None


class _Path(NamedTuple):
    level: Scalar
    slopes: Slopes
    nodes: int
    """As a bitset."""
    ending: Any
    """The last arc and the path before it."""


_Closed = dict[Slopes, tuple[Scalar, list[Arc]]]


class Clash(Exception):
    """For no values of the parameters are these `cycles` all at most 0."""

    def __init__(self, cycles: Iterable[Sequence[Arc]]) -> None:
        self.cycles = list(cycles)


def graph_at(size: int, arcs: Iterable[Arc], values: Sequence[Scalar]) -> Graph:
    """The graph for some values of the parameters. Of parallel arcs it keeps the heaviest."""
    rows: list[dict[int, Scalar]] = [{} for _ in range(size)]
    shifts: dict[Slopes, Scalar] = {}
    for tail, head, slopes, level, _ in arcs:
        if (shift := shifts.get(slopes)) is None:
            shift = shifts[slopes] = whole(dot(slopes, values))
        row, level = rows[tail], whole(level + shift) if shift else level
        if head not in row or level > row[head]:
            row[head] = level
    return Graph(LEVELS, rows)


class ParametricGraph:
    """Arcs on `size` nodes. `domain` narrows as cycles are met, and `cycles` has that of each new row."""

    def __init__(self, size: int, arcs: Sequence[Arc], domain: Domain) -> None:
        self.size, self.arcs, self.domain = size, arcs, domain
        self.cycles: dict[Row, list[Arc]] = {}
        self._leaving: list[dict[Slopes, list[Arc]]] = [{} for _ in range(size)]
        heads: list[dict[int, int]] = [{} for _ in range(size)]
        for arc in arcs:
            self._leaving[arc.tail].setdefault(arc.slopes, []).append(arc)
            heads[arc.tail][arc.head] = 0
        self._places = Graph(LEVELS, heads).places

    def settle(self) -> None:
        """Narrow the domain to where no cycle is positive. Raises `Clash` if that is nowhere."""
        done: set[int] = set()
        for node in range(self.size):
            if node not in done:
                done.update(self.paths([node], avoiding=done))

    @cached_property
    def reversed(self) -> ParametricGraph:
        arcs = [Arc(head, tail, slopes, level) for tail, head, slopes, level, _ in self.arcs]
        return ParametricGraph(self.size, arcs, self.domain)

    @cached_property
    def leaders(self) -> list[int]:
        """For each node, the first with which it shares a cycle that weighs 0 all over the domain."""
        return Differences(graph_at(self.size, self.arcs, self.domain.inside)).leaders

    def paths(self, starts: Iterable[int], avoiding: Container[int] = ()) -> dict[int, Terms]:
        """The heaviest path from a start to each node that has one. Some terms may not be needed."""
        flat: Slopes = (0,) * self.domain.width
        fresh = {node: {flat: _Path(0, flat, 1 << node, ())} for node in starts}
        labels = defaultdict(dict, {node: dict(paths) for node, paths in fresh.items()})
        agenda, work = Agenda(self._places, labels), 0
        while agenda.waiting:
            closed: _Closed = {}
            for node in agenda.sweep():
                for path in self._worth_following(fresh.pop(node).values(), labels[node]):
                    work += 1 + bool(self.domain.rows) * len(labels[node]) // _RIVALS_PER_TERM
                    for arc, slopes, level in self._gains(path, node, labels):
                        if path.nodes >> (head := arc.head) & 1:
                            self._close(path, arc, closed)
                        elif head not in avoiding:
                            longer = _Path(level, slopes, path.nodes | 1 << head, (arc, path))
                            labels[head][slopes] = fresh.setdefault(head, {})[slopes] = longer
                            if head not in agenda.waiting:
                                agenda.add(head)
                check_limit("terms", work, "The paths of this network cost as much as {} terms", _ADVICE)
            self._narrow(closed)
        return {node: {s: path.level for s, path in label.items()} for node, label in labels.items() if label}

    def sides(self, k: int) -> tuple[dict[int, Terms], dict[int, Terms]]:
        """What `Differences.sides` gives, with terms in place of numbers."""
        leader, leaders = self.leaders[k], self.leaders
        if leader == k:
            return self.reversed._nearest(k, leaders), self._nearest(k, leaders)
        ((slopes, level),) = self.domain.needed(self.paths([leader])[k]).items()
        return {leader: {slopes: level}}, {leader: {tuple(-slope for slope in slopes): -level}}

    def _nearest(self, k: int, leaders: Sequence[int]) -> dict[int, Terms]:
        """A path that leaves the class of an earlier node goes on in a second copy of the graph."""
        size, arcs = self.size, []
        for tail, head, slopes, level, _ in self.arcs:
            leaves = leaders[head] != leaders[tail] < k
            arcs += [
                Arc(tail, head + size * leaves, slopes, level),
                Arc(tail + size, head + size, slopes, level),
            ]
        found = ParametricGraph(2 * size, arcs, self.domain).paths([k])
        ends = (j for j in range(k) if leaders[j] == j and j in found)
        return {j: terms for j in ends if (terms := self.domain.needed(found[j], found.get(j + size)))}

    def _worth_following(self, paths: Iterable[_Path], label: dict[Slopes, _Path]) -> Iterator[_Path]:
        for path in paths:
            rivals = ((slopes, other.level) for slopes, other in label.items() if other is not path)
            if self.domain.rows and self.domain.is_outdone(path.slopes, path.level, rivals):
                del label[path.slopes]
            else:
                yield path

    def _gains(
        self, path: _Path, node: int, labels: Mapping[int, dict[Slopes, _Path]]
    ) -> Iterator[tuple[Arc, Slopes, Scalar]]:
        """The arcs by which a path goes on to outweigh the known path with the same slopes."""
        for step, arcs in self._leaving[node].items():
            slopes = tuple(map(add, path.slopes, step))
            for arc in arcs:
                known = labels[arc.head].get(slopes)
                if known is None or path.level + arc.level > known.level:
                    yield arc, slopes, path.level + arc.level

    def _close(self, path: _Path, arc: Arc, closed: _Closed) -> None:
        """Note the cycle that an arc closes, unless it is known not to be positive."""
        cycle, start = [arc], path
        while cycle[-1].tail != arc.head:
            last, start = start.ending
            cycle.append(last)
        slopes = tuple(map(whole, map(sub, map(add, path.slopes, arc.slopes), start.slopes)))
        level = path.level + arc.level - start.level
        if (slopes not in closed or level > closed[slopes][0]) and not self.domain.keeps_down(slopes, level):
            closed[slopes] = level, cycle[::-1]

    def _narrow(self, closed: _Closed) -> None:
        if closed:
            found = {(*slopes, whole(level)): cycle for slopes, (level, cycle) in closed.items()}
            self.cycles |= found
            domain = Domain([*self.domain.rows, *found], self.domain.width)
            if clash := domain.clash():
                raise Clash(self.cycles[row] for row in clash if row in self.cycles)
            self.domain = domain.pruned()
