"""The minimum as a function of the parameters, and the cells on which it is a monomial."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from tropsym.algebra.claims import Claim, parts_of
from tropsym.algebra.encoding import Encoding
from tropsym.algebra.expression import TropicalExpr
from tropsym.algebra.frame import LAMBDA
from tropsym.algebra.nodes import TropicalSymbol, is_zero
from tropsym.arithmetic.real import divide, whole
from tropsym.limiting import check_limit
from tropsym.polyhedra.linear import minus_multiple
from tropsym.polyhedra.pieces import Range, merged, partition, shadows, tidied
from tropsym.polyhedra.quantifiers import Branch
from tropsym.polyhedra.rows import Row, normalized
from tropsym.polyhedra.search import entails, has_solution, is_solvable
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
    facts_of,
    inequality,
    negation,
    replaced,
    row_of,
)
from tropsym.progress import tracked
from tropsym.thinning import thinned

# Finding and tidying a cell takes about as long as this many cases of a search.
_COST_OF_A_CELL = 500


class Epigraph:
    """The values of the parameters and of λ for which some feasible point has an objective of at most λ."""

    def __init__(self, encoding: Encoding, unknowns: int) -> None:
        self.frame, self.signs, self.unknowns = encoding.frame, encoding.signs, unknowns
        strict = (fact.row for fact in facts_of(encoding.system) if isinstance(fact, Strict))
        self.is_closed = not any(row[j] for row in strict for j in (*range(unknowns), *encoding.auxiliary))
        """Whether only parameters stand in strict inequalities."""
        self._elimination = encoding.eliminated(unknowns)
        self.system = self._elimination.system
        self.is_empty = not is_solvable(self.system)

    @property
    def branches(self) -> Sequence[Branch]:
        return self._elimination.branches

    @cached_property
    def domain(self) -> System:
        """Where there is a feasible point, given the declared signs."""
        return tidied(_at_level(self.system, TRUE), self.signs)

    def minimum(self) -> TropicalExpr | None:
        """The least λ, if that is one formula on the domain: an *and* is a sum, and an *or* a least term."""
        context = all_of([self.domain, self.signs])
        system = tidied(replaced(self.system, _closed_in_level), context)
        levels = replaced(system, lambda fact: fact if row_of(fact)[LAMBDA] else TRUE)
        return self._least(levels) if levels == system or entails(all_of([context, levels]), system) else None

    def is_attained(self) -> bool:
        if has_solution(_at_level(self.system, FALSE)):
            return False
        if self.is_closed:
            return True
        closed = replaced(self.system, _closed_in_level)
        return closed == self.system or not has_solution(closed, negation(self.system))

    def _least(self, system: System) -> TropicalExpr:
        semifield = self.frame.semifield
        if not isinstance(system, AllOf | AnyOf):
            return self.frame.solved(row_of(system))
        parts = list(map(self._least, system.parts))
        if isinstance(system, AllOf):
            return semifield.sum(parts)
        return semifield.zero if any(map(is_zero, parts)) else semifield.sum(p**-1 for p in parts) ** -1


def _at_level(system: System, end: System) -> System:
    """The system for a huge λ (`end` is TRUE), or for a tiny one (FALSE)."""
    return replaced(system, lambda fact: end if row_of(fact)[LAMBDA] else fact)


def _closed_in_level(fact: Fact) -> Fact:
    return row_of(fact) if row_of(fact)[LAMBDA] else fact


@dataclass(frozen=True)
class Cell:
    """Under `conditions` the minimum is a monomial, and so is an optimal `point` if one is known."""

    conditions: tuple[Claim, ...]
    minimum: TropicalExpr
    point: Mapping[TropicalSymbol, TropicalExpr] | None


# The least λ and the unknowns as rows, each of which is a linear function of the parameters.
_Answer = tuple[Row | None, tuple[Row, ...] | None]
_Candidate = tuple[System, _Answer]


def cells(epigraph: Epigraph, *, with_points: bool = True) -> list[Cell]:
    """Convex cells that cover the domain, and have no inner point in common."""
    frame = epigraph.frame
    branches = epigraph.branches if with_points else [Branch(epigraph.system, ())]
    sources = [(b, each.system) for b in branches for each in shadows(b.system, frame.width)]
    candidates: list[_Candidate] = []
    for branch, piece in tracked(sources, "finding cases"):
        for region, answer in _candidates(epigraph, branch.ranges if with_points else None, piece):
            candidates.append((region, answer))
            check_cells(len(candidates))
    if len(sources) != 1:
        candidates = thinned(_best(epigraph, candidates), _is_covered_sliver)
    regions: dict[tuple[_Answer, bool], list[System]] = {}
    for region, answer in candidates:
        if with_points and not epigraph.is_closed and answer[0] is not None:
            reached = _possible(epigraph, answer[0], below=False)
            for is_attained, where in (True, reached), (False, negation(reached)):
                parts = partition(all_of([region, where]), frame.width)
                regions.setdefault((answer, is_attained), []).extend(parts)
        else:
            regions.setdefault((answer, True), []).append(region)
    found = []
    for ((level, point), _), parts in regions.items():
        minimum = frame.semifield.zero if level is None else frame.monomial(level)
        values = point if point is None else dict(zip(frame.bases, map(frame.monomial, point), strict=False))
        claims = (frame.claim(tidied(part, epigraph.signs)) for part in _fewer(parts))
        found += [Cell(parts_of(claim), minimum, values) for claim in claims]
    return found


def check_cells(count: int) -> None:
    check_limit("cases", _COST_OF_A_CELL * count, "These cases cost as much as {} of a search")


def _fewer(parts: list[System]) -> list[System]:
    """One region if their union is convex. Any other merger could make them overlap."""
    fewer = merged(parts)
    return fewer if len(fewer) == 1 else parts


def _candidates(epigraph: Epigraph, ranges: Sequence[Range] | None, piece: System) -> Iterator[_Candidate]:
    """Split a convex piece by which bound decides λ, and then by which decides each variable."""
    width, last = epigraph.frame.width, epigraph.frame.width - 1
    levels = tuple(fact for fact in facts_of(piece) if row_of(fact)[LAMBDA])
    has_point = bool(levels) and epigraph.is_closed and ranges is not None

    def split(region: System, rest: Sequence[Range], values: dict[int, Row]) -> Iterator[_Candidate]:
        if not rest:
            point = tuple(values[j] for j in range(epigraph.unknowns)) if has_point else None
            yield region, (values.get(last), point)
            return
        ends = [_solved(row_of(fact), rest[0].column, values) for fact in rest[0].below or rest[0].above]
        for part, value in _greatest(region, ends or [(0,) * (width + 1)], 1 if rest[0].below else -1):
            yield from split(part, rest[1:], {**values, rest[0].column: value})

    order = [Range(last, levels, ())] * bool(levels) + list(ranges or ()) * has_point
    return split(_at_level(piece, TRUE), order, {})


def _solved(row: Row, column: int, values: Mapping[int, Row]) -> Row:
    """The value of a variable at which the row is tight, with the earlier values put in."""
    value = [divide(-entry, row[column]) if j != column and entry else 0 for j, entry in enumerate(row)]
    for j, known in values.items():
        factor, value[j] = value[j], 0
        value = minus_multiple(value, -factor, known)
    return tuple(map(whole, value))


def _greatest(region: System, values: Sequence[Row], direction: int) -> Iterator[tuple[System, Row]]:
    """The parts of a region in which each value is the greatest, or the least. A mere tie makes no part."""

    def leads(value: Row, others: Sequence[Row], strict: bool) -> System:
        gaps = (minus_multiple(other, 1, value) for other in others if other != value)
        rows = (normalized([direction * entry for entry in gap]) for gap in gaps)
        return all_of([region, *(inequality(row, strict=strict) for row in rows)])

    def never_leads(value: Row, others: list[Row]) -> bool:
        return bool(others) and not is_solvable(leads(value, others, True))

    kept = thinned(dict.fromkeys(values), never_leads, from_last=True)
    return ((leads(value, kept, False), value) for value in kept)


def _best(epigraph: Epigraph, candidates: list[_Candidate]) -> Iterator[_Candidate]:
    """Where each candidate is beaten by no other. Thin parts come last, and only fill what is left."""
    taken: list[System] = []
    for wants_room in True, False:
        if not is_solvable(epigraph.domain, epigraph.signs, negation(any_of(taken))):
            return
        for region, answer in tracked(candidates, "comparing cases"):
            if wants_room and not is_solvable(_interior(region)):
                continue
            optimal = all_of([region, negation(_possible(epigraph, answer[0], below=True))])
            free = negation(any_of(each for each in taken if is_solvable(each, region)))
            sought = all_of([optimal, free])
            for part in partition(_interior(sought) if wants_room else sought, epigraph.frame.width):
                taken.append(_closed_within(part, optimal))
                yield taken[-1], answer


def _interior(system: System) -> System:
    return replaced(system, lambda fact: Strict(row_of(fact)))


def _is_covered_sliver(cell: _Candidate, others: list[_Candidate]) -> bool:
    """Whether a cell has no inner point, and lies within the others."""
    return not is_solvable(_interior(cell[0])) and entails(cell[0], any_of(region for region, _ in others))


def _possible(epigraph: Epigraph, level: Row | None, *, below: bool) -> System:
    """Where λ can be at this level, or `below` it."""
    if level is None:
        return FALSE

    def at_level(fact: Fact) -> System:
        row = row_of(fact)
        if not row[LAMBDA]:
            return fact
        row = normalized(minus_multiple([*row[:-2], 0, row[-1]], -row[LAMBDA], level))
        return inequality(row, strict=below or isinstance(fact, Strict))

    return replaced(epigraph.system, at_level)


def _closed_within(part: System, region: System) -> System:
    """The part with each strict row closed whose boundary belongs to the region too."""
    if entails(closure := replaced(part, row_of), region):
        return closure
    for fact in list(facts_of(part)):
        closed = all_of(row_of(each) if each == fact else each for each in facts_of(part))
        if isinstance(fact, Strict) and entails(closed, region):
            part = closed
    return part
