"""The optimum of a network with parameters, as closed forms in them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from operator import sub

import sympy

from tropsym.algebra.assumptions import Assumptions
from tropsym.algebra.bounds import Bounds
from tropsym.algebra.claims import Claim, parts_of
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import LAMBDA, Frame
from tropsym.algebra.nodes import TropicalAdd, TropicalSymbol, is_zero
from tropsym.algebra.points import ByUnknown, OnDemand
from tropsym.arithmetic.real import divide, whole
from tropsym.graphs.domains import Domain, Terms
from tropsym.graphs.parametric import Arc, Clash, ParametricGraph
from tropsym.graphs.structure import arcs_of
from tropsym.optimization.cells import Cell, check_cells
from tropsym.optimization.formulas import Eliminated
from tropsym.optimization.generators import GeneralSolution
from tropsym.optimization.network import ORIGIN
from tropsym.optimization.problem import Problem
from tropsym.optimization.tableau import Tableau
from tropsym.polyhedra.pieces import tidied
from tropsym.polyhedra.rows import Row, normalized
from tropsym.polyhedra.systems import all_of
from tropsym.polyhedra.table import RowTable
from tropsym.progress import tracked
from tropsym.reasoning.recipes import Recipe


class NetworkFormulas(Eliminated):
    """What elimination would end in: that no cycle weighs more than 𝟙. Paths give the bounds."""

    def __init__(self, problem: Problem) -> None:
        self._network = network = problem.network
        self._graph = ParametricGraph(network.size, network.arcs, Domain(network.signs, network.frame.width))
        try:
            self._graph.settle()
        except Clash as clash:
            raise network.clash(clash.cycles) from None
        super().__init__(problem, ())

    @cached_property
    def bounds(self) -> ByUnknown[Bounds]:
        network = self._network
        return OnDemand(
            network.unknowns, lambda x: network.bounds(network.nodes[x], *self._graph.sides(network.nodes[x]))
        )

    def ranges(self) -> Iterator[Bounds]:
        """For each unknown, the least and the greatest value at which the objective can be at most μ."""
        sides, needed = (self._earliest, self._graph.reversed.paths([ORIGIN])), self._graph.domain.needed
        for node in range(1, self._network.size):
            below, above = ({ORIGIN: needed(side[node])} if node in side else {} for side in sides)
            yield self._network.bounds(node, below, above)

    @property
    def recipes(self) -> list[Recipe]:
        origin = self._polynomial(self._potential[ORIGIN])
        steps = ((x, self._polynomial(self._potential[k]) / origin) for x, k in self._network.nodes.items())
        return [Recipe(sympy.true, tuple(steps))]

    def is_unique(self) -> bool:
        known = Assumptions.of(self._problem.semifield, self.conditions)
        level = {self._problem.mu: self._level(self.minimum)}
        return all(
            each.upper is not None
            and not is_zero(each.lower)
            and known.imply(each.upper.xreplace(level) <= each.lower.xreplace(level))
            for each in self.ranges()
        )

    def verify(self, minimum: TropicalExpr | None, conditions: Sequence[Claim]) -> bool:
        """Check that the cycles found are cycles, that the labels meet all arcs, and what those two leave."""
        graph, labels = self._graph, self._potential
        arcs = set(self._network.arcs)
        for row in set(graph.domain.rows).difference(self._network.signs):
            cycle = graph.cycles[row]
            is_closed = [arc[:2] for arc in cycle] == arcs_of(tuple(arc.tail for arc in cycle))
            total = tuple(map(sum, zip(*((*arc.slopes, arc.level) for arc in cycle), strict=True)))
            if not (is_closed and arcs.issuperset(cycle) and not any(map(sub, total, row))):
                return False
        for tail, head, step, level, _ in tracked(self._network.arcs, "checking arcs"):
            for slopes, constant in labels[tail].items():
                longer = tuple(a + b for a, b in zip(slopes, step, strict=True))
                if not graph.domain.is_covered(longer, constant + level, list(labels[head].items())):
                    return False
        rest = Problem.from_tableau(self._cycles, (), self._problem.parameters)
        rest = rest.changed(also=self._signs.facts)
        return Eliminated(rest, ()).verify(minimum, conditions)

    @cached_property
    def cells(self) -> list[Cell] | None:
        """Split by the term that decides μ, then by that of each unknown. None if rows do not tell all."""
        frame, rows = self._network.frame, self._graph.domain.rows
        if self._signs.facts or not self._has_level or any(isinstance(b, TropicalAdd) for b in frame.bases):
            return None
        levels = _greatest([_solved(row) for row in rows if row[LAMBDA]])
        found: list[Cell] = []
        for part, level in Domain((row for row in rows if not row[LAMBDA]), frame.width).split(levels):
            waiting: list[tuple[Domain, list[Row]]] = [(part, [])]
            while waiting:
                domain, values = waiting.pop()
                if len(values) == self._network.size:
                    found.append(self._cell(domain, level, values))
                    check_cells(len(found))
                else:
                    terms = _at(self._potential[len(values)], level)
                    waiting += [(each, [*values, row]) for each, row in domain.split(terms)]
        return found

    def general_solution(self) -> GeneralSolution:
        """As for numbers, with the minimum in place of λ."""
        network, semifield = self._network, self._problem.semifield
        nodes, at_minimum = range(1, network.size), {self._problem.mu: self._level(self.minimum)}

        def graph_of(arcs: list[Arc]) -> ParametricGraph:
            return ParametricGraph(network.size, arcs, self._graph.domain)

        def entries(paths: Mapping[int, Terms]) -> list[TropicalExpr]:
            return [self._polynomial(paths.get(node, {})).xreplace(at_minimum) for node in nodes]

        inner = graph_of([arc for arc in network.arcs if ORIGIN not in arc[:2]])
        columns = [entries(inner.paths([node])) for node in tracked(nodes, "summing the star")]
        lower = entries(graph_of([arc for arc in network.arcs if arc.tail == ORIGIN]).paths([ORIGIN]))
        inverse = entries(
            graph_of([arc for arc in network.arcs if arc.tail != ORIGIN]).reversed.paths([ORIGIN])
        )
        return GeneralSolution.of_star(
            semifield.matrix(columns).T, lower, inverse, network.unknowns, self.conditions
        )

    @cached_property
    def _cycles(self) -> Tableau:
        frame = self._network.frame
        return Tableau(frame, RowTable(list(map(normalized, self._graph.domain.rows)), frame.width))

    @cached_property
    def _last(self) -> Problem:
        return Problem.from_tableau(self._cycles, (), self._problem.parameters).pruned("full")

    @property
    def _has_level(self) -> bool:
        return any(row[LAMBDA] for row in self._graph.domain.rows)

    @property
    def _frame(self) -> Frame:
        return self._network.frame

    @property
    def _has_objective(self) -> bool:
        return any(arc.slopes[-1] for arc in self._network.arcs)

    @cached_property
    def _earliest(self) -> dict[int, Terms]:
        return self._graph.paths([ORIGIN])

    @cached_property
    def _potential(self) -> dict[int, Terms]:
        """A solution of all arcs: the least one in which the origin is 𝟙, if there is such a one."""
        size = self._network.size
        return self._earliest if len(self._earliest) == size else self._graph.paths(range(size))

    def _polynomial(self, terms: Terms) -> TropicalExpr:
        return self._network.polynomial(self._graph.domain.needed(terms))

    def _cell(self, domain: Domain, level: Row, values: Sequence[Row]) -> Cell:
        frame = self._network.frame
        region = tidied(all_of(map(normalized, domain.rows)), all_of(self._network.signs))
        point: dict[TropicalSymbol, TropicalExpr] = {
            x: frame.monomial(tuple(map(sub, values[k], values[ORIGIN])))
            for x, k in self._network.nodes.items()
        }
        return Cell(parts_of(frame.claim(region)), frame.monomial(level), point)


def _solved(row: Row) -> Row:
    """The λ at which a row is tight."""
    return *(divide(slope, -row[LAMBDA]) for slope in row[:LAMBDA]), 0, divide(row[-1], -row[LAMBDA])


def _at(terms: Terms, level: Row) -> Terms:
    """Terms with a function of the parameters in place of λ."""
    return _greatest(
        [
            tuple(whole(a + slopes[-1] * b) for a, b in zip((*slopes[:-1], 0, constant), level, strict=True))
            for slopes, constant in terms.items()
        ]
    )


def _greatest(rows: Sequence[Row]) -> Terms:
    return {row[:-1]: row[-1] for row in sorted(rows, key=lambda row: row[-1])}
