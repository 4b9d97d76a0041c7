"""Branch and bound: the least value of one variable over a system, exactly and with a proof.

Solve the linear program of the rows in force. If its optimum is no better than the best solution so far,
the dual weights close the case. Else, if it breaks a choice, go through the options of the one that it
breaks most. HiGHS suggests weights and choices in floats, and a case is only ever closed by exact weights.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

from tropsym.arithmetic.real import Scalar, approximate, sign, whole
from tropsym.errors import LimitError, UndecidableError
from tropsym.limiting import limit, refusal
from tropsym.polyhedra.linear import cancelling_weights, inverse_columns
from tropsym.polyhedra.refutation import Clash, Refutation, Split
from tropsym.polyhedra.rows import Row, dot, is_rational, unit_row
from tropsym.polyhedra.simplex import Infeasible, Optimal, Unbounded, solve
from tropsym.polyhedra.systems import (
    FALSE,
    AllOf,
    AnyOf,
    Fact,
    Strict,
    System,
    all_of,
    conjuncts,
    facts_of,
    negation,
    opposite,
    row_of,
)
from tropsym.polyhedra.table import RowTable
from tropsym.progress import tracked

if TYPE_CHECKING:
    from tropsym.polyhedra.guide import Guide

_TOLERANCE = 1e-7
# A search of a few small programs is over before HiGHS is even loaded.
_CASES_WITHOUT_GUIDE = 30


@dataclass(frozen=True)
class Witness:
    """A solution, the facts of a convex piece that holds it, and a `direction` if the cost has no floor."""

    point: list[Scalar]
    piece: tuple[Fact, ...]
    direction: list[Scalar] | None = None


@dataclass(frozen=True)
class Outcome:
    """The best solution if there is any, and the proof that none is better if there is a least cost."""

    best: Witness | None
    proof: Refutation | None


class SearchLimit(LimitError):
    """A search was stopped. Nothing is below `floor`, and `best` is the best solution so far."""

    best: Witness | None = None
    floor: Scalar | None = None


def example(system: System, width: int) -> Outcome:
    """Any solution of the system, or else its refutation."""
    return _Search(system, width, None).run()


def has_solution(*systems: System) -> bool:
    """Whether the systems have a common solution. Raises `UndecidableError` where symbols leave that open."""
    system = all_of(systems)
    fact = next(facts_of(system), None)
    return system != FALSE and (fact is None or example(system, len(row_of(fact)) - 1).best is not None)


def is_solvable(*systems: System) -> bool:
    """False only if it is proven that the systems have no common solution."""
    with suppress(UndecidableError):
        return has_solution(*systems)
    return True


def entails(system: System, consequence: System) -> bool:
    """Whether each solution of the first system is proven to solve the second."""
    return consequence in conjuncts(system) or not is_solvable(system, negation(consequence))


def least(system: System, width: int, column: int) -> Outcome:
    """The least value of a variable, with strict rows taken for plain ones.

    The goal of the proof is the row that says that the variable is at most that value.
    """
    return _Search(system, width, column).run()


@dataclass(eq=False)
class _Option:
    """A system as indices: its own facts, and the choices that remain once it is taken."""

    system: System
    facts: list[int]
    choices: list[_Choice]

    def excess(self, values: Sequence[float]) -> float:
        """Positive if the option fails."""
        if not self.choices:
            return max(map(values.__getitem__, self.facts))
        return max([*map(values.__getitem__, self.facts), *(c.excess(values) for c in self.choices)])


@dataclass(eq=False)
class _Choice:
    system: AnyOf
    options: list[_Option]
    single: list[int] = field(init=False)
    """The facts of the options, where each is just one."""

    def __post_init__(self) -> None:
        plain = not any(isinstance(part, AllOf) for part in self.system.parts)
        self.single = [option.facts[0] for option in self.options] if plain else []

    def excess(self, values: Sequence[float]) -> float:
        if self.single:
            return min(map(values.__getitem__, self.single))
        return min((option.excess(values) for option in self.options), default=math.inf)


@dataclass(frozen=True)
class _Closed:
    """A case that is refuted, with the facts and choices that the proof relies on."""

    proof: Refutation
    used: set[int | _Choice]


@dataclass(frozen=True)
class _Open:
    """A case whose optimum breaks a choice, with the values of all rows there."""

    choice: _Choice
    values: Sequence[float]


class _Finished(Exception):
    """A solution was found that none can beat."""


_Visit: TypeAlias = Generator[tuple[list[int], list[_Choice]], Any, _Closed]


class _Search:
    """Without a column to minimise, a last variable t is added: strict rows stay below t, and t < 0 wins."""

    def __init__(self, system: System, width: int, column: int | None) -> None:
        self._wants_any = column is None
        self._column = width if column is None else column
        self._width = width + self._wants_any
        self._cost = unit_row(self._width, self._column)[:-1]
        self._indices: dict[Fact, int] = {}
        self._opposites: dict[int, int] = {}
        self._root = self._option(system)
        self._facts = list(self._indices)
        self._rows = [self._row(fact) for fact in self._facts]
        if self._wants_any:
            self._root.facts.append(len(self._rows))
            self._rows.append((*[0] * width, -1, -1))
        self._table = RowTable(self._rows, self._width)
        self._best: Witness | None = None
        self._to_beat: Scalar | None = 0 if self._wants_any else None
        self._guide: Guide | None = None

    def run(self) -> Outcome:
        try:
            proof = self._walk().proof
        except _Finished:
            return Outcome(self._best, None)
        return Outcome(self._best, proof)

    def _walk(self) -> _Closed:
        """Visit the cases depth first. Each visit is a generator, so that depth costs no recursion."""
        is_cheap = self._table.is_small and all(map(is_rational, self._rows))
        start = _CASES_WITHOUT_GUIDE if is_cheap else int(self._table.is_small or not self._root.choices)
        visits = [self._visit(self._root.facts, self._root.choices)]
        for count in tracked(range(limit("cases")), "searching cases"):
            if count == start:
                self._guide = self._new_guide()
            closed = None
            while True:
                try:
                    visits.append(self._visit(*visits[-1].send(closed)))
                    break
                except StopIteration as finished:
                    visits.pop()
                    closed = finished.value
                    if not visits:
                        return finished.value
        raise self._stopped()

    def _visit(self, facts: list[int], choices: list[_Choice]) -> _Visit:
        """Close one case. It yields each of its subcases, and is sent how that was closed."""
        case = self._guided(facts, choices) or self._exactly(facts, choices)
        if isinstance(case, _Closed):
            return case
        others = [choice for choice in choices if choice is not case.choice]
        branches = []
        used: set[int | _Choice] = {case.choice}
        failed: list[int] = []
        for option in sorted(case.choice.options, key=lambda option: option.excess(case.values)):
            closed = yield [*facts, *failed, *option.facts], others + option.choices
            assumed = {*failed, *option.facts, *option.choices}.difference(facts)
            if assumed.isdisjoint(closed.used):
                return closed  # its reasons have nothing to do with the choice, and hold for every option
            branches.append((option.system, closed.proof))
            used |= closed.used - assumed
            if not isinstance(option.system, AllOf):
                failed.append(self._opposites[option.facts[0]])
        return _Closed(Split(case.choice.system, tuple(branches)), used)

    def _guided(self, facts: list[int], choices: list[_Choice]) -> _Closed | _Open | None:
        """Follow the advice of floats. None if there is none, or it does not stand an exact check."""
        if self._guide is None or (estimate := self._guide.estimate(facts)) is None:
            return None
        to_beat = math.inf if self._to_beat is None else approximate(self._to_beat) / self._guide.unit
        if estimate.cost < to_beat - _TOLERANCE:
            if choice := _most_broken(choices, estimate.values, _TOLERANCE):
                return _Open(choice, estimate.values)
            piece = facts + _best_facts(choices, estimate.values)
            self._keep_if_best(piece, self._corner(self._guide.support(), piece) or self._solve(piece))
        support = self._guide.support()
        slopes = [self._rows[index][:-1] for index in support]
        is_feasible = estimate.cost < math.inf
        weights = cancelling_weights([*slopes, self._cost] if is_feasible else slopes) if support else None
        if weights is None:
            return None
        return self._closed(dict(zip(support, weights, strict=False)), is_feasible * weights[-1])

    def _exactly(self, facts: list[int], choices: list[_Choice]) -> _Closed | _Open:
        result = self._solve(facts)
        weights = {} if isinstance(result, Unbounded) else {facts[k]: w for k, w in result.weights.items()}
        closed = self._closed(weights, int(not isinstance(result, Infeasible)))
        if closed is None and not isinstance(result, Infeasible):
            values = self._values(result) if choices else []
            if choice := _most_broken(choices, values, 0):
                return _Open(choice, values)
            piece = facts + _best_facts(choices, values)
            # The start of a ray need not lie in the piece that holds its far end.
            self._keep_if_best(piece, self._solve(piece) if choices and not weights else result)
            closed = self._closed(weights, 1)
        assert closed is not None
        return closed

    def _closed(self, weights: dict[int, Scalar], goal: Scalar) -> _Closed | None:
        """The clash of rows whose slopes cancel with `goal` times the cost, if the constants bear it out."""
        if not weights or (goal and self._to_beat is None) or len(self._facts) in weights:
            return None
        constant = sum(weight * self._rows[index][-1] for index, weight in weights.items())
        if sign(constant - goal * (self._to_beat or 0)) < (0 if goal else 1):
            return None
        facts = tuple(map(self._facts.__getitem__, weights))
        return _Closed(Clash(facts, tuple(weights.values()), 0 if self._wants_any else goal), set(weights))

    def _keep_if_best(self, piece: list[int], result: Optimal | Unbounded | Infeasible) -> None:
        if isinstance(result, Infeasible):
            return
        cost = result.point[self._column]
        direction = result.direction if isinstance(result, Unbounded) else None
        if direction is None and self._to_beat is not None and sign(cost - self._to_beat) >= 0:
            return
        facts = tuple(self._facts[index] for index in piece if index < len(self._facts))
        self._best = Witness(result.point[: self._width - self._wants_any], facts, direction)
        self._to_beat = cost
        if self._wants_any or direction is not None:
            raise _Finished

    def _corner(self, support: list[int], piece: list[int]) -> Optimal | None:
        """The point at which some rows are tight, if they fix one and it lies in the piece."""
        rows = [self._rows[index] for index in support]
        edges = inverse_columns([row[:-1] for row in rows]) if len(rows) == self._width else None
        if edges is None:
            return None
        point = [whole(-dot([row[-1] for row in rows], line)) for line in zip(*edges, strict=True)]
        table = RowTable([self._rows[index] for index in piece], self._width)
        return Optimal(point, {}) if table.violated(point) is None else None

    def _solve(self, facts: Iterable[int]) -> Optimal | Unbounded | Infeasible:
        return solve(RowTable([self._rows[index] for index in facts], self._width), self._cost)

    def _values(self, result: Optimal | Unbounded) -> list[float]:
        """The rows at the point, or at the far end of the ray, as floats that have the exact signs."""
        values = self._table.values([*result.point, 1])
        if isinstance(result, Optimal):
            return values
        growth = self._table.values([*result.direction, 0])
        return [
            math.copysign(math.inf, far) if far else near for far, near in zip(growth, values, strict=True)
        ]

    def _option(self, system: System) -> _Option:
        option = _Option(system, [], [])
        for part in conjuncts(system):
            if isinstance(part, AnyOf):
                option.choices.append(_Choice(part, [self._option(each) for each in part.parts]))
                for each in option.choices[-1].options:
                    if not isinstance(each.system, AllOf | AnyOf):
                        self._opposites[each.facts[0]] = self._index(opposite(each.system))
            elif not isinstance(part, AllOf):
                option.facts.append(self._index(part))
        return option

    def _index(self, fact: Fact) -> int:
        return self._indices.setdefault(fact, len(self._indices))

    def _row(self, fact: Fact) -> Row:
        row = row_of(fact)
        return (*row[:-1], -isinstance(fact, Strict), row[-1]) if self._wants_any else row

    def _new_guide(self) -> Guide | None:
        from tropsym.polyhedra.guide import Guide

        floats = self._table.floats
        is_integral = all(type(slope) is int for row in self._rows for slope in row[:-1])
        return Guide(floats, self._column) if is_integral and not math.isnan(floats.sum()) else None

    def _stopped(self) -> SearchLimit:
        stopped = SearchLimit(refusal("cases", limit("cases") + 1, "The search needs at least {} cases"))
        relaxed = self._solve(self._root.facts)
        stopped.best = self._best
        stopped.floor = relaxed.point[self._column] if isinstance(relaxed, Optimal) else None
        return stopped


def _most_broken(choices: list[_Choice], values: Sequence[float], tolerance: float) -> _Choice | None:
    worst, found = tolerance, None
    for choice in choices:
        if (excess := choice.excess(values)) > worst:
            worst, found = excess, choice
    return found


def _best_facts(choices: list[_Choice], values: Sequence[float]) -> list[int]:
    """The facts of the best option of each choice."""
    best = (min(choice.options, key=lambda option: option.excess(values)) for choice in choices)
    return [index for option in best for index in (*option.facts, *_best_facts(option.choices, values))]
