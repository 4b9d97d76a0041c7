"""The optimal points of a network in numbers, by heaviest paths."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import sympy

from tropsym.algebra.bounds import Bounds
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import TropicalConstant, TropicalSymbol
from tropsym.algebra.points import ByUnknown, OnDemand, read_levels
from tropsym.arithmetic.real import Scalar, absolute, divide, to_sympy
from tropsym.graphs.differences import Differences
from tropsym.graphs.graph import Graph
from tropsym.graphs.parametric import Arc, graph_at
from tropsym.graphs.paths import Labels, Paths, potential
from tropsym.graphs.products import closure
from tropsym.graphs.structure import Cycle, arcs_of
from tropsym.optimization.certificate import Certificate
from tropsym.optimization.generators import GeneralSolution
from tropsym.optimization.network import ORIGIN, between, nodes_on
from tropsym.optimization.problem import Problem


class NetworkOptimum:
    """A cycle whose arcs have λ⁻ᵗ and the weight c needs λ ≥ c^(1/t). The greatest of those is the minimum.

    So start below them all, and raise λ to what a cycle needs for as long as one weighs more than 𝟙.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, self._network = problem, problem.network
        arcs, size = self._network.arcs, self._network.size
        shares = [-arc.slopes[-1] for arc in arcs if arc.slopes[-1]]
        self._vanishes = not shares
        self._critical: Sequence[Arc] = ()
        largest = max(map(absolute, {arc.level for arc in arcs}), default=0)
        level = divide(-size * largest - 1, min(shares, default=1))
        while (paths := potential(graph_at(size, arcs, [level]))).cycles:
            cycles = self._arcs_on(paths.cycles, level)
            self._critical = max(cycles, key=self._need)
            level = self._need(self._critical)
        self._level = level if self._critical else None
        # Without a cycle through the objective any λ will do, and 𝟙 gives the plainest point.
        self._solutions = Differences(paths.graph, paths) if self._critical else Differences(self._graph(0))

    @cached_property
    def minimum(self) -> TropicalExpr:
        return self._constant(self._level)

    @property
    def attained(self) -> bool:
        return self._vanishes or bool(self._critical)

    @property
    def critical_cycle(self) -> list[TropicalExpr]:
        """The unknowns, and 𝟙 for the bounds, along a cycle that allows no better value."""
        return [self._network.symbols[node] for node in nodes_on(self._critical)] if self._critical else []

    def point(self) -> ByUnknown[sympy.Expr]:
        """The least optimal point. An unknown without a least value is 𝟙, or as near to that as it can be."""
        values = least = self._extents[0]
        if len(least) < self._network.size:
            values = self._solutions.greatest(dict.fromkeys(range(self._network.size), 0) | least)
        value_at = self._problem.semifield.value_at
        return ByUnknown({x: value_at(values[node]) for x, node in self._network.nodes.items()})

    @property
    def bounds(self) -> ByUnknown[Bounds]:
        network = self._network
        return OnDemand(
            network.unknowns, lambda x: between(x, network.symbols, *self._solutions.sides(network.nodes[x]))
        )

    def ranges(self) -> Iterator[Bounds]:
        """For each unknown, the least and the greatest value that it has at an optimal point."""
        return (self._range(x, self._extents) for x in self._network.unknowns)

    def is_unique(self) -> bool:
        return self.attained and set(self._solutions.leaders) == {ORIGIN}

    def contains(self, point: Mapping[TropicalSymbol, Any]) -> bool:
        return self._extents_beside(point) is not None

    def interval(self, x: TropicalSymbol, given: Mapping[TropicalSymbol, Any]) -> sympy.Set:
        extents = self._extents_beside(given)
        return sympy.EmptySet if extents is None else self._range(x, extents).as_set()

    def general_solution(self) -> GeneralSolution:
        """x = S u for g ≤ u ≤ (h⁻ S)⁻. S is the star of the arcs between unknowns; g and h are the others."""
        semifield, graph = self._problem.semifield, self._solutions.graph
        inner = graph.restricted(range(1, graph.width)).reversed
        ceilings = {node - 1: level for node, level in graph.reversed.rows[ORIGIN].items() if node != ORIGIN}
        inverses = Paths(inner, ceilings).labels
        lower = [self._constant(graph.rows[ORIGIN].get(node)) for node in range(1, graph.width)]
        inverse = [self._constant(inverses.get(node)) for node in range(inner.width)]
        return GeneralSolution.of_star(
            semifield.matrix(closure(inner)), lower, inverse, self._network.unknowns
        )

    def certificate(self) -> Certificate:
        known: dict[str, Any] = {"problem": self._problem, "minimum": self.minimum, "point": self.point()}
        if not self._critical:
            return Certificate(**known, direction=self._direction())
        total, write = -sum(arc.slopes[-1] for arc in self._critical), self._network.written
        exponents = self._network.exponents
        terms = [arc for arc in self._critical if arc.slopes[-1]]
        limits = [arc for arc in self._critical if not arc.slopes[-1]]
        return Certificate(
            **known,
            monomials=tuple(map(write, terms)),
            weights=tuple(to_sympy(divide(-arc.slopes[-1], total)) for arc in terms),
            constraints=tuple(map(write, limits)),
            multipliers=tuple(to_sympy(divide(1, total * exponents.get(arc, 1))) for arc in limits),
        )

    def _graph(self, level: Scalar) -> Graph:
        return graph_at(self._network.size, self._network.arcs, [level])

    def _arcs_on(self, cycles: Sequence[Cycle], level: Scalar) -> list[list[Arc]]:
        """Of parallel arcs, those that are the heaviest at this λ. The cycles have no node in common."""
        following = dict(pair for cycle in cycles for pair in arcs_of(cycle))
        parallel: dict[int, list[Arc]] = {}
        for arc in self._network.arcs:
            if following.get(arc.tail) == arc.head:
                parallel.setdefault(arc.tail, []).append(arc)
        return [
            [max(parallel[node], key=lambda arc: arc.level + arc.slopes[-1] * level) for node in cycle]
            for cycle in cycles
        ]

    def _need(self, cycle: Sequence[Arc]) -> Scalar:
        """The λ at which a cycle that is too heavy weighs 𝟙."""
        if not (share := -sum(arc.slopes[-1] for arc in cycle)):
            raise self._network.clash([cycle])
        return divide(sum(arc.level for arc in cycle), share)

    def _direction(self) -> dict[TropicalSymbol, sympy.Expr]:
        """How fast each unknown must grow for λ to fall at the rate 1."""
        rates = (arc._replace(level=0) for arc in self._network.arcs)
        steps = potential(graph_at(self._network.size, rates, [-1])).labels
        return {x: to_sympy(steps[node] - steps[ORIGIN]) for x, node in self._network.nodes.items()}

    @cached_property
    def _extents(self) -> tuple[Labels, Labels]:
        extents = self._solutions.extents({ORIGIN: 0})
        assert extents is not None
        return extents

    def _extents_beside(self, given: Mapping[TropicalSymbol, Any]) -> tuple[Labels, Labels] | None:
        if (levels := read_levels(self._problem.semifield, given)) is None or not self.attained:
            return None
        levels = {self._network.nodes[x]: level for x, level in levels.items()}
        return self._solutions.extents({ORIGIN: 0, **levels}) if levels else self._extents

    def _range(self, x: TropicalSymbol, extents: tuple[Labels, Labels]) -> Bounds:
        low, high = (side.get(self._network.nodes[x]) for side in extents)
        return Bounds(x, self._constant(low), None if high is None else self._constant(high))

    def _constant(self, level: Scalar | None) -> TropicalExpr:
        return TropicalConstant.at_level(self._problem.semifield, level)
