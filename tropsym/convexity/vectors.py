"""Vectors of exact weights, for which ⊕ is always the maximum, and what their span holds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import sympy
from flint import fmpq

from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.semifield import Semifield
from tropsym.arithmetic.numerals import mentioned
from tropsym.arithmetic.real import Real
from tropsym.errors import InputError
from tropsym.graphs.scales import Scale, Weight
from tropsym.limiting import check_limit
from tropsym.matrices.cells import Cells, read_cells
from tropsym.matrices.containers import is_sequence
from tropsym.matrices.matrix import TropicalMatrix
from tropsym.matrices.weights import value_of, weights_of

Vector = Mapping[int, Weight]
"""The entries other than 𝟘, by their coordinates."""
Point = tuple[sympy.Expr, ...]
"""A vector in ordinary SymPy numbers."""

# So many operations on integers cost as much as one term. Those on other weights count several times.
_STEPS_PER_TERM = 8
_PRICES = {int: 1, fmpq: 3, Real: 40}


class Work:
    """Counts operations on weights, against the limit on terms. `what` names the result."""

    def __init__(self, what: str, vectors: Iterable[Vector]) -> None:
        self._what, self._done = what, 0
        self._price = max((_PRICES[type(w)] for vector in vectors for w in vector.values()), default=1)

    def spend(self, steps: int) -> None:
        self._done += steps * self._price
        check_limit("terms", self._done // _STEPS_PER_TERM, f"{self._what} would cost as much as {{}} terms")


@dataclass(frozen=True)
class Space:
    """The vectors with `width` coordinates over a semifield, whose entries are weights on one scale."""

    semifield: Semifield
    scale: Scale
    width: int

    def scaled(self, vector: Vector) -> Vector:
        """The multiple whose first entry other than 𝟘 is 𝟙."""
        return self.combination([(self.scale.inverse(vector[min(vector)]), vector)]) if vector else vector

    def sectors(self, generators: Iterable[Vector], x: Vector) -> Iterator[Iterable[int]]:
        """For each generator v, the coordinates i in which vᵢ / xᵢ is greatest. It is infinite if xᵢ is 𝟘.

        In these the greatest multiple of v that stays below x reaches it.
        """
        times, inverses = self.scale.times, {i: self.scale.inverse(weight) for i, weight in x.items()}
        for generator in generators:
            if not generator.keys() <= x.keys():
                yield generator.keys() - x.keys()
                continue
            quotients = [times(weight, inverses[i]) for i, weight in generator.items()]
            greatest = max(quotients)
            yield [i for i, quotient in zip(generator, quotients, strict=True) if quotient >= greatest]

    def spans(self, generators: Iterable[Vector], x: Vector) -> bool:
        """Whether x is a tropical combination of the generators: each of its entries must be reached."""
        left = set(x)
        for reached in self.sectors(generators, x):
            left.difference_update(reached)
            if not left:
                break
        return not left

    def projection(self, generators: Iterable[Vector], x: Vector) -> Vector:
        """The greatest combination of the generators that stays below x."""
        times, inverse = self.scale.times, self.scale.inverse
        below = (generator for generator in generators if generator.keys() <= x.keys())
        return self.combination((min(times(x[i], inverse(v[i])) for i in v), v) for v in below)

    def combination(self, terms: Iterable[tuple[Weight, Vector]]) -> Vector:
        """⊕ of the vectors, each times its factor."""
        total: dict[int, Weight] = {}
        times = self.scale.times
        for factor, vector in terms:
            for i, weight in vector.items():
                weight = times(factor, weight)
                if i not in total or weight > total[i]:
                    total[i] = weight
        return total

    def points(self, vectors: Iterable[Vector]) -> tuple[Point, ...]:
        """Each `scaled`, in ordinary numbers."""
        value, zero = cache(partial(value_of, self.semifield, self.scale)), self.semifield.zero.value
        scaled = map(self.scaled, vectors)
        return tuple(tuple(value(v[i]) if i in v else zero for i in range(self.width)) for v in scaled)


def read_rows(semifield: Semifield, rows: Any) -> Cells:
    if isinstance(rows, TropicalMatrix):
        semifield.require_same(rows.semifield)
        return rows._cells
    return read_cells(semifield, rows)


def weighed(semifield: Semifield, *tables: Cells) -> tuple[Space, Sequence[Vector]]:
    """The rows of some tables of one width, one after the other."""
    cells = Cells([row for table in tables for row in table.rows], tables[0].width)
    if (graph := weights_of(semifield, cells)) is None:
        entries = (entry for row in cells.rows for entry in row.values() if isinstance(entry, TropicalExpr))
        names = sorted({symbol.name for entry in entries for symbol in entry.free_symbols})
        raise InputError(f"Polytopes and cones need numbers. Give {', '.join(names)} values, with subs.")
    return Space(semifield, graph.scale, graph.width), graph.rows


def beside(
    semifield: Semifield, generators: Sequence[Point], width: int, point: Any
) -> tuple[Space, Sequence[Vector], Vector]:
    """The generators and a point that a user gives, on one scale."""
    cells = read_rows(semifield, point) if is_sequence(point) else None
    if cells and cells.width == 1:
        cells = Cells([{i: row[0] for i, row in enumerate(cells.rows) if row}], len(cells.rows))
    if not cells or (len(cells.rows), cells.width) != (1, width):
        raise InputError(f"A point here is a tuple of length {width}, not {mentioned(point)}.")
    known = [read_cells(semifield, generators)] if generators else []
    space, (x, *vectors) = weighed(semifield, cells, *known)
    return space, vectors, x
