"""Exact linear programming: minimise cost·z over the rows of a table.

This is the simplex method on the dual. A basis is n independent hyperplanes, whose weights combine their
slopes to -cost. The constants of the rows are only ever added and compared, never multiplied together,
so they may be logarithms or other irrational numbers at little cost.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tropsym.arithmetic.balls import precision
from tropsym.arithmetic.formal import BITS, plain
from tropsym.arithmetic.real import Scalar, divide, sign, whole
from tropsym.arithmetic.signs import ImpossibleSignsError
from tropsym.polyhedra.linear import inverse_columns, minus_multiple
from tropsym.polyhedra.rows import Row, dot, is_rational, unit_row
from tropsym.polyhedra.table import RowTable

# With true signs, each of the two phases meets a basis at most three times.
_MOST_VISITS = 10


@dataclass(frozen=True)
class Optimal:
    """`weights` are positive, and combine the slopes of their rows to -cost."""

    point: list[Scalar]
    weights: dict[int, Scalar]


@dataclass(frozen=True)
class Unbounded:
    """The cost falls without end from `point` along `direction`."""

    point: list[Scalar]
    direction: list[Scalar]


@dataclass(frozen=True)
class Infeasible:
    """Rows that clash, and no fewer of them do. Under their positive `weights` the slopes cancel."""

    weights: dict[int, Scalar]

    @property
    def rows(self) -> list[int]:
        return sorted(self.weights)


def solve(table: RowTable, cost: Sequence[Scalar]) -> Optimal | Unbounded | Infeasible:
    field = table.field_with(cost)
    if field is None:
        return _solve(table, cost)
    with precision(BITS):
        result = _solve(table.lifted(field), field.lifted(cost))
    return type(result)(*map(_plain, vars(result).values()))


def _plain(values: Any) -> Any:
    return {k: plain(v) for k, v in values.items()} if isinstance(values, dict) else list(map(plain, values))


def _solve(table: RowTable, cost: Sequence[Scalar]) -> Optimal | Unbounded | Infeasible:
    basis = _Basis(table, cost)
    # Irrational slopes make each pivot dear, so a guess pays even for few rows.
    if not table.is_small or not all(is_rational(row[:-1]) for row in table.rows):
        basis.start_from_guess()
    direction = basis.remove_placeholder_weights()
    if direction is None:
        return basis.optimize()
    feasible = _solve(table, [0] * table.width)
    return feasible if isinstance(feasible, Infeasible) else Unbounded(feasible.point, direction)


def implies(table: RowTable, row: Row) -> bool:
    """Whether the row holds wherever those of the table do."""
    field = table.field_with(row)
    if field is None:
        return _implies(table, row)
    with precision(BITS):
        return _implies(table.lifted(field), field.lifted(row))


def _implies(table: RowTable, row: Row) -> bool:
    result = _solve(table, [-slope for slope in row[:-1]])
    if isinstance(result, Optimal):
        return sign(dot(row, [*result.point, 1])) <= 0
    return isinstance(result, Infeasible)


class _Basis:
    """`members[k]` is a row's index, or None for a placeholder. `edges` are the columns of the inverse."""

    def __init__(self, table: RowTable, cost: Sequence[Scalar]) -> None:
        self._table = table
        self._cost = cost
        size = table.width
        self._start([None] * size, [list(unit_row(size, k)[:-1]) for k in range(size)])

    def start_from_guess(self) -> None:
        from tropsym.polyhedra.highs import guess_basis

        size = self._table.width
        guess = guess_basis(*self._table.for_guessing(self._cost))
        if guess is None or len(guess.rows) + len(guess.free_columns) != size:
            return
        rows = [self._table.rows[index] for index in guess.rows]
        rows += [unit_row(size, column) for column in guess.free_columns]
        edges = inverse_columns([row[:-1] for row in rows])
        if edges is not None:
            self._start([*guess.rows, *[None] * len(guess.free_columns)], edges)

    def _start(self, members: list[int | None], edges: list[list[Scalar]]) -> None:
        self._members, self._edges = members, edges
        self._weights = [-dot(self._cost, edge) for edge in edges]
        self._seen: set[frozenset[int | None]] = set()
        self._visits: dict[frozenset[int | None], int] = {}
        self._cycling = False
        for k, weight in enumerate(self._weights):
            if sign(weight) < 0:
                # The hyperplane serves with its other side, as a placeholder: this repairs a wrong guess.
                members[k], edges[k], self._weights[k] = None, [-entry for entry in edges[k]], -weight

    def remove_placeholder_weights(self) -> list[Scalar] | None:
        """Phase one. If it fails, the result is a direction that lowers the cost and breaks no row."""
        while True:
            placeholders = [k for k, member in enumerate(self._members) if member is None]
            if not any(sign(self._weights[k]) for k in placeholders):
                return None
            direction = [sum(column) for column in zip(*(self._edges[k] for k in placeholders), strict=True)]
            entering = self._table.violated(direction, weight=0, first=self._cycling)
            if entering is None:
                return direction
            shares = self._shares(entering)
            self._pivot(self._first_to_vanish(shares), entering, shares)

    def optimize(self) -> Optimal | Infeasible:
        """Phase two: take in broken rows until there are none."""
        rows = self._table.rows
        point: list[Scalar] = [0] * self._table.width
        for member, edge in zip(self._members, self._edges, strict=True):
            if member is not None:
                point = minus_multiple(point, rows[member][-1], edge)
        self._seen.clear()
        while (entering := self._table.violated(point, first=self._cycling)) is not None:
            shares = self._shares(entering)
            leaving = next((k for k, m in enumerate(self._members) if m is None and sign(shares[k])), None)
            if leaving is None:
                if all(sign(share) <= 0 for share in shares):
                    return Infeasible({entering: 1, **self._nonzero([-share for share in shares])})
                leaving = self._first_to_vanish(shares)
            self._pivot(leaving, entering, shares)
            point = minus_multiple(point, dot(rows[entering], [*point, 1]), self._edges[leaving])
        return Optimal([whole(entry) for entry in point], self._nonzero(self._weights))

    def _nonzero(self, values: list[Scalar]) -> dict[int, Scalar]:
        pairs = zip(self._members, values, strict=True)
        return dict(sorted((m, value) for m, value in pairs if m is not None and sign(value)))

    def _shares(self, entering: int) -> list[Scalar]:
        """The slopes of a row as a combination of the basis."""
        slopes = [(j, slope) for j, slope in enumerate(self._table.rows[entering][:-1]) if slope]
        return [sum(slope * edge[j] for j, slope in slopes) for edge in self._edges]

    def _first_to_vanish(self, shares: list[Scalar]) -> int:
        """The ratio test. Ties go to a placeholder, and else to the lowest row, as Bland's rule needs."""
        candidates = [k for k, share in enumerate(shares) if sign(share) > 0]
        if not candidates:
            raise ImpossibleSignsError()
        candidates.sort(key=lambda k: -1 if (member := self._members[k]) is None else member)
        return min(candidates, key=lambda k: divide(self._weights[k], shares[k]))

    def _pivot(self, leaving: int, entering: int, shares: list[Scalar]) -> None:
        inverse = divide(1, shares[leaving])
        edge = [whole(entry * inverse) if entry else 0 for entry in self._edges[leaving]]
        weight = self._weights[leaving] * inverse
        for k, share in enumerate(shares):
            if share and k != leaving:
                self._edges[k] = minus_multiple(self._edges[k], share, edge)
                self._weights[k] -= share * weight
        self._members[leaving], self._edges[leaving], self._weights[leaving] = entering, edge, weight
        # Once a basis comes back, take the first broken row until there is progress: that cannot cycle.
        if sign(weight):
            self._seen.clear()
            self._cycling = False
        basis = frozenset(self._members)
        self._cycling |= basis in self._seen
        self._seen.add(basis)
        self._visits[basis] = self._visits.get(basis, 0) + 1
        if self._visits[basis] > _MOST_VISITS:
            raise ImpossibleSignsError()
