"""Sums over the paths, cycles and permutations of a matrix with symbols.

Each sum is a polynomial whose monomials remember one route that has their weight. Routes that can go on
in the same ways are merged as they grow, so the work follows the symbols more than the size of the matrix.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import add

from tropsym.algebra.expansion import Expansion, Terms
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.nodes import tropical_symbols
from tropsym.algebra.polynomial import Exponents, MonomialWriter
from tropsym.arithmetic.real import Scalar, order_key, whole
from tropsym.limiting import check_limit
from tropsym.matrices.assignment import heaviest_assignment
from tropsym.matrices.cycles import Cycle, arcs_of, heaviest_cycle
from tropsym.matrices.weights import LEVELS, Weights

Route = tuple[int, ...]
Routes = dict[Exponents, tuple[Scalar, Route]]

_DEFERRED = -1


class Walks:
    """The graph of a square matrix, with each entry expanded over common bases."""

    def __init__(self, entries: Sequence[Sequence[TropicalExpr]]) -> None:
        self._semifield = entries[0][0].semifield
        symbols = tropical_symbols(*(entry for row in entries for entry in row))
        expansion = Expansion(self._semifield, (), symbols, formal=False)
        expanded = [[expansion.terms(entry) for entry in row] for row in entries]
        self._arcs = [[expansion.polynomial(terms).terms for terms in row] for row in expanded]
        self._write = MonomialWriter(self._semifield, expansion.bases)
        self._constant = (0,) * len(expansion.bases)
        self._numbers = Weights(LEVELS, ([terms.get(self._constant) for terms in row] for row in self._arcs))
        self._symbolic = [
            i for i, row in enumerate(self._arcs) if any(any(e) for terms in row for e in terms)
        ]
        self._work = 0

    def paths(self) -> list[list[TropicalExpr]]:
        """The entries of the star, provided that no cycle weighs more than 𝟙."""
        rows = []
        for start in range(len(self._arcs)):
            ends: list[Routes] = [{} for _ in self._arcs]
            for end, routes in self._walks_from(start, avoiding=0, by_length=False):
                self._extend(ends[end], routes, {self._constant: 0})
            rows.append([self._semifield.sum(w for w, _ in self._written(routes)) for routes in ends])
        return rows

    def cycles(self) -> list[tuple[TropicalExpr, Cycle]]:
        """Closed walks with their weights, short ones first. No cycle has a greater mean than them all."""
        by_length: dict[int, Routes] = defaultdict(dict)
        if numeric := heaviest_cycle(self._numbers):
            cycle = numeric[0]
            level = sum(self._numbers.rows[i][j] for i, j in arcs_of(cycle))
            by_length[len(cycle)][self._constant] = level, cycle
        done = 0
        for start in self._symbolic:
            for end, routes in self._walks_from(start, avoiding=done, by_length=True):
                length = len(next(iter(routes.values()))[1])
                self._extend(by_length[length], routes, self._arcs[end][start])
            done |= 1 << start
        return [pair for length in sorted(by_length) for pair in self._written(by_length[length])]

    def permutations(self) -> list[tuple[TropicalExpr, Route]]:
        """The terms of the determinant, each with a permutation that has it."""
        # A row either takes a term with symbols, or is left to one numeric assignment at the end.
        states: dict[tuple[int, Route], Routes] = {(0, ()): {self._constant: (0, ())}}
        for i, row in enumerate(self._arcs):
            symbolic = [{e: level for e, level in terms.items() if any(e)} for terms in row]
            has_numbers = any(level is not None for level in self._numbers.rows[i])
            following: dict[tuple[int, Route], Routes] = defaultdict(dict)
            for (used, deferred), routes in states.items():
                if has_numbers:
                    self._extend(following[used, (*deferred, i)], routes, {self._constant: 0}, _DEFERRED)
                for j, terms in enumerate(symbolic):
                    if terms and not used >> j & 1:
                        self._extend(following[used | 1 << j, deferred], routes, terms, j)
            states = following
        self._spend(sum(len(deferred) ** 2 for _, deferred in states))
        result: Routes = {}
        for (used, deferred), routes in states.items():
            free = [j for j in range(len(self._arcs)) if not used >> j & 1]
            minor = Weights(LEVELS, ([self._numbers.rows[i][j] for j in free] for i in deferred))
            if (best := heaviest_assignment(minor)) is not None:
                columns = {i: free[j] for i, j in zip(deferred, best, strict=True)}
                rest = sum(self._numbers.rows[i][j] for i, j in columns.items())
                completed = {
                    exponents: (level, tuple(columns.get(i, j) for i, j in enumerate(route)))
                    for exponents, (level, route) in routes.items()
                }
                self._extend(result, completed, {self._constant: rest})
        return self._written(result)

    def _walks_from(self, start: int, *, avoiding: int, by_length: bool) -> Iterator[tuple[int, Routes]]:
        """Walks of fewer than n arcs that repeat neither their start nor a node whose row has symbols.

        Every path is among them, or is outweighed by one. Unless lengths matter, so is a walk that
        weighs no more than a shorter one to the same place, which is therefore dropped.
        """
        once = sum(1 << node for node in self._symbolic)
        states: dict[tuple[int, int], Routes] = {
            (start, avoiding | 1 << start): {self._constant: (0, (start,))}
        }
        shorter: dict[tuple[int, int], Routes] = defaultdict(dict)
        for remaining in reversed(range(len(self._arcs))):
            following: dict[tuple[int, int], Routes] = defaultdict(dict)
            for (end, seen), routes in states.items():
                if not by_length:
                    known = shorter[end, seen]
                    routes = {e: r for e, r in routes.items() if e not in known or r[0] > known[e][0]}
                    known.update(routes)
                if not routes:
                    continue
                yield end, routes
                for node, terms in enumerate(self._arcs[end] if remaining else ()):
                    if terms and not seen >> node & 1:
                        self._extend(following[node, seen | (once & 1 << node)], routes, terms, node)
            states = following

    def _extend(self, target: Routes, routes: Routes, terms: Terms, *step: int) -> None:
        """Add to the target each route, one step longer and multiplied by the terms."""
        self._spend(len(routes) * len(terms))
        for first, (a, route) in routes.items():
            for second, b in terms.items():
                exponents = tuple(map(add, first, second))
                if exponents not in target or a + b > target[exponents][0]:
                    target[exponents] = a + b, route + step

    def _spend(self, work: int) -> None:
        self._work += work
        check_limit(
            "terms",
            self._work,
            "The closed form for this matrix takes at least {} terms",
            "Give some symbols values with subs first.",
        )

    def _written(self, routes: Routes) -> list[tuple[TropicalExpr, Route]]:
        """In falling order of exponents, so that the first term is the greatest somewhere."""
        return [
            (self._write(tuple(map(whole, exponents)), whole(routes[exponents][0])), routes[exponents][1])
            for exponents in sorted(routes, key=lambda each: [order_key(-e) for e in each])
        ]
