"""For which values of the other variables do some variables exist that solve a system?

Where every choice gains from a greater x, take the greatest x that the other rows allow. Each lower bound
of x, inside a choice or not, then has to be at most each upper bound: that is the elimination lemma, and
it splits no case. The same goes for a least x. Only the variables that remain need convex pieces.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from tropsym.arithmetic.real import sign
from tropsym.limiting import check_limit
from tropsym.polyhedra.pieces import Range, Shadow, shadows
from tropsym.polyhedra.rows import combined
from tropsym.polyhedra.systems import (
    AnyOf,
    Fact,
    Strict,
    System,
    all_of,
    any_of,
    conjuncts,
    facts_of,
    inequality,
    replaced,
    row_of,
)

# A row inside a choice takes part in many searches, and so costs as much as this many terms.
_TERMS_PER_ROW = 20


@dataclass(frozen=True)
class Branch:
    """Where `system` holds, a solution comes from the `ranges`: take each variable at one of its ends."""

    system: System
    ranges: Sequence[Range]


@dataclass(frozen=True)
class Elimination:
    _forced: Sequence[Range]
    _untouched: System
    _shadows: Sequence[Shadow]

    @cached_property
    def system(self) -> System:
        """The system on the other variables."""
        return all_of([self._untouched, any_of(shadow.system for shadow in self._shadows)])

    @cached_property
    def branches(self) -> list[Branch]:
        return [
            Branch(all_of([self._untouched, shadow.system]), [*self._forced, *shadow.ranges][::-1])
            for shadow in self._shadows
        ]


def eliminate(system: System, width: int, columns: Sequence[int]) -> Elimination:
    """The lemma takes the columns in their order. Monotony is tried from the last, which keeps it longest."""
    remaining, forced = list(columns), []
    while step := next(filter(None, (_by_monotony(system, column) for column in remaining[::-1])), None):
        system = step[0]
        forced.append(step[1])
        remaining.remove(step[1].column)
    untouched = [
        part
        for part in conjuncts(system)
        if isinstance(part, AnyOf) and not any(row_of(fact)[j] for fact in facts_of(part) for j in remaining)
    ]
    rest = all_of(part for part in conjuncts(system) if part not in untouched)
    return Elimination(forced, all_of(untouched), shadows(rest, width, remaining))


def _by_monotony(system: System, column: int) -> tuple[System, Range] | None:
    """Send a variable to the end that all choices gain from. None if they disagree or do not hold it."""
    choices = [part for part in conjuncts(system) if isinstance(part, AnyOf)]
    sides = {sign(row_of(fact)[column]) for choice in choices for fact in facts_of(choice)} - {0}
    if len(sides) != 1:
        return None
    (side,) = sides
    ends = tuple(fact for fact in facts_of(system) if sign(row_of(fact)[column]) == -side)
    if any(isinstance(end, Strict) for end in ends):
        return None  # there is no last value
    eased = tuple(fact for fact in facts_of(system) if sign(row_of(fact)[column]) == side)
    check_limit("terms", _TERMS_PER_ROW * len(ends) * len(eased), "This step would cost as much as {} terms")

    def at_the_end(fact: Fact) -> System:
        if sign(row_of(fact)[column]) != side:
            return fact
        pairs = ((row_of(fact), row_of(end))[::-side] for end in ends)
        rows = (combined(lower, upper, column) for lower, upper in pairs)
        return all_of(inequality(row, strict=isinstance(fact, Strict)) for row in rows)

    # Without an end, a value that meets all of the eased rows will do.
    taken = ends or eased
    is_upper = sign(row_of(taken[0])[column]) > 0
    rest = all_of(part for part in conjuncts(system) if part not in ends)
    return replaced(rest, at_the_end), Range(column, () if is_upper else taken, taken if is_upper else ())
