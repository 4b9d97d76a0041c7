"""Sums over the paths, cycles and permutations of a matrix with symbols.

Each sum is a polynomial whose monomials remember one route that has their weight. Routes that can go on
in the same ways are merged as they grow, so the work follows the symbols more than the size of the matrix.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from tropsym.algebra.expansion import Expansion
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.polynomial import MonomialWriter
from tropsym.algebra.symbols import tropical_symbols
from tropsym.arithmetic.real import Scalar, whole
from tropsym.graphs.assignment import heaviest_assignment
from tropsym.graphs.cycles import heaviest_cycle
from tropsym.graphs.graph import Graph, chosen
from tropsym.graphs.scales import LEVELS
from tropsym.graphs.structure import Cycle, arcs_of
from tropsym.limiting import check_limit
from tropsym.matrices.packing import Packing

Route = tuple[int, ...]
Terms = dict[int, Scalar]
"""The level of each monomial, by its packed exponents. The constant term has 0."""
Routes = dict[int, tuple[Scalar, Route]]
Step = tuple[Routes, Routes, Terms, Route]
"""A target that receives some routes, multiplied by the terms and longer by the nodes."""

_DEFERRED = -1
_ONE: Terms = {0: 0}
# A term in so many symbols takes twice the memory of a term in few.
_MANY_BASES = 500
_EXPONENTS_PER_TERM = 50
_ADVICE = "Give some symbols values with subs first."


class Walks:
    """The graph of a square matrix, with each entry expanded over common bases."""

    def __init__(self, entries: Sequence[Sequence[TropicalExpr]]) -> None:
        self._semifield = entries[0][0].semifield
        symbols = tropical_symbols(*(entry for row in entries for entry in row))
        expansion = Expansion(self._semifield, (), symbols, formal=False)
        expanded = [[expansion.terms(entry) for entry in row] for row in entries]
        size = (
            sum(len(terms) for row in expanded for terms in row) * len(expansion.bases) // _EXPONENTS_PER_TERM
        )
        check_limit("terms", size, "The entries of this matrix alone cost as much as {} terms", _ADVICE)
        arcs = [[expansion.polynomial(terms).terms for terms in row] for row in expanded]
        self._packing = Packing(
            {e for row in arcs for terms in row for e in terms}, len(expansion.bases), len(arcs)
        )
        self._arcs = [[self._packing.packed(terms) for terms in row] for row in arcs]
        self._leaving = [[(j, terms) for j, terms in enumerate(row) if terms] for row in self._arcs]
        self._write = MonomialWriter(self._semifield, expansion.bases)
        self._numbers = Graph(LEVELS, ({j: t[0] for j, t in enumerate(row) if 0 in t} for row in self._arcs))
        self._symbolic = [i for i, row in enumerate(self._arcs) if any(map(any, row))]
        self._work, self._price = 0, max(1, len(expansion.bases) / _MANY_BASES)

    def paths(self) -> list[list[TropicalExpr]]:
        """The entries of the star, provided that no cycle weighs more than 𝟙."""
        return [
            [self._semifield.sum(w for w, _ in self._written(routes)) for routes in row]
            for row in self.path_routes
        ]

    @cached_property
    def path_routes(self) -> list[list[Routes]]:
        """The part of `paths` that can pass the limit. It takes far less time than writing them out."""
        rows: list[list[Routes]] = [[{} for _ in self._arcs] for _ in self._arcs]
        for start, ends in enumerate(rows):
            for layer in self._walks_from(start, avoiding=0, by_length=False):
                self._take((ends[end], routes, _ONE, ()) for end, routes in layer)
        return rows

    def cycles(self) -> Iterator[tuple[TropicalExpr, Cycle]]:
        """Closed walks with their weights, short ones first. No cycle has a greater mean than them all."""
        by_length: dict[int, Routes] = defaultdict(dict)
        if cycle := heaviest_cycle(self._numbers):
            level = sum(self._numbers.rows[i][j] for i, j in arcs_of(cycle))
            by_length[len(cycle)][0] = level, cycle
        done = 0
        for start in self._symbolic:
            for length, layer in enumerate(self._walks_from(start, avoiding=done, by_length=True), 1):
                self._take((by_length[length], routes, self._arcs[end][start], ()) for end, routes in layer)
            done |= 1 << start
        return (pair for length in sorted(by_length) for pair in self._written(by_length[length]))

    def permutations(self) -> list[tuple[TropicalExpr, Route]]:
        """The terms of the determinant, each with a permutation that has it."""
        # A row either takes a term with symbols, or is left to one numeric assignment at the end.
        states: dict[tuple[int, Route], Routes] = {(0, ()): {0: (0, ())}}
        for i in range(len(self._arcs)):
            following: dict[tuple[int, Route], Routes] = defaultdict(dict)
            self._take(self._choices(i, states, following))
            states = following
        self._spend(sum(len(deferred) ** 2 for _, deferred in states))
        result: Routes = {}
        endings: list[Step] = []
        for (used, deferred), routes in states.items():
            free = [j for j in range(len(self._arcs)) if not used >> j & 1]
            minor = Graph(LEVELS, chosen(self._numbers.rows, deferred, free))
            if (best := heaviest_assignment(minor)) is not None:
                columns = {i: free[j] for i, j in zip(deferred, best, strict=True)}
                rest = sum(self._numbers.rows[i][j] for i, j in columns.items())
                for exponents, (level, route) in routes.items() if columns else ():
                    routes[exponents] = level, tuple(columns.get(i, j) for i, j in enumerate(route))
                endings.append((result, routes, {0: rest}, ()))
        self._take(endings)
        return list(self._written(result))

    def _choices(
        self, row: int, states: dict[tuple[int, Route], Routes], following: dict[tuple[int, Route], Routes]
    ) -> Iterator[Step]:
        symbolic = [{e: level for e, level in terms.items() if e} for terms in self._arcs[row]]
        for (used, deferred), routes in states.items():
            if self._numbers.rows[row]:
                yield following[used, (*deferred, row)], routes, _ONE, (_DEFERRED,)
            for j, terms in enumerate(symbolic):
                if terms and not used >> j & 1:
                    yield following[used | 1 << j, deferred], routes, terms, (j,)

    def _walks_from(
        self, start: int, *, avoiding: int, by_length: bool
    ) -> Iterator[list[tuple[int, Routes]]]:
        """Walks of 0, 1, …, n - 1 arcs that repeat neither their start nor a node whose row has symbols.

        Every path is among them, or is outweighed by one. Unless lengths matter, so is a walk that
        weighs no more than a shorter one to the same place, which is therefore dropped.
        """
        once = sum(1 << node for node in self._symbolic)
        states: dict[tuple[int, int], Routes] = {(start, avoiding | 1 << start): {0: (0, (start,))}}
        shorter: dict[tuple[int, int], Routes] = defaultdict(dict)
        for remaining in reversed(range(len(self._arcs))):
            for place, routes in () if by_length else states.items():
                known = shorter[place]
                states[place] = {e: r for e, r in routes.items() if e not in known or r[0] > known[e][0]}
                known.update(states[place])
            yield [(end, routes) for (end, _), routes in states.items() if routes]
            following: dict[tuple[int, int], Routes] = defaultdict(dict)
            self._take(
                (following[node, seen | (once & 1 << node)], routes, terms, (node,))
                for (end, seen), routes in states.items()
                for node, terms in (self._leaving[end] if remaining and routes else ())
                if not seen >> node & 1
            )
            states = following

    def _take(self, steps: Iterable[Step]) -> None:
        """All steps are paid for before the first is taken, so that too many are refused at once."""
        paid = []
        for step in steps:
            self._spend(len(step[1]) * len(step[2]))
            paid.append(step)
        for target, routes, terms, nodes in paid:
            for first, (a, route) in routes.items():
                for second, b in terms.items():
                    known = target.get(exponents := first + second)
                    if known is None or a + b > known[0]:
                        target[exponents] = a + b, route + nodes

    def _spend(self, work: int) -> None:
        self._work += work
        check_limit(
            "terms",
            int(self._work * self._price),
            "The closed form for this matrix costs at least as much as {} terms",
            _ADVICE,
        )

    def _written(self, routes: Routes) -> Iterator[tuple[TropicalExpr, Route]]:
        """In falling order of exponents, so that the first term is the greatest somewhere."""
        for packed, exponents in self._packing.falling(routes):
            level, route = routes[packed]
            yield self._write(exponents, whole(level)), route
