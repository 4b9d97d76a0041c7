"""The solutions of a system as a list of convex pieces, or their shadows once some variables are dropped."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, count

from tropsym.arithmetic.real import is_symbolic, sign
from tropsym.arithmetic.signs import ASSUMED, ImpossibleSignsError
from tropsym.limiting import check_limit, limit
from tropsym.polyhedra.linear import Echelon
from tropsym.polyhedra.projection import irredundant
from tropsym.polyhedra.rounding import extent, fixed
from tropsym.polyhedra.rows import Row, negated, normalized, unit_row
from tropsym.polyhedra.search import entails, example, is_solvable
from tropsym.polyhedra.systems import (
    FALSE,
    TRUE,
    AllOf,
    AnyOf,
    Fact,
    Strict,
    System,
    all_of,
    any_of,
    conjuncts,
    facts_of,
    inequality,
    is_closed,
    is_convex,
    negation,
    row_of,
    selected,
)
from tropsym.progress import tracked
from tropsym.thinning import thinned

# Tidying asks two questions of each row, and merging several of each pair of pieces.
_MOST_TIDIED = 150
_MOST_MERGED = 24
_COST_OF_AN_OPTION = 1000


@dataclass(frozen=True)
class Range:
    """The facts that bound a variable from below and from above, in the variables that outlast it."""

    column: int
    below: tuple[Fact, ...]
    above: tuple[Fact, ...]


@dataclass(frozen=True)
class Shadow:
    """A convex piece, seen without the variables in `columns`. It can be empty only if it has symbols."""

    piece: System
    width: int
    columns: Sequence[int]

    @cached_property
    def system(self) -> System:
        rows = list(map(row_of, facts_of(self.piece)))
        kept = [j for j in range(self.width) if j not in self.columns and any(row[j] for row in rows)]
        if len(kept) > 1 or any(is_symbolic(entry) for row in rows for entry in row):
            return self._eliminated[0]
        return all_of(side for column in kept for side in self._ends(column))

    @property
    def ranges(self) -> list[Range]:
        """In the order of `columns`. Read backwards, they lead from the shadow to each point above it."""
        return self._eliminated[1]

    def _ends(self, column: int) -> Iterator[System]:
        """An interval takes two linear programs and no elimination."""
        for side, end in zip((-1, 1), extent(self.piece, self.width, column), strict=True):
            if end is not None:
                row = unit_row(self.width, column, -end)
                is_open = not is_closed(self.piece) and not is_solvable(fixed(self.piece, column, end))
                yield inequality(row if side > 0 else negated(row), strict=is_open)

    @cached_property
    def _eliminated(self) -> tuple[System, list[Range]]:
        """A strict row is one that leaves room for a last variable ε ≥ 0, which is never eliminated."""
        facts = list(facts_of(self.piece))
        rows = [(*row_of(fact)[:-1], int(isinstance(fact, Strict)), row_of(fact)[-1]) for fact in facts]
        rows += [] if is_closed(self.piece) else [negated(unit_row(self.width + 1, self.width))]
        region = irredundant([normalized(row) for row in rows], to_project=bool(self.columns))
        ranges = []
        for column in self.columns:
            below, above = (tuple(map(_without_room, side)) for side in region.sides(column))
            ranges.append(Range(column, below, above))
            region = region.project(column)
        echelon = Echelon(region.equations)
        rows = [
            *(row for each in echelon.equations() for row in (each, negated(each))),
            *echelon.restricted(region.rows),
        ]
        # With symbolic entries a row without variables can be false, or a condition on the symbols.
        facts = [_without_room(row) for row in rows if any(row[:-2]) or sign(row[-2]) >= 0]
        shadow = all_of(inequality(row_of(fact), strict=isinstance(fact, Strict)) for fact in facts)
        return shadow if is_closed(shadow) else tidied(shadow), ranges


def _without_room(row: Row) -> Fact:
    plain = normalized((*row[:-2], row[-1]))
    return Strict(plain) if row[-2] else plain


def shadows(system: System, width: int, columns: Sequence[int] = ()) -> list[Shadow]:
    """Shadows that together are that of the system. Each comes from a point that the earlier ones miss."""
    if is_convex(system) or any(is_symbolic(slope) for f in facts_of(system) for slope in row_of(f)[:-1]):
        # A search would compare symbolic slopes, whose order the answer need not depend on.
        candidates = (Shadow(piece, width, columns) for piece in _multiplied_out(system, count(1)))
        return [shadow for shadow in candidates if shadow.system != FALSE]
    found: list[Shadow] = []
    for _, point in _uncovered(system, width, lambda: found[-1].system):
        found.append(Shadow(selected(system, point), width, columns))
    return found


def _multiplied_out(system: System, calls: Iterator[int]) -> Iterator[System]:
    """Each way to take one option of every choice, but for those that are proven empty."""
    choice = next((part for part in conjuncts(system) if isinstance(part, AnyOf)), None)
    if not is_solvable(*(part for part in conjuncts(system) if not isinstance(part, AnyOf))):
        return
    if choice is None:
        yield system
        return
    others = [part for part in conjuncts(system) if part is not choice]
    for option in choice.parts:
        check_limit("cases", _COST_OF_AN_OPTION * next(calls), "Listing the pieces costs as much as {} cases")
        yield from _multiplied_out(all_of([*others, option]), calls)


def partition(system: System, width: int) -> list[System]:
    """Convex pieces without a common point, which together hold all solutions."""
    found: list[System] = []
    for rest, point in _uncovered(system, width, lambda: found[-1]):
        found.append(tidied(selected(rest, point)))
    return found


def _uncovered(system: System, width: int, newest: Callable[[], System]) -> Iterator[tuple[System, Row]]:
    """What is left of the system, and a point there. Each time, the `newest` piece is taken away."""
    rest = system
    for listed in tracked(range(limit("cases")), "listing pieces"):
        best = example(rest, width).best
        if best is None:
            return
        check_limit("cases", 5 * listed**2, "Listing the convex pieces would cost as much as {} cases")
        if ASSUMED.get() is not None and selected(rest, best.point) == FALSE:
            raise ImpossibleSignsError()  # or the same point would come again and again
        yield rest, tuple(best.point)
        rest = all_of([rest, negation(newest())])


def merged(pieces: Sequence[System]) -> list[System]:
    """The same union in fewer pieces: one if it is convex, and else without any that the others cover."""
    pieces, union = list(pieces), any_of(pieces)
    if len(pieces) < 2 or len(pieces) > 4 * _MOST_MERGED:
        return pieces
    if entails(whole := _envelope(pieces), union):
        return [tidied(whole)]
    while 2 < len(pieces) <= _MOST_MERGED:
        envelopes = ((pair, _envelope(pair)) for pair in combinations(pieces, 2))
        pair, joined = next(((p, each) for p, each in envelopes if entails(each, union)), (None, FALSE))
        if pair is None:
            break
        pieces = [tidied(joined), *(piece for piece in pieces if piece not in pair)]
    return thinned(pieces, lambda piece, others: entails(piece, any_of(others)))


def _envelope(pieces: Sequence[System]) -> System:
    """The facts of the pieces that hold on all of them."""
    facts = dict.fromkeys(
        each for piece in pieces for fact in facts_of(piece) for each in (fact, row_of(fact))
    )
    return all_of(fact for fact in facts if all(entails(piece, fact) for piece in pieces))


def tidied(system: System, context: System = TRUE) -> System:
    """A system with the same solutions within the context, in which every row matters. A long one stays."""
    return _tidied(system, context) if sum(1 for _ in facts_of(system)) <= _MOST_TIDIED else system


def _tidied(system: System, context: System) -> System:
    if not isinstance(system, AllOf | AnyOf):
        return TRUE if entails(context, system) else system if is_solvable(context, system) else FALSE
    parts = list(system.parts)
    for index, part in enumerate(parts):
        others = parts[:index] + parts[index + 1 :]
        matters = others if isinstance(system, AllOf) else map(negation, others)
        parts[index] = _tidied(part, all_of([context, *matters]))
    return (all_of if isinstance(system, AllOf) else any_of)(parts)
